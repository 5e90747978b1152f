import { randomBytes } from 'node:crypto'
import { join } from 'node:path'
import { diff } from '../sync/diff.ts'
import { codeOf, Fault, messageOf } from '../sync/fault.ts'
import { equal, type Json, schemaOf } from '../sync/json.ts'
import { merge } from '../sync/merge.ts'
import { advance, covers, emptyReplica, type Point, type Replica } from '../sync/replica.ts'
import { Batch } from './batch.ts'
import { Disk } from './disk.ts'
import { History } from './history.ts'
import { Journal } from './journal.ts'
import { RecentCommits } from './recent-commits.ts'
import { salvage } from './repair.ts'
import { thinHistory } from './retention.ts'
import {
  describeDamage,
  encodeLine,
  isEntry,
  listSegments,
  type Note,
  readSegment,
  replay,
} from './segment.ts'
import { type Finding, StateFile } from './state-file.ts'

export interface StoreOptions {
  folder: string
  /** Hears of whatever the owner should know: damage, repairs, a disk that fails. */
  warn: (message: string) => void
  disk?: Disk
  now?: () => number
  newEpoch?: () => string
}

/** How often `tick` is meant to be called. */
export const TICK_MS = 200
/** `state.json` waits this many ticks for further edits. */
const WRITE_AFTER_TICKS = 3
/** An editor that truncates, or renames the old file away, gets this many ticks to finish saving. */
const SAVE_GRACE_TICKS = 10
const DISK_PROBLEMS: Record<string, string> = {
  ENOSPC: 'its disk is full',
  EDQUOT: 'its disk quota is used up',
  EFBIG: 'a file has reached its size limit',
  EROFS: 'its disk is read-only',
  EACCES: 'it may not write to its data folder',
  EPERM: 'it may not write to its data folder',
}

/** A tool's data folder. Whoever writes through it must hold the folder's lock. */
export class Store {
  readonly history: History
  recent = new RecentCommits(emptyReplica(), 0)
  /** Called when the head has changed. */
  onChange: () => void = () => {}
  readonly #options: Required<StoreOptions>
  readonly #historyFolder: string
  #journal!: Journal
  #stateFile!: StateFile
  #head = emptyReplica()
  #epoch = ''
  #note: Note = { time: '', device: '', summary: '' }
  #sizeBound = 0
  /** Why there is no state to serve. An empty one is never served in place of one that cannot be read. */
  #unavailable: Fault | undefined
  /** Our head from before the folder was changed under us, until it has been merged back. */
  #stranded: Replica | undefined
  /** The marks of a repair that is not on disk yet. */
  #unsavedRepair: Journal['marks'] | undefined
  #ticks = { behind: 0, broken: 0, replaced: 0 }
  #failure: { bytes: number; message: string } | undefined

