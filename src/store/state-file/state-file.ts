import { basename, dirname, join } from 'node:path'
import { type Disk, identityOf } from '../../io/disk.ts'
import { MAX_FILE_BYTES, parseJsonFile, tooLarge } from '../../io/json-text.ts'
import { codeOf, Fault } from '../../sync/fault.ts'
import type { Json } from '../../sync/json.ts'
import { type FileMark, isMarkOf, markHashOf } from '../journal/segment.ts'
import type { SegmentWriter } from '../journal/segment-writer.ts'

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

export const layOut = (state: Json): Buffer => Buffer.from(`${JSON.stringify(state, null, 2)}\n`)

/** The readable copy of the state, which its owner may edit, link or mount. */
export class StateFile {
  readonly path: string
  /** Which file it was when it was last read or written. */
  identity: string | undefined
  readonly #disk: Disk
  readonly #warn: (message: string) => void
  /** The file's identity and times when it was last read or written. */
  #stamp: string | undefined
  /** Kept once two looks in a row saw one stamp: a write just after ours may leave the times unchanged. */
  #settled: Finding | undefined
  /** The stamp of damage that is kept elsewhere already, or that a failed write of ours left. */
  #disposable: string | undefined
  #ownSize = 0

  constructor(disk: Disk, dataFolder: string, warn: (message: string) => void) {
    this.#disk = disk
    this.#warn = warn
    this.path = join(dataFolder, 'state.json')
  }

  inspect(writer: SegmentWriter): Finding {
    const earlier = this.#stamp
    this.#takeStamp()
    const unchanged = this.#stamp === earlier
    if (unchanged && this.#settled) return this.#settled
    this.#settled = undefined
    const finding = this.#stamp === undefined ? { kind: 'missing' as const } : this.#read(writer)
    if (unchanged && finding.kind !== 'edited') this.#settled = finding
    return finding
  }

  /** Writes the state, unless the file has changed since `inspect`: the owner's edit is taken in first. */
  write(writer: SegmentWriter, state: Json, rev: number): void {
    const bytes = layOut(state)
    const mark = { hash: markHashOf(bytes), rev }
    const target = this.#disk.targetOf(this.path)
    const existing = this.#disk.stat(target)
    // Not `state.json.tmp`, which people's own scripts use.
    const temporary = join(dirname(target), `.${basename(target)}.synctool.tmp`)
    const create = (): void => this.#disk.create(temporary, bytes, existing)
    let isReplaceable = true
    if (existing && target !== this.path) isReplaceable = succeeds(create)
    else create()
    try {
      // With this on record, whichever file a crash leaves is known to be ours and not a hand edit.
      const { writing } = writer.marks
      if (writing?.hash !== mark.hash || writing.rev !== rev) writer.append([{ writing: mark }])
      this.#settled = undefined
      if (this.#currentStamp() !== this.#stamp) return
      const rename = (): void => this.#disk.rename(temporary, target)
      if (!existing) rename()
      else if (isReplaceable && succeeds(rename)) {
        if (existing.nlink > 1)
          this.#warn(
            `${this.path} had a second hard link, which keeps the old content. A symbolic link stays current.`,
          )
      } else this.#writeInPlace(target, bytes)
    } finally {
      if (this.#disk.stat(temporary)) this.#disk.discard(temporary)
    }
    this.#takeStamp()
    this.#ownSize = bytes.length
    writer.append([{ file: mark }])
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

function succeeds(replacing: () => void): boolean {
  try {
    replacing()
    return true
  } catch (error) {
    if (CANNOT_REPLACE.includes(codeOf(error) ?? '')) return false
    throw error
  }
}
