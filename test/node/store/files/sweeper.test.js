import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { FileShelf } from '../../../../src/browser/client/files/file-shelf.ts'
import { Disk } from '../../../../src/node/io/disk.ts'
import { FileFolder } from '../../../../src/node/store/files/file-folder.ts'
import { extensionFor, idsIn } from '../../../../src/node/store/files/names.ts'
import { Sweeper } from '../../../../src/node/store/files/sweeper.ts'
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
  return { tool, folder, sweepOn }
}

test('a file goes a year after the state, history and state file have ceased to name it', async () => {
  const { tool, folder, sweepOn } = toolWithFiles('abcd')
  writeFileSync(join(folder, 'notes_of_mine.txt'), '')
  tool
    .add('now', { file: idOf('a') })
    .add('past', `\n${idOf('b')}`)
    .remove('past')
  writeFileSync(join(tool.data, 'state (broken copy).json'), `{"photo": "${idOf('c')}`)
  expect(await sweepOn(1000)).toBe('abcd_')
  expect(await sweepOn(1364)).toBe('abcd_')
  expect(await sweepOn(1366)).toBe('abc_')
  rmSync(join(tool.data, 'state (broken copy).json'))
  expect(await sweepOn(2000)).toBe('abc_')
  expect(await sweepOn(2366)).toBe('ab_')
})

test('a file stays that was typed into a text in pieces, is sent again, or is named during the sweep', async () => {
  const { tool, sweepOn } = toolWithFiles('abc')
  const text = (middle) => `${'A long note. '.repeat(20)}${middle} and so on.`
  for (const note of [text('file-'), text(idOf('a')), text('file-')])
    tool.edit((state) => Object.assign(state, { note }))
  await sweepOn(0)
  const namesLate = (sweeper) => {
    sweeper.noteSent(idOf('b'))
    setImmediate(() => tool.add('late', idOf('c')))
  }
  expect(await sweepOn(400, namesLate)).toBe('abc')
  expect(await sweepOn(401)).toBe('abc')
  expect(await sweepOn(800)).toBe('ac')
})

test('a tool without a state keeps all its files', async () => {
  const { sweepOn } = toolWithFiles('a')
  await sweepOn(0)
  expect(await sweepOn(1000)).toBe('a')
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
