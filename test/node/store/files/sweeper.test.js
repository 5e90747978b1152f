import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { FileShelf } from '../../../../src/browser/client/files/file-shelf.ts'
import { Disk } from '../../../../src/node/io/disk.ts'
import { FileFolder } from '../../../../src/node/store/files/file-folder.ts'
import { extensionFor, idsIn } from '../../../../src/node/store/files/names.ts'
import { Sweeper } from '../../../../src/node/store/files/sweeper.ts'
import { Store } from '../../../../src/node/store/store.ts'
import { DiskTool } from '../../../support/disk-store.js'

const idOf = (letter) => `file-${letter.repeat(12)}`

/** A tool with a file for each letter. `sweepOn(day)` gives the letters of those that are left. */
function toolWithFiles(letters) {
  const tool = new DiskTool()
  const folder = join(tool.data, 'files')
  mkdirSync(folder, { recursive: true })
  for (const letter of letters) writeFileSync(join(folder, `${idOf(letter)}.jpg`), letter)
  const disk = new Disk()
  const sweepOn = async (day, meanwhile) => {
    const surroundings = { disk, now: () => day * 86_400_000, warn: expect.unreachable }
    const sweeper = new Sweeper(tool.store, new FileFolder(disk, tool.data), tool.data, surroundings)
    const swept = sweeper.tick()
    meanwhile?.(sweeper)
    await swept
    return readdirSync(folder)
      .map((name) => name[5])
      .join('')
  }
  /** Sweeps once a month, from `day` on. */
  const sweepMonths = async (day, months) => {
    for (let month = 0; month < months; month++) await sweepOn(day + 31 * month)
    return sweepOn(day + 31 * months)
  }
  return { tool, folder, sweepOn, sweepMonths }
}

test('a file goes a year after the state, history and state file have ceased to name it', async () => {
  const { tool, folder, sweepMonths } = toolWithFiles('abcd')
  writeFileSync(join(folder, 'notes_of_mine.txt'), '')
  tool
    .add('now', { file: idOf('a') })
    .add('past', `\n${idOf('b')}`)
    .remove('past')
  writeFileSync(join(tool.data, 'state (broken copy).json'), `{"photo": "${idOf('c')}`)
  expect(await sweepMonths(1000, 12)).toBe('abcd_')
  expect(await sweepMonths(1372, 1)).toBe('abc_')
  rmSync(join(tool.data, 'state (broken copy).json'))
  expect(await sweepMonths(2000, 13)).toBe('ab_')
})

test('a file stays that was typed into a text in pieces, is sent again, or is named during the sweep', async () => {
  const { tool, sweepOn, sweepMonths } = toolWithFiles('abc')
  const text = (middle) => `${'A long note. '.repeat(20)}${middle} and so on.`
  for (const note of [text('file-'), text(idOf('a')), text('file-')])
    tool.edit((state) => Object.assign(state, { note }))
  await sweepMonths(0, 12)
  const namesLate = (sweeper) => {
    sweeper.noteSent(idOf('b'))
    setImmediate(() => tool.add('late', idOf('c')))
  }
  expect(await sweepOn(403, namesLate)).toBe('abc')
  expect(await sweepOn(404)).toBe('abc')
  expect(await sweepMonths(435, 12)).toBe('ac')
})

test('a tool without a state keeps all its files', async () => {
  expect(await toolWithFiles('a').sweepMonths(0, 14)).toBe('a')
})

test("a quiet tool's file goes, unless the state of a recent month's or any year's end names it", async () => {
  const { tool, sweepMonths } = toolWithFiles('abcd')
  let now
  tool.store = new Store({ folder: tool.data, now: () => now, warn: expect.fail })
  const photos = {
    '2020-03-01': 'a',
    '2020-03-02': 'b',
    '2020-04-01': 'c',
    '2021-01-01': 'd',
    '2021-01-02': 'e',
  }
  for (const [day, letter] of Object.entries(photos)) {
    now = Date.parse(day)
    tool.edit((state) => Object.assign(state, { photo: idOf(letter) }))
  }
  expect(await sweepMonths(now / 86_400_000, 13)).toBe('bcd')
  expect(await sweepMonths(now / 86_400_000 + 1000, 13)).toBe('c')
})

test('a clock that starts in 1970 or jumps years ahead removes nothing, and holds nothing up for good', async () => {
  const { tool, sweepOn, sweepMonths } = toolWithFiles('a')
  tool.add('other')
  writeFileSync(join(tool.data, 'unnamed-files.json'), JSON.stringify({ [idOf('a')]: new Date(0) }))
  for (let boot = 0; boot < 15; boot++) for (const day of [0, 20_000 + boot]) await sweepOn(day)
  expect(await sweepOn(30_000)).toBe('a')

  const surroundings = { disk: new Disk(), now: () => 20_020 * 86_400_000, warn: expect.unreachable }
  const running = new Sweeper(tool.store, new FileFolder(new Disk(), tool.data), tool.data, surroundings)
  await running.tick()
  const uptime = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 86_400_001)
  await running.tick()
  uptime.mockRestore()
  expect([await sweepMonths(20_031, 10), await sweepOn(20_372)]).toEqual(['a', ''])
})

test('ids are found next to anything, and extensions say what a file is', () => {
  expect(idsIn(`file-abcdefgh${idOf('a')}0`)).toContain(idOf('a'))
  const cases = [
    ['photo.JPG', 'image/jpeg', 'jpg'],
    ['', 'image/png', 'png'],
    ['photo.heic', 'image/webp', 'webp'],
    ['notes.md', 'text/plain', 'md'],
    ['plan.odt', 'application/vnd.oasis.opendocument.text', 'odt'],
    ['a./../b', 'application/octet-stream', 'bin'],
    ['a.constructor', 'x/y', 'bin'],
  ]
  for (const [name, type, extension] of cases) expect(extensionFor(name, type), name).toBe(extension)
})

test('past its budget a device drops the oldest files, but never one that is unsent', async () => {
  const values = new Map()
  const shelf = new FileShelf({
    read: async (wanted) => [...values].filter(([key]) => wanted(key)),
    async write(entries) {
      for (const [key, value] of entries) value ? values.set(key, value) : values.delete(key)
    },
  })
  const clock = vi.spyOn(Date, 'now')
  for (const [at, file] of ['unsent', 'old', 'newer', 'newest'].entries()) {
    clock.mockReturnValue(at)
    await shelf.keep({ file, size: 10 }, new ArrayBuffer(10), file === 'unsent', 25)
  }
  clock.mockRestore()
  expect((await shelf.notes()).map(({ file }) => file)).toEqual(['newest', 'newer', 'unsent'])
  expect(await shelf.bytesOf('old')).toBeUndefined()
})
