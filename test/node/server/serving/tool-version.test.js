import { rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { placeOf } from '../../../../src/browser/served-page/error-place.ts'
import { Addresses } from '../../../../src/node/server/serving/addresses.ts'
import { ToolVersion } from '../../../../src/node/server/serving/tool-version.ts'
import { findToolSet } from '../../../../src/node/tools/find-tools.ts'
import { findPublicFile } from '../../../../src/node/tools/public-files.ts'
import { byteRange } from '../../../../src/shared/api/byte-range.ts'
import { nameOf, urlOf } from '../../../../src/shared/api/listing.ts'
import { tempFolder } from '../../../support/cli.js'

// As on macOS and Windows, where only the native one mends the letter case of a path.
vi.mock('node:fs', async (original) => {
  const fs = await original()
  return { ...fs, realpathSync: Object.assign((path) => path, { native: fs.realpathSync.native }) }
})

test('a tool is found under the spelling by which its files are checked', () => {
  const parent = tempFolder({ 'habits/index.html': 'synctool.js' })
  symlinkSync('habits', join(parent, 'Habits'))
  const [tool] = findToolSet(join(parent, 'Habits')).tools
  expect(findPublicFile(tool, ['index.html'])).toBe(join(parent, 'habits/index.html'))
})

test.each([
  ['bytes=0-1', { start: 0, end: 1 }],
  ['bytes=4-', { start: 4, end: 9 }],
  ['bytes=4-99', { start: 4, end: 9 }],
  ['bytes=-3', { start: 7, end: 9 }],
  ['bytes=-30', { start: 0, end: 9 }],
  ['bytes=10-', 'unsatisfiable'],
  ['bytes=-0', 'unsatisfiable'],
  ['bytes=5-4', undefined],
  ['bytes=0-1,4-5', undefined],
  ['bytes=-', undefined],
  ['lines=0-1', undefined],
])('%s of ten bytes is %j', (header, range) => expect(byteRange(header, 10)).toEqual(range))

test.each(['index.html', 'a b/é.js', '100%.css', 'a#b?.js', 'constructor'])(
  '%s is found again by its address',
  (name) => {
    const home = 'https://tools.test/habits/'
    expect(nameOf(`${new URL(urlOf(name, home))}?v=1`, home)).toBe(name)
  },
)

function versionOf(files) {
  const folder = tempFolder({ 'index.html': 'page', ...files })
  const version = new ToolVersion(findToolSet(folder).tools[0])
  const names = async () => Object.keys(await version.settled()).filter((name) => name in files)
  return { folder, version, names }
}

test('a version holds code and small assets, and nothing private, large or answered by the server itself', async () => {
  const left = [
    'data/state.json',
    '.env',
    'deploy/a.js',
    'node_modules/a/a.js',
    'README.md',
    'api/a.js',
    'synctool-worker.js',
  ]
  const { names } = versionOf({
    ...Object.fromEntries(left.map((name) => [name, 'x'])),
    'photo.jpg': Buffer.alloc(600_000),
    'lib/large.js': Buffer.alloc(3_000_000),
    'words.csv': 'a,b',
  })
  expect(await names()).toEqual(['lib/large.js', 'words.csv'])
})

test('a folder of pictures does not crowd out the code', async () => {
  const pictures = Array.from({ length: 400 }, (_, at) => [`${at}.png`, 'x'])
  const names = await versionOf({ ...Object.fromEntries(pictures), 'z/z/app.js': '' }).names()
  expect([names[0], names.length < 300]).toEqual(['z/z/app.js', true])
})

test('only new content makes a new version, and a page that is empty or gone makes none', async () => {
  const { folder, version } = versionOf({})
  const page = join(folder, 'index.html')
  const first = await version.settled()
  for (const change of [() => utimesSync(page, 1, 1), () => writeFileSync(page, ''), () => rmSync(page)]) {
    change()
    expect(await version.settled()).toEqual(first)
  }
  writeFileSync(page, 'egap')
  expect(await version.settled()).not.toEqual(first)
})

test('an error is placed in the first frame that is not the package, in the stacks of each engine', () => {
  const [client, page] = ['http://localhost:8300/synctool.js:3:900', 'http://localhost:8300/?a=1:12:7']
  for (const stack of [`TypeError: x\n    at r (${client})\n    at ${page}`, `r@${client}\n@${page}\n`]) {
    const reported = { url: 'http://localhost:8300/synctool.js', line: 3, column: 900 }
    expect(placeOf(stack, reported)).toEqual({ url: 'http://localhost:8300/?a=1', line: 12, column: 7 })
  }
})

test.each([
  [['a'], '/x.js', 'a'],
  [['a'], '/a/x.js', 'a nested'],
  [['own'], '/own/x.js', 'own'],
  [['api'], '/api/state', 'api'],
  [['a'], '/old/api/sync?tool=id-a', 'a nested'],
  [['a'], '/old/api/_files?tool=id-a', undefined],
  [['a'], '/api/sync?tool=other', 'a'],
  [['a', 'b'], '/', undefined],
  [['a', 'b'], '/api/state', undefined],
  [['a', 'b'], '/api/sync?tool=id-b', 'b'],
  [['a', 'b'], '/a/api/sync?tool=id-b', 'b nested'],
  [['a', 'b'], '/a/api/_files?tool=id-b', 'a nested'],
  [['a', 'b'], '/%ff/api/sync', undefined],
])('with the tools %j, %s goes to %s', (names, url, expected) => {
  const addresses = new Addresses((_, name) => name === 'own')
  addresses.use(names.map((name) => ({ id: `id-${name}`, tool: { name } })))
  const found = addresses.destinationOf(url)
  expect(found && found.served.tool.name + (found.nested ? ' nested' : '')).toBe(expected)
})
