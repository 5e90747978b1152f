import { advanceTo, emptyReplica, type Replica } from '../../../shared/sync/replica.ts'
import type { Disk } from '../../io/disk.ts'
import { salvage } from '../recovery/salvage.ts'
import { Batch } from '../revisions/batch.ts'
import { RecentCommits } from '../revisions/recent-commits.ts'
import { UNKNOWN_SIZE } from '../revisions/size-limit.ts'
import { History } from './history.ts'
import { movesInHistory } from './older-moves.ts'
import { thinHistory } from './retention.ts'
import {
  describeDamage,
  encodeLine,
  type FileMarks,
  isEntry,
  listSegments,
  type Note,
  readSegment,
  replay,
} from './segment.ts'
import { SegmentWriter } from './segment-writer.ts'

export interface Surroundings {
  disk: Disk
  now(): number
  newEpoch(): string
  /** Hears of whatever the owner should know: damage, repairs, a disk that fails. */
  warn(message: string): void
}

/** The journal and the head that it adds up to, from one reading of the folder. Each reading is a new epoch. */
export class Journal {
  readonly head: Replica
  readonly writer: SegmentWriter
  readonly history: History
  readonly recent: RecentCommits
  /** The size of the last commit, if it failed. */
  failedBytes = 0
  readonly #surroundings: Surroundings
  readonly #folder: string
  readonly #onCommit: () => void
  readonly #newEpoch: () => string
  #epoch: string
  #note: Note
  #sizeBound = UNKNOWN_SIZE
  /** The marks of a repair that is not on disk yet. */
  #unsavedRepair: FileMarks | undefined

  /** Writes nothing. */
  constructor(folder: string, place: string, surroundings: Surroundings, onCommit: () => void) {
    const { disk, newEpoch, warn } = surroundings
    this.#surroundings = surroundings
    this.#folder = folder
    this.#newEpoch = () => `${newEpoch()}-${place}`
    this.#epoch = this.#newEpoch()
    this.#onCommit = onCommit
    this.history = new History(disk, folder, place, warn)

    const name = listSegments(disk, folder).at(-1)
    const segment = name === undefined ? undefined : readSegment(disk, folder, name)
    const entries = segment?.records.filter(isEntry) ?? []
    this.writer = new SegmentWriter(disk, folder, segment)
    const { size, checkpointSize } = this.writer
    this.#note = entries.at(-1) ?? segment?.checkpoint ?? { time: '', device: '', summary: '' }
    if (segment?.damage) {
      const { replica, marks } = salvage(disk, segment, this.#epoch)
      this.head = replica
      this.recent = new RecentCommits(replica, checkpointSize)
      this.#unsavedRepair = marks
      warn(
        `${describeDamage(segment)} The file is kept, all that is intact is served, and devices bring back the rest.`,
      )
      return
    }
    this.head = segment?.checkpoint ? replay(segment.checkpoint, entries) : emptyReplica()
    if (segment?.checkpoint && segment.checkpoint.format < 3) this.head.moves = movesInHistory(this.history)
    this.recent = new RecentCommits(segment?.checkpoint?.replica ?? this.head, checkpointSize)
    for (const entry of entries) this.recent.add(entry, Math.ceil((size - checkpointSize) / entries.length))
  }

  get time(): string {
    return new Date(this.#surroundings.now()).toISOString()
  }

  /** Runs `work`, and returns once the revisions that it made are on disk. If it throws, none count. */
  commit<Result>(work: (batch: Batch) => Result): Result {
    // A repaired head must not be told to any device before it is on disk.
    this.saveRepair()
    const { head, history, recent, time } = this
    const batch = new Batch({ head, history, recent, time, epoch: this.#epoch, sizeBound: this.#sizeBound })
    const result = work(batch)
    const last = batch.entries.at(-1)
    if (!last) return result

    const lines = batch.entries.map(encodeLine)
    try {
      this.writer.append(batch.entries, lines)
    } catch (error) {
      this.failedBytes = Buffer.byteLength(lines.join(''))
      // A backup may catch these lines before they are cut off, so no other revision may get their names.
      this.#epoch = this.#newEpoch()
      throw error
    }
    this.failedBytes = 0
    this.#sizeBound = batch.size.bound
    this.#note = last
    advanceTo(head, batch.entries, batch.state)
    for (const [at, entry] of batch.entries.entries()) this.recent.add(entry, lines[at]?.length ?? 0)
    this.#onCommit()
    return result
  }

  saveRepair(): void {
    if (!this.#unsavedRepair) return
    this.#note = { time: this.time, device: 'server', summary: 'Repaired the damaged journal' }
    this.writer.startSegment(this.head, this.#note, this.#unsavedRepair)
    this.#unsavedRepair = undefined
  }

  checkpointIfDue(): void {
    if (!this.writer.isFull) return
    const { time, device, summary } = this.#note
    this.writer.startSegment(this.head, { time, device, summary })
    this.recent.stateSize = this.writer.checkpointSize
    thinHistory(this.#surroundings.disk, this.#folder, this.#surroundings.now())
  }
}
