import { once } from 'node:events'
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { Access } from '../../../../src/node/access/access.ts'
import { createLauncherApp } from '../../../../src/node/server/routes/launcher-routes.ts'
import { createToolApp } from '../../../../src/node/server/server.ts'
import { BROWSER_FILES } from '../../../../src/shared/api/browser-files.ts'
import { serve, synctool, tempFolder } from '../../../support/cli.js'
import { ask, openSocket, pairWith, request, setKey } from '../../../support/http.js'

const SHARED = {
  '/api/health': { GET: 'open' },
  '/api/pair': { POST: 'open' },
  '/_sync/pair': { GET: 'open' },
  '/_sync/https': { GET: 'open' },
  '/_sync/root.crt': { GET: 'open' },
  '/_sync/certificate': { GET: 'open', POST: 'open' },
  '/_sync/handover': { POST: 'open' },
  '/_sync/': { GET: 'read' },
  '/api/_files': { GET: 'read' },
  '/synctool-worker.js': { GET: 'read' },
  ...Object.fromEntries(BROWSER_FILES.map((name) => [`/${name}`, { GET: 'read' }])),
}

/** Every route, and what each of its methods needs. */
const TOOL_ROUTES = {
  ...SHARED,
  '/_sync': { GET: 'read' },
  '/api/state': { GET: 'read', POST: 'write', PATCH: 'write' },
  '/api/sync': { POST: 'read' },
  '/api/conflicts': { GET: 'read' },
  '/api/files': { POST: 'write' },
  '/api/files/:id': { GET: 'read' },
  '/api/_missing-files': { GET: 'read' },
  '/api/_owner/status': { GET: 'read' },
  '/api/_owner/conflicts': { GET: 'read', POST: 'write' },
  '/api/_owner/conflicts/:id': { GET: 'read', POST: 'write' },
  '/api/_owner/history': { GET: 'read' },
  '/api/_owner/history/:rev': { GET: 'read', POST: 'write' },
  '/api/_owner/import': { POST: 'write' },
  '/api/_owner/codes': { POST: 'owner' },
  '/api/_owner/tokens': { POST: 'owner' },
  '/api/_owner/devices/:id/revoke': { POST: 'owner' },
}
const LAUNCHER_ROUTES = {
  ...SHARED,
  '/': { GET: 'read' },
  '/manifest.webmanifest': { GET: 'read' },
  '/icon.svg': { GET: 'read' },
  '/icon-192.png': { GET: 'read' },
  '/icon-512.png': { GET: 'read' },
  '/api/state': { GET: 'read', POST: 'read', PATCH: 'read' },
  '/api/sync': { GET: 'read', POST: 'read', PATCH: 'read' },
  '/:name/api/sync': { GET: 'read', POST: 'read' },
  '/:name/api/_files': { GET: 'read' },
}
/** What no route takes is a tool's own file. */
const OWN_FILES = { '/': { GET: 'read' }, '/notes.txt': { GET: 'read' } }

const grant = (name, readOnly = false) => ({ tool: `${name}-1`, name, readOnly })
/** Each kind of device, and what it may do in `recipes`. */
const DEVICES = {
  owner: { may: ['read', 'write', 'owner'] },
  writer: { reach: [grant('recipes')], may: ['read', 'write'] },
  reader: { reach: [grant('recipes', true)], may: ['read'] },
  'reader who writes elsewhere': { reach: [grant('recipes', true), grant('budget')], may: ['read'] },
  'of another tool': { reach: [grant('budget')], may: [] },
  revoked: { may: [], isOut: true },
  stranger: { may: [], isOut: true },
}

const page = (id) => `<meta name="synctool-id" content="${id}">`
const bearer = (token) => (token ? { Authorization: `Bearer ${token}` } : {})
const SYNC = '/recipes/api/sync?tool=recipes-1&schema=1'

async function household(args = ['--auth', 'pair']) {
  const folder = tempFolder({
    'recipes/index.html': page('recipes-1'),
    'recipes/notes.txt': 'notes',
    'budget/index.html': page('budget-1'),
    'classic/index.html': 'It calls api/state.',
  })
  const server = await serve(folder, { args })
  const access = new Access(['budget', 'classic', 'recipes'].map((name) => join(folder, name, 'data')))
  const call = (headers, path, body) =>
    request(server.port, path, { headers, method: body ? 'POST' : 'GET', body: JSON.stringify(body) })
  return { folder, server, access, call }
}

