// Connections that listen as tabs do. In a process of their own, so that they hold up no measurement.
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { WebSocket } from 'ws'

const DRAIN_LIMIT_MS = 5000
const readers = []
let stalled

async function connect(url) {
  const reader = { socket: new WebSocket(url, 'synctool'), messages: 0, bytes: 0 }
  reader.socket.on('error', () => {})
  reader.socket.on('message', (data) => {
    reader.messages++
    reader.bytes += data.length
  })
  await once(reader.socket, 'open')
  return reader
}

const TASKS = {
  async join({ url, count }) {
    for (let joined = 0; joined < count; joined++) readers.push(await connect(url))
    return readers.length
  },
  /** Answers with the number of messages that each reader got. */
  async leave() {
    const leaving = readers.splice(0)
    for (const { socket } of leaving) socket.close()
    // The server's close follows all that it sent before.
    await Promise.all(
      leaving.map(({ socket }) => socket.readyState === WebSocket.CLOSED || once(socket, 'close')),
    )
    return leaving.map(({ messages }) => messages)
  },
  async stall({ url }) {
    stalled = await connect(url)
    // Until it has asked, the server takes it for a client of 0.1.0, and only announces changes to long texts.
    stalled.socket.send(JSON.stringify({ v: 2, id: 1, at: ['', 0] }))
    await once(stalled.socket, 'message')
    stalled.bytes = 0
    stalled.socket.pause()
    return true
  },
  /** Reads what was waiting for the stalled reader, and tells whether the server has let it go. */
  async resume() {
    const closed = once(stalled.socket, 'close').then(() => true)
    stalled.socket.resume()
    const dropped = await Promise.race([closed, sleep(DRAIN_LIMIT_MS, false)])
    stalled.socket.terminate()
    return { dropped, bytes: stalled.bytes }
  },
}

process.on('message', async ({ task, ...input }) => process.send(await TASKS[task](input)))
