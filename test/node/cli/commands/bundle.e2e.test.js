import { once } from 'node:events'
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, onTestFinished, test } from 'vitest'
import { newContext, storeOpened, untilStatus } from '../../../support/browser.js'
import { newTool, serve, synctool, tempFolder } from '../../../support/cli.js'
import { addNote, expectNotes } from '../../../support/notes.js'

const HEAD = '<!doctype html><meta name="synctool-id" content="test-1"><script src="synctool.js"></script>'
const square = (side) => `<svg xmlns="http://www.w3.org/2000/svg" width="${side}" height="${side}"/>`

/** Bundles into a folder of its own, where no file of the tool lies beside it. */
async function bundle(cwd, ...flags) {
  const file = join(tempFolder(), 'bundle.html')
  const { stdout, stderr } = await synctool(['bundle', '--out', file, ...flags], { cwd, reject: true })
  return { stdout, stderr, url: pathToFileURL(file).href, text: readFileSync(file, 'utf8') }
}

/** Opens a page, and lists what it fetches besides itself. */
async function open(url) {
  const page = await (await newContext()).newPage()
  const fetched = []
  page.on('request', (request) => request.url() === url || fetched.push(request.url()))
  await page.goto(url)
  return { page, fetched }
}

/** Another origin that has this one page and nothing else. */
async function startStaticHost() {
  const host = { page: '', paths: new Set() }
  const server = createServer((request, response) => {
    host.paths.add(request.url)
    response
      .writeHead(request.url === '/my/tool.html' ? 200 : 404, { 'content-type': 'text/html' })
      .end(host.page)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return Object.assign(host, { origin: `http://static.test:${server.address().port}` })
}

describe('with --server', () => {
  test.each(['a file', 'a static host'])('from %s, it pairs by code and syncs both ways', async (place) => {
    const folder = await newTool('blank')
    const host = await startStaticHost()
    const cors = place === 'a file' ? [] : ['--cors', host.origin]
    const server = await serve(folder, { args: ['--auth', 'pair', ...cors] })
    const made = await bundle(folder, '--server', server.url.slice(0, -1))
    expect(made.stdout).toContain('--cors https://')
    host.page = made.text

    const url = place === 'a file' ? made.url : `${host.origin}/my/tool.html`
    const signIn = async (page) => {
      await untilStatus(page, 'signed-out')
      const { code } = JSON.parse((await synctool(['pair', '--json'], { cwd: folder })).stdout)
      await page.getByRole('button', { name: 'Sign in' }).click()
      await page.getByLabel('Pairing code').fill(code.toLowerCase())
      await page.getByRole('button', { name: 'Pair', exact: true }).click()
      await untilStatus(page, 'synced')
    }
    const [{ page: first }, { page: second }] = [await open(url), await open(url)]
    await addNote(first, 'before pairing')
    await signIn(first)
    await signIn(second)
    await expectNotes(second, ['before pairing'])

    await first.reload()
    await untilStatus(first, 'synced')
    await addNote(second, 'after')
    await expectNotes(first, ['before pairing', 'after'])
    expect(await first.context().cookies(host.origin)).toEqual([])
    expect([...host.paths].filter((path) => !/tool\.html|favicon/.test(path))).toEqual([])
    // Devices and data have changed nothing in it, so it holds none of them.
    expect((await bundle(folder, '--server', server.url)).text).toBe(made.text)
  })

  test("links lead to the server, and the page's own server tag gives way", async () => {
    const page = `${HEAD}<meta name="synctool-server" content="https://old.test/"><a href="_sync/">x</a><a href="#top">y</a>`
    const { text } = await bundle(
      tempFolder({ 'index.html': page }),
      '--server',
      'https://Tools.test/a&b/index.html',
    )
    expect(text.match(/<meta name="synctool-server".*?>/g)).toEqual([
      '<meta name="synctool-server" content="https://tools.test/a&amp;b/">',
    ])
    expect(text).toContain('<a href="https://tools.test/a&amp;b/_sync/">x</a><a href="#top">')
  })
})

test('without --server, it holds the current client and keeps its edits in the browser', async () => {
  const folder = await newTool('blank')
  writeFileSync(join(folder, 'synctool.js'), 'throw Error("an old client")')
  const { page, fetched } = await open((await bundle(folder)).url)
  await addNote(page, 'kept')
  await page.reload()
  await expectNotes(page, ['kept'])
  expect(fetched).toEqual([])
})

test.each(['table', 'habits', 'budget', 'reading', 'workout', 'dashboard'])(
  'the %s template bundles whole',
  async (name) => {
    const { url, stderr } = await bundle(await newTool(name), '--server', 'http://nowhere.invalid')
    expect(stderr).toBe('')
    const { page, fetched } = await open(url)
    await storeOpened(page)
    expect(fetched.filter((address) => address.startsWith('file:'))).toEqual([])
  },
)

test('scripts and modules run once each, in their order, with their text unharmed', async () => {
  const folder = tempFolder({
    'index.html': `${HEAD}<script>log = []</script><script defer src="late.js"></script>
      <script src="/plain.js?v=2" integrity="sha256-stale"></script><script src='tricky é.js'></script>
      <!-- <script src="gone.js"></script> -->
      <script type="module" src="lib/count.js"></script>
      <script type="module">
        import { twice } from './lib/twice.js'
        const { count } = await import('./lib/count.js')
        window.result = [...log, twice, count]
      </script><body><p>body</p>`,
    'late.js': 'log.push(document.querySelector("p").textContent)',
    'plain.js': 'log.push("$& é")',
    'tricky é.js': 'log.push(String.raw`<!--<script></SCRIPT>é`)',
    'lib/count.js': 'log.push("module"); export const count = 2',
    'lib/twice.js': 'import { count } from "../lib/count.js"; export const twice = 2 * count',
  })
  const { url, stderr } = await bundle(folder)
  const { page, fetched } = await open(url)
  const expected = ['$& é', '<!--<script></SCRIPT>é', 'body', 'module', 4, 2]
  await expect.poll(() => page.evaluate(() => window.result)).toEqual(expected)
  expect({ stderr, fetched }).toEqual({ stderr: '', fetched: [] })
})

test('styles and images come along, through imports too', async () => {
  const folder = tempFolder({
    'index.html': Buffer.from(
      `\ufeff${HEAD}<link rel="stylesheet" href="css/main.css"><link rel="stylesheet" href="css/print.css" media="print">
      <link rel="icon" href="a.svg"><link rel="manifest" href="manifest.webmanifest">
      <style>b { background: image-set("a.svg" 1x) }</style>
      <p>é</p><b>b</b><i style="background: url(a.svg)">i</i>
      <img src="a.svg"><img srcset="a.svg 0.5x, css/b%20(1).svg 1x"><template><img src="a.svg"></template>`,
      'utf16le',
    ),
    'a.svg': square(3),
    'css/b (1).svg': square(5),
    'css/main.css': '@charset "utf-8";@import"more.css";/* url(gone.png) */p::after{content:"</style>"}',
    'css/more.css': 'p { color: rgb(1, 2, 3); background: URL( "b \\(1\\).svg" ) }',
    'css/print.css': 'p { color: red }',
  })
  const { url, stderr, text } = await bundle(folder)
  const { page, fetched } = await open(url)
  const seen = await page.evaluate(() => {
    const style = (selector, part) => getComputedStyle(document.querySelector(selector), part)
    return {
      text: [document.querySelector('p').textContent, style('p', '::after').content, style('p').color],
      backgrounds: ['p', 'b', 'i'].map((tag) => atob(/base64,([^"]*)/.exec(style(tag).backgroundImage)[1])),
      widths: [...document.images].map((image) => image.naturalWidth),
    }
  })
  expect(seen).toEqual({
    text: ['é', '"</style>"', 'rgb(1, 2, 3)'],
    backgrounds: [square(5), square(3), square(3)],
    widths: [3, 5],
  })
  expect({ stderr, fetched }).toEqual({ stderr: '', fetched: [] })
  expect(text).not.toContain('a.svg')
})

test('what is private, outside or out of reach stays out, and each is named', async () => {
  const secret = 'hunter2-hunter2'
  const reasons = {
    'data/state.json': 'private',
    'x/../%64ata/state.json': 'private',
    'deploy/key.pem': 'private',
    '.env': 'private',
    'to-data': 'private',
    '../outside.txt': 'outside',
    'to-outside': 'outside',
    'gone.png': 'no such file',
    'a%2Fb': 'not a valid path',
    'https://cdn.test/a.js': 'another site',
  }
  const tags = Object.keys(reasons).map(
    (path) => `<img src="${path}"><script src="${path}"></script><link rel="stylesheet" href="${path}">
      <p style="background: url(${path})"></p>`,
  )
  const parent = tempFolder({
    'outside.txt': secret,
    'tool/data/state.json': secret,
    'tool/deploy/key.pem': secret,
    'tool/.env': secret,
    'tool/words.json': '[]',
    'tool/loop.js': 'import "./loop.js"',
    'tool/index.html': `${HEAD}${tags.join('')}<a href="help.html">?</a>
      <script type="module">import './loop.js'; fetch('words.json'); import(name)</script>`,
  })
  symlinkSync('data/state.json', join(parent, 'tool/to-data'))
  symlinkSync('../outside.txt', join(parent, 'tool/to-outside'))
  const { text, stderr } = await bundle(parent)
  expect(text).not.toContain(secret)
  expect(text).not.toContain(btoa(secret))

  const named = [...stderr.matchAll(/^synctool: "(.*?)" is not in the bundle: (.*)$/gm)]
  const others = {
    'help.html': 'link',
    './loop.js': 'imports itself',
    'words.json': 'a script',
    'import(name)': 'runs',
  }
  const expected = Object.entries({ ...reasons, ...others }).map(([path, why]) => [
    path,
    expect.stringContaining(why),
  ])
  expect(Object.fromEntries(named.map(([, path, why]) => [path, why]))).toEqual(Object.fromEntries(expected))
})

test('it writes <name>.html by default, and replaces only an earlier bundle', async () => {
  const parent = tempFolder({ 'notes/index.html': HEAD })
  await synctool(['bundle'], { cwd: parent })
  await synctool(['bundle', '--server', 'https://notes.test'], { cwd: parent })
  expect(readFileSync(join(parent, 'notes.html'), 'utf8')).toContain('content="https://notes.test/"')
})

test.each([
  [['--out', 'index.html'], /is the tool's own page/],
  [['--out', 'link.html'], /is the tool's own page/],
  [['--out', 'mine.html'], /exists and is not a bundle/],
  [['--out', 'data/state.json'], /lies in the tool's data folder/],
  [['--out', '.'], /is a folder/],
  [['--server', 'notes.test'], /is not a web address/],
  [['--server', 'https://me:secret@notes.test'], /takes no user name, password/],
  [['--server', 'https://notes.test/_sync/pair#CODE'], /takes no user name, password/],
  [['--server', 'https://notes.test'], /does not load the client/],
])('the flags %j are refused in one line, and nothing is written', async (flags, message) => {
  const cwd = tempFolder({ 'index.html': 'page', 'mine.html': 'mine' })
  symlinkSync('index.html', join(cwd, 'link.html'))
  const { stderr, exitCode } = await synctool(['bundle', ...flags], { cwd })
  expect(stderr).toMatch(message)
  expect(stderr).toMatch(/^synctool: [^\n]+$/)
  expect(exitCode).toBe(1)
  expect(
    readdirSync(cwd)
      .sort()
      .map((name) => readFileSync(join(cwd, name), 'utf8')),
  ).toEqual(['page', 'page', 'mine'])
})
