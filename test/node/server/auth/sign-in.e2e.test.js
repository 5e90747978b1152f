import { once } from 'node:events'
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { Access } from '../../../../src/node/access/access.ts'
import { serve, synctool, tempFolder } from '../../../support/cli.js'
import { newCode, openSocket, pairWith, request, SYNC_PATH } from '../../../support/http.js'
import { plainPage, plainTool } from '../../../support/plain-tool.js'

const API_ROUTES = [
  ['GET', '/api/state'],
  ['POST', '/api/state'],
  ['GET', '/api/conflicts'],
  ['POST', SYNC_PATH],
  ['GET', '/api/unknown'],
  ...['status', 'history', 'history/1'].map((path) => ['GET', `/api/_owner/${path}`]),
  ...['history/1', 'conflicts/x', 'import', 'codes', 'devices/x/revoke'].map((path) => [
    'POST',
    `/api/_owner/${path}`,
  ]),
]
const PAGES = [
  '/',
  '/index.html',
  '/synctool.js',
  '/synctool-worker.js',
  '/manifest.webmanifest',
  '/icon.svg',
  '/_sync/',
  '/unknown',
]
const bearer = (token) => ({ Authorization: `Bearer ${token}` })
const statusOf = async (server, headers, path = '/api/state') =>
  (await request(server.port, path, { headers })).status

async function paired(server, folder, options) {
  const answer = await pairWith(server, (await newCode(folder)).code, options)
  const { token } = answer.json()
  return {
    token,
    id: token.split('.')[0],
    setCookie: answer.headers['set-cookie'][0],
    cookie: answer.headers['set-cookie'][0].split(';')[0],
  }
}

test('every route and the WebSocket refuse whoever is not signed in', async () => {
  const folder = plainTool({ title: 'Private title' })
  const server = await serve(folder)
  await server.post({ secret: true })
  const [good, revoked] = [await paired(server, folder), await paired(server, folder)]
  await synctool(['devices', 'revoke', revoked.id], { cwd: folder, reject: true })
  const proxied = { 'X-Forwarded-For': '127.0.0.1' }

  for (const [name, headers, status] of [
    ['through a proxy', proxied, 401],
    ['through another kind of proxy', { Forwarded: 'for=127.0.0.1' }, 401],
    ['a foreign Host on loopback', { Host: 'evil.example', Origin: 'http://evil.example' }, 401],
    ['a Host that only begins like loopback', { Host: '127.0.0.1.evil.example' }, 401],
    ['a revoked token', bearer(revoked.token), 401],
    ['a revoked cookie', { ...proxied, Cookie: revoked.cookie }, 401],
    ['a guessed token', bearer(`${good.id}.guess`), 401],
    ['a file:// page with a cookie', { Origin: 'null', Cookie: good.cookie }, 401],
    ['a foreign Origin, even with a token', { Origin: 'https://evil.example', ...bearer(good.token) }, 403],
    [
      'a loopback Origin on a public name',
      { Host: 'home.example', Origin: 'http://localhost:1', Cookie: good.cookie },
      403,
    ],
  ]) {
    for (const [method, path] of API_ROUTES) {
      const answer = await request(server.port, path, {
        method,
        headers,
        body: method === 'POST' ? '{"state":1}' : undefined,
      })
      expect([name, path, answer.status, Object.keys(answer.json())]).toEqual([name, path, status, ['error']])
    }
    for (const path of PAGES) {
      const answer = await request(server.port, path, { headers })
      expect([name, path, answer.status, answer.text.includes('Private title')]).toEqual([
        name,
        path,
        status,
        false,
      ])
    }
    expect([name, await openSocket(server.port, { headers })]).toEqual([name, status])
  }
  expect(await server.state()).toEqual({ secret: true })
  expect(await statusOf(server, proxied, '/api/health')).toBe(200)
  for (const headers of [
    bearer(good.token),
    { Cookie: good.cookie },
    { Origin: 'null', ...bearer(good.token) },
  ]) {
    expect(await statusOf(server, { ...proxied, ...headers })).toBe(200)
  }
  expect(await statusOf(server, { Origin: 'http://localhost:5173' })).toBe(200)
})

test('--auth pair asks loopback too; --cors * never lets a cookie or basic auth count', async () => {
  const folder = plainTool()
  const strict = await serve(folder, { args: ['--auth', 'pair', '--cors', '*'] })
  const { token, cookie } = await paired(strict, folder)
  const from = { Origin: 'https://any.example' }
  const statuses = (server, list) => Promise.all(list.map((headers) => statusOf(server, headers)))
  expect(await statuses(strict, [{}, { ...from, Cookie: cookie }, { ...from, ...bearer(token) }])).toEqual([
    401, 401, 200,
  ])
  await strict.stop()

  const open = await serve(folder, {
    args: ['--auth', 'none', '--cors', '*', '--url', 'https://home.example'],
  })
  const refused = [
    { ...from, Authorization: 'Basic YTpi' },
    { ...from, Cookie: 'sso=1' },
    { Origin: 'null' },
    { Host: 'evil.example' },
  ]
  expect(await statuses(open, refused)).toEqual([401, 401, 401, 403])
  expect(await statuses(open, [from, { Host: 'home.example', 'X-Forwarded-For': '127.0.0.1' }])).toEqual([
    200, 200,
  ])
})

