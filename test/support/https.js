import { X509Certificate } from 'node:crypto'
import { once } from 'node:events'
import { request as httpsRequest } from 'node:https'
import { text } from 'node:stream/consumers'
import { connect } from 'node:tls'
import { expect } from 'vitest'
import { serve } from './cli.js'
import { request } from './http.js'

/** `serve --https`, with the root that it made and the `.local` name that the root is for. */
export async function serveHttps(folder, { args = [], ...options } = {}) {
  const server = await serve(folder, { ...options, args: ['--https', ...args] })
  await expect.poll(server.log).toContain('Data:')
  const root = (await request(server.port, '/_sync/root.crt')).text
  return { ...server, root, name: /\S+\.local/.exec(new X509Certificate(root).subject)[0] }
}

/** The certificate that a loopback port shows. It rejects unless `ca` vouches for it under the name `host`. */
export async function certificateAt(port, ca, host = 'localhost') {
  const socket = connect({ host: '127.0.0.1', port, ca, servername: host })
  await once(socket, 'secureConnect')
  const certificate = socket.getPeerX509Certificate()
  socket.destroy()
  return certificate
}

/** A request over HTTPS to loopback, under the server's name, trusting its root alone. */
export async function secureRequest({ port, root, name }, path, { method, headers, body } = {}) {
  const outgoing = httpsRequest({
    host: '127.0.0.1',
    port,
    path,
    method,
    headers: { host: `${name}:${port}`, ...headers },
    servername: name,
    ca: root,
    agent: false,
  })
  const [answer] = await once(outgoing.end(body), 'response')
  return { status: answer.statusCode, headers: answer.headers, text: await text(answer) }
}
