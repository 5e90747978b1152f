import { X509Certificate } from 'node:crypto'
import { once } from 'node:events'
import { copyFileSync, readFileSync } from 'node:fs'
import { connect } from 'node:net'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import WebSocket from 'ws'
import { serve, synctool } from '../../../support/cli.js'
import { selfSigned } from '../../../support/deployment.js'
import { ask, newCode, pairWith, request, SYNC_PATH, setKey } from '../../../support/http.js'
import { certificateAt, secureRequest, serveHttps } from '../../../support/https.js'
import { plainTool } from '../../../support/plain-tool.js'

const cookieOf = ({ headers }) => headers['set-cookie'][0].split(';')[0]

test('one port answers HTTP, HTTPS and secure WebSockets, under a root that outlasts a restart', async () => {
  const folder = plainTool()
  const server = await serveHttps(folder)
  expect(server.log()).toContain(new X509Certificate(server.root).fingerprint256)
  expect(server.log()).toContain(`https://localhost:${server.port}/`)
  expect(server.log()).not.toContain('Network:')

  // Neither a connection that says nothing nor a broken handshake holds up the others, or the stop.
  const silent = connect(server.port, '127.0.0.1').on('error', () => {})
  await once(connect(server.port, '127.0.0.1').end('\x16broken').resume(), 'close')
  const socket = new WebSocket(`wss://127.0.0.1:${server.port}${SYNC_PATH}`, ['synctool'], {
    ca: server.root,
  })
  await once(socket, 'open')
  await ask(socket, { mutations: [setKey('w', 1, 'over', 'tls')] })
  expect(await server.state()).toEqual({ over: 'tls' })

  const leaf = await certificateAt(server.port, server.root, server.name)
  expect(await server.stop()).toBe(0)
  silent.destroy()
  const again = await serveHttps(folder)
  expect((await certificateAt(again.port, server.root)).fingerprint256).toBe(leaf.fingerprint256)
})

test('errors over HTTPS carry CORS headers, no answer forces HTTPS, and the keys are not served', async () => {
  const origin = 'https://page.test'
  const server = await serveHttps(plainTool(), { args: ['--cors', origin, '--auth', 'none'] })
  for (const [status, path, headers] of [
    [404, `/data/access/https-${server.name}.json`],
    [431, '/api/state', { big: 'x'.repeat(20_000) }],
    [417, '/api/state', { expect: 'more' }],
  ]) {
    const answer = await secureRequest(server, path, { headers: { origin, ...headers } })
    expect(answer.status).toBe(status)
    expect([origin, '*']).toContain(answer.headers['access-control-allow-origin'])
    expect(answer.headers['strict-transport-security']).toBeUndefined()
  }
  const fromPlainPage = { origin: `http://${server.name}:${server.port}` }
  expect((await secureRequest(server, '/api/state', { headers: fromPlainPage })).status).toBe(403)
})

test('HTTPS gets a cookie of its own, so the plain page stays signed in', async () => {
  const folder = plainTool()
  const server = await serveHttps(folder)
  const host = `${server.name}:${server.port}`
  const paired = await pairWith(server, (await newCode(folder)).code, { headers: { host } })
  expect(paired.headers['set-cookie'][0]).not.toContain('Secure')
  const renewed = await secureRequest(server, '/api/state', { headers: { cookie: cookieOf(paired) } })
  expect(renewed.headers['set-cookie'][0]).toContain('Secure')
  expect(cookieOf(renewed).split('=')[0]).not.toBe(cookieOf(paired).split('=')[0])
  expect((await secureRequest(server, '/api/state', { headers: { cookie: cookieOf(renewed) } })).status).toBe(
    200,
  )
})