test('the tables list every route', () => {
  const services = { signIn: {} }
  const pathsOf = ({ routes }) => [...new Set(routes.map(({ path }) => path))].sort()
  expect(pathsOf(createToolApp({ served: {} }, {}, services))).toEqual(Object.keys(TOOL_ROUTES).sort())
  const launcher = createLauncherApp({ tools: [{}], hasLauncher: true }, services)
  expect(pathsOf(launcher)).toEqual(Object.keys(LAUNCHER_ROUTES).sort())
})

test('every route, against every kind of device', async () => {
  const { server, access } = await household()
  const wrong = []
  for (const [kind, { reach, may, isOut }] of Object.entries(DEVICES)) {
    const token = kind === 'stranger' ? undefined : access.add(kind, reach)
    if (kind === 'revoked') access.revoke(token.split('.')[0])
    const sites = [
      ['/recipes', { ...TOOL_ROUTES, ...OWN_FILES }, may],
      ['', LAUNCHER_ROUTES, isOut ? [] : ['read']],
    ]
    for (const [prefix, routes, rights] of sites) {
      for (const [route, needs] of Object.entries(routes)) {
        // The owner also tries the methods that are not listed, so that a new one shows.
        for (const method of kind === 'owner'
          ? ['GET', 'POST', 'PATCH', 'PUT', 'DELETE']
          : Object.keys(needs)) {
          const path = prefix + route.replace(/:\w+/g, '0')
          const { status } = await request(server.port, path, { method, headers: bearer(token) })
          const need = needs[method]
          const isAllowed = need === 'open' || rights.includes(need)
          const expected = !need ? 405 : isAllowed ? 'let in' : isOut ? 401 : 403
          const got = [401, 403, 405, 500].includes(status) ? status : 'let in'
          if (got !== expected) wrong.push(`${kind}: ${method} ${path} gave ${status}, not ${expected}`)
        }
      }
    }
    // Edits find their tool by its id, whatever the address.
    for (const path of [SYNC, SYNC.replace('recipes', 'budget'), SYNC.replace('/recipes', '')]) {
      const socket = await openSocket(server.port, { path, headers: bearer(token) })
      const expected = may.includes('read') ? 'open' : isOut ? 401 : 403
      expect(typeof socket === 'number' ? socket : 'open', `${kind}: ${path}`).toBe(expected)
    }
  }
  expect(wrong).toEqual([])
})

test('a read-only device changes nothing through sync, and keeps receiving', async () => {
  const { server, access, call } = await household()
  const owner = bearer(access.add('Owner'))
  const token = access.add('Reader', [grant('recipes', true)])
  const socket = await openSocket(server.port, { path: SYNC, headers: bearer(token) })
  async function expectRefused(fields, query = SYNC) {
    const answer = await call(bearer(token), query, { v: 2, id: 1, at: ['', 0], ...fields })
    expect([answer.status, answer.json().error.code]).toEqual([403, 'read-only'])
    expect((await ask(socket, fields)).error.code).toBe('read-only')
    return answer.json()
  }
  await expectRefused({ seed: { mine: 1 } })
  const { headers } = await call(owner, '/recipes/api/state', { state: { soup: 1 } })
  expect(await ask(socket, { seed: {} })).toMatchObject({ readOnly: true, snapshot: { state: { soup: 1 } } })
  const { snapshot } = await expectRefused({ mutations: [setKey('w', 1, 'mine', 1)] })
  expect(snapshot.state).toEqual({ soup: 1 })
  await expectRefused(
    { migrated: { at: [snapshot.epoch, 1], states: [{ version: 2 }] } },
    SYNC.replace(/1$/, '2'),
  )
  const ownerId = access.devices()[0].id
  await expectRefused({
    recover: { ...snapshot, epoch: 'x', rev: 9, lineage: { x: 9, [`revoked-${ownerId}`]: 1 } },
  })
  expect((await call(owner, '/recipes/api/state')).headers.etag).toBe(headers.etag)

  access.revoke(token.split('.')[0])
  expect((await once(socket, 'close'))[0]).toBe(1008)
})

test('a limited device brings data back, but no revocation', async () => {
  const { access, call } = await household()
  const owner = access.add('Owner')
  const writer = bearer(access.add('Writer', [grant('recipes')]))
  const lineage = { x: 9, [`revoked-${owner.split('.')[0]}`]: 1 }
  const recover = { epoch: 'x', rev: 9, lineage, writers: {}, conflicts: [], state: { soup: 1 } }
  await call(writer, SYNC, { v: 2, id: 1, at: ['x', 9], recover })
  expect((await call(bearer(owner), '/recipes/api/state')).json()).toEqual({ soup: 1 })
})

