import { randomBytes } from 'node:crypto'
import { join } from 'node:path'
import { codeOf, Fault, isSystemError, messageOf } from '../../shared/fault.ts'
import type { Point, Replica } from '../../shared/sync/replica.ts'
import { Disk } from '../io/disk.ts'
import { looksWritable } from '../io/room.ts'
import type { History } from './journal/history.ts'
import { Journal, type Surroundings } from './journal/journal.ts'
import { type FileMark, listSegments } from './journal/segment.ts'
import { Location } from './location.ts'
import { mergeBack } from './recovery/bring-back.ts'
import { ConflictCopies } from './recovery/conflict-copies.ts'
import { CopyWatch } from './recovery/copy-watch.ts'
import type { Batch } from './revisions/batch.ts'
import type { RecentCommits } from './revisions/recent-commits.ts'
import { Reconciler } from './state-file/reconciler.ts'
import type { Finding } from './state-file/state-file.ts'

export type StoreOptions = { folder: string } & Pick<Surroundings, 'warn'> & Partial<Surroundings>

/** How often `tick` is meant to be called. */
export const TICK_MS = 200
/** A folder that is being swapped by hand gets this many ticks to stand still. */
const SWAP_GRACE_TICKS = 3
/** What is rare and takes a look at many files is looked for once in this many ticks. */
const SURVEY_TICKS = 10
const DISK_PROBLEMS: Record<string, string> = {
  ENOSPC: 'its disk is full',
  EDQUOT: 'its disk quota is used up',
  EFBIG: 'a file has reached its size limit',
  EROFS: 'its disk is read-only',
  EACCES: 'it may not write to its data folder',
  EPERM: 'it may not write to its data folder',
}

/** A tool's data folder, whatever others do to it. Whoever writes through it must hold the folder's lock. */
export class Store {
  /** Called when the head has changed. */
  onChange: () => void = () => {}
  readonly #folder: string
  readonly #surroundings: Surroundings
  readonly #location: Location
  readonly #copies = new CopyWatch()
  readonly #conflictCopies: ConflictCopies
  #journal: Journal
  #reconciler: Reconciler
  /** Why there is no state to serve. An empty one is never served in place of one that cannot be read. */
  #unavailable: Fault | undefined
  /** Our head from before the folder was changed under us, until it has been merged back. */
  #stranded: Replica | undefined
  /** What `state.json` held then. */
  #formerFile: FileMark | undefined
  #ticks = 0
  #ticksSwapped = 0
  #lastWarning = ''

  /** Reads the folder and writes nothing. */
  constructor({ folder, ...surroundings }: StoreOptions) {
    this.#folder = folder
    this.#surroundings = {
      disk: new Disk(),
      now: Date.now,
      newEpoch: () => randomBytes(4).toString('hex'),
      ...surroundings,
    }
    this.#location = new Location(this.#surroundings.disk, folder)
    this.#conflictCopies = new ConflictCopies(folder, this.#surroundings)
    ;[this.#journal, this.#reconciler] = this.#read()
  }

