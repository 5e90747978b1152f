import { once } from 'node:events'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { MAX_ATTACHED_BYTES, MAX_BYTES } from '../../../src/shared/limits.ts'
import { serve, synctool, tempFolder } from '../../support/cli.js'
import { freePort, selfSigned, send, startNginx } from '../../support/deployment.js'

const LISTED = 'https://app.example.com'
const PASSWORD = { authorization: `Basic ${btoa('owner:open sesame')}` }
const PREFLIGHT = {
  'access-control-request-method': 'POST',
  'access-control-request-headers': 'authorization',
}

/** Writes the files for a new tool. Nothing listens on `port` yet. */
async function configure(flags, name = 'habits') {
  const folder = join(tempFolder({ [`${name}/index.html`]: '<title>Habits</title>' }), name)
  const port = await freePort()
  const args = ['deploy-config', '--domain', 'habits.example.com', '--port', String(port), ...flags]
  const { stdout } = await synctool(args, { cwd: folder, reject: true })
  return { folder, port, stdout, file: join(folder, `deploy/${name}.nginx.conf`) }
}

async function nginxFor(sites, options) {
  const ports = { 80: await freePort(), 443: await freePort() }
  const passwords = { 'synctool-habits.htpasswd': 'open sesame' }
  const nginx = await startNginx(
    sites.map(({ file }) => file),
    { ports, passwords, ...options },
  )
  return { ...nginx, ports, url: `http://habits.example.com:${nginx.port}/` }
}

/** Stands in for the server where a test must see what nginx sends it, or needs it to hang. */
async function startUpstream(
  port,
  listener = (request, response) => response.end(JSON.stringify(request.headers)),
) {
  const server = createServer(listener).listen(port, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => server.close().closeAllConnections())
}

const corsOf = ({ headers }) => ({
  origin: headers['access-control-allow-origin'],
  credentials: headers['access-control-allow-credentials'],
})

function expectJsonError(answer, status) {
  expect(answer.status).toBe(status)
  expect(answer.headers['content-type']).toEqual(['application/json'])
  const text = expect.stringMatching(/\w{4}/)
  expect(JSON.parse(answer.body)).toEqual({ error: { code: text, message: text, requestId: text } })
}

describe.each([
  ['a listed origin', [LISTED], undefined],
  ['a listed origin and *', [LISTED, '*'], ['*']],
])('with %s', (_, origins, forStrangers) => {
  const flags = origins.flatMap((origin) => ['--cors', origin])
  const rules = (url) => {
    const own = new URL(url).origin
    const stranger = { origin: forStrangers, credentials: undefined }
    return [
      [own, { origin: [own], credentials: ['true'] }],
      [LISTED, { origin: [LISTED], credentials: ['true'] }],
      ['null', { origin: ['null'], credentials: undefined }],
      ['https://appxexample.com', stranger],
      [`${LISTED}.other.test`, stranger],
      ['http://habits.example.com:1', stranger],
    ]
  }

  test("nginx's own errors are JSON, with the CORS headers of each origin", async () => {
    const site = await configure([...flags, '--auth', 'basic'])
    const edit = (text) => text.replace(/proxy_read_timeout \w+/, 'proxy_read_timeout 50ms')
    const { url } = await nginxFor([site], { edit })
    const expectForEachOrigin = async (status, { headers, ...options }) => {
      for (const [origin, cors] of rules(url)) {
        const answer = await send(`${url}api/state`, { ...options, headers: { origin, ...headers } })
        expectJsonError(answer, status)
        expect(corsOf(answer), `${status} for ${origin}`).toEqual(cors)
      }
    }
    await expectForEachOrigin(401, { method: 'POST', body: '{}' })
    await expectForEachOrigin(413, {
      method: 'POST',
      headers: { ...PASSWORD, 'content-length': MAX_BYTES + 1 },
    })
    await expectForEachOrigin(431, { headers: { cookie: 'x'.repeat(20_000) } })
    await expectForEachOrigin(502, { method: 'POST', body: '{}', headers: PASSWORD })
    await startUpstream(site.port, () => {})
    await expectForEachOrigin(504, { headers: PASSWORD })
  })

  test("the server's answers pass with the same CORS headers, each once", async () => {
    const site = await configure(flags)
    const { url } = await nginxFor([site])
    await serve(site.folder, { port: site.port, args: [...flags, '--auth', 'pair'] })
    for (const [origin, cors] of rules(url)) {
      const answer = await send(`${url}api/state`, { headers: { origin } })
      expect(answer.status).toBe(cors.origin ? 401 : 403)
      expect(corsOf(answer), origin).toEqual(cors)
    }
  })
})

test('a preflight needs no password, and passes while the server is down', async () => {
  const site = await configure(['--cors', LISTED, '--auth', 'basic'])
  const { url } = await nginxFor([site])
  const expectPreflightToPass = async () => {
    const answer = await send(`${url}api/state`, {
      method: 'OPTIONS',
      headers: { origin: LISTED, ...PREFLIGHT },
    })
    expect(answer.status).toBe(204)
    expect(corsOf(answer)).toEqual({ origin: [LISTED], credentials: ['true'] })
    expect(answer.headers['access-control-allow-headers'].join()).toMatch(/authorization/i)
  }
  await expectPreflightToPass()
  await serve(site.folder, { port: site.port, args: ['--cors', LISTED, '--auth', 'none'] })
  await expectPreflightToPass()
})