test('a limited device is shown no other tool and no device', async () => {
  const { access, call } = await household()
  const headers = bearer(access.add('Guest', [grant('recipes')]))
  for (const path of ['/', '/api/_files?tool=budget-1', '/recipes/api/_owner/status']) {
    const { text } = await call(headers, path)
    expect(text, path).toContain('recipes')
    expect(text, path).not.toMatch(/budget|Guest/)
  }
})

test('pairing again adds to a reach, and never narrows it', async () => {
  const { server, access, call } = await household(['--auth', 'auto'])
  const remote = { 'X-Forwarded-For': '192.0.2.1' }
  let cookie = ''
  async function pair(reach) {
    const { code } = access.createCode(undefined, reach)
    const answer = await pairWith(server, code, { headers: { ...remote, cookie } })
    cookie = answer.headers['set-cookie'][0].split(';')[0]
    return access.devices().map((device) => device.reach)
  }
  expect(await pair([grant('recipes', true)])).toEqual([[grant('recipes', true)]])
  expect((await call({ ...remote, cookie }, '/budget/api/state')).status).toBe(403)
  expect((await call({ cookie }, '/budget/api/state')).status, 'this computer').toBe(200)
  const socket = await openSocket(server.port, { path: SYNC, headers: { ...remote, cookie } })
  const closed = once(socket, 'close')
  const both = [grant('recipes'), grant('budget', true)]
  expect(await pair(both)).toEqual([both])
  await closed
  expect(await pair([grant('recipes', true)])).toEqual([both])
  expect(await pair(undefined)).toEqual([undefined])
  expect(await pair([grant('recipes', true)])).toEqual([undefined])
})

test('a reach follows its tools through renames, and takes in no other', async () => {
  const { folder, server, call } = await household()
  const run = (...args) => synctool(args, { cwd: folder })
  const [chosen, reader, pairing, unknown] = await Promise.all([
    run('devices', 'add', 'Guest', '--tool', 'recipes', '--tool', 'classic'),
    run('devices', 'add', 'Nightly', '--read-only', '--tool', 'budget'),
    run('pair', '--json', '--read-only', '--tool', 'recipes'),
    run('pair', '--tool', 'nope'),
  ])
  expect(chosen.stdout).toMatch(/^[\da-f]{8}\.[\w-]{43}$/)
  expect([unknown.exitCode, unknown.stderr]).toEqual([1, expect.stringContaining('budget, classic, recipes')])
  // 0.1.0 would give everything to what has these keys.
  const accessFolder = join(folder, 'budget/data/access')
  const files = readdirSync(accessFolder).filter((name) => /^(device|code)-/.test(name))
  expect(files).toHaveLength(3)
  for (const name of files) {
    const { tokenHash, expires } = JSON.parse(readFileSync(join(accessFolder, name)))
    expect(tokenHash ?? expires).toBeUndefined()
  }
  const { token } = (await pairWith(server, JSON.parse(pairing.stdout).code)).json()
  expect((await call(bearer(token), '/recipes/api/state', { state: 1 })).status).toBe(403)
  const ofAll = await run('devices', 'add', 'All', '--read-only')
  await server.stop()

  renameSync(join(folder, 'recipes'), join(folder, 'food'))
  renameSync(join(folder, 'budget'), join(folder, 'recipes'))
  renameSync(join(folder, 'classic'), join(folder, 'old'))
  mkdirSync(join(folder, 'classic'))
  writeFileSync(join(folder, 'classic/index.html'), 'It calls api/state.')
  const statusOf = async ({ port }, { stdout }, path) =>
    (await request(port, `${path}/api/state`, { headers: bearer(stdout) })).status
  const again = await serve(folder)
  const paths = ['/food', '/old', '/recipes', '/classic']
  expect(await Promise.all(paths.map((path) => statusOf(again, chosen, path)))).toEqual([200, 200, 403, 403])
  expect(await Promise.all(paths.map((path) => statusOf(again, ofAll, path)))).toEqual([200, 200, 200, 403])
  expect((await run('devices')).stdout).toMatch(/food, old +Guest/)
  await again.stop()
  const alone = await serve(join(folder, 'recipes'))
  expect([await statusOf(alone, chosen, ''), await statusOf(alone, reader, '')]).toEqual([403, 200])
})
