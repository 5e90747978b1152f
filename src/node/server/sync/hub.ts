import { isSystemError } from '../../../shared/fault.ts'
import type { SyncReply, SyncRequest } from '../../../shared/sync/protocol.ts'
import { forDevice, type Point } from '../../../shared/sync/replica.ts'
import type { Batch } from '../../store/revisions/batch.ts'
import type { Store } from '../../store/store.ts'
import { type Caller, exchange, type Outcome } from './exchange.ts'

/** A live connection. */
export interface Listener {
  send(text: string): void
  /** The protocol version of its last request. */
  protocol?: number
}

export interface Answer<Result> {
  done(result: Result): void
  failed(error: unknown): void
}

interface Job {
  listener?: Listener
  /** Does the work, and returns what is to happen once it is on disk. */
  run(batch: Batch): () => void
  failed(error: unknown): void
}

/** Larger news is announced only, and each device fetches it compressed and at its own pace. */
const MAX_NEWS_BYTES = 256 * 1024
const FIRST_PROTOCOL_THAT_NAMES = 3

/** Orders all writes to one store. Those that arrive together share one flush, and none is answered before it. */
export class Hub {
  readonly store: Store
  readonly listeners = new Set<Listener>()
  readonly #schedule: (flush: () => void) => void
  #waiting: Job[] = []
  /** Listeners that are about to get an answer, which holds the news too. */
  #answering = new Set<Listener | undefined>()
  #announced: Point

  constructor(store: Store, schedule: (flush: () => void) => void = setImmediate) {
    this.store = store
    this.#schedule = schedule
    this.#announced = store.position
    store.onChange = () => this.#announce()
  }

  /** Resolves once the revisions that `work` made are on disk. */
  write<Result>(work: (batch: Batch) => Result): Promise<Result> {
    return new Promise((resolve, failed) => {
      this.#enqueue({
        failed,
        run(batch) {
          const result = work(batch)
          return () => resolve(result)
        },
      })
    })
  }

  /** Answers a sync request with the text of its reply. */
  sync(request: SyncRequest, caller: Caller, answer: Answer<string>, listener?: Listener): void {
    // A recovery looks for its ancestor in the journal, so all that came before must be there.
    if (request.recover) this.flush()
    if (listener) listener.protocol = request.v
    this.#enqueue({
      listener,
      failed: answer.failed,
      run: (batch) => {
        const outcome = exchange(batch, request, caller)
        return () => answer.done(this.#reply(request, caller, outcome))
      },
    })
  }

  flush(): void {
    const jobs = this.#waiting
    if (!jobs.length) return
    this.#waiting = []
    this.#answering = new Set(jobs.map((job) => job.listener))
    let endings: (() => void)[]
    try {
      endings = this.store.transact((batch) => jobs.map((job) => attempt(job, batch)))
    } catch (error) {
      endings = jobs.map((job) => () => job.failed(error))
    }
    this.#answering.clear()
    for (const [at, end] of endings.entries()) {
      try {
        end()
      } catch (error) {
        jobs[at]?.failed(error)
      }
    }
  }

  #enqueue(job: Job): void {
    if (this.#waiting.push(job) === 1) this.#schedule(() => this.flush())
  }

  #reply(
    { v, id, at: [epoch, rev], mutations }: SyncRequest,
    { device }: Caller,
    { reply, verbatim }: Outcome,
  ): string {
    const answer: SyncReply = { v, id, ...reply }
    if (v >= FIRST_PROTOCOL_THAT_NAMES && (!mutations || reply.readOnly)) answer.device = device
    if (reply.diverged) return JSON.stringify(answer)
    const { recent, head } = this.store
    // A new device takes the snapshot even where the commits are at hand: it has nothing to add them to.
    const commits = rev > 0 || head.rev === 0 ? recent.since({ epoch, rev }, v, verbatim) : undefined
    const missed = commits && JSON.stringify({ ...answer, commits })
    if (missed && missed.length <= recent.stateSize) return missed
    const snapshot = JSON.stringify({ ...answer, snapshot: forDevice(head) })
    recent.stateSize = snapshot.length
    return missed && missed.length <= snapshot.length ? missed : snapshot
  }

  #announce(): void {
    const from = this.#announced
    this.#announced = this.store.position
    const texts = new Map<number, string>()
    for (const listener of this.listeners) {
      if (this.#answering.has(listener)) continue
      const { protocol = 1 } = listener
      if (!texts.has(protocol)) texts.set(protocol, this.#news(from, protocol))
      listener.send(texts.get(protocol) as string)
    }
  }

  #news(from: Point, v: number): string {
    const commits = this.store.recent.since(from, v)
    const news = commits && JSON.stringify({ v, from: [from.epoch, from.rev], commits })
    return news && news.length <= MAX_NEWS_BYTES ? news : JSON.stringify({ v })
  }
}

/** One job's refusal is no reason to fail the others. A failing disk is. */
function attempt(job: Job, batch: Batch): () => void {
  try {
    return job.run(batch)
  } catch (error) {
    if (isSystemError(error)) throw error
    return () => job.failed(error)
  }
}
