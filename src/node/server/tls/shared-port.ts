import type { Server } from 'node:http'
import type { Socket } from 'node:net'
import { createServer } from 'node:tls'
import { codeOf } from '../../../shared/fault.ts'
import type { CertificateSource } from './certificate.ts'

/** The first byte of a TLS handshake. No HTTP method begins with it. */
const HANDSHAKE = 0x16
/** The alerts with which a client turns a certificate down. */
const REFUSAL = /ALERT_(UNKNOWN_CA|BAD_CERTIFICATE|CERTIFICATE_(UNKNOWN|EXPIRED))$/

/**
 * Lets `http` answer HTTPS as well, on the same port, by a look at each connection's first byte. It remains the
 * one server that listens, so its timeouts and its error answers hold for both.
 */
export function shareWithTls(http: Server, source: CertificateSource, onRefused: () => void): void {
  const [speakHttp] = http.listeners('connection') as [(socket: Socket) => void]
  let shown = source.current
  const tls = createServer(
    { ...shown, ALPNProtocols: ['http/1.1'], handshakeTimeout: http.headersTimeout },
    (socket) => speakHttp.call(http, socket),
  )
  tls.on('tlsClientError', (error, socket) => {
    socket.destroy()
    if (REFUSAL.test(codeOf(error) ?? '')) onRefused()
  })

  async function speakTls(socket: Socket): Promise<void> {
    // Here, not on a timer: a laptop that wakes on another network is right from its first connection.
    await source.refresh()
    if (shown !== source.current) {
      shown = source.current
      tls.setSecureContext(shown)
    }
    if (!socket.destroyed) tls.emit('connection', socket)
  }

  http.removeAllListeners('connection').on('connection', (socket: Socket) => {
    const drop = (): void => void socket.destroy()
    socket.on('error', drop).setTimeout(http.headersTimeout, drop)
    socket.once('readable', () => {
      const start: Buffer | null = socket.read()
      if (!start) return drop()
      socket.setTimeout(0, drop).unshift(start)
      if (start[0] === HANDSHAKE) speakTls(socket).catch(drop)
      else speakHttp.call(http, socket)
    })
  })
}
