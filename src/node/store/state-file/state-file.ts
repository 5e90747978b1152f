import type { Stats } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { codeOf, Fault, type Warn } from '../../../shared/fault.ts'
import type { Json } from '../../../shared/json.ts'
import type { Point, Replica } from '../../../shared/sync/replica.ts'
import { type Disk, identityOf } from '../../io/disk.ts'
import { MAX_FILE_BYTES, parseJsonFile, tooLarge } from '../../io/json-text.ts'
import { type FileMark, isMarkOf, markHashOf } from '../journal/segment.ts'
import type { SegmentWriter } from '../journal/segment-writer.ts'
import { layOut } from './layout.ts'
import { Successor } from './successor.ts'

export interface Edited {
  kind: 'edited'
  hash: string
  state: Json
  identity: string | undefined
  modified: number
  /** Byte for byte what we would write for this state. */
  isLaidOutAsOurs: boolean
}

/** What is in `state.json`, as against what we last put there. */
export type Finding =
  | { kind: 'ours'; mark: FileMark }
  | Edited
  | { kind: 'damaged'; fault: Fault; isDisposable: boolean }
  | { kind: 'missing' }

/** The file is a mount point, or its folder is closed to us. The file itself may still be writable. */
const CANNOT_REPLACE = ['EBUSY', 'EXDEV', 'EACCES', 'EPERM', 'EROFS']
/** From this size, writing the file in one go would hold up edits. */
const LARGE_BYTES = 128 * 1024

/** The readable copy of the state, which its owner may edit, link or mount. */
export class StateFile {
  readonly path: string
  /** Which file it was when it was last read or written. */
  identity: string | undefined
  readonly #disk: Disk
  readonly #warn: Warn
  /** The file's identity and times when it was last read or written. */
  #stamp: string | undefined
  /** Kept once two looks in a row saw one stamp: a write just after ours may leave the times unchanged. */
  #settled: Finding | undefined
  /** The stamp of damage that is kept elsewhere already, or that a failed write of ours left. */
  #disposable: string | undefined
  #ownSize = 0
  /** The file that is being written slowly. Any change to this one ends it. */
  #next: { successor: Successor; temporary: string } | undefined

  constructor(disk: Disk, dataFolder: string, warn: Warn) {
    this.#disk = disk
    this.#warn = warn
    this.path = join(dataFolder, 'state.json')
  }

  get size(): number {
    return this.#disk.stat(this.path)?.size ?? 0
  }

  get isBeingWritten(): boolean {
    return this.#next !== undefined
  }

