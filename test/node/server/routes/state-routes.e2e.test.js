import { existsSync, readFileSync, statSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { newContext } from '../../../support/browser.js'
import { ROOT, readStateFile, serve, tempFolder } from '../../../support/cli.js'
import { ask, openSocket, request, SYNC_PATH, setKey } from '../../../support/http.js'
import { plainPage, plainTool } from '../../../support/plain-tool.js'

const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth)
const postText = (server, body, headers) =>
  request(server.port, '/api/state', { method: 'POST', body, headers })

test('any JSON goes in by POST and comes out the same, key order too, also after a restart', async () => {
  const folder = plainTool()
  let server = await serve(folder)
  expect([await server.state(), await server.get('api/health'), await server.conflicts()]).toEqual([
    {},
    { ok: true },
    [],
  ])
  for (const text of [
    'null',
    '"é"',
    '[1,1]',
    '{"b":1,"a":{"y":1,"x":2}}',
    '{"a":{"x":2,"y":1},"__proto__":{"p":1},"b":1}',
  ]) {
    expect((await postText(server, `{"state":${text}}`, { 'Content-Type': 'text/plain' })).text).toBe(
      '{"ok":true}',
    )
    await server.stop('SIGKILL')
    server = await serve(folder)
    expect((await request(server.port, '/api/state')).text).toBe(text)
    expect(JSON.stringify(readStateFile(folder))).toBe(text)
  }
})

test('If-None-Match lets a write through only where the state is not one that it names', async () => {
  const server = await serve(tempFolder({ 'index.html': 'api/state' }))
  const tag = (await server.post({ n: 1 }, { 'If-None-Match': '*' })).headers.get('etag')
  for (const unwanted of ['*', tag, `"other", W/${tag}`])
    expect((await server.post({ n: 2 }, { 'If-None-Match': unwanted })).status).toBe(412)
  expect(await server.state()).toEqual({ n: 1 })
  expect((await server.post({ n: 3 }, { 'If-None-Match': '"other"' })).status).toBe(200)
})

test('ETags give 304 and guard a POST, in their weak form too, and a large state is compressed', async () => {
  const server = await serve(plainTool())
  const state = { text: 'x'.repeat(10_000) }
  const tag = (await server.post(state)).headers.get('etag')
  const zipped = await request(server.port, '/api/state', { headers: { 'Accept-Encoding': 'br, gzip' } })
  expect(zipped.headers).toMatchObject({
    vary: 'Origin, Accept-Encoding',
    'x-content-type-options': 'nosniff',
  })
  expect([zipped.headers.etag, JSON.parse(gunzipSync(zipped.bytes))]).toEqual([`W/${tag}`, state])
  expect(
    (await request(server.port, '/api/state', { headers: { 'If-None-Match': `W/${tag}` } })).status,
  ).toBe(304)
  const statuses = await Promise.all(
    [1, 2].map(async (n) => (await server.post({ n }, { 'If-Match': `W/${tag}` })).status),
  )
  expect(statuses.sort()).toEqual([200, 412])
})

test('a POST is stored as its difference', async () => {
  const folder = plainTool()
  const server = await serve(folder)
  const items = Array.from({ length: 500 }, (_, id) => ({ id, text: 'some text', done: false }))
  await server.post({ items })
  const journalSize = () => statSync(join(folder, 'data/history/000000000000.jsonl')).size
  const before = journalSize()
  items[250].done = true
  await server.post({ items })
  expect(journalSize() - before).toBeLessThan(600)
})

test('bad requests are refused with their cause, and change nothing', async () => {
  const server = await serve(plainTool())
  expect((await postText(server, `{"state":${nested(100)}}`)).status).toBe(200)
  await server.post({ kept: true })
  for (const [body, status, message, headers] of [
    ['', 400, 'is empty'],
    ['{"state": {a: 1}}', 400, 'line 1, column 12'],
    ['{"items": []}', 400, 'no "state"'],
    ['[]', 400, 'must be a JSON object'],
    ['{"state": 9007199254740993}', 400, '9007199254740993'],
    [Buffer.from('{"state":"é"}', 'latin1'), 400, 'not UTF-8'],
    [`{"state":${nested(101)}}`, 400, 'more than 100 deep'],
    ['['.repeat(2 ** 24), 400, 'more than 100 deep'],
    ['x'.repeat(2 ** 24 + 1), 413, '16 MiB', { 'Transfer-Encoding': 'chunked', Connection: 'keep-alive' }],
  ]) {
    const answer = await postText(server, body, headers)
    expect([answer.status, answer.json().error.message]).toEqual([status, expect.stringContaining(message)])
  }
  expect(await server.state()).toEqual({ kept: true })
})

