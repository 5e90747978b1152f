import { diff } from '../../../shared/sync/diff.ts'
import type { Journal } from '../journal/journal.ts'
import type { PutBack } from '../state-file/hand-edit.ts'
import { BRINGING_BACK } from './bring-back.ts'

/** A minute. */
const COPY_TICKS = 300

/**
 * A backup that is copied over a served folder arrives file by file, in any order. This joins its `state.json`
 * to its journal, so that the one is not taken for a decision of the owner's because the other is late.
 */
export class CopyWatch {
  #tick = 0
  #fileExpectedUntil = 0
  #putBack: (PutBack & { until: number }) | undefined

  get expectsFile(): boolean {
    return this.#tick < this.#fileExpectedUntil
  }

  /** An older `state.json` that was made the state so lately that its journal may still follow. */
  get putBack(): PutBack | undefined {
    return this.#putBack && this.#tick < this.#putBack.until ? this.#putBack : undefined
  }

  tick(): void {
    this.#tick++
    if (!this.putBack) this.#putBack = undefined
  }

  journalCameFirst(): void {
    this.#fileExpectedUntil = this.#tick + COPY_TICKS
  }

  fileCame(putBack?: PutBack): void {
    this.#fileExpectedUntil = 0
    this.#putBack = putBack && { ...putBack, until: this.#tick + COPY_TICKS }
  }

  /** The file was part of a backup after all, so what it undid comes back. */
  journalFollowed(journal: Journal): void {
    if (!this.putBack) return
    const { entry, before, after } = this.putBack
    const resolved = entry.conflicts?.map(({ id }) => id)
    journal.commit((batch) =>
      batch.apply(diff(after, before, { keyOrder: true }), BRINGING_BACK, { resolved }, true),
    )
    this.#putBack = undefined
  }
}
