import { rmSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { findToolSet } from '../../../src/node/tools/find-tools.ts'
import { ToolVersion } from '../../../src/node/tools/tool-version.ts'
import { tempFolder } from '../../support/cli.js'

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