  /** Reads the folder and writes nothing. */
  constructor({ disk = new Disk(), now = Date.now, newEpoch = randomEpoch, ...rest }: StoreOptions) {
    this.#options = { disk, now, newEpoch, ...rest }
    this.#historyFolder = join(rest.folder, 'history')
    this.history = new History(disk, this.#historyFolder, rest.warn)
    this.#load()
  }

  /** The latest revision. All of it is on disk. */
  get head(): Replica {
    if (this.#unavailable) throw this.#unavailable
    return this.#stranded ?? this.#head
  }

  get position(): Point {
    const { epoch, rev } = this.#stranded ?? this.#head
    return { epoch, rev }
  }

  /** Runs `work`, and returns once the revisions that it made are on disk. If it throws, none count. */
  transact<Result>(work: (batch: Batch) => Result): Result {
    try {
      if (this.#journal.changedOutside() || this.#stranded || this.#unavailable) this.#takeInChanges()
      if (this.#unavailable) throw this.#unavailable
      return this.#commit(work)
    } catch (error) {
      throw asStorageFault(error)
    }
  }

  /** Takes in hand edits and keeps `state.json` current. A failure is reported once and tried again. */
  tick(): void {
    try {
      // A folder that is being swapped by hand gets a moment to stand still.
      this.#ticks.replaced = this.#journal.changedOutside() ? this.#ticks.replaced + 1 : 0
      if (this.#ticks.replaced === 0 || this.#ticks.replaced > WRITE_AFTER_TICKS) this.#maintain(false)
    } catch (error) {
      const message = `Cannot keep ${this.#stateFile.path} current: ${messageOf(error)}`
      if (message !== this.#failure?.message) this.#options.warn(message)
      this.#failure = { bytes: this.#failure?.bytes ?? 0, message }
    }
  }

  /** Does at once all that `tick` would wait for: at the start, and before the end. */
  flush(): void {
    this.#maintain(true)
    if (this.#unavailable) throw this.#unavailable
  }

  /** Throws unless a write as large as the last failed one would succeed. */
  checkWritable(): void {
    const { disk } = this.#options
    const probe = join(this.#options.folder, 'probe.tmp')
    if (this.#unavailable) throw this.#unavailable
    try {
      if (this.#journal.path && !this.#journal.changedOutside())
        disk.writeAt(this.#journal.path, 0, Buffer.alloc(0))
      disk.makeFolder(this.#options.folder)
      disk.create(probe, Buffer.alloc(Math.max(1, this.#failure?.bytes ?? 0)))
      disk.remove(probe)
    } catch (error) {
      throw asStorageFault(error)
    }
  }

  #load(): void {
    const { disk, folder, newEpoch, warn } = this.#options
    const name = listSegments(disk, this.#historyFolder).at(-1)
    const segment = name === undefined ? undefined : readSegment(disk, this.#historyFolder, name)
    const epoch = newEpoch()
    const repaired = segment?.damage && salvage(disk, segment, epoch)
    const entries = segment?.records.filter(isEntry) ?? []
    this.#journal = new Journal(disk, this.#historyFolder, segment)
    this.#stateFile = new StateFile(disk, folder)
    this.#epoch = epoch
    this.#unsavedRepair = repaired?.marks
    this.#sizeBound = repaired ? Infinity : this.#journal.size
    this.#head =
      repaired?.replica ?? (segment?.checkpoint ? replay(segment.checkpoint, entries) : emptyReplica())
    this.recent = new RecentCommits(
      repaired?.replica ?? segment?.checkpoint?.replica ?? this.#head,
      this.#journal.checkpointSize,
    )
    if (segment && repaired) {
      warn(
        `${describeDamage(segment)} All that is intact is served, the file is kept, and devices bring back what they know.`,
      )
    } else
      for (const entry of entries)
        this.recent.add(entry, (this.#journal.size - this.#journal.checkpointSize) / entries.length)
    this.#note = entries.at(-1) ?? segment?.checkpoint ?? this.#note
  }

  #commit<Result>(work: (batch: Batch) => Result): Result {
    const time = new Date(this.#options.now()).toISOString()
    const batch = new Batch({
      head: this.#head,
      history: this.history,
      epoch: this.#epoch,
      time,
      sizeBound: this.#sizeBound,
    })
    const result = work(batch)
    const last = batch.entries.at(-1)
    if (!last) return result
    const lines = batch.entries.map(encodeLine)
    try {
      this.#saveRepair()
      this.#journal.append(batch.entries, lines)
    } catch (error) {
      this.#failure = { bytes: Buffer.byteLength(lines.join('')), message: this.#failure?.message ?? '' }
      throw error
    }
    this.#failure = undefined
    this.#sizeBound = batch.sizeBound
    this.#note = last
    advance(this.#head, batch.entries, batch.state)
    for (const [at, entry] of batch.entries.entries()) this.recent.add(entry, lines[at]?.length ?? 0)
    this.onChange()
    return result
  }

  #saveRepair(): void {
    if (!this.#unsavedRepair) return
    const time = new Date(this.#options.now()).toISOString()
    this.#note = { time, device: 'server', summary: 'Repaired the damaged journal' }
    this.#journal.startSegment(this.#head, this.#note, this.#unsavedRepair)
    this.#unsavedRepair = undefined
  }

  /** Brings the head up to date with whatever others did to the folder. */
  #takeInChanges(): Finding {
    if (this.#journal.changedOutside()) {
      const known = this.#stranded ?? this.#head
      this.#load()
      this.#stranded = known
      this.#options.warn(
        `${this.#options.folder} was changed from outside. Merging it with what the server knows.`,
      )
    }
    this.#saveRepair()
    const finding = this.#stateFile.inspect(this.#journal)
    const stranded = this.#stranded
    this.#unavailable = undefined
    if (this.#head.rev === 0 && !stranded?.rev) {
      if (finding.kind === 'edited')
        this.#unavailable = new Fault('storage', 'state.json is not taken in yet.', 500)
      if (finding.kind === 'damaged') {
        const message = `${finding.fault.message} There is no journal to fall back on: fix the file, or move it away.`
        this.#unavailable = new Fault('damaged', message, 500)
      }
    }
    if (finding.kind === 'edited') {
      this.#takeInHandEdit(finding.hash, finding.state)
      this.#unavailable = undefined
    }
    if (stranded) {
      // Across a migration only a page can merge, so then the devices do it.
      const ancestor = covers(this.#head, stranded)
        ? undefined
        : (this.history.commonAncestor(stranded) ?? {})
      if (
        ancestor !== undefined &&
        (this.#head.rev === 0 || schemaOf(this.#head.state) === schemaOf(stranded.state))
      ) {
        this.#commit((batch) =>
          batch.recover(stranded, ancestor, { device: 'server', action: 'Brought back newer data' }),
        )
      }
      this.#stranded = undefined
      this.onChange()
    }
    return finding
  }

  /** Commits the file's difference from the file last written, so edits made since then survive. */
  #takeInHandEdit(hash: string, state: Json): void {
    const { rev = 0, ops = [] } = this.#journal.marks.file ?? {}
    const written = rev === this.#head.rev ? this.#head.state : this.history.stateAt(rev)
    const operations = diff(merge(written === undefined ? {} : written, ops).state, state, { keyOrder: true })
    if (!operations.length) {
      this.#journal.append([{ file: { ...this.#journal.marks.file, hash, rev } }])
      return
    }
    this.#commit((batch) => {
      const action = batch.rev ? 'Edited state.json by hand' : 'Took over state.json'
      const entry = batch.apply(operations, { device: 'state.json', action })
      entry.file = equal(batch.state, state)
        ? { hash, rev: entry.rev }
        : { hash, rev, ops: [...ops, ...operations] }
    })
  }

  #maintain(atOnce: boolean): void {
    const { disk, now, warn } = this.#options
    this.#journal.changedOutside() || this.#journal.trim()
    const finding = this.#takeInChanges()
    const { rev, state } = this.#head
    const broken = finding.kind === 'damaged' || finding.kind === 'missing'
    const mark = finding.kind === 'ours' ? finding.mark : this.#journal.marks.file
    // A write that a crash or a failure cut short is settled before the next can replace its record.
    if (finding.kind === 'ours' && this.#journal.marks.writing) this.#journal.append([{ file: finding.mark }])
    this.#ticks.broken = broken ? this.#ticks.broken + 1 : 0
    this.#ticks.behind = broken || mark?.rev !== rev || mark.ops ? this.#ticks.behind + 1 : 0
    const everWritten = this.#journal.marks.file !== undefined
    const stillSaving =
      broken && (everWritten || finding.kind === 'damaged') && this.#ticks.broken <= SAVE_GRACE_TICKS
    const due = atOnce ? this.#ticks.behind > 0 : this.#ticks.behind >= WRITE_AFTER_TICKS && !stillSaving
    if (rev === 0) return
    if (due) {
      if (finding.kind === 'damaged') {
        const kept = this.#stateFile.setAside(new Date(now()).toISOString())
        if (!kept) return
        warn(`${finding.fault.message} The journal's state is served, and the file is kept as ${kept}.`)
      } else if (broken && everWritten)
        warn(`${this.#stateFile.path} is missing. Writing it again from the journal.`)
      this.#stateFile.write(this.#journal, state, rev)
      this.#ticks.behind = 0
    }
    if (this.#journal.isFull) {
      const { time, device, summary } = this.#note
      this.#journal.startSegment(this.#head, { time, device, summary })
      this.recent.stateSize = this.#journal.checkpointSize
      thinHistory(disk, this.#historyFolder, now())
    }
  }
}

function randomEpoch(): string {
  return randomBytes(5).toString('hex')
}

function asStorageFault(error: unknown): unknown {
  if (error instanceof Fault || !(error as NodeJS.ErrnoException | null)?.syscall) return error
  const problem = DISK_PROBLEMS[codeOf(error) ?? ''] ?? 'its disk failed'
  return new Fault('storage', `The server cannot save: ${problem}.`, 500, error)
}
