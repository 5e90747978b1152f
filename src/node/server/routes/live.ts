import type { IncomingMessage } from 'node:http'
import { createRequire } from 'node:module'
import type { Duplex } from 'node:stream'
import type { WebSocket, WebSocketServer } from 'ws'
import { VERSION_QUERY } from '../../../shared/api/listing.ts'
import { isObject } from '../../../shared/json.ts'
import { MAX_RECOVERY_BYTES } from '../../../shared/limits.ts'
import { PROTOCOL_VERSION, SOCKET_PROTOCOL } from '../../../shared/sync/protocol.ts'
import { checkRequest } from '../../../shared/sync/validate.ts'
import { refusalOf } from '../auth/rights.ts'
import { signedOut } from '../auth/sign-in.ts'
import type { Services } from '../context.ts'
import { report, statusFault } from '../http/errors.ts'
import { holdReply, Transit } from '../http/transit.ts'
import type { ServedTool } from '../serving/served-tool.ts'
import type { Caller } from '../sync/exchange.ts'
import type { Listener } from '../sync/hub.ts'
import { isTooLarge, limitFor, parseMessage } from '../sync/sync-request.ts'
import { versionOf } from './page-routes.ts'

/** Well under the 60 s of nginx and the 100 s of Cloudflare, after which they close an idle connection. */
const HEARTBEAT_MS = 25_000
const REVOCATION_CHECK_MS = 500
const VERSION_CHECK_MS = 1000
/** A reader this far behind is dropped; it catches up when it connects again. */
const MAX_BACKLOG_BYTES = 1024 * 1024
const POLICY_VIOLATION = 1008
const MESSAGE_TOO_BIG = 1009

interface Connection {
  served: ServedTool
  device: string | undefined
  /** Whether the device may still do just what it might when it connected. */
  isUnchanged(): boolean
  answered: boolean
  /** Set for a page that does not sync here, and waits to hear that this version is old. */
  version: string | undefined
}

/** The WebSocket side of sync: the same messages as `POST api/sync`, and news as it happens. */
export class LiveConnections {
  readonly #services: Services
  readonly #connections = new Map<WebSocket, Connection>()
  #server: WebSocketServer | undefined
  #timers: NodeJS.Timeout[] = []

  constructor(services: Services) {
    this.#services = services
  }

