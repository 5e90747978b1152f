import {
  createServer,
  type IncomingHttpHeaders,
  IncomingMessage,
  type Server,
  type ServerResponse,
  STATUS_CODES,
} from 'node:http'
import type { Duplex } from 'node:stream'
import { getRequestListener, type HttpBindings, RequestError } from '@hono/node-server'
import { codeOf } from '../../../shared/fault.ts'
import { ERROR_HEADERS, errorResponse, type Log, report, statusFault } from './errors.ts'
import {
  corsHeaders,
  noteEncryption,
  type OriginPolicy,
  preflightHeaders,
  refusedOrigin,
  standingOf,
} from './origins.ts'

export interface HttpOptions {
  policy: OriginPolicy
  log: Log
  fetch(request: Request, bindings: HttpBindings): unknown
  /** Takes over a WebSocket's connection, or throws to refuse it. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void
}

const PARSER_STATUSES: Record<string, number> = {
  HPE_HEADER_OVERFLOW: 431,
  HPE_CHUNK_EXTENSIONS_OVERFLOW: 413,
  ERR_HTTP_REQUEST_TIMEOUT: 408,
}
/** Polls and health checks would drown the log. */
const QUIET_PATH = /\/api\/(sync|health|_files|_missing-files|_owner\/status)$/
const LINGER_MS = 2000
/** How long the rest of a refused body may take to arrive. */
const DRAIN_MS = 60_000

/**
 * Node takes any `Upgrade` header out of normal handling, and some clients offer HTTP/2 that way with every
 * request. Node 20 has no option for this, so the flag that it goes by is true for WebSockets alone.
 */
class WebSocketsOnly extends IncomingMessage {
  declare isUpgradeOffered: boolean

  get upgrade(): boolean {
    return this.isUpgradeOffered && this.headers.upgrade?.toLowerCase() === 'websocket'
  }

  set upgrade(isOffered: boolean) {
    this.isUpgradeOffered = isOffered
  }
}

/**
 * The HTTP server. CORS headers are set here, before any route, middleware or adapter can fail, and every
 * answer that Node would write by itself is written here instead. So no error can look like a CORS failure.
 */
export function createHttpServer({ policy, log, fetch, upgrade }: HttpOptions): Server {
  const answerWithApp = getRequestListener((request, bindings) => fetch(request, bindings as HttpBindings), {
    errorHandler: (thrown) =>
      errorResponse(
        thrown instanceof RequestError
          ? statusFault(400, 'The Host header or the URL is not valid.')
          : thrown,
        log,
      ),
    // Node then reads a refused body to its end; cutting it off would hide the answer from a browser.
    autoCleanupIncoming: false,
  })

  /** Returns whether the request may go on to the app. */
  function admit(request: IncomingMessage, response: ServerResponse): boolean {
    const { headers, method } = request
    noteEncryption(request)
    if (!response.shouldKeepAlive) closeAfterBody(request)
    const standing = standingOf(headers, policy)
    if (headers.origin !== undefined) {
      for (const [name, value] of Object.entries(corsHeaders(headers, standing)))
        response.setHeader(name, value)
    }
    logWhenDone(request, response, log)
    if (standing === 'refused') refuse(response, refusedOrigin(headers))
    else if (method === 'OPTIONS') response.writeHead(204, preflightHeaders(headers)).end()
    else return true
    return false
  }

  function refuse(response: ServerResponse, thrown: unknown): void {
    const { status, error } = report(thrown, log)
    response.writeHead(status, ERROR_HEADERS).end(JSON.stringify({ error }))
  }

  function refuseOnSocket(socket: Duplex, thrown: unknown, cors: Record<string, string>): void {
    const { status, error } = report(thrown, log)
    const body = JSON.stringify({ error })
    const headers = {
      ...cors,
      ...ERROR_HEADERS,
      'Content-Length': Buffer.byteLength(body),
      Connection: 'close',
    }
    const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`)
    socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${lines.join('')}\r\n${body}`)
    setTimeout(() => socket.destroy(), LINGER_MS).unref()
  }

  const server = createServer(
    { requireHostHeader: false, IncomingMessage: WebSocketsOnly },
    (request, response) => {
      if (admit(request, response)) void answerWithApp(request, response)
    },
  )
  server.on('checkExpectation', (request, response) => {
    if (admit(request, response)) refuse(response, statusFault(417))
  })
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy())
    noteEncryption(request)
    const standing = standingOf(request.headers, policy)
    try {
      if (standing === 'refused') throw refusedOrigin(request.headers)
      upgrade(request, socket, head)
    } catch (thrown) {
      refuseOnSocket(socket.resume(), thrown, corsHeaders(request.headers, standing))
    }
  })
  server.on('clientError', (error, socket) => {
    const underWay = (socket as { _httpMessage?: ServerResponse })._httpMessage
    if (socket.writableEnded) return
    if (!socket.writable || underWay?.headersSent) return void socket.destroy()
    const headers = underWay?.req.headers ?? headersIn((error as { rawPacket?: Buffer }).rawPacket)
    // Where the parser gave up before the Origin, the answer holds no data and anyone may read it.
    const cors = headers.origin
      ? corsHeaders(headers, standingOf(headers, policy))
      : { 'Access-Control-Allow-Origin': '*' }
    refuseOnSocket(socket, statusFault(PARSER_STATUSES[codeOf(error) ?? ''] ?? 400), cors)
  })
  // Longer than a proxy keeps an idle connection, so that it never sends into one that we are closing.
  server.keepAliveTimeout = 75_000
  // Node's five minutes would never let the largest file through a slow link.
  server.requestTimeout = 60 * 60_000
  return server
}

/**
 * After a last answer Node closes at once. If the body is still coming, that resets the connection, and a
 * client that reads only after it has sent all, as Python's urllib does, never sees why it was refused.
 */
function closeAfterBody(request: IncomingMessage): void {
  const { socket } = request
  const close = socket.destroySoon.bind(socket)
  socket.destroySoon = () => {
    if (request.complete) return close()
    const timer = setTimeout(() => socket.destroy(), DRAIN_MS).unref()
    socket.once('close', () => clearTimeout(timer))
    request.once('end', close).resume()
  }
}

function headersIn(packet: Buffer | undefined): IncomingHttpHeaders {
  const text = packet?.toString('latin1') ?? ''
  return { origin: /\norigin: *([!-~]+)\r/i.exec(text)?.[1], host: /\nhost: *([!-~]+)\r/i.exec(text)?.[1] }
}

function logWhenDone({ method, url = '' }: IncomingMessage, response: ServerResponse, log: Log): void {
  const started = performance.now()
  response.on('finish', () => {
    // Never the query: a shared link or a mistyped code may be in it.
    const path = url.slice(0, 200).replace(/[?#].*/, '')
    if (response.statusCode < 400 && QUIET_PATH.test(path)) return
    log.request(`${method} ${path} ${response.statusCode}`, performance.now() - started)
  })
}