test('a handover signs the same device in once, over HTTPS only, and not after it is revoked', async () => {
  const folder = plainTool()
  const server = await serveHttps(folder, { args: ['--auth', 'pair'] })
  const paired = await pairWith(server, (await newCode(folder)).code)
  const handOver = (cookie) =>
    request(server.port, '/_sync/handover', { method: 'POST', headers: { cookie } })
  const redeem = (code) =>
    secureRequest(server, '/api/pair', { method: 'POST', body: JSON.stringify({ code }) })
  expect((await handOver('synctool-x=y')).status).toBe(401)

  const { code } = (await handOver(cookieOf(paired))).json()
  expect((await pairWith(server, code)).status).toBe(401)
  expect(JSON.parse((await redeem(code)).text)).toEqual(paired.json())
  expect((await redeem(code)).status).toBe(401)

  const late = (await handOver(cookieOf(paired))).json()
  await synctool(['devices', 'revoke', paired.json().token.split('.')[0]], { cwd: folder, reject: true })
  expect((await redeem(late.code)).status).toBe(401)
})

test("no other page turns the device's cookie into a code or a token", async () => {
  const folder = plainTool()
  const listed = 'https://listed.example'
  const server = await serveHttps(folder, { args: ['--auth', 'pair', '--cors', listed, '--cors', '*'] })
  const paired = await pairWith(server, (await newCode(folder)).code)
  const [cookie, { token }] = [cookieOf(paired), paired.json()]
  const post = (path, headers, body) =>
    secureRequest(server, path, { method: 'POST', headers, body: JSON.stringify(body) })
  const { code } = JSON.parse((await post('/_sync/handover', { cookie })).text)

  for (const origin of [listed, 'https://any.example', 'null']) {
    const headers = { origin, cookie, authorization: `Bearer ${token}` }
    for (const path of ['/_sync/handover', '/api/_owner/codes', '/api/_owner/tokens']) {
      const answer = await post(path, headers, { name: 'Mine' })
      expect(answer.status, `${origin} ${path}`).toBe(403)
      expect(answer.headers['access-control-allow-origin']).toBeDefined()
    }
    expect((await post('/api/pair', { origin, cookie }, { code })).status).toBe(401)
  }
})

test('with --lan the name comes first, and pairing begins on plain HTTP', async () => {
  const folder = plainTool()
  const server = await serveHttps(folder, { args: ['--lan'] })
  expect(/Network: (\S+)/.exec(server.log())[1]).toBe(`https://${server.name}:${server.port}/`)
  const link = new URL((await newCode(folder)).url)
  expect(link.protocol).toBe('http:')
  const page = await request(server.port, link.pathname, { headers: { host: link.host } })
  expect(page.text).toContain('<title>Set up HTTPS</title>')
  expect(page.text).toContain(`https://${server.name}:${server.port}`)
})

test("the owner's certificate is served, and its renewal picked up, whichever file is written first", async () => {
  const [first, second] = [await selfSigned(), await selfSigned()]
  const [firstPem, secondPem] = [first, second].map(({ cert }) => readFileSync(cert, 'utf8'))
  const server = await serve(plainTool(), { args: first.flags })
  const isShown = async (pem) =>
    (await certificateAt(server.port, pem, 'tool.test')).raw.equals(new X509Certificate(pem).raw)
  expect(await isShown(firstPem)).toBe(true)
  expect((await request(server.port, '/_sync/root.crt')).status).toBe(404)

  copyFileSync(second.cert, first.cert)
  expect(await isShown(firstPem)).toBe(true)
  await expect.poll(server.log).toContain('The earlier certificate stays in use.')
  copyFileSync(second.key, first.key)
  expect(await isShown(secondPem)).toBe(true)
})

test('a wrong certificate, key or address is refused by name', async () => {
  const folder = plainTool()
  const [{ cert, key }, other, served] = [await selfSigned(), await selfSigned(), await selfSigned(folder)]
  for (const [args, message] of [
    [['--cert', cert], 'Add --key <file>'],
    [['--cert', join(folder, 'none.pem'), '--key', key], '--cert cannot be read'],
    [['--cert', key, '--key', key], 'is not a certificate'],
    [['--cert', cert, '--key', cert], 'is not a private key'],
    [['--cert', cert, '--key', other.key], 'is not the key of'],
    [served.flags, 'lies among the files that the tool serves'],
    [['--https', '--url', 'https://example.com:8300'], '--https is for a .local name or a private address'],
  ]) {
    const { stderr, exitCode } = await synctool(['serve', ...args], { cwd: folder })
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining(message)])
  }
})