  /** The latest revision. All of it is on disk. */
  get head(): Replica {
    if (this.#unavailable) throw this.#unavailable
    return this.#stranded ?? this.#journal.head
  }

  get position(): Point {
    const { epoch, rev } = this.#stranded ?? this.#journal.head
    return { epoch, rev }
  }

  get history(): History {
    return this.#journal.history
  }

  get recent(): RecentCommits {
    return this.#journal.recent
  }

  /** Runs `work`, and returns once the revisions that it made are on disk. If it throws, none count. */
  transact<Result>(work: (batch: Batch) => Result): Result {
    try {
      const { writer } = this.#journal
      if (this.#stranded || this.#unavailable || writer.isEmpty || writer.changedOutside())
        this.#takeInChanges()
      if (this.#unavailable) throw this.#unavailable
      return this.#journal.commit(work)
    } catch (error) {
      throw asStorageFault(error)
    }
  }

  /** Takes in hand edits and keeps `state.json` current. A failure is reported once, and tried again. */
  tick(): void {
    try {
      this.#ticks++
      this.#copies.tick()
      this.#journal.writer.lookForLaterSegment()
      this.#ticksSwapped = this.#journal.writer.changedOutside() ? this.#ticksSwapped + 1 : 0
      if (this.#ticksSwapped === 0 || this.#ticksSwapped > SWAP_GRACE_TICKS) this.#maintain(false)
      this.#lastWarning = ''
    } catch (error) {
      const warning = `Cannot keep ${join(this.#folder, 'state.json')} current: ${messageOf(error)}`
      if (warning !== this.#lastWarning) this.#surroundings.warn(warning)
      this.#lastWarning = warning
    }
  }

  /** Does at once all that `tick` would wait for: at the start, and before the end. */
  flush(): void {
    this.#journal.writer.lookForLaterSegment()
    this.#maintain(true)
  }

  /** Like `checkWritable`, but tries a write only where there is doubt, so that an idle disk may rest. */
  checkHealth(): void {
    const { writer, failedBytes } = this.#journal
    const hasFailed = failedBytes > 0 || this.#unavailable || this.#reconciler.failure
    const paths = writer.path ? [this.#folder, writer.path] : [this.#folder]
    if (hasFailed || !paths.every(looksWritable) || writer.changedOutside()) this.checkWritable()
    else if (writer.isEmpty) this.#requireFolder()
  }

  /** Throws unless a write as large as the last failed one would succeed. */
  checkWritable(): void {
    const { disk } = this.#surroundings
    const { writer, failedBytes } = this.#journal
    const probe = join(this.#folder, 'probe.tmp')
    try {
      if (this.#unavailable) throw this.#unavailable
      if (writer.isEmpty || writer.changedOutside()) this.#requireFolder()
      else writer.sync()
      disk.makeFolder(this.#folder)
      this.#location.noteIfNew()
      disk.create(probe, Buffer.alloc(Math.max(1, failedBytes)))
      disk.remove(probe)
      this.#journal.failedBytes = 0
      if (this.#reconciler.failure) throw this.#reconciler.failure
    } catch (error) {
      throw asStorageFault(error)
    }
  }

  #read(): [Journal, Reconciler] {
    const history = join(this.#folder, 'history')
    const journal = new Journal(history, this.#location.place, this.#surroundings, () => this.onChange())
    return [journal, new Reconciler(journal, this.#folder, this.#copies, this.#surroundings)]
  }

  #maintain(atOnce: boolean): void {
    const finding = this.#takeInChanges()
    if (this.#unavailable) throw this.#unavailable
    this.#location.noteIfNew()
    this.#journal.writer.trim()
    if (atOnce || this.#ticks % SURVEY_TICKS === 0) {
      if (this.#copies.putBack) this.#reconciler.watchOlderSegments()
      this.#conflictCopies.takeIn(this.#journal)
    }
    this.#reconciler.writeIfDue(finding, atOnce)
    this.#reconciler.checkpointIfDue()
    this.#reconciler.renewSeal()
  }

  /** Brings the head up to date with whatever others did to the folder. */
  #takeInChanges(): Finding {
    if (this.#journal.writer.changedOutside()) this.#readAgain()
    else if (this.#journal.writer.isEmpty) {
      this.#requireFolder()
      this.#location.note()
    }
    this.#journal.saveRepair()
    const finding = this.#reconciler.inspect()
    const hasFallback = this.#journal.head.rev > 0 || Boolean(this.#stranded?.rev)
    this.#unavailable = hasFallback ? undefined : faultWithoutJournal(finding)
    if (finding.kind === 'edited') {
      this.#reconciler.takeIn(finding)
      this.#unavailable = undefined
    }
    if (this.#stranded) {
      mergeBack(this.#journal, this.#stranded)
      this.#stranded = undefined
      this.#reconciler.noteArrival(finding, this.#formerFile)
      this.onChange()
    }
    return finding
  }

  #readAgain(): void {
    this.#requireFolder()
    const known = this.#stranded ?? this.#journal.head
    const [journal, reconciler] = this.#read()
    // Another tool that has been given this one's name must not get its data.
    const isRelated = Object.keys(known.lineage).some((epoch) => Object.hasOwn(journal.head.lineage, epoch))
    if (known.rev > 0 && !isRelated) this.#location.requireSameParent()
    this.#location.note()
    this.#reconciler.retire()
    if (!this.#stranded) this.#formerFile = this.#journal.writer.marks.file
    ;[this.#journal, this.#reconciler, this.#stranded] = [journal, reconciler, known]
    this.#surroundings.warn(`${this.#folder} was changed from outside. Merging it with what the server knew.`)
  }

  /** Throws where a write would make a folder anew that has only gone elsewhere. */
  #requireFolder(): void {
    const hasJournal = listSegments(this.#surroundings.disk, join(this.#folder, 'history')).length > 0
    if (!hasJournal) this.#location.requireWritableAnew()
  }
}

function faultWithoutJournal(finding: Finding): Fault | undefined {
  if (finding.kind === 'edited')
    return new Fault('storage', 'The server cannot save, so state.json is not taken in yet.', 500)
  if (finding.kind !== 'damaged') return undefined
  const message = `${finding.fault.message} There is no journal to fall back on: mend the file, or move it away.`
  return new Fault('damaged', message, 500)
}

export function asStorageFault(error: unknown): unknown {
  if (!isSystemError(error)) return error
  const problem = DISK_PROBLEMS[codeOf(error) ?? ''] ?? 'its disk failed'
  return new Fault('storage', `The server cannot save: ${problem}.`, 500, error)
}
