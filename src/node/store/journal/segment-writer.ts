import type { Stats } from 'node:fs'
import { basename, join } from 'node:path'
import { emptyReplica, type Replica } from '../../../shared/sync/replica.ts'
import type { Disk } from '../../io/disk.ts'
import {
  DATA_FORMAT,
  encodeLine,
  type FileMarks,
  type JournalRecord,
  listSegments,
  marksAfter,
  type Note,
  type Segment,
  segmentName,
} from './segment.ts'

/** A segment ends once its records outweigh this and its checkpoint, which bounds start-up time and disk use. */
const MIN_SEGMENT_BYTES = 128 * 1024

/** The writing end of the journal: its newest segment. */
export class SegmentWriter {
  marks: FileMarks = {}
  /** The size of the newest segment, and of its checkpoint. */
  size = 0
  checkpointSize = 0
  /** The newest segment as we last left it. */
  stats: Stats | undefined
  readonly #disk: Disk
  readonly #folder: string
  #path: string | undefined
  #inode: number | undefined
  /** Whether bytes may lie behind `size`, from a crash or a failed write. */
  #ragged = false
  #isAnchored = false
  #format = DATA_FORMAT
  #isSuperseded = false

  constructor(disk: Disk, folder: string, newest?: Segment) {
    this.#disk = disk
    this.#folder = folder
    if (!newest) return
    this.#format = newest.checkpoint?.format ?? DATA_FORMAT
    this.marks = marksAfter(newest.checkpoint ?? {}, newest.records)
    this.#continueIn(newest.path, newest.size, newest.checkpointSize)
  }

  /** Changes with every write. */
  get end(): string {
    return `${this.#path} ${this.size}`
  }

  get path(): string | undefined {
    return this.#path
  }

  get isEmpty(): boolean {
    return !this.#path
  }

  /** One of an older format ends at once: the release that wrote it would misread our records, and must refuse them. */
  get isFull(): boolean {
    if (this.#format < DATA_FORMAT) return true
    return this.size - this.checkpointSize > Math.max(MIN_SEGMENT_BYTES, this.checkpointSize)
  }

  /** Whether someone else has removed, replaced or written to the journal. */
  changedOutside(): boolean {
    if (!this.#path) return listSegments(this.#disk, this.#folder).length > 0
    const stats = this.#disk.stat(this.#path)
    return (
      !stats ||
      this.#isSuperseded ||
      stats.ino !== this.#inode ||
      (this.#ragged ? stats.size < this.size : stats.size !== this.size)
    )
  }

  /** Lets `changedOutside` know of a later segment that someone has added. Too slow to do for each edit. */
  lookForLaterSegment(): void {
    const newest = listSegments(this.#disk, this.#folder).at(-1)
    this.#isSuperseded = this.#path !== undefined && newest !== basename(this.#path)
  }

  /** Returns once the records are on disk. If it throws, they do not count. */
  append(records: JournalRecord[], lines = records.map(encodeLine)): void {
    if (!this.#path) this.startSegment(emptyReplica(), { time: '', device: '', summary: '' })
    const path = this.#path as string
    const bytes = Buffer.from(lines.join(''))
    this.#anchor()
    this.#unshare()
    this.trim()
    this.#ragged = true
    this.#disk.writeAt(path, this.size, bytes)
    this.#ragged = false
    this.size += bytes.length
    this.stats = this.#disk.stat(path)
    this.marks = marksAfter(this.marks, records)
  }

  /** Throws if the journal cannot be written. Also flushes what a killed server had not. */
  sync(): void {
    if (!this.#path) return
    this.#anchor()
    this.#disk.writeAt(this.#path, 0, Buffer.alloc(0))
  }

  /** Cuts off what a failed write left, so that a restart does not find edits that were refused. */
  trim(): void {
    if (!this.#ragged || !this.#path) return
    this.#unshare()
    this.#disk.truncate(this.#path, this.size)
    this.stats = this.#disk.stat(this.#path)
    this.#ragged = false
  }

  startSegment(replica: Replica, note: Note, marks = this.marks): void {
    const path = join(this.#folder, segmentName(replica.rev))
    const bytes = Buffer.from(encodeLine({ format: DATA_FORMAT, ...note, ...marks, replica }))
    try {
      this.#disk.replace(path, bytes, this.#path ? this.#disk.stat(this.#path) : undefined)
    } catch (error) {
      // If the file got into place it is the newest, and appending to the old one would go unread.
      if (path !== this.#path && this.#disk.stat(path)) this.#inode = undefined
      throw error
    }
    this.marks = marks
    this.#format = DATA_FORMAT
    this.#continueIn(path, bytes.length, bytes.length)
  }

  /** After `cp -al` the segment is another folder's too, which our edits must not reach. */
  #unshare(): void {
    const stats = this.#path && this.#disk.stat(this.#path)
    if (!this.#path || !stats || stats.nlink < 2) return
    this.#disk.replace(this.#path, this.#disk.read(this.#path).subarray(0, this.size), stats)
    this.#continueIn(this.#path, this.size, this.checkpointSize)
  }

  /** A failure or a kill may have left the way to the segment unflushed, and a power cut would lose it whole. */
  #anchor(): void {
    if (this.#isAnchored) return
    for (const way of ['.', '..', '../..']) this.#disk.sync(join(this.#folder, way))
    this.#isAnchored = true
  }

  #continueIn(path: string, size: number, checkpointSize: number): void {
    const stats = this.#disk.stat(path)
    this.#path = path
    this.stats = stats
    this.#inode = stats?.ino
    this.#ragged = stats?.size !== size
    this.size = size
    this.checkpointSize = checkpointSize
  }
}