test('a code works once, however it is typed; neither it nor the token is logged or stored', async () => {
  const folder = plainTool()
  const server = await serve(folder, { args: ['--auth', 'pair', '--url', 'https://home.example'] })
  const pairing = await newCode(folder)
  expect(pairing).toEqual({
    code: expect.stringMatching(/^\w{4}-\w{4}$/),
    url: `https://home.example/_sync/pair#${pairing.code}`,
    expires: expect.any(String),
  })
  // A link preview fetches the link, at worst with its fragment.
  expect(await statusOf(server, {}, `/_sync/pair#${pairing.code}`)).toBe(200)
  const typed = ` ${[...pairing.code.replace('-', '').toLowerCase().replaceAll('0', 'o')].join(' ')}`
  const { token } = (await pairWith(server, typed, { name: '<b>\u001b[2J\nPhone' })).json()
  expect([await statusOf(server, bearer(token)), (await pairWith(server, pairing.code)).status]).toEqual([
    200, 401,
  ])

  const devices = JSON.parse((await synctool(['devices', '--json'], { cwd: folder })).stdout)
  expect(devices).toEqual([
    {
      id: token.split('.')[0],
      name: '<b> [2J Phone',
      paired: expect.any(String),
      lastSeen: expect.any(String),
    },
  ])
  const unused = await newCode(folder)
  await server.stop()
  const access = join(folder, 'data/access')
  const everything =
    server.log() +
    readdirSync(access)
      .map((name) => name + readFileSync(join(access, name)))
      .join()
  for (const secret of [token.split('.')[1], pairing.code, unused.code, unused.code.replace('-', '')])
    expect(everything).not.toContain(secret)
})

test('a browser that gives no name is named after its kind', async () => {
  const folder = plainTool()
  const server = await serve(folder)
  await fetch(`${server.url}api/pair`, {
    method: 'POST',
    headers: { 'User-Agent': 'Mozilla/5.0 (Android 15; Mobile; rv:140.0) Gecko/140.0 Firefox/140.0' },
    body: JSON.stringify({ code: (await newCode(folder)).code }),
  })
  const devices = JSON.parse((await synctool(['devices', '--json'], { cwd: folder })).stdout)
  expect(devices).toMatchObject([{ name: 'Firefox on Android' }])
})

test('a code expires after ten minutes', () => {
  let now = 0
  const access = new Access([tempFolder()], () => now)
  const [early, late] = [access.createCode(), access.createCode()]
  now = 599_999
  expect(access.pair(early.code, 'Early')).toEqual(expect.any(String))
  now = 600_000
  expect(access.pair(late.code, 'Late')).toBeUndefined()
})

test('wrong codes are limited whatever forwarding headers they come with', async () => {
  const folder = plainTool()
  const server = await serve(folder)
  const { code } = await newCode(folder)
  const guesses = Array.from({ length: 15 }, (_, at) =>
    pairWith(server, 'AAAA-AAAA', { headers: { 'X-Forwarded-For': `127.0.0.${at}` } }),
  )
  expect((await Promise.all(guesses)).map(({ status }) => status).sort()).toEqual([
    ...Array(10).fill(401),
    ...Array(5).fill(429),
  ])
  expect(await pairWith(server, code)).toMatchObject({ status: 429, headers: { 'retry-after': '60' } })
})

test('the cookie is HttpOnly and SameSite, Secure on HTTPS, and renews with use', async () => {
  const folder = plainTool()
  const server = await serve(folder, { args: ['--auth', 'pair'] })
  const plain = await paired(server, folder)
  const secure = await paired(server, folder, { headers: { 'X-Forwarded-Proto': 'https' } })
  expect(plain.setCookie).toBe(
    `synctool-${plain.id}=${plain.token}; Max-Age=34560000; Path=/; HttpOnly; SameSite=Lax`,
  )
  expect(secure.setCookie).toContain('; Secure')
  const used = await request(server.port, '/api/state', {
    headers: { Cookie: `synctool-other=x; ${plain.cookie}` },
  })
  expect([used.status, used.headers['set-cookie']]).toEqual([200, [plain.setCookie]])
})

test('one pairing holds for all tools, later ones too, and revoking in any folder closes the live connection', async () => {
  const parent = tempFolder({ 'a/index.html': plainPage() })
  const single = await serve(parent, { args: ['--auth', 'pair'] })
  const { token, id } = await paired(single, parent)
  await single.stop()
  mkdirSync(join(parent, 'b'))
  writeFileSync(join(parent, 'b/index.html'), plainPage({ id: 'b' }))

  const server = await serve(parent, { args: ['--auth', 'pair'] })
  const statuses = (headers) =>
    Promise.all(['/', '/a/api/state', '/b/api/state'].map((path) => statusOf(server, headers, path)))
  expect([await statuses({}), await statuses(bearer(token))]).toEqual([
    [401, 401, 401],
    [200, 200, 200],
  ])
  const closed = once(
    await openSocket(server.port, { path: `/a${SYNC_PATH}`, headers: bearer(token) }),
    'close',
  )
  expect((await synctool(['devices', 'revoke', id], { cwd: join(parent, 'b') })).stdout).toBe(
    'Signed out Phone.',
  )
  expect((await closed)[0]).toBe(1008)
  expect(await statuses(bearer(token))).toEqual([401, 401, 401])
})

test('--lan listens on all addresses and prints a code that works, except into a system journal', async () => {
  const server = await serve(plainTool(), { args: ['--lan'], env: { JOURNAL_STREAM: undefined } })
  await expect.poll(server.log).toMatch(/█[\s\S]*_sync\/pair#\w{4}-\w{4}/)
  expect((await fetch(`http://127.0.0.2:${server.port}/api/health`)).status).toBe(200)
  expect((await pairWith(server, /pair#(\S+)/.exec(server.log())[1])).status).toBe(200)

  const service = await serve(plainTool(), { args: ['--lan'], env: { JOURNAL_STREAM: '8:1' } })
  await service.state()
  await expect.poll(service.log).toContain('GET /api/state')
  expect(service.log()).not.toContain('pair#')
  await expect(fetch(`http://127.0.0.2:${(await serve(plainTool())).port}/`)).rejects.toThrow()
})
