import type { History } from '../journal/history.ts'
import { type Checkpoint, type Entry, isEntry } from '../journal/segment.ts'
import { Deletions } from './deletions.ts'
import type { RecentCommits } from './recent-commits.ts'

/** The revisions that lie before a batch's next one: its own, those in memory, and those on the disk. */
export class Past {
  readonly #staged: Entry[]
  readonly #headRev: number
  readonly #recent: RecentCommits
  readonly #history: History
  #deletions: Deletions | undefined

  /** `staged` are the batch's entries, and may grow. They follow `headRev`. */
  constructor(staged: Entry[], headRev: number, recent: RecentCommits, history: History) {
    this.#staged = staged
    this.#headRev = headRev
    this.#recent = recent
    this.#history = history
  }

  get deletions(): Deletions {
    this.#deletions ??= new Deletions(this.#staged, this.#written())
    return this.#deletions
  }

  /** The latest revision, if it is in memory. */
  get last(): Entry | undefined {
    return this.#staged.at(-1) ?? this.#recent.newestFirst().next().value
  }

  inMemory(): Entry[] {
    return [...this.#recent.newestFirst(), ...this.#staged]
  }

  /** The revisions after `rev` that are still kept. */
  after(rev: number): Entry[] {
    const entries = this.#staged.filter((entry) => entry.rev > rev)
    if (rev >= this.#headRev) return entries
    for (const record of this.#written()) {
      if (('replica' in record ? record.replica : record).rev <= rev) break
      if ('replica' in record) continue
      entries.push(record)
      if (record.rev === rev + 1) break
    }
    return entries
  }

  /** Those of them that hold an agreement. Each part of a long queue asks, and mostly the disk need not be read. */
  agreeingAfter(rev: number): Entry[] {
    const from = rev < this.#recent.agreesUpTo ? rev : Math.max(rev, this.#headRev)
    return this.after(from).filter(({ agreed }) => agreed)
  }

  /** What was written before the batch, newest first: from memory, then from the disk. */
  *#written(): Generator<Entry | Checkpoint> {
    let oldest = this.#headRev + 1
    for (const entry of this.#recent.newestFirst()) {
      oldest = entry.rev
      yield entry
    }
    for (const { checkpoint, records } of this.#history.segments(oldest - 1)) {
      yield* records
        .filter(isEntry)
        .filter(({ rev }) => rev < oldest)
        .reverse()
      if (checkpoint) yield checkpoint
    }
  }
}