test('basic auth covers everything, and what only looks like a preflight gets nothing', async () => {
  const site = await configure(['--auth', 'basic'])
  const { url } = await nginxFor([site])
  await serve(site.folder, { port: site.port, args: ['--auth', 'none'] })
  const upgrade = { connection: 'upgrade', upgrade: 'websocket' }
  for (const path of ['', 'synctool.js', 'api/state', 'api/health', 'api/sync', '_sync/']) {
    for (const headers of [{}, PREFLIGHT, upgrade, { authorization: `Basic ${btoa('owner:wrong')}` }]) {
      const answer = await send(url + path, { headers })
      expectJsonError(answer, 401)
      expect(answer.headers['www-authenticate']).toEqual(['Basic realm="synctool habits"'])
    }
  }
  for (const path of ['', 'api/state']) {
    expect((await send(url + path, { method: 'OPTIONS', headers: PREFLIGHT })).body).not.toMatch(
      /Habits|^\{\}/,
    )
  }
  expect(await send(`${url}api/state`, { headers: PASSWORD })).toMatchObject({ status: 200, body: '{}' })
})

test('a request of 16 MiB passes', async () => {
  const site = await configure(['--auth', 'basic'])
  const { url } = await nginxFor([site])
  await serve(site.folder, { port: site.port, args: ['--auth', 'none'] })
  const state = 'x'.repeat(MAX_BYTES - '{"state":""}'.length)
  const answer = await send(`${url}api/state`, {
    method: 'POST',
    headers: PASSWORD,
    body: JSON.stringify({ state }),
  })
  expect(answer.status).toBe(200)
  expect((await send(`${url}api/state`, { headers: PASSWORD })).body.length).toBe(state.length + 2)
})

test('with a certificate, port 80 redirects and the server learns the true host, scheme and visitor', async () => {
  const site = await configure((await selfSigned()).flags)
  const { ports } = await nginxFor([site])
  await startUpstream(site.port)
  const redirect = await send('http://habits.example.com/a?b=c', { port: ports[80] })
  expect(redirect).toMatchObject({ status: 301, headers: { location: ['https://habits.example.com/a?b=c'] } })

  const headers = { 'x-forwarded-for': '192.0.2.7', 'x-forwarded-proto': 'http', authorization: 'Bearer abc' }
  expect(
    JSON.parse((await send(`https://habits.example.com:${ports[443]}/`, { headers })).body),
  ).toMatchObject({
    host: `habits.example.com:${ports[443]}`,
    'x-forwarded-for': '127.0.0.1',
    'x-forwarded-proto': 'https',
    authorization: 'Bearer abc',
  })
})

test("for a tunnel, nginx listens on loopback only and passes on the tunnel's scheme", async () => {
  const site = await configure(['--tunnel'])
  const tunnelPort = Number(/Point your tunnel at http:\/\/127\.0\.0\.1:(\d+)/.exec(site.stdout)[1])
  const edit = (text) => {
    expect(text.match(/listen .*/g)).toEqual([`listen 127.0.0.1:${tunnelPort};`])
    return text
  }
  const { port } = await startNginx([site.file], { edit, ports: { [tunnelPort]: await freePort() } })
  await startUpstream(site.port)
  const answer = await send('http://habits.example.com/', { port, headers: { 'x-forwarded-proto': 'https' } })
  expect(JSON.parse(answer.body)).toMatchObject({ host: 'habits.example.com', 'x-forwarded-proto': 'https' })
})

test("several tools' files load together without a warning, and each keeps its own origins", async () => {
  const { flags } = await selfSigned()
  const names = ['habits', 'budget', 'reading', 'workout']
  const originOf = (name) => `https://${'long-'.repeat(11)}${name}.example.com`
  const sites = await Promise.all(
    names.map((name) =>
      configure([...flags, '--domain', `${name}.example.com`, '--cors', originOf(name)], name),
    ),
  )
  const { ports, log } = await nginxFor(sites)
  expect(log()).not.toContain('[warn]')
  for (const name of names) {
    const headers = { origin: originOf('budget') }
    const answer = await send(`https://${name}.example.com:${ports[443]}/api/state`, { headers })
    expect(answer.body).toContain(`synctool-${name}`)
    expect(corsOf(answer).origin).toEqual(name === 'budget' ? [headers.origin] : undefined)
  }
})

test('a request that brings several states back gets through to the server', async () => {
  const site = await configure([])
  await startUpstream(site.port, async (request, response) =>
    response.end(`${request.headers.host} ${Buffer.concat(await request.toArray()).length}`),
  )
  const { url } = await nginxFor([site])
  const { body } = await send(`${url}api/sync?tool=a`, { method: 'POST', body: 'x'.repeat(3 * MAX_BYTES) })
  expect(String(body)).toBe(`${new URL(url).host} ${3 * MAX_BYTES}`)
})

test('the largest file passes, and for a larger one the answer names the right limit', async () => {
  const site = await configure(['--auth', 'basic'])
  const { url } = await nginxFor([site])
  await serve(site.folder, { port: site.port, args: ['--auth', 'none'] })
  const upload = (size) =>
    send(`${url}api/files`, { method: 'POST', headers: PASSWORD, body: 'x'.repeat(size) })
  const { file, size } = JSON.parse((await upload(MAX_ATTACHED_BYTES)).body)
  expect(size).toBe(MAX_ATTACHED_BYTES)
  const part = await send(`${url}api/files/${file}`, { headers: { ...PASSWORD, Range: 'bytes=-3' } })
  expect(part).toMatchObject({ status: 206, body: 'xxx' })
  expect((await send(`${url}api/files/${file}`)).status).toBe(401)
  expect(await upload(MAX_ATTACHED_BYTES + 1)).toMatchObject({
    status: 413,
    body: expect.stringContaining('64 MiB'),
  })
})
