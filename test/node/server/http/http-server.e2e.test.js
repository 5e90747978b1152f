import { once } from 'node:events'
import { createServer } from 'node:http'
import { HTTPException } from 'hono/http-exception'
import { describe, expect, onTestFinished, test } from 'vitest'
import { createApp } from '../../../../src/node/server/context.ts'
import { createHttpServer } from '../../../../src/node/server/http/http-server.ts'
import { newContext } from '../../../support/browser.js'
import { serve } from '../../../support/cli.js'
import { fillDisk, rawRequest, request } from '../../../support/http.js'
import { plainTool } from '../../../support/plain-tool.js'

const ORIGIN = 'https://app.example'
const ERROR = {
  error: { code: expect.any(String), message: expect.any(String), requestId: expect.any(String) },
}
const THROWN = [
  ['error', () => new Error('secret cause'), 500],
  ['exception', () => new HTTPException(418, { message: 'teapot' }), 418],
  ['string', () => 'secret cause', 500],
  ['null', () => null, 500],
]

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return server.address().port
}

describe.each([
  ['*', '*', '*'],
  ['a listed origin', ORIGIN, ORIGIN],
  ['a refused origin', 'https://other.example', undefined],
])('for %s', (_, flag, allowOrigin) => {
  const headers = { Origin: ORIGIN }

  function check(name, answer, status, { beforeOrigin = false } = {}) {
    const expected = allowOrigin || beforeOrigin ? status : 403
    // Node joins repeated headers, so equality also shows that there is exactly one.
    expect([name, answer.status, answer.headers['access-control-allow-origin']]).toEqual([
      name,
      expected,
      allowOrigin,
    ])
    expect(answer.headers['access-control-allow-credentials'], name).toBe(
      allowOrigin === ORIGIN ? 'true' : undefined,
    )
    if (expected >= 400) expect(answer.json(), name).toEqual(ERROR)
  }

  test('every answer of the running server has the right CORS header', async () => {
    const server = await serve(plainTool(), { args: ['--cors', flag] })
    const send = (path, options) =>
      request(server.port, path, { ...options, headers: { ...headers, ...options?.headers } })
    const post = (body, more) => send('/api/state', { method: 'POST', body, headers: more })
    const raw = (lines) => rawRequest(server.port, `${lines.join('\r\n')}\r\n\r\n`)
    const start = ['GET /api/state HTTP/1.1', `Origin: ${ORIGIN}`]
    const upgrade = ['Host: localhost', 'Connection: Upgrade', 'Upgrade: websocket']

    check('normal', await send('/api/state'), 200)
    check('write', await post('{"state":1}'), 200)
    check(
      'preflight',
      await send('/api/state', { method: 'OPTIONS', headers: { 'Access-Control-Request-Method': 'POST' } }),
      204,
    )
    check('bad JSON', await post('{'), 400)
    check('signed out', await send('/api/state', { headers: { 'X-Forwarded-For': '127.0.0.1' } }), 401)
    check('not for other origins', await send('/api/_owner/status'), 403)
    check('no route', await send('/api/nothing'), 404)
    check('no file', await send('/nothing.png'), 404)
    check('method', await send('/api/state', { method: 'DELETE' }), 405)
    check('stale', await post('{"state":2}', { 'If-Match': '"0"' }), 412)
    check('too large', await post('', { 'Content-Length': 2 ** 24 + 1 }), 413)
    check('expectation', await raw([...start, 'Host: localhost', 'Expect: magic']), 417)
    check('no host', await raw(start), 400)
    check('bad host', await raw([...start, 'Host: a b']), 400)
    check('bad upgrade', await raw(['GET /api/sync?tool=plain-1 HTTP/1.1', start[1], ...upgrade]), 400)
    check('other tool', await raw(['GET /api/sync?tool=other HTTP/1.1', start[1], ...upgrade]), 409)
    check('bad header', await raw([...start, 'Host: localhost', 'no colon']), 400, { beforeOrigin: true })
    check('long header', await raw([...start, 'Host: localhost', `X: ${'x'.repeat(20_000)}`]), 431, {
      beforeOrigin: true,
    })
    const freeDisk = await fillDisk(server)
    check('failing disk', await post('{"state":3}'), 500)
    check('health', await send('/api/health'), 503)
    await freeDisk()

    expect(await server.state()).toEqual(allowOrigin ? 1 : {})
    if (!allowOrigin) expect(server.log()).toContain(`--cors ${ORIGIN}`)
    const unreadable = await raw(['nonsense'])
    expect([unreadable.status, unreadable.headers['access-control-allow-origin']]).toEqual([400, '*'])
  })

  test('so has whatever a route or a middleware throws, at once or later', async () => {
    const logged = []
    const log = { request() {}, warn: (line) => logged.push(line) }
    const app = createApp(log)
    const cases = THROWN.flatMap(([kind, make, status]) => {
      const now = () => {
        throw make()
      }
      const later = () => new Promise(setImmediate).then(now)
      return Object.entries({ now, later }).flatMap(([when, thrower]) => {
        app.get(`/route/${kind}/${when}`, thrower)
        app.use(`/middleware/${kind}/${when}`, thrower).get((c) => c.text('unreached'))
        return ['route', 'middleware'].map((where) => [`/${where}/${kind}/${when}`, status])
      })
    })
    const port = await listen(createHttpServer({ policy: { cors: [flag] }, log, fetch: app.fetch }))

    expect(cases).toHaveLength(16)
    for (const [path, status] of cases) {
      const answer = await request(port, path, { headers })
      check(path, answer, status)
      expect(answer.text).not.toContain('secret')
      const cause = path.includes('null') ? 'null' : 'secret cause'
      if (answer.status === 500)
        expect(logged.at(-1)).toMatch(new RegExp(`${answer.json().error.requestId}.*${cause}`))
    }
  })
})

test('in Chromium, a page on another origin reads the status and message of a 500 and of a 413', async () => {
  const pagePort = await listen(createServer((_, response) => response.end('<!doctype html>')))
  const origin = `http://app.test:${pagePort}`
  const server = await serve(plainTool(), { args: ['--cors', origin] })
  const page = await (await newContext()).newPage()
  const post = (size) =>
    page.evaluate(
      async ([url, length]) => {
        const body = JSON.stringify({ state: 'x'.repeat(length) })
        const response = await fetch(url, {
          method: 'POST',
          headers: { 'Content-Type': 'application/json' },
          body,
        })
        return { status: response.status, ...(await response.json()).error }
      },
      [`${server.url}api/state`, size],
    )
  await page.goto(origin)
  await fillDisk(server)
  const failed = await post(1)
  expect(failed).toMatchObject({
    status: 500,
    message: 'The server cannot save: a file has reached its size limit.',
  })
  await expect.poll(server.log).toMatch(new RegExp(`${failed.requestId}.*EFBIG`))
  expect(await post(2 ** 24)).toMatchObject({ status: 413, code: 'too-large' })

  await page.goto(`http://refused.test:${pagePort}`)
  await expect(post(1)).rejects.toThrow('Failed to fetch')
})