test('over WebSocket, what is too large, too deep or malformed is refused and the queue behind it moves on', async () => {
  const server = await serve(plainTool())
  const socket = await openSocket(server.port)
  const half = 'x'.repeat(9_000_000)
  await ask(socket, { mutations: [setKey('w', 1, 'first', half)] })
  const mutations = [
    setKey('w', 2, 'tooMuch', half),
    setKey('w', 3, 'tooDeep', JSON.parse(nested(100))),
    { writer: 'w', seq: 4, schema: 1, ops: [{ op: 'explode' }] },
    setKey('w', 5, 'behind', true),
  ]
  await request(server.port, SYNC_PATH, {
    method: 'POST',
    body: JSON.stringify({ v: 1, id: 1, at: ['', 0], mutations }),
  })
  expect(Object.keys(await server.state())).toEqual(['first', 'behind'])
  const conflicts = await server.conflicts()
  expect(conflicts.map(({ reason }) => reason)).toEqual(
    [/16 MiB/, /100 deep/, /malformed/].map((text) => expect.stringMatching(text)),
  )
  expect(conflicts[0].value[0].value === half).toBe(true)

  const fresh = await openSocket(server.port)
  expect((await ask(fresh, '['.repeat(1_000_000))).error.code).toBe('too-deep')
  expect((await ask(fresh, { v: 99 })).error.code).toBe('protocol')
  expect((await ask(fresh, { at: 'nowhere' })).error.message).toContain('"at"')
  await expect(ask(fresh, 'x'.repeat(2 ** 24 + 1))).rejects.toThrow('closed with 1009')
  expect(await server.get('api/health')).toEqual({ ok: true })
})

test('an edit costs under 300 bytes on the wire, and a returning device gets only what it missed', async () => {
  const server = await serve(plainTool())
  await server.post({ items: Array.from({ length: 5000 }, (_, at) => ({ id: `record-${at}`, done: false })) })
  const socket = await openSocket(server.port)
  const { epoch, rev } = (await ask(socket, {})).snapshot
  const ops = [{ op: 'set', path: ['items', ['record-4321'], 'done'], value: true, old: false }]
  const message = {
    v: 1,
    id: 2,
    at: [epoch, rev],
    mutations: [{ writer: 'abcdefghijkl', seq: 1, schema: 1, ops }],
  }
  const reply = await ask(socket, message)
  expect(JSON.stringify([message, reply]).length).toBeLessThan(300)
  expect((await ask(socket, { at: [epoch, rev] })).commits).toEqual([
    { rev: 2, writer: 'abcdefghijkl', seq: 1, ops },
  ])

  await server.post({ items: [] })
  expect((await ask(socket, { at: [epoch, rev] })).snapshot.state).toEqual({ items: [] })
})

