import type { TabState } from '../state/tab-state.ts'
import { Backoff } from './backoff.ts'
import { asFailure, SyncFailure } from './failure.ts'
import type { Server } from './server.ts'
import { Session } from './session.ts'
import { Transport } from './transport.ts'

const FIRST_RETRY_MS = 500
const LAST_RETRY_MS = 15_000
const POLL_MS = 1500
/** With a socket, a request now and then shows whether it still leads anywhere. Hidden tabs poll as rarely. */
const HEARTBEAT_MS = 30_000
const SOON_MS = 1000

/** Decides when a tab talks to the server. */
export class Syncer {
  failure: SyncFailure | undefined
  /** Whether the server has answered since the page opened. */
  isCurrent = false
  readonly #session: Session
  readonly #transport: Transport | undefined
  readonly #changed: () => void
  #running: Promise<boolean> | undefined
  #wanted = false
  /** Set by a call to `now` during a request, whose failure then says nothing about the present. */
  #urgent = false
  readonly #retries = new Backoff(FIRST_RETRY_MS, LAST_RETRY_MS)
  #timer = 0
  #dueAt = Infinity

  constructor(tab: TabState, server: Server | undefined, toolId: string, changed: () => void) {
    this.#session = new Session(tab)
    this.#changed = changed
    if (!server) {
      this.failure = new SyncFailure('offline', 'This page has no server.')
      return
    }
    this.#transport = new Transport(
      server,
      new URLSearchParams({ tool: toolId, schema: String(tab.schema.version) }),
      {
        changed: () => this.now(),
        news: (message) => {
          if (this.#session.receive(message)) this.now()
          changed()
        },
      },
    )
  }

  /** Resolves `true` once all is acknowledged and the state is current. */
  now(): Promise<boolean> {
    if (!this.#transport) return Promise.resolve(false)
    this.#wanted = true
    this.#urgent = true
    this.#running ??= this.#run(this.#transport)
    return this.#running
  }

  /** For a network that has changed: what is under way may never be answered. */
  reconnect(): void {
    this.#retries.reset()
    this.#session.reset()
    this.#transport?.reset()
    this.now()
  }

  /** A request that is under way sends the new edit next. A server that is down is not tried for each key press. */
  edited(): void {
    if (this.failure) this.soon()
    else if (this.#running) this.#wanted = true
    else this.now()
  }

  soon(delayMs = SOON_MS): void {
    if (performance.now() + delayMs >= this.#dueAt) return
    this.#dueAt = performance.now() + delayMs
    clearTimeout(this.#timer)
    this.#timer = setTimeout(() => {
      this.#dueAt = Infinity
      if (!this.#running) this.now()
    }, delayMs)
  }

  async #run(transport: Transport): Promise<boolean> {
    while (this.#wanted) {
      this.#wanted = false
      this.#urgent = false
      try {
        const reply = await this.#ask(transport)
        if (this.#session.receive(reply)) this.#wanted = true
        this.isCurrent ||= !this.#wanted
        if (!this.#wanted || !(reply.migrate || reply.carry)) this.failure = undefined
      } catch (error) {
        this.failure = asFailure(error)
        this.#wanted = this.#urgent
      }
      this.#changed()
    }
    this.#running = undefined
    this.#dueAt = Infinity
    this.soon(this.#nextPauseMs(transport))
    return !this.failure
  }

  #nextPauseMs({ isLive }: Transport): number {
    // The spread keeps many tabs from returning all at once.
    if (this.failure) return this.#retries.next() * (0.75 + Math.random() / 2)
    this.#retries.reset()
    return isLive || document.hidden ? HEARTBEAT_MS : POLL_MS
  }

  /** Async, so that even a request that cannot be made fails only after `#running` is set. */
  async #ask(transport: Transport): ReturnType<Transport['send']> {
    return transport.send(this.#session.request())
  }
}
