import { once } from 'node:events'
import { connect, createServer } from 'node:net'

/** One device's network: a TCP relay that counts the bytes both ways, and can be cut or made to hang. */
export async function startLink(targetPort) {
  const sockets = new Set()
  /** What becomes of a new connection, while the link is down. */
  let fail

  function relay(from, to) {
    sockets.add(from.setNoDelay())
    from.on('data', (chunk) => {
      link.bytes += chunk.length
    })
    from.on('error', () => to.destroy()).on('close', () => sockets.delete(from))
    from.pipe(to)
  }

  const server = createServer((device) => {
    if (fail) return fail(device)
    const upstream = connect(targetPort, '127.0.0.1')
    relay(device, upstream)
    relay(upstream, device)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')

  const link = {
    port: server.address().port,
    bytes: 0,
    cut() {
      fail = (device) => device.destroy()
      for (const socket of sockets) socket.destroy()
    },
    hang() {
      link.cut()
      fail = (device) => sockets.add(device.on('error', () => {}))
    },
    mend() {
      fail = undefined
    },
    close() {
      link.cut()
      server.close()
    },
  }
  return link
}
