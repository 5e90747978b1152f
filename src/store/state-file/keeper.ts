import { diff } from '../../sync/diff.ts'
import { equal, type Json } from '../../sync/json.ts'
import { merge } from '../../sync/merge.ts'
import type { Journal, Surroundings } from '../journal/journal.ts'
import { type Finding, StateFile } from './state-file.ts'

/** `state.json` waits this many ticks for further edits. */
const WRITE_AFTER_TICKS = 3
/** An editor that truncates, or renames the old file away, gets this many ticks to finish saving. */
const SAVE_GRACE_TICKS = 10

/** Keeps `state.json` and the journal in step, in both directions. */
export class StateFileKeeper {
  readonly #journal: Journal
  readonly #file: StateFile
  readonly #warn: Surroundings['warn']
  #ticksBehind = 0
  #ticksBroken = 0

  constructor(journal: Journal, dataFolder: string, { disk, warn }: Surroundings) {
    this.#journal = journal
    this.#file = new StateFile(disk, dataFolder)
    this.#warn = warn
  }

  inspect(): Finding {
    return this.#file.inspect(this.#journal.writer)
  }

  /** Commits the file's difference from the file last written, so that edits made since then survive. */
  takeInHandEdit(hash: string, state: Json): void {
    const { writer, head, history } = this.#journal
    const { rev = 0, ops = [] } = writer.marks.file ?? {}
    const written = rev === head.rev ? head.state : history.stateAt(rev)
    const operations = diff(merge(written === undefined ? {} : written, ops).state, state, { keyOrder: true })
    this.#file.sync()
    if (!operations.length) {
      writer.append([{ file: { ...writer.marks.file, hash, rev } }])
      return
    }
    this.#journal.commit((batch) => {
      const action = batch.rev ? 'Edited state.json by hand' : 'Took over state.json'
      const entry = batch.apply(operations, { device: 'state.json', action })
      // On the entry's own line, so that no crash can let the same hand edit count twice.
      entry.file = equal(batch.state, state)
        ? { hash, rev: entry.rev }
        : { hash, rev, ops: [...ops, ...operations] }
    })
  }

  /** One tick: writes the file if it has been behind, damaged or missing for long enough. */
  writeIfDue(finding: Finding, atOnce: boolean): void {
    const { writer, head, time } = this.#journal
    // A write that a crash or a failure cut short is settled before the next can replace its record.
    if (finding.kind === 'ours' && writer.marks.writing) {
      this.#file.sync()
      writer.append([{ file: finding.mark }])
    }
    const mark = writer.marks.file
    const isBroken = finding.kind === 'damaged' || (finding.kind === 'missing' && mark !== undefined)
    const isBehind = head.rev > 0 && (isBroken || mark?.rev !== head.rev || mark.ops !== undefined)
    this.#ticksBroken = isBroken ? this.#ticksBroken + 1 : 0
    this.#ticksBehind = isBehind ? this.#ticksBehind + 1 : 0
    const hasWaited = isBroken ? this.#ticksBroken > SAVE_GRACE_TICKS : this.#ticksBehind >= WRITE_AFTER_TICKS
    if (!isBehind || !(atOnce || hasWaited)) return

    if (finding.kind === 'damaged') {
      const kept = this.#file.setAside(time)
      if (!kept) return
      this.#warn(`${finding.fault.message} The journal's state is served, and the file is kept as ${kept}.`)
    } else if (isBroken) this.#warn(`${this.#file.path} is missing. Writing it again from the journal.`)
    this.#file.write(writer, head.state, head.rev)
    this.#ticksBehind = 0
  }
}
