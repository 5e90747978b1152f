import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { synctool, tempFolder } from '../../../support/cli.js'

const LINES =
  /<meta name="synctool-id" content="(tasks-\w+)">\r?\n<script src="[./]*synctool-storage.js"><\/script><script src="[./]*synctool.js"><\/script>\r?\n/

async function bring(files, from = 'tasks.html', cwd = tempFolder()) {
  const source = tempFolder(files)
  const result = await synctool(['new', 'tasks', '--from', join(source, from)], { cwd })
  const read = (name) => readFileSync(join(cwd, 'tasks', name), 'latin1')
  const names = () =>
    readdirSync(join(cwd, 'tasks'), { recursive: true })
      .filter((name) => /\w\.\w+$/.test(name) && !/synctool/.test(name))
      .sort()
  return { ...result, cwd, source, read, names }
}

test('a page comes with the files that it needs, and gains two lines behind its doctype', async () => {
  const page = Buffer.from(
    '<!-- caf\xe9 -->\r\n<!DOCTYPE html>\r\n<link href="css/a.css"><script src="/app.js"></script><a href="more/b.html">$&</a>',
    'latin1',
  )
  const { read, names, source } = await bring({
    'tasks.html': page,
    'css/a.css': 'body { background: url(../my%20photo.png) }',
    'my photo.png': '',
    'app.js': "import './lib/part.js'",
    'lib/part.js': '',
    'more/b.html': '<!doctype html><p>More',
    'tax return.pdf': '',
  })
  expect(names()).toEqual(['app.js', 'css/a.css', 'index.html', 'lib/part.js', 'more/b.html', 'my photo.png'])
  expect(read('index.html').split(LINES)).toEqual([
    '<!-- caf\xe9 -->\r\n<!DOCTYPE html>\r\n',
    expect.any(String),
    expect.stringMatching(/^<link.*\$&<\/a>$/),
  ])
  expect(read('more/b.html')).toContain(
    `${LINES.exec(read('index.html'))[1]}">\n<script src="../synctool-storage.js">`,
  )
  expect(readFileSync(join(source, 'tasks.html'))).toEqual(page)
})

test('it says what syncs, what does not, what the page loads, and what it could not copy', async () => {
  const { stdout } = await bring({
    'tasks.html':
      '<script src="https://cdn.example/a.js"></script><img src="../b.png"><script>localStorage.a = document.cookie; indexedDB</script>',
  })
  for (const line of [
    /Syncs: localStorage/,
    /Does not sync: IndexedDB, cookies/,
    /other hosts: cdn\.example/,
    /Not copied.*\.\.\/b\.png/,
    /password.*state\.json/,
  ])
    expect(stdout).toMatch(line)
})

test('a rewritten page takes the place of the first, which is kept, and so are the id and the local keys', async () => {
  const first = await bring(
    { 'app/index.html': '<meta name="synctool-local" content="theme">One', 'app/.env': '' },
    'app',
  )
  const [, id] = LINES.exec(first.read('index.html'))
  const stray = '<meta name="synctool-id" content="made-up">\n<script src="synctool.js"></script>\n'
  const { stdout, read } = await bring({ 'tasks.html': `${stray}Two` }, 'tasks.html', first.cwd)
  expect(read('index.html')).toMatch(
    new RegExp(
      `^<meta name="synctool-id" content="${id}"><meta name="synctool-local" content="theme">\n<script.*\nTwo$`,
    ),
  )
  expect(read(`${/\.synctool\/before-\d+/.exec(stdout)[0]}/index.html`)).toContain('One')
  const upgraded = await synctool(['upgrade'], { cwd: join(first.cwd, 'tasks') })
  expect([upgraded.stdout, first.names()]).toEqual([expect.stringContaining('your own'), ['index.html']])
})

test.each([
  [{ 'App.jsx': '' }, 'App.jsx', /App\.jsx needs a build step/],
  [
    { 'index.html': '<script type="module" src="/src/main.tsx"></script>' },
    '.',
    /main\.tsx needs a build step/,
  ],
  [{ 'a.html': '', 'b.html': '' }, '.', /several pages.*a\.html, b\.html/],
  [{ 'notes.txt': '' }, 'notes.txt', /It is empty/],
  [{}, 'gone.html', /There is no file or folder/],
])('%j is refused, and nothing is made', async (files, from, message) => {
  const { stderr, exitCode, cwd } = await bring(files, from)
  expect([stderr, exitCode, readdirSync(cwd)]).toEqual([expect.stringMatching(message), 1, []])
})

test('a tool that did not come by --from is never replaced', async () => {
  const { stderr, read } = await bring(
    { 'tasks.html': 'New' },
    'tasks.html',
    tempFolder({ 'tasks/index.html': 'Mine' }),
  )
  expect([stderr, read('index.html')]).toEqual([expect.stringContaining('already exists'), 'Mine'])
})

test('a page keeps all its keys on the device only for as long as it posts its state to its own host', async () => {
  const { cwd, read } = await bring({ 'tasks.html': "<script>fetch('/api/state')</script>" })
  expect(read('index.html')).toContain('<meta name="synctool-local" content="*">')
  await bring(
    { 'tasks.html': read('index.html').replace("'/api", "'https://far.example/api") },
    'tasks.html',
    cwd,
  )
  expect(read('index.html')).not.toContain('synctool-local')
})
