import { once } from 'node:events'
import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import { expect, test } from 'vitest'
import { serve } from '../../../support/cli.js'
import { openSocket, request } from '../../../support/http.js'
import { plainTool } from '../../../support/plain-tool.js'

test('where a proxy rewrites Host, the 403 names --url; for another site it names --cors', async () => {
  const { port } = await serve(plainTool())
  const origin = 'https://tools.example.com'
  const adviceFor = async (headers) =>
    (await request(port, '/api/state', { headers: { origin, ...headers } })).json().error.message
  expect(await adviceFor({ 'x-forwarded-host': 'tools.example.com' })).toContain(`--url ${origin}`)
  expect(await adviceFor({ 'sec-fetch-site': 'same-origin' })).toContain(`--url ${origin}`)
  expect(await adviceFor({ 'x-forwarded-host': 'other.example.com' })).toContain(`--cors ${origin}`)
})

test.each([
  [413, 'HTTP/1.1', 'Connection: close\r\n'],
  [413, 'HTTP/1.0', ''],
  [401, 'HTTP/1.1', 'Connection: close\r\nAuthorization: Bearer wrong\r\n'],
  [403, 'HTTP/1.1', 'Connection: close\r\nOrigin: https://other.test\r\n'],
])(
  'a client that reads only after sending a huge body sees the %i (%s)',
  async (status, version, headers) => {
    const { port } = await serve(plainTool())
    const body = Buffer.alloc(40 * 2 ** 20)
    const socket = connect(port, '127.0.0.1').pause()
    socket.write(
      `POST /api/state ${version}\r\nHost: localhost\r\n${headers}Content-Length: ${body.length}\r\n\r\n`,
    )
    socket.write(body)
    await once(socket, 'drain')
    expect(await text(socket)).toMatch(new RegExp(`^HTTP/1.1 ${status} [^]*"error"`))
  },
)

test('with --auth none, another name is refused everywhere, and a page can read why', async () => {
  const { port } = await serve(plainTool(), { args: ['--auth', 'none', '--url', 'https://budget.example'] })
  const via = (host) => ({ host, origin: `https://${host}`, 'x-forwarded-for': '203.0.113.1' })
  const headers = via('habits.example')
  for (const path of ['/', '/api/state', '/api/health', '/api/pair', '/_sync/pair']) {
    const answer = await request(port, path, { headers })
    expect([answer.status, answer.headers['access-control-allow-origin']]).toEqual([403, headers.origin])
    expect(answer.json().error.message).toMatch(/--url.*habits\.example/)
  }
  expect(await openSocket(port, { headers })).toBe(403)
  expect(await openSocket(port, { headers: via('budget.example') })).toHaveProperty('send')
})
