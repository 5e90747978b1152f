import type { Commit, Point } from '../../../shared/sync/replica.ts'
import type { Entry } from '../journal/segment.ts'
import { Bases } from './bases.ts'

const MIN_KEPT_BYTES = 256 * 1024

/** The latest commits, kept in memory for devices that missed them. */
export class RecentCommits {
  /** Roughly the size of a snapshot. Commits beyond that are not worth keeping, or sending. */
  stateSize: number
  /** No later revision holds an agreement, whether or not it is still kept here. */
  agreesUpTo: number
  readonly bases = new Bases()
  #start: Point
  #kept: { entry: Entry; bytes: number }[] = []
  #bytes = 0

  constructor({ epoch, rev }: Point, stateSize: number) {
    this.#start = { epoch, rev }
    this.stateSize = stateSize
    this.agreesUpTo = rev
  }

  add(entry: Entry, bytes: number): void {
    if (entry.agreed) this.agreesUpTo = entry.rev
    this.#kept.push({ entry, bytes })
    this.#bytes += bytes
    while (this.#bytes > Math.max(MIN_KEPT_BYTES, this.stateSize)) {
      const oldest = this.#kept.shift()
      if (!oldest) break
      this.#bytes -= oldest.bytes
      this.#start = { epoch: oldest.entry.epoch, rev: oldest.entry.rev }
    }
  }

  *newestFirst(): Generator<Entry> {
    for (let at = this.#kept.length - 1; at >= 0; at--) yield this.#kept[at]?.entry as Entry
  }

  /**
   * The commits behind `point`, or undefined if it is not among the recent ones, or if a client of this
   * protocol version could not follow them. Those in `verbatim` go without their operations.
   */
  since(point: Point, protocol: number, verbatim?: Set<Entry>): Commit[] | undefined {
    const isPoint = ({ epoch, rev }: Point): boolean => rev === point.rev && epoch === point.epoch
    const at = this.#kept.findLastIndex(({ entry }) => isPoint(entry))
    if (at < 0 && !isPoint(this.#start)) return undefined
    let lastEpoch = point.epoch
    const entries = this.#kept.slice(at + 1).map(({ entry }) => entry)
    const isBeyondProtocol1 = (entry: Entry): boolean =>
      entry.odd || (!verbatim?.has(entry) && entry.ops.some(({ op }) => op === 'splice'))
    if (protocol === 1 && entries.some(isBeyondProtocol1)) return undefined
    return entries.map((entry) => {
      const { rev, epoch, ops, writer, seq, conflicts, resolved, moves, lineage, writers } = entry
      const commit: Commit = { rev, writer, seq, conflicts, resolved, moves, lineage, writers }
      if (epoch !== lastEpoch) commit.epoch = epoch
      if (!verbatim?.has(entry)) commit.ops = ops
      lastEpoch = epoch
      return commit
    })
  }
}
