import { once } from 'node:events'
import { connect, createServer } from 'node:net'

/** One device's network: a TCP relay that counts the bytes both ways, and can be cut. */
export async function startLink(targetPort) {
  const sockets = new Set()
  let isCut = false

  function relay(from, to) {
    sockets.add(from.setNoDelay())
    from.on('data', (chunk) => {
      link.bytes += chunk.length
    })
    from.on('error', () => to.destroy()).on('close', () => sockets.delete(from))
    from.pipe(to)
  }

  const server = createServer((device) => {
    if (isCut) return device.destroy()
    const upstream = connect(targetPort, '127.0.0.1')
    relay(device, upstream)
    relay(upstream, device)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')

  const link = {
    port: server.address().port,
    bytes: 0,
    cut() {
      isCut = true
      for (const socket of sockets) socket.destroy()
    },
    mend() {
      isCut = false
    },
    close() {
      link.cut()
      server.close()
    },
  }
  return link
}