test("a tool's own files are served, and nothing private or outside it by any spelling or link", async () => {
  const outside = tempFolder({ 'secret.txt': 'secret' })
  const secrets = [
    '.env',
    'sub/.git/config',
    'deploy/site.conf',
    'data/other.txt',
    'store/notes.txt',
    'state.json.bak',
  ]
  const files = { 'sub/100% ü.css': 'a{}', 'synctool.js': 'stale', 'big.bin': Buffer.alloc(3_000_000) }
  const folder = plainTool({}, { ...files, ...Object.fromEntries(secrets.map((name) => [name, 'secret'])) })
  for (const [name, target] of Object.entries({
    out: outside,
    'env.txt': '.env',
    shortcut: 'data',
    'ok.css': 'sub/100% ü.css',
  })) {
    symlinkSync(target, join(folder, name))
  }
  const server = await serve(folder, { args: ['--data', 'store'] })
  await server.post('secret')
  const get = (path) => request(server.port, path)

  for (const path of ['/sub/100%25%20%C3%BC.css', '/ok.css']) {
    expect(await get(path)).toMatchObject({
      text: 'a{}',
      headers: { 'content-type': 'text/css; charset=utf-8' },
    })
  }
  expect((await get('/big.bin')).bytes).toHaveLength(3_000_000)
  expect((await get('/synctool.js')).text).toBe(readFileSync(join(ROOT, 'dist/browser/synctool.js'), 'utf8'))
  const escapes = ['/..', '/%2e%2e', '/sub/..%2f..', '/..%5c'].map(
    (up) => `${up}/${outside.split('/').at(-1)}/secret.txt`,
  )
  const spellings = [
    '/%2eenv',
    '/%64ata/other.txt',
    '/DATA/other.txt',
    '//data/other.txt',
    '/sub/../data/other.txt',
    '/data%2fother.txt',
    '/%2564ata/other.txt',
  ]
  const links = [
    '/out/secret.txt',
    '/env.txt',
    '/shortcut/other.txt',
    '/store/history/000000000000.jsonl',
    '/index.html%00',
    '/%',
  ]
  for (const path of [...secrets.map((name) => `/${name}`), ...escapes, ...spellings, ...links]) {
    expect([path, (await get(path)).status]).toEqual([path, expect.toBeOneOf([400, 404])])
  }
})

test('several tools are served from one process, each with its own data, behind a launcher', async () => {
  const folder = tempFolder({
    'café & co/index.html': plainPage({ id: 'one', title: '&lt;b&gt;Café' }),
    'two/index.html': plainPage({ id: 'two', title: 'Two' }),
    'website/index.html': '<h1>Not a tool</h1>',
  })
  const server = await serve(folder)
  const page = await (await newContext()).newPage()
  await page.goto(server.url)
  expect(await page.getByRole('link').allInnerTexts()).toEqual(['<b>Café', 'Two'])
  await page.getByRole('link', { name: 'Café' }).click()
  await page.waitForFunction(() => window.store?.status === 'synced')
  await expect.poll(async () => (await server.get('caf%C3%A9%20&%20co/api/_owner/status')).connected).toBe(1)
  expect([await server.get('caf%C3%A9%20&%20co/api/state'), await server.get('two/api/state')]).toEqual([
    { items: [] },
    {},
  ])
  await page.goto(`${server.url}two`)
  expect(await page.title()).toBe('Two')
  expect((await request(server.port, '/website/')).status).toBe(404)
  expect(await server.get('api/health')).toEqual({ ok: true })
})

test.each(['data/state.json', 'state.json'])(
  'a classic-recipe page and its %s work unchanged',
  async (place) => {
    const folder = tempFolder({
      [place]: '{"count":41}',
      'index.html': `<!doctype html><button>…</button><script type="module">
      const state = await (await fetch('/api/state')).json()
      const button = document.querySelector('button')
      button.textContent = state.count
      button.onclick = () => {
        state.count++
        fetch('/api/state', { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify({ state }) })
      }</script>`,
    })
    const server = await serve(folder)
    const page = await (await newContext()).newPage()
    await page.goto(server.url)
    await page.getByRole('button', { name: '41' }).click()
    await expect.poll(() => readStateFile(folder)).toEqual({ count: 42 })
    expect((await request(server.port, `/${place}`)).status).toBe(404)
    expect(existsSync(join(folder, 'state.json'))).toBe(false)
    expect(statSync(join(folder, 'data')).mode & 0o777).toBe(0o700)
  },
)

test('a client that offers an upgrade to HTTP/2 is served over HTTP/1.1', async () => {
  const server = await serve(plainTool())
  const headers = { Connection: 'Upgrade, HTTP2-Settings', Upgrade: 'h2c', 'HTTP2-Settings': '' }
  expect((await postText(server, '{"state":[1]}', headers)).status).toBe(200)
  expect((await request(server.port, '/api/state', { headers })).text).toBe('[1]')
})
