import {
  SOCKET_PROTOCOL,
  type SyncReply,
  type SyncRequest,
  TOKEN_PROTOCOL_PREFIX,
} from '../../../shared/sync/protocol.ts'
import { Backoff } from './backoff.ts'
import { offline, SyncFailure } from './failure.ts'
import type { Server } from './server.ts'

export interface TransportEvents {
  news(message: SyncReply): void
  /** The socket opened or closed, so news may have been missed. */
  changed(): void
}

const SOCKET_PATIENCE_MS = 4000
const POST_PATIENCE_MS = 10_000
const DOWNLOAD_PATIENCE_MS = 300_000
/** Patience grows with a request, as if this many characters went up in a millisecond. */
export const SLOW_UPLOAD_RATE = 20
/** Much later than we stop waiting, because aborting also closes the browser's basic-auth dialog. */
export const ABORT_AFTER_MS = 60_000
const FIRST_SOCKET_PAUSE_MS = 500
const LAST_SOCKET_PAUSE_MS = 60_000

const signedOut = (): SyncFailure => new SyncFailure('signed-out', 'This device is not signed in.')

/**
 * Carries requests over a WebSocket while there is one, and by POST otherwise. POST always comes first,
 * because a refused WebSocket does not tell a page why.
 */
export class Transport {
  readonly #server: Server
  readonly #path: string
  readonly #events: TransportEvents
  #socket: WebSocket | undefined
  /** Takes the socket's next reply, or nothing if it closes first. */
  #onReply: ((reply?: SyncReply) => void) | undefined
  #giveUp: (() => void) | undefined
  readonly #socketPauses = new Backoff(FIRST_SOCKET_PAUSE_MS, LAST_SOCKET_PAUSE_MS)
  #nextSocketAt = 0

  constructor(server: Server, query: URLSearchParams, events: TransportEvents) {
    this.#server = server
    this.#path = `sync?${query}`
    this.#events = events
  }

  get isLive(): boolean {
    return this.#socket?.readyState === WebSocket.OPEN
  }

  async send(request: SyncRequest): Promise<SyncReply> {
    const text = JSON.stringify(request)
    const uploadMs = text.length / SLOW_UPLOAD_RATE
    const overSocket = this.isLive ? await this.#sendLive(text, uploadMs) : undefined
    const reply = overSocket ?? (await this.#post(text, uploadMs))
    const { error } = reply
    if (error && !reply.readOnly && !reply.gap)
      throw new SyncFailure(
        ['outdated', 'protocol'].includes(error.code) ? 'outdated' : 'error',
        error.message,
      )
    this.#openSocket()
    return reply
  }

  /** Gives up on what is under way, since the network that it went into is gone. */
  reset(): void {
    this.#closeSocket()
    this.#nextSocketAt = 0
    this.#giveUp?.()
  }

  /** The answer, unless patience runs out or `reset` is called first. */
  #wait<Answer>(patienceMs: number, answer: Promise<Answer>): Promise<Answer> {
    let timer: number
    return new Promise<Answer>((resolve, reject) => {
      this.#giveUp = () => reject(offline())
      timer = setTimeout(this.#giveUp, patienceMs)
      answer.then(resolve, (error) => reject(error instanceof SyncFailure ? error : offline()))
    }).finally(() => clearTimeout(timer))
  }

  /** Resolves with nothing if the socket closes or stays silent. */
  #sendLive(text: string, uploadMs: number): Promise<SyncReply | undefined> {
    this.#socket?.send(text)
    const answer = new Promise<SyncReply | undefined>((resolve) => {
      this.#onReply = resolve
    })
    return this.#wait(SOCKET_PATIENCE_MS + uploadMs, answer).catch(() => void this.#closeSocket())
  }

  async #post(body: string, uploadMs: number): Promise<SyncReply> {
    const abort = new AbortController()
    const abortTimer = setTimeout(() => abort.abort(), ABORT_AFTER_MS + uploadMs)
    const answered = this.#server.request(this.#path, abort.signal, body)
    const response = await this.#wait(
      POST_PATIENCE_MS + uploadMs,
      answered.finally(() => clearTimeout(abortTimer)),
    )
    return this.#wait(DOWNLOAD_PATIENCE_MS, replyIn(response))
  }

  #openSocket(): void {
    if (this.#socket || performance.now() < this.#nextSocketAt) return
    this.#nextSocketAt = performance.now() + this.#socketPauses.next()
    const { url, token } = this.#server
    const socket = new WebSocket(`${url.replace('http', 'ws')}api/${this.#path}`, [
      SOCKET_PROTOCOL,
      ...(token ? [TOKEN_PROTOCOL_PREFIX + token] : []),
    ])
    this.#socket = socket
    socket.onopen = () => {
      this.#socketPauses.reset()
      socket.onclose = () => {
        this.#closeSocket()
        this.#onReply?.()
        this.#events.changed()
      }
      this.#events.changed()
    }
    socket.onclose = () => this.#closeSocket()
    socket.onmessage = ({ data }) => {
      const message: SyncReply = JSON.parse(data)
      if (message.id === undefined && !message.error) this.#events.news(message)
      else this.#onReply?.(message)
    }
  }

  #closeSocket(): void {
    const socket = this.#socket
    if (!socket) return
    this.#socket = undefined
    socket.onopen = socket.onclose = socket.onmessage = null
    socket.close()
  }
}

/** Tells our own answers from those of a proxy that stands in the way. */
export async function replyIn(response: Response): Promise<SyncReply> {
  const { status, type } = response
  if (status === 401 || type === 'opaqueredirect') throw signedOut()
  if (isProxyWithoutServer(status)) throw offline()
  if (response.headers.get('content-type')?.includes('json')) {
    const reply = await response.json()
    if (reply.v || reply.error?.message) return reply
  }
  const isLoginPage = response.ok || status === 403
  throw isLoginPage ? signedOut() : new SyncFailure('error', `The server answered ${status}.`)
}

/** Cloudflare has statuses of its own for that. */
const isProxyWithoutServer = (status: number): boolean =>
  [502, 503, 504].includes(status) || (status >= 520 && status <= 530)
