import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { onTestFinished } from 'vitest'

const answer = (head, body = '') =>
  `HTTP/1.1 ${head}\r\nContent-Type: text/html\r\nConnection: close\r\n\r\n${body}`
const CANNED = {
  'bad-gateway': answer('502 Bad Gateway', 'Bad Gateway'),
  'login-page': answer('200 OK', '<title>Login</title>'),
  'login-redirect': answer('302 Found\r\nLocation: /login'),
}

/**
 * One device's network: a TCP proxy before a loopback port. `set(mode)` drops every open socket, then
 * - `online` passes everything,
 * - `offline` resets every connection,
 * - `hang` accepts and never answers,
 * - `bad-gateway` answers 502, as a proxy with no server behind it does,
 * - `login-page` and `login-redirect` answer as a proxy that wants a sign-in does,
 * - `no-websocket` passes all but WebSocket upgrades.
 * `dropAnswers()` lets requests through on the open sockets and on new ones, and loses what comes back.
 */
export async function startProxy(targetPort) {
  const sockets = new Set()
  const track = (socket) => {
    sockets.add(socket.setNoDelay())
    return socket.on('error', () => {}).on('close', () => sockets.delete(socket))
  }
  let mode = 'online'
  let losingAnswers = false

  const server = createServer((device) => {
    track(device)
    if (mode === 'offline') return device.destroy()
    if (mode === 'hang') return device.resume()
    if (mode in CANNED) {
      return device.once('data', (request) =>
        device.end(CANNED[String(request).startsWith('GET /login') ? 'login-page' : mode]),
      )
    }
    const upstream = track(connect(proxy.targetPort, '127.0.0.1'))
    device.on('data', (chunk) => {
      if (mode === 'no-websocket' && /^upgrade: websocket/im.test(chunk.toString('latin1'))) device.destroy()
      else upstream.write(chunk)
    })
    upstream.on('data', (chunk) => losingAnswers || device.write(chunk))
    device.on('close', () => upstream.end())
    upstream.on('close', () => device.end())
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')

  const { port } = server.address()
  const proxy = {
    port,
    url: `http://localhost:${port}/`,
    /** May be changed, to follow a server that was started again. */
    targetPort,
    set(next) {
      mode = next
      losingAnswers = false
      for (const socket of sockets) socket.destroy()
    },
    dropAnswers() {
      losingAnswers = true
    },
  }
  onTestFinished(() => {
    proxy.set('offline')
    server.close()
  })
  return proxy
}
