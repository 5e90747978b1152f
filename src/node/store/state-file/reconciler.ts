import type { Warn } from '../../../shared/fault.ts'
import type { Point } from '../../../shared/sync/replica.ts'
import type { Journal, Surroundings } from '../journal/journal.ts'
import { type FileMark, isMarkOf } from '../journal/segment.ts'
import type { CopyWatch } from '../recovery/copy-watch.ts'
import { takeInEdit } from './hand-edit.ts'
import { Seal } from './seal.ts'
import { type Edited, type Finding, StateFile } from './state-file.ts'

/** `state.json` is written once no edit has come for this many ticks. */
const QUIET_TICKS = 3
/** While edits keep coming it waits a tick for each this many bytes of its own, which spares a memory card. */
const BYTES_A_TICK = 32 * 1024
const MOST_TICKS_BEHIND = 300
/** An editor that truncates, or renames the old file away, gets this many ticks to finish saving. */
const SAVE_GRACE_TICKS = 10
const RETRY_AFTER_TICKS = 10

/** Keeps `state.json` and the journal in step, in both directions. */
export class Reconciler {
  /** Why the file is behind, while writing it fails. */
  failure: unknown
  readonly #journal: Journal
  readonly #file: StateFile
  readonly #seal: Seal
  readonly #copies: CopyWatch
  readonly #warn: Warn
  #ticksBehind = 0
  /** The newest revision, and at how many ticks it has been that. */
  #quiet = { rev: 0, ticks: 0 }
  #ticksBroken = 0
  #ticksFailed = 0

  constructor(journal: Journal, dataFolder: string, copies: CopyWatch, { disk, warn }: Surroundings) {
    this.#journal = journal
    this.#file = new StateFile(disk, dataFolder, warn)
    this.#seal = new Seal(disk, dataFolder, journal.writer)
    this.#copies = copies
    this.#warn = warn
  }

  inspect(): Finding {
    return this.#file.inspect(this.#journal.writer)
  }

  /** Before another reconciler takes over. */
  retire(): void {
    this.#file.abandonWriting()
  }

  takeIn(file: Edited): void {
    // What a failed attempt left must not pass for a record of this file, or for another's doing.
    this.#journal.writer.trim()
    const circumstances = {
      cameWithJournal: this.#copies.expectsFile || this.#seal.isBroken(file.modified),
      wasWrittenInPlace: file.identity === this.#seal.file?.identity,
      point: this.#seal.pointOf(file.hash),
      warn: this.#warn,
    }
    this.#file.sync()
    this.#copies.fileCame(takeInEdit(this.#journal, file, circumstances))
    if (circumstances.cameWithJournal) this.#seal.takeChangeOfOlderSegments()
  }

  /** For a journal that was put here while we served another, once what we knew is merged into it. */
  noteArrival(finding: Finding, formerFile: FileMark | undefined): void {
    this.#seal.takeChangeOfOlderSegments()
    if (finding.kind === 'ours') {
      const wasPutBack = isMarkOf(finding.mark, this.#copies.putBack?.entry.file?.hash)
      if (wasPutBack) this.#copies.journalFollowed(this.#journal)
      else this.#copies.fileCame()
    } else if (finding.kind !== 'edited' || isMarkOf(formerFile, finding.hash))
      this.#copies.journalCameFirst()
  }

  /** One tick: writes the file if it has been behind, damaged or missing for long enough. */
  writeIfDue(finding: Finding, atOnce: boolean): void {
    const { writer } = this.#journal
    // A write that a crash or a failure cut short is settled before the next can replace its record.
    if (finding.kind === 'ours' && finding.mark === writer.marks.writing) {
      this.#file.sync()
      writer.append([{ file: finding.mark }])
    }
    const isBroken =
      finding.kind === 'damaged' || (finding.kind === 'missing' && writer.marks.file !== undefined)
    const isBehind = this.#journal.head.rev > 0 && (isBroken || !this.#isCurrent)
    this.#ticksBroken = isBroken ? this.#ticksBroken + 1 : 0
    this.#ticksBehind = isBehind ? this.#ticksBehind + 1 : 0
    const { rev } = this.#journal.head
    this.#quiet = { rev, ticks: rev === this.#quiet.rev ? this.#quiet.ticks + 1 : 1 }
    if (!isBehind) this.failure = undefined
    if (this.failure && !atOnce && ++this.#ticksFailed % RETRY_AFTER_TICKS) throw this.failure
    const hasWaited = isBroken ? this.#ticksBroken > SAVE_GRACE_TICKS : this.#hasWaitedForEdits
    if (!isBehind || !(atOnce || hasWaited)) return
    try {
      if (atOnce || isBroken || this.failure || !this.#writeSlowly()) this.#write(finding, isBroken)
      this.failure = undefined
    } catch (error) {
      this.failure = error
      throw error
    }
  }

  /** Looks for a backup's older segments, which can arrive without disturbing the one that we write. */
  watchOlderSegments(): void {
    if (!this.#seal.takeChangeOfOlderSegments()) return
    if (this.#copies.putBack) this.#copies.journalFollowed(this.#journal)
    else this.#copies.journalCameFirst()
  }

  /** After the journal or the file has changed by our doing. */
  renewSeal(): void {
    const { head, writer } = this.#journal
    const { identity } = this.#file
    if (!writer.marks.file || !this.#isCurrent) return
    if (!this.#seal.isOutdated && identity === this.#seal.file?.identity) return
    this.watchOlderSegments()
    if (this.#isCurrent) this.#sealAs(head)
  }

  /** Begins a new segment if one is due, which the seal must not take for another's doing. */
  checkpointIfDue(): void {
    // A file's mark belongs in the segment that has its revision.
    if (!this.#journal.writer.isFull || this.#file.isBeingWritten) return
    this.watchOlderSegments()
    try {
      this.#journal.checkpointIfDue()
    } finally {
      this.#seal.takeChangeOfOlderSegments()
    }
  }

  get #hasWaitedForEdits(): boolean {
    if (this.#file.isBeingWritten) return true
    if (this.#ticksBehind < QUIET_TICKS) return false
    const patience = Math.min(MOST_TICKS_BEHIND, this.#file.size / BYTES_A_TICK)
    return this.#quiet.ticks >= QUIET_TICKS || this.#ticksBehind >= patience
  }

  get #isCurrent(): boolean {
    const mark = this.#journal.writer.marks.file
    return mark?.rev === this.#journal.head.rev && mark.ops === undefined
  }

  #sealAs({ epoch, rev }: Point): void {
    const { file } = this.#journal.writer.marks
    if (file) this.#seal.renew({ hash: file.hash, epoch, rev, identity: this.#file.identity })
  }

  /** Returns false if the file must be written in one go. */
  #writeSlowly(): boolean {
    const written = this.#file.writeSlowly(this.#journal.writer, this.#journal.head)
    if (!written) return written === undefined
    this.#ticksBehind = 0
    // Under steady editing the file is never current, and the seal would wait for ever.
    this.watchOlderSegments()
    this.#sealAs(written)
    return true
  }

  #write(finding: Finding, isBroken: boolean): void {
    const { writer, head, time } = this.#journal
    if (finding.kind === 'damaged' && !finding.isDisposable) {
      const kept = this.#file.setAside(time)
      if (!kept) return
      this.#warn(`${finding.fault.message} The journal's state is served, and the file is kept as ${kept}.`)
    } else if (isBroken && finding.kind === 'missing' && !this.failure) {
      this.#warn(`${this.#file.path} is missing. Writing it again from the journal.`)
    }
    this.#file.write(writer, head.state, head.rev)
    this.#ticksBehind = 0
  }
}
