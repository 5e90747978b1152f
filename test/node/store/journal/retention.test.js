import { readdirSync, statSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { Disk } from '../../../../src/node/io/disk.ts'
import { thinHistory } from '../../../../src/node/store/journal/retention.ts'
import { DATA_FORMAT, encodeLine, segmentName } from '../../../../src/node/store/journal/segment.ts'
import { Store } from '../../../../src/node/store/store.ts'
import { emptyReplica } from '../../../../src/shared/sync/replica.ts'
import { tempFolder } from '../../../support/cli.js'
import { offlineWriter } from '../../../support/memory-store.js'

const DAY_MS = 86_400_000

test('history keeps every revision of 30 days, thins older ones to snapshots, and never ages out a conflict', () => {
  const folder = tempFolder()
  const history = join(folder, 'history')
  let now = Date.parse('2020-01-01')
  const store = new Store({ folder, now: () => now, warn: expect.fail })
  // Unlike the one before throughout, or the journal would hold only a short splice.
  const fillerOf = (rev) => String(rev).padEnd(200_000, rev % 2 ? '.' : '-')
  const sizeOnDisk = () =>
    readdirSync(history).reduce((sum, name) => sum + statSync(join(history, name)).size, 0)
  function passDays(days) {
    const { rev, state } = store.head
    store.transact((batch) => batch.replace({ ...state, filler: fillerOf(rev + 1) }, { device: 'test' }))
    store.flush()
    // The disk's clock must follow ours.
    for (const name of readdirSync(history).sort().slice(-2))
      utimesSync(join(history, name), now / 1000, now / 1000)
    now += days * DAY_MS
  }
  for (const title of ['lost', 'won'])
    offlineWriter(title, {})
      .edit((state) => Object.assign(state, { title }))
      .sendTo(store)

  for (let month = 0; month < 96; month++) passDays(15)
  const firstRecent = store.head.rev + 1
  for (let step = 0; step < 80; step++) passDays(0.35)

  const revisions = [...store.history.revisions()]
  const recent = revisions.filter(({ rev }) => rev >= firstRecent)
  expect(recent).toHaveLength(80)
  const countIn = (prefix) => revisions.filter(({ time }) => time.startsWith(prefix)).length
  expect([countIn('2020'), countIn('2021'), countIn('2022')]).toEqual([1, 1, 12])
  for (const { rev } of revisions)
    expect(store.history.stateAt(rev).filler === fillerOf(rev), `revision ${rev}`).toBe(true)
  // Unthinned it would be 176 segments of 600 KB.
  expect(sizeOnDisk()).toBeLessThan(56_000_000)
  expect(new Store({ folder, warn: expect.fail }).head.conflicts.map(({ value }) => value)).toEqual(['lost'])
})

test('a quiet year and then a busy day leave the last state of every month, whatever times the files have', () => {
  const folder = tempFolder()
  const history = join(folder, 'history')
  let now
  const store = new Store({ folder, now: () => now, warn: expect.fail })
  const set = (day, filler) => {
    now = Date.parse(day)
    store.transact((batch) => batch.replace({ day, filler }, { device: 'test' }))
    store.flush()
    for (const name of readdirSync(history)) utimesSync(join(history, name), 0, 0)
  }
  const months = Array.from({ length: 12 }, (_, at) => `2024-${String(at + 1).padStart(2, '0')}`)
  for (const month of months) for (const day of ['03', '20']) set(`${month}-${day}`, '')
  set('2024-12-21', 'ends the quiet segment'.padEnd(140_000))
  const busy = store.head.rev + 1
  for (let step = 0; step < 10; step++) set('2025-02-01', String(step).repeat(2_000_000))

  const revisions = [...store.history.revisions()].map(({ rev }) => rev).reverse()
  expect(revisions.filter((rev) => rev >= busy)).toHaveLength(10)
  expect(revisions.filter((rev) => rev < busy).map((rev) => store.history.stateAt(rev).day)).toEqual(
    months.map((month) => (month === '2024-12' ? '2024-12-21' : `${month}-20`)),
  )
})

/** Thins a history of these days' segments and these months' snapshots. Each segment seems to have 20 MB. */
function thinned(times, today) {
  const fileOf = (time, rev) => [
    segmentName(rev, time.length === 7 ? `-${time}` : ''),
    encodeLine({ format: DATA_FORMAT, time, replica: { ...emptyReplica(), rev } }),
  ]
  const folder = tempFolder(Object.fromEntries(times.map(fileOf)))
  const disk = new Disk()
  disk.stat = (path) => Object.assign(statSync(path), { size: 20_000_000 })
  thinHistory(disk, folder, Date.parse(today))
  return readdirSync(folder).map((name) => name.slice(13, -6) || times[Number.parseInt(name, 10)])
}

test.each([
  ['jumps years ahead', '2025-01 2025-02 2026-03-01 2026-03-02 2026-03-03 2040-01-01', '2040-01-01'],
  ['began in 1970', '2026-03-01 1970-01-01 2026-03-02 2026-03-03', '2026-03-03'],
  ['is in 1970', '2025-01 2025-02 2026-03-01 2026-03-02 2026-03-03', '1970-01-01'],
  ['was set back to an earlier month', '2025-06 2025-07 2025-06 2026-03-02 2026-03-03', '2026-03-03'],
])('history loses nothing to a clock that %s', (_, times, today) => {
  expect(thinned(times.split(' '), today)).toEqual(times.split(' '))
})

test('a segment that is dated years ahead does not stop the thinning', () => {
  const kept = ['2026-03-02', '2026-03-03']
  expect(thinned(['2040-01-01', '2026-01-01', ...kept], '2026-03-03')).toEqual([
    '2040-01-01',
    '2026-01',
    ...kept,
  ])
})