  inspect(writer: SegmentWriter): Finding {
    const earlier = this.#stamp
    this.#takeStamp()
    const unchanged = this.#stamp === earlier
    if (!unchanged) this.abandonWriting()
    if (unchanged && this.#settled) return this.#settled
    this.#settled = undefined
    const finding = this.#stamp === undefined ? { kind: 'missing' as const } : this.#read(writer)
    if (finding.kind !== 'ours') this.abandonWriting()
    if (unchanged && finding.kind !== 'edited') this.#settled = finding
    return finding
  }

  /** Writes the state, unless the file has changed since `inspect`: the owner's edit is taken in first. */
  write(writer: SegmentWriter, state: Json, rev: number): void {
    this.abandonWriting()
    const bytes = layOut(state)
    const { target, existing, temporary } = this.#places()
    const create = (): void => this.#disk.create(temporary, bytes, existing)
    let isReplaceable = true
    if (existing && target !== this.path) isReplaceable = succeeds(create)
    else create()
    this.#install(writer, { hash: markHashOf(bytes), rev }, bytes.length, () => bytes, isReplaceable)
  }

  /**
   * One step of writing a large file without holding up edits. Returns the revision that the file has become,
   * nothing while it is under way, or `false` if it must be written in one go, which also names what fails.
   */
  writeSlowly(writer: SegmentWriter, head: Replica): Point | undefined | false {
    const { existing, temporary } = this.#places()
    if (!existing || existing.size < LARGE_BYTES) return false
    this.#next ??= { successor: new Successor(this.#disk, temporary, existing, head), temporary }
    const { outcome, point } = this.#next.successor
    if (!outcome) return undefined
    if (outcome === 'failed' || !isSameContent(outcome.stats, this.#disk.lstat(temporary))) return false
    this.#next = undefined
    const { hash, stats } = outcome
    const mark = { hash, rev: point.rev }
    if (!this.#install(writer, mark, stats.size, () => this.#disk.read(temporary))) return undefined
    // Its time lies before the rename's, so any later write changes it, and the file need not be read back.
    const placed = this.#disk.stat(this.path)
    if (placed && isSameContent(stats, placed) && placed.ctimeMs > placed.mtimeMs)
      this.#settled = { kind: 'ours', mark }
    return point
  }

  abandonWriting(): void {
    if (!this.#next) return
    this.#next.successor.abandon()
    this.#disk.discard(this.#next.temporary)
    this.#next = undefined
  }

  /** Before the journal says what the file holds. Else a power cut could bring back the one before, as an edit. */
  sync(): void {
    this.#disk.sync(this.path)
    this.#disk.sync(dirname(this.#disk.targetOf(this.path)))
  }

  /** Keeps a damaged file under another name, and returns that. Does nothing if it changed since `inspect`. */
  setAside(time: string): string | undefined {
    if (this.#currentStamp() !== this.#stamp) return undefined
    const stem = join(dirname(this.path), `state.damaged-${time.replace(/\D/g, '').slice(0, 14)}`)
    let path = `${stem}.json`
    for (let copy = 2; this.#disk.stat(path); copy++) path = `${stem}-${copy}.json`
    // Copied, so that a link, a mount and the file's mode all stay.
    const stats = this.#disk.stat(this.path)
    if (stats?.isFile() && stats.size <= MAX_FILE_BYTES) this.#disk.replace(path, this.#disk.read(this.path))
    else {
      this.#disk.rename(this.#disk.targetOf(this.path), path)
      this.#takeStamp()
    }
    this.#disposable = this.#stamp
    this.#settled = undefined
    return path
  }

  #places(): { target: string; existing: Stats | undefined; temporary: string } {
    const target = this.#disk.targetOf(this.path)
    // Not `state.json.tmp`, which people's own scripts use.
    const temporary = join(dirname(target), `.${basename(target)}.synctool.tmp`)
    return { target, existing: this.#disk.stat(target), temporary }
  }

  /** Puts the temporary file in the file's place. Returns false if that has changed since `inspect`. */
  #install(
    writer: SegmentWriter,
    mark: FileMark,
    size: number,
    bytes: () => Buffer,
    isReplaceable = true,
  ): boolean {
    const { target, existing, temporary } = this.#places()
    try {
      // With this on record, whichever file a crash leaves is known to be ours and not a hand edit.
      const { writing } = writer.marks
      if (writing?.hash !== mark.hash || writing.rev !== mark.rev) writer.append([{ writing: mark }])
      this.#settled = undefined
      if (this.#currentStamp() !== this.#stamp) return false
      const rename = (): void => this.#disk.rename(temporary, target)
      if (!existing) rename()
      else if (isReplaceable && succeeds(rename)) {
        if (existing.nlink > 1)
          this.#warn(
            `${this.path} had a second hard link, which keeps the old content. A symbolic link stays current.`,
          )
      } else this.#writeInPlace(target, bytes())
    } finally {
      if (this.#disk.stat(temporary)) this.#disk.discard(temporary)
    }
    this.#takeStamp()
    this.#ownSize = size
    writer.append([{ file: mark }])
    return true
  }

  /** A crash in here leaves a file that does not parse, so the journal's state is served. */
  #writeInPlace(target: string, bytes: Buffer): void {
    if (this.#disk.stat(target)?.nlink === 0) {
      const message =
        'state.json is mounted from a file that has since been replaced. Mount it again, or mount its folder.'
      throw new Fault('storage', message, 500)
    }
    try {
      this.#disk.overwrite(target, bytes)
    } finally {
      this.#disposable = this.#currentStamp()
    }
  }

  #read({ marks }: SegmentWriter): Finding {
    try {
      const stats = this.#disk.stat(this.path)
      if (!stats) return { kind: 'missing' }
      if (!stats.isFile()) throw new Fault('damaged', `${this.path} is a folder or a device, not a file.`)
      if (stats.size > MAX_FILE_BYTES && stats.size !== this.#ownSize) throw tooLarge(this.path)
      const bytes = this.#disk.read(this.path)
      const hash = markHashOf(bytes)
      const mark = [marks.writing, marks.file].find((known) => isMarkOf(known, hash))
      if (mark) return { kind: 'ours', mark }
      const state = parseJsonFile(bytes, this.path)
      const isLaidOutAsOurs = layOut(state).equals(bytes)
      return {
        kind: 'edited',
        hash,
        state,
        identity: identityOf(stats),
        modified: stats.mtimeMs,
        isLaidOutAsOurs,
      }
    } catch (error) {
      if (error instanceof Fault)
        return { kind: 'damaged', fault: error, isDisposable: this.#stamp === this.#disposable }
      throw error
    }
  }

  #takeStamp(): void {
    const stats = this.#disk.stat(this.path)
    this.identity = identityOf(stats)
    this.#stamp = this.#currentStamp(stats)
  }

  #currentStamp(stats = this.#disk.stat(this.path)): string | undefined {
    return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`
  }
}

function isSameContent(written: Stats, now: Stats | undefined): boolean {
  return (
    identityOf(now) === identityOf(written) && now?.size === written.size && now.mtimeMs === written.mtimeMs
  )
}

function succeeds(replacing: () => void): boolean {
  try {
    replacing()
    return true
  } catch (error) {
    if (CANNOT_REPLACE.includes(codeOf(error) ?? '')) return false
    throw error
  }
}
