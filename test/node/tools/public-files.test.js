import { execFileSync } from 'node:child_process'
import { cpSync, linkSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { Sources } from '../../../src/node/scaffold/bundle/sources.ts'
import { readSource } from '../../../src/node/scaffold/own-page/source-files.ts'
import { findToolSet } from '../../../src/node/tools/find-tools.ts'
import { findPublicFile } from '../../../src/node/tools/public-files.ts'
import { ToolVersion } from '../../../src/node/tools/tool-version.ts'
import { ROOT, tempFolder } from '../../support/cli.js'

const DATA = join(ROOT, 'test/fixtures/format-2/tool/data')
const stored = (name) => readFileSync(join(DATA, name))
const STATE = stored('state.json')
const JOURNAL = stored('history/000000000000.jsonl')
const KEY = '-----BEGIN PRIVATE KEY-----\nMIGH\n-----END PRIVATE KEY-----\n'
const page = (id, rest = '') => `<meta name="synctool-id" content="${id}">${rest}`
const bundleOf = (bytes) =>
  `<meta name="synctool-bundle"><script>fetch("data:application/json;base64,${bytes.toString('base64')}")</script>`

function toolWith(files, markup) {
  const folder = tempFolder({ 'index.html': page('a-1', markup), ...files })
  cpSync(DATA, join(folder, 'data'), { recursive: true })
  return findToolSet(folder).tools[0]
}

/** Those of `names` that pass, which must be the same by every door. */
async function publicOf(tool, names) {
  const served = names.filter((name) => findPublicFile(tool, name.split('/')))
  const listed = await new ToolVersion(tool).settled()
  const { files } = readSource(tool.folder)
  const sources = new Sources(tool)
  const isBundled = (name) =>
    sources.embed(encodeURI(name).replaceAll('#', '%23'), join(tool.folder, 'index.html'))
  expect(names.filter((name) => name in listed)).toEqual(served)
  expect(names.filter(isBundled)).toEqual(served)
  expect(names.filter((name) => files.has(name))).toEqual(served)
  return served
}

test('data stays private under any name and at any depth', async () => {
  const files = {
    'state.json': '{}',
    'budget/index.html': page('budget-1'),
    'budget/notes.txt': 'x',
    'a/copy/index.html': page('a-1'),
    'a/copy/data/state.json': '{}',
    'data-old/seal.json': stored('seal.json'),
    'data-old/notes.txt': 'x',
    'older/history/000000000000.jsonl': JOURNAL,
    'older/unnamed-files.json': '{}',
    'keys/device-cd37406b.json': stored('access/device-cd37406b.json'),
    'keys/mark': 'x',
    'photos/file-y8hltfpy9u20.txt': 'sent',
    'b/files/file-aaaaaaaaaaa1.jpg': 'x',
    'ops/habits.service': '# Written by synctool deploy-config. Checksum: 1\n',
    'ops/runtime/cli.js': 'x',
    'log.txt': JOURNAL,
    'tail.txt': JOURNAL.subarray(200),
    'reader.txt': stored('access/device-85c591ee.json'),
    'tls.txt': `-----BEGIN CERTIFICATE-----\nAA\n-----END CERTIFICATE-----\n${KEY}`,
    'https.txt': JSON.stringify({ name: 'pi', leaf: { key: KEY } }),
    'Notes 2026-01-01.json': STATE,
    'long-ago.js': JSON.stringify({ note: 'other words' }),
    'powershell.txt': Buffer.from(`\ufeff${STATE}`, 'utf16le'),
    'half-edited.txt': STATE.subarray(0, -9),
    'c/#state.json#': '',
    'c/state.json~': '',
    'other-tool.json': JSON.stringify({ entries: [{ id: 'k3f9x2m7qp1a' }] }),
    'budget.csv': '\ufeffDate,Amount,Synctool id\r\n',
    'list.csv': '\ufeffid,text\r\nk3f9x2m7qp1a,Milk\r\n',
    'state.gz': gzipSync(STATE),
    'mine.zip': zipSync({ 'a.txt': Buffer.from('a'), 'x/y': JOURNAL }),
    'stored.zip': zipSync({ x: STATE }, { level: 0 }),
    'mine.xz': Buffer.from('fd377a585a000004', 'hex'),
    'bundle.html': bundleOf(STATE),
  }
  const tool = toolWith(files)
  const at = (name) => join(tool.folder, name)
  execFileSync('tar', ['czf', 'picture.png', 'index.html', 'data'], { cwd: tool.folder })
  execFileSync('tar', ['cf', 'plain', 'data/access'], { cwd: tool.folder })
  linkSync(at('data/state.json'), at('hard.json'))
  symlinkSync('data-old/notes.txt', at('soft.txt'))
  const names = [...Object.keys(files), 'picture.png', 'plain', 'hard.json', 'soft.txt']
  expect(await publicOf(tool, names)).toEqual([])
})

test("a page's own assets are public, also those that look like its state", async () => {
  const files = {
    'words.json': JSON.stringify({ words: [{ id: 'introduction' }], note: '' }),
    'prices.csv': 'id,price\r\n1,2\r\n',
    'fonts.zip': zipSync({ 'data/a.json': Buffer.from('{"a":1}') }),
    'map.json.gz': gzipSync('{"type":"Feature"}'),
    'broken.zip': 'PK\x03\x04 and no more than these few words',
    'history/1914.json': '[]',
    'history/events.jsonl': '["a",{"b":1}]\n',
    'lib/data/towns.json': '{}',
    'file-descriptions.json': '{}',
    'about/index.html': page('a-1', '<script src="../synctool.js"></script>'),
    'bundle.html': bundleOf(Buffer.from('{"a":1}')),
    'js/app.js': "fetch('seed.json'); fetch('decks/' + name)",
    'seed.json': STATE,
    'decks/first.json': STATE,
    'us/state.json': '{"name":"Ohio"}',
    'sources.xz': Buffer.from('fd377a585a000004', 'hex'),
  }
  const markup = '<script src="js/app.js"></script><a href=sources.xz>x</a><a href="./us/state.json?1">x</a>'
  expect(await publicOf(toolWith(files, markup), Object.keys(files))).toEqual(Object.keys(files))
})

test('naming does not publish what is surely data, and a file is judged again when it changes', async () => {
  const tool = toolWith({ 'log.txt': 'x' }, '<a href="log.txt">')
  const version = new ToolVersion(tool)
  expect(await version.includes('log.txt')).toBe(true)
  writeFileSync(join(tool.folder, 'log.txt'), JOURNAL)
  expect(await version.settled()).not.toHaveProperty(['log.txt'])
})

test('a made-up name publishes only what it can be, and the name of a download nothing', async () => {
  const files = { 'words-fr.json': STATE, 'tr-de.json': STATE, 'img/old.json': STATE, 'out.json': STATE }
  const script = `fetch(\`words-\${l}.json\`); fetch("tr-" + l + ".json"); i.src = \`img/\${n}.png\`; a.download = "out.json"`
  const tool = toolWith(files, `<script>${script}</script>`)
  expect(await publicOf(tool, Object.keys(files))).toEqual(['words-fr.json', 'tr-de.json'])
})

test.each([
  [['bank pin 1234'], '["bank pin 1234"]', '["apple"]'],
  [{ list: [{ id: 1, text: 'a' }] }, 'id,text\r\n1,a\r\n', 'id,price\r\n1,2\r\n'],
])('a copy or an export of %j is private', async (state, copy, other) => {
  const tool = toolWith({ copy, other })
  writeFileSync(join(tool.dataFolder, 'state.json'), JSON.stringify(state))
  expect(await publicOf(tool, ['copy', 'other'])).toEqual(['other'])
})
