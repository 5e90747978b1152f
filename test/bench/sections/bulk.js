// Work on a whole list or text, at two sizes. Ten times the data should take about ten times as long, never a hundred.
import assert from 'node:assert/strict'
import { setTimeout as sleep } from 'node:timers/promises'
import { newHost, openTab } from '../support/browser.js'
import { startLink } from '../support/link.js'
import { atMost, below, number, progress, Table } from '../support/report.js'
import { call } from '../support/rig.js'
import { postState, SYNC_PATH, startSynctoolWith } from '../support/servers.js'
import { mediansInTurns, settle, timed, within } from '../support/timing.js'
import { makeRecords } from '../support/workload.js'

const SIZES = [10_000, 100_000]
const MAX_GROWTH = 15
const LIMIT_MS = 120_000
const OLD_EDITS = 500
const SAVED_AFTER_MS = 1000
const MIGRATED = `Opening a migrated page with ${OLD_EDITS} old edits queued`
const CARRIED = `Syncing those ${OLD_EDITS} edits`
const MIGRATED_MS = 1000

const byId = (a, b) => (a.id < b.id ? -1 : 1)
const conflictsOf = async (server) => (await (await fetch(`${server.url}api/conflicts`)).json()).length
const setText = ({ id, text }, value) => ({ op: 'set', path: ['records', [id], 'text'], value, old: text })
const withText = (records, textOf) => records.map((record, at) => ({ ...record, text: textOf(at) }))

/** Sends edits that were made on the first revision. Resolves with the milliseconds until they are answered. */
function sendEdits(server, edits) {
  const mutations = edits.map((ops, at) => ({ writer: 'bench', seq: at + 1, seen: 1, schema: 1, ops }))
  const body = JSON.stringify({ v: 2, id: 1, large: true, at: ['', 0], mutations })
  return timed(async () => assert.ok((await fetch(server.url + SYNC_PATH, { method: 'POST', body })).ok))
}

/** Two devices have each changed every hundredth part of one value. */
async function mergeInOneValue(server, parts, join) {
  const changed = (...offsets) =>
    join(parts.map((part, at) => (offsets.includes(at % 100) ? `${part}!` : part)))
  await postState(server, { value: changed(0) })
  const ms = await sendEdits(server, [[{ op: 'set', path: ['value'], old: changed(), value: changed(50) }]])
  assert.deepEqual(await server.readState(), { value: changed(0, 50) })
  return ms
}

async function inPage(server, port = server.port) {
  const device = { page: await openTab(`http://${newHost()}:${port}/`, 'bulk') }
  await call(device, 'open')
  return device
}

async function editInPage(server, expected, ...steps) {
  const device = await inPage(server)
  let ms
  for (const step of steps) {
    await settle()
    ms = await call(device, step)
    assert.ok(await call(device, 'sync'))
  }
  assert.deepEqual((await server.readState()).records, expected)
  await device.page.close()
  return ms
}

/** Each gets a server that holds the records, checks its result, and resolves with its milliseconds. */
const CASES = {
  async 'Restoring a list that was emptied'(server, records) {
    await postState(server, { records: [] })
    const ms = await timed(() => fetch(`${server.url}api/_owner/history/1`, { method: 'POST', body: '{}' }))
    assert.deepEqual(await server.readState(), { records })
    return ms
  },
  async 'Sorting a list by `POST`'(server, records) {
    const sorted = { records: records.toSorted(byId) }
    const ms = await timed(() => postState(server, sorted))
    assert.deepEqual(await server.readState(), sorted)
    return ms
  },
  'Sorting a list in the page': (server, records) => editInPage(server, records.toSorted(byId), 'sort'),
  'Undoing a clear in the page': (server, records) => editInPage(server, records, 'clear', 'undo'),
  async 'Queued edits that each make a conflict, one for ten records'(server, records) {
    const edits = records.slice(0, records.length / 10).map((record) => [setText(record, 'Mine')])
    await postState(server, { records: withText(records, () => 'Theirs') })
    const ms = await sendEdits(server, edits)
    assert.equal(await conflictsOf(server), edits.length)
    return ms
  },
  async 'One edit of all records, half of which another device has made too'(server, records) {
    await postState(server, { records: withText(records, (at) => (at % 2 ? 'New' : records[at].text)) })
    const ms = await sendEdits(server, [records.map((record) => setText(record, 'New'))])
    assert.deepEqual(await server.readState(), { records: withText(records, () => 'New') })
    return ms
  },
  'Merging a text, a line for each record': (server, records) =>
    mergeInOneValue(
      server,
      records.map(({ text }) => text),
      (lines) => lines.join('\n'),
    ),
  'Merging a text of one line, a word for each record': (server, records) =>
    mergeInOneValue(
      server,
      records.map(({ id }) => id),
      (words) => words.join(' '),
    ),
  'Merging a list of rows without ids': (server, records) =>
    mergeInOneValue(
      server,
      records.map(({ id }) => id),
      (texts) => texts.map((text) => ({ text })),
    ),
  [MIGRATED]: async (server) => (await afterMigration(server)).opening,
  [CARRIED]: async (server) => (await afterMigration(server)).syncing,
}

/** One device edits offline in the old shape, while another migrates the server's state. */
async function afterMigration(server) {
  const link = await startLink(server.port)
  const device = await inPage(server, link.port)
  const next = { page: await openTab(device.page.url(), 'bulk') }
  link.cut()
  await call(device, 'rename', OLD_EDITS)
  await sleep(SAVED_AFTER_MS)
  await device.page.close()
  const other = { page: await openTab(next.page.url().replace(`:${link.port}`, `:${server.port}`), 'bulk') }
  await call(other, 'openMigrated')
  await call(other, 'sync')
  await other.page.close()
  await settle()
  const { ms: opening, renamed } = await call(next, 'openMigrated')
  await settle()
  link.mend()
  const synced = await call(next, 'syncMigrated')
  assert.deepEqual([renamed, synced.renamed], [OLD_EDITS, OLD_EDITS])
  await next.page.close()
  link.close()
  return { opening, syncing: synced.ms }
}

export async function run({ repeats }) {
  const table = new Table(
    'Work on all of the data',
    SIZES.map((size) => `${number(size)} records`),
    1,
  )
  const migrated = new Table('After a migration', [`${number(SIZES[0])} records`])
  for (const [name, work] of Object.entries(CASES)) {
    progress(`bulk: ${name}`)
    const times = await mediansInTurns(SIZES, repeats(3), async (size) => {
      const records = makeRecords(size)
      const server = await startSynctoolWith({ records })
      await settle()
      return within(LIMIT_MS, work(server, records)).finally(() => server.stop('SIGKILL'))
    })
    table.add(name, ' ms', times, atMost(MAX_GROWTH, `${number(SIZES[0])} records`, times[0]))
    if (name === MIGRATED || name === CARRIED)
      migrated.add(name, ' ms', [times[0]], below('a second', MIGRATED_MS))
  }
  table.print()
  migrated.print()
}
