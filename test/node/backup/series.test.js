import { readdirSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { writeArchive } from '../../../src/node/backup/archive.ts'
import { paxRecordsOf } from '../../../src/node/backup/label.ts'
import { nextLabel, removeOlder, seriesOf } from '../../../src/node/backup/series.ts'
import { tempFolder } from '../../support/cli.js'

test('the newest archives stay, whatever the clock has made of their names and times', async () => {
  const folder = tempFolder({ 'größe-1969.tar.gz': 'no archive' })
  for (const year of [2026, 2040, 2041, 1970, 1971, 2027]) {
    const path = join(folder, `größe-${year}.tar.gz`)
    const pax = paxRecordsOf(nextLabel(path, 'one'))
    await writeArchive(path, [{ type: 'directory', name: 'größe/', mode: 0o700, mtime: new Date(), pax }])
    utimesSync(path, new Date(`${year}`), new Date(`${year}`))
    removeOlder(path, 'one', 3)
  }
  expect(readdirSync(folder).map((name) => /\d+/.exec(name)[0])).toEqual(['1969', '1970', '1971', '2027'])
})

test('another tool in the same place has another series, with an id or without', () => {
  const dataFolder = tempFolder()
  const series = (page, firstEpoch) =>
    seriesOf({ folder: tempFolder({ 'index.html': page }), dataFolder }, { firstEpoch })
  const withId = (id) => `<meta name="synctool-id" content="${id}">`
  expect(series(withId('a'))).toBe(series(withId('a'), 'first'))
  expect(series(withId('a'))).not.toBe(series(withId('b')))
  expect(series('', 'first')).not.toBe(series('', 'other'))
})