  /** Takes over the connection, or throws to refuse it. */
  accept(
    served: ServedTool,
    query: URLSearchParams,
    request: IncomingMessage,
    socket: Duplex,
    head: Buffer,
  ): void {
    const { signIn } = this.#services
    const visitor = signIn.identify(request)
    if (!visitor) throw signedOut()
    const refusal = refusalOf(visitor, 'read', served)
    if (refusal) throw refusal
    const version = query.get(VERSION_QUERY) ?? undefined
    const caller = version === undefined ? served.callerOf(query, visitor) : undefined
    const readOnly = served.isReadOnlyFor(visitor)
    const isUnchanged = (): boolean => {
      if (!visitor.reach) return visitor.id === undefined || signIn.access.noteSeen(visitor.id)
      const now = signIn.identify(request)
      return now !== undefined && !refusalOf(now, 'read', served) && served.isReadOnlyFor(now) === readOnly
    }
    this.#server ??= this.#start()
    this.#server.handleUpgrade(request, socket, head, (webSocket) => {
      limitArrivals(webSocket, socket, new Transit(visitor.id), limitFor(caller ?? { readOnly: true }).bytes)
      const connection = { served, device: visitor.id, isUnchanged, answered: true, version }
      this.#keep(webSocket, connection)
      if (caller) this.#serve(webSocket, caller, connection)
    })
  }

  /** Ends the connections to a tool that is no longer served. */
  drop(served: ServedTool): void {
    for (const [webSocket, connection] of this.#connections) {
      if (connection.served === served) webSocket.removeAllListeners('message').terminate()
    }
  }

  /** Has every page ask again what is served at its address. */
  tellOfNewAddresses(): void {
    for (const [webSocket, { version }] of this.#connections)
      if (version !== undefined) tellOfChange(webSocket)
  }

  close(): void {
    this.#services.signIn.access.saveLastSeen()
    for (const timer of this.#timers) clearInterval(timer)
    for (const webSocket of this.#connections.keys()) webSocket.terminate()
  }

  #start(): WebSocketServer {
    this.#timers = [
      setInterval(() => this.#beat(), HEARTBEAT_MS),
      setInterval(() => this.#dropRevoked(), REVOCATION_CHECK_MS),
      setInterval(() => this.#tellOfNewVersions(), VERSION_CHECK_MS),
    ]
    // Loaded with the first connection, to keep it out of the start.
    const ws = createRequire(import.meta.url)('ws') as typeof import('ws')
    const server = new ws.WebSocketServer({
      noServer: true,
      clientTracking: false,
      // One message a turn, so that a burst of them lets other devices in between.
      allowSynchronousEvents: false,
      maxPayload: MAX_RECOVERY_BYTES,
      handleProtocols: (offered) => offered.has(SOCKET_PROTOCOL) && SOCKET_PROTOCOL,
    })
    // Emitted inside `handleUpgrade`, so this reaches the caller of `accept` and gets our own error answer.
    return server.on('wsClientError', (error) => {
      throw statusFault(400, `${error.message}.`)
    })
  }

  #keep(webSocket: WebSocket, connection: Connection): void {
    this.#connections.set(webSocket, connection)
    webSocket.on('close', () => this.#connections.delete(webSocket))
    // `ws` closes the connection itself, with the code that says why.
    webSocket.on('error', () => {})
    webSocket.on('pong', () => {
      connection.answered = true
    })
  }

  #serve(webSocket: WebSocket, caller: Caller, connection: Connection): void {
    const { hub } = connection.served
    const send = (text: string, onSent?: () => void): void => {
      if (webSocket.bufferedAmount > MAX_BACKLOG_BYTES) webSocket.terminate()
      // On a closed socket this only calls back.
      webSocket.send(text, onSent)
    }
    const listener: Listener = { send }
    const done = (reply: string): void => send(reply, holdReply(connection.device, reply))
    hub.listeners.add(listener)
    for (const end of ['close', 'error']) webSocket.on(end, () => hub.listeners.delete(listener))
    webSocket.on('message', (data: Buffer) => {
      if (webSocket.readyState !== webSocket.OPEN) return
      let id: unknown
      const failed = (thrown: unknown): void => {
        listener.send(
          JSON.stringify({ v: PROTOCOL_VERSION, id, error: report(thrown, this.#services.log).error }),
        )
      }
      try {
        if (!this.#isWelcome(connection)) return webSocket.close(POLICY_VIOLATION)
        if (isTooLarge(data)) return webSocket.close(MESSAGE_TOO_BIG)
        const message = parseMessage(data, 'The message', caller)
        id = isObject(message) ? message.id : undefined
        hub.sync(checkRequest(message), caller, { done, failed }, listener)
      } catch (thrown) {
        failed(thrown)
      }
    })
  }

  #isWelcome(connection: Connection): boolean {
    try {
      return connection.isUnchanged()
    } catch {
      return false
    }
  }

  #dropRevoked(): void {
    for (const [webSocket, connection] of this.#connections) {
      if (!this.#isWelcome(connection)) webSocket.close(POLICY_VIOLATION)
    }
  }

  async #tellOfNewVersions(): Promise<void> {
    const waiting = [...this.#connections].filter(([, { version }]) => version !== undefined)
    for (const tool of new Set(waiting.map(([, { served }]) => served))) {
      const current = await tool.version.settled().then(versionOf, () => undefined)
      for (const [webSocket, { served, version }] of waiting)
        if (served === tool && version !== current) tellOfChange(webSocket)
    }
  }

  #beat(): void {
    for (const [webSocket, connection] of this.#connections) {
      if (connection.answered) webSocket.ping()
      else webSocket.terminate()
      connection.answered = false
    }
  }
}

function tellOfChange(webSocket: WebSocket): void {
  webSocket.send('changed')
  webSocket.close()
}

/** `ws` has one limit for all, and none across connections. A device that is cut off goes on by POST, and is told why. */
function limitArrivals(webSocket: WebSocket, socket: Duplex, transit: Transit, maxBytes: number): void {
  socket.prependListener('data', ({ length }: Buffer) => {
    if (!transit.take(length) || transit.size > maxBytes) webSocket.terminate()
  })
  for (const end of ['message', 'close']) webSocket.on(end, () => transit.release())
}
