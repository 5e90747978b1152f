import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { execa } from 'execa'
import { expect, test } from 'vitest'
import { BIN, ROOT, serve, synctool, tempFolder } from '../support/cli.js'
import { ask, openSocket, request } from '../support/http.js'

const page = (id) => `<meta name="synctool-id" content="${id}">`
const JSON_PATCH = 'application/json-patch+json'

test('the commands of docs/http.md do what it says', async () => {
  const folder = tempFolder({
    'budget/index.html': page('budget-1'),
    'budget/data/state.json': '{"entries": []}',
    'habits/index.html': page('habits-1'),
    'habits/data/state.json': '{"habits": [{"id": "a", "name": "Run", "days": {}}]}',
    'receipt.jpg': 'a photo',
  })
  const server = await serve(folder, { args: ['--auth', 'pair'] })
  const guide = readFileSync(join(ROOT, 'docs/http.md'), 'utf8')
  const blocks = [...guide.matchAll(/```sh\n([^`]*)```/g)].map(([, block]) => block)
  const script = ['synctool() { "$NODE" "$BIN" "$@"; }', ...blocks, 'echo; echo "$READER"'].join('\n')
  const env = { NODE: process.execPath, BIN, SERVER: server.url.slice(0, -1), no_proxy: '*' }
  const { stdout } = await execa('sh', ['-ec', script], { cwd: folder, env })

  const headers = { Authorization: `Bearer ${stdout.split('\n').at(-1)}` }
  const get = (path) => request(server.port, path, { headers })
  const budget = (await get('/budget/api/state')).json()
  expect(budget).toMatchObject({
    entries: [{ note: 'Coffee', amount: -350 }, { receipt: { name: 'receipt.jpg' } }],
    settings: { currency: 'EUR' },
  })
  expect((await get(`/budget/api/files/${budget.entries[1].receipt.file}`)).text).toBe('a photo')
  expect((await get('/habits/api/state')).json().habits[0].days).toEqual({ '2026-03-14': true })
  const saved = readdirSync(folder).find((name) => /^budget-.*json$/.test(name))
  expect(JSON.parse(readFileSync(join(folder, saved)))).toEqual(budget)
})

test('a patch is atomic, durable, one revision and pushed live, and none loses another', async () => {
  const folder = tempFolder({ 'index.html': page('plain-1') })
  const server = await serve(folder, { args: ['--cors', 'https://example.com'] })
  await server.post({ items: [], big: 'x'.repeat(9_000_000) })
  const patch = (body, headers) =>
    request(server.port, '/api/state', {
      method: 'PATCH',
      headers: { 'Content-Type': `${JSON_PATCH}; charset=utf-8`, ...headers },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    })
  const add = (id) => ({ op: 'add', path: '/items/-', value: { id } })

  expect((await patch([add('lost'), { op: 'copy', from: '/big', path: '/twin' }])).status).toBe(413)
  const { headers } = await patch([{ op: 'remove', path: '/big' }])
  expect((await patch([add('lost'), { op: 'test', path: '/items', value: [] }])).status).toBe(409)
  for (const body of ['', '[', '{}', '[{"op": "add", "path": "/a", "value": 1, "op": "remove"}]'])
    expect((await patch(body)).status, body).toBe(400)
  const wrongType = await patch([], { 'Content-Type': 'application/json' })
  expect([wrongType.status, wrongType.headers['accept-patch']]).toEqual([
    415,
    expect.stringContaining(JSON_PATCH),
  ])
  const preflight = await request(server.port, '/api/state', {
    method: 'OPTIONS',
    headers: { Origin: 'https://example.com', 'Access-Control-Request-Method': 'PATCH' },
  })
  expect(preflight.headers['access-control-allow-methods']).toBe('PATCH')

  const socket = await openSocket(server.port)
  await ask(socket, {})
  const news = new Promise((resolve) => socket.once('message', (data) => resolve(JSON.parse(data))))
  expect((await patch([add('a'), add('b')], { 'If-Match': headers.etag })).json()).toEqual({ ok: true })
  expect((await news).commits.map(({ rev }) => rev)).toEqual([3])
  expect((await patch([add('lost')], { 'If-Match': headers.etag })).status).toBe(412)
  await Promise.all([...'cdefgh'].map((id) => patch([add(id)])))
  await patch([
    { op: 'copy', from: '/items', path: '/twin' },
    { op: 'replace', path: '/twin/0/id', value: 'z' },
  ])

  await server.stop('SIGKILL')
  const { items, twin } = JSON.parse((await synctool(['export'], { cwd: folder })).stdout)
  expect(items.map(({ id }) => id).sort()).toEqual([...'abcdefgh'])
  expect(twin).toEqual([{ id: 'z' }, ...items.slice(1)])
})
