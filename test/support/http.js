import { once } from 'node:events'
import { request as httpRequest } from 'node:http'
import { connect } from 'node:net'
import { execa } from 'execa'
import { onTestFinished } from 'vitest'
import WebSocket from 'ws'
import { synctool } from './cli.js'

/** A request that, unlike `fetch`, sends its path and headers exactly as given. */
export async function request(port, path, { method = 'GET', headers, body } = {}) {
  const outgoing = httpRequest({ host: '127.0.0.1', port, path, method, headers, agent: false })
  outgoing.on('error', () => {}).end(body)
  const [response] = await once(outgoing, 'response')
  const bytes = Buffer.concat(await response.toArray())
  return {
    status: response.statusCode,
    headers: response.headers,
    bytes,
    text: String(bytes),
    json: () => JSON.parse(bytes),
  }
}

/** Sends bytes that need not be valid HTTP. Repeated headers of the answer are joined by commas. */
export async function rawRequest(port, text) {
  const socket = connect(port, '127.0.0.1')
  socket.write(text)
  let answer = ''
  for await (const chunk of socket) {
    answer += chunk
    if (/\r\n\r\n[\s\S]*\}\}/.test(answer) || /^HTTP\/1.1 101[\s\S]*\r\n\r\n/.test(answer)) break
  }
  const [statusLine, ...lines] = answer.split('\r\n\r\n')[0].split('\r\n')
  const headers = Object.fromEntries(new Headers(lines.map((line) => /^([^:]+): (.*)$/.exec(line).slice(1))))
  return {
    status: Number(statusLine.split(' ')[1]),
    headers,
    json: () => JSON.parse(/\{.*\}/.exec(answer)[0]),
  }
}

export const SYNC_PATH = '/api/sync?tool=plain-1&schema=1'

/** Resolves with an open socket, or with the status of the refusal. */
export function openSocket(port, { path = SYNC_PATH, headers } = {}) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, ['synctool'], { headers })
  onTestFinished(() => socket.terminate())
  return new Promise((resolve, reject) => {
    socket.on('error', reject).on('open', () => resolve(socket))
    socket.on('unexpected-response', (_, response) => resolve(response.statusCode))
  })
}

/** Sends one sync message, and resolves with the next one that is not news. */
export function ask(socket, message) {
  socket.send(
    typeof message === 'string' ? message : JSON.stringify({ v: 1, id: 1, at: ['', 0], ...message }),
  )
  return new Promise((resolve, reject) => {
    const onClose = (code) => reject(new Error(`closed with ${code}`))
    socket.once('close', onClose).on('message', function onMessage(data) {
      const reply = JSON.parse(data)
      if (reply.id === undefined && !reply.error) return
      socket.off('close', onClose).off('message', onMessage)
      resolve(reply)
    })
  })
}

export const setKey = (writer, seq, key, value) => ({
  writer,
  seq,
  schema: 1,
  ops: [{ op: 'set', path: [key], value }],
})

export const newCode = async (folder) =>
  JSON.parse((await synctool(['pair', '--json'], { cwd: folder })).stdout)

export const pairWith = (server, code, { name = 'Phone', headers } = {}) =>
  request(server.port, '/api/pair', { method: 'POST', headers, body: JSON.stringify({ code, name }) })

/** Makes the kernel refuse every write of this process to a file, as a full disk does. Returns the undoing. */
export async function fillDisk({ pid }) {
  const limit = (bytes) => execa('prlimit', ['--pid', String(pid), `--fsize=${bytes}:`])
  await limit(0)
  return () => limit('unlimited')
}
