import { once } from 'node:events'
import { connect, createServer } from 'node:net'

const IS_TEST_HOST = /^(127\.0\.0\.1|localhost|.+\.(localhost|test|local))$/
const [GRANTED, NOT_ALLOWED, UNREACHABLE] = [0, 2, 4]
const [IPV4, NAME] = [1, 3]
const answer = (code) => Buffer.from([5, code, 0, IPV4, 0, 0, 0, 0, 0, 0])

function hostIn(request) {
  if (request[3] === NAME) return request.subarray(5, -2).toString()
  return request[3] === IPV4 ? request.subarray(4, -2).join('.') : ''
}

/**
 * A browser's whole network: a SOCKS 5 proxy that leads test names to loopback and refuses all others, so a
 * browser's own calls home go nowhere. `cut(host)` puts a host out of reach until `mend()`.
 */
export async function startRelay() {
  const open = new Map()
  const cutHosts = new Set()

  function pass(browser, request) {
    const host = hostIn(request)
    if (!IS_TEST_HOST.test(host)) return browser.end(answer(NOT_ALLOWED))
    if (cutHosts.has(host)) return browser.end(answer(UNREACHABLE))
    open.set(browser, host)
    const server = connect(request.readUInt16BE(request.length - 2), '127.0.0.1').setNoDelay()
    const refuse = () => browser.end(answer(UNREACHABLE))
    server.once('error', refuse).once('connect', () => {
      server.off('error', refuse).on('error', () => browser.destroy())
      browser.write(answer(GRANTED))
      browser.pipe(server).pipe(browser)
    })
    browser.on('close', () => server.destroy())
  }

  const relay = createServer({ noDelay: true }, (browser) => {
    open.set(browser, undefined)
    browser.on('error', () => {}).on('close', () => open.delete(browser))
    browser.once('data', () => {
      // No authentication.
      browser.write(Buffer.from([5, 0]))
      browser.once('data', (request) => pass(browser, request))
    })
  })
  await once(relay.listen(0, '127.0.0.1'), 'listening')

  return {
    port: relay.address().port,
    cut(host) {
      cutHosts.add(host)
      for (const [socket, its] of open) if (its === host) socket.destroy()
    },
    mend: () => cutHosts.clear(),
    close() {
      for (const socket of open.keys()) socket.destroy()
      relay.close()
    },
  }
}
