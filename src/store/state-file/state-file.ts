import { dirname, join } from 'node:path'
import type { Disk } from '../../io/disk.ts'
import { hashOf } from '../../io/hash.ts'
import { MAX_FILE_BYTES, parseJsonFile, tooLarge } from '../../io/json-text.ts'
import { Fault } from '../../sync/fault.ts'
import type { Json } from '../../sync/json.ts'
import type { FileMark } from '../journal/segment.ts'
import type { SegmentWriter } from '../journal/segment-writer.ts'

/** What is in `state.json`, as against what we last put there. */
export type Finding =
  | { kind: 'ours'; mark: FileMark }
  | { kind: 'edited'; hash: string; state: Json }
  | { kind: 'damaged'; fault: Fault }
  | { kind: 'missing' }

/** The readable copy of the state, which its owner may edit too. */
export class StateFile {
  readonly path: string
  readonly #disk: Disk
  /** The file's identity and times when it was last read or written. */
  #stamp: string | undefined
  /** Kept once two looks in a row saw one stamp: a write just after ours may leave the times unchanged. */
  #settled: Finding | undefined
  #ownSize = 0

  constructor(disk: Disk, dataFolder: string) {
    this.#disk = disk
    this.path = join(dataFolder, 'state.json')
  }

  inspect(writer: SegmentWriter): Finding {
    const stamp = this.#currentStamp()
    const unchanged = stamp === this.#stamp
    if (unchanged && this.#settled) return this.#settled
    const finding = stamp === undefined ? { kind: 'missing' as const } : this.#read(writer)
    this.#stamp = stamp
    this.#settled = unchanged && finding.kind !== 'edited' ? finding : undefined
    return finding
  }

  /** Writes the state, unless the file has changed since `inspect`: the owner's edit is taken in first. */
  write(writer: SegmentWriter, state: Json, rev: number): void {
    const bytes = Buffer.from(`${JSON.stringify(state, null, 2)}\n`)
    const mark = { hash: hashOf(bytes), rev }
    const temporary = `${this.path}.tmp`
    this.#disk.create(temporary, bytes)
    // With this on record, whichever file a crash leaves is known to be ours and not a hand edit.
    writer.append([{ writing: mark }])
    this.#settled = undefined
    if (this.#currentStamp() !== this.#stamp) {
      this.#disk.discard(temporary)
      return
    }
    this.#disk.rename(temporary, this.path)
    this.#stamp = this.#currentStamp()
    this.#ownSize = bytes.length
    writer.append([{ file: mark }])
  }

  /** Before the journal says what the file holds. Else a power cut could bring back the one before, as an edit. */
  sync(): void {
    this.#disk.sync(this.path)
    this.#disk.sync(dirname(this.path))
  }

  /** Moves a damaged file out of the way, and returns its new path. Does nothing if it changed since `inspect`. */
  setAside(time: string): string | undefined {
    if (this.#currentStamp() !== this.#stamp) return undefined
    const stem = join(dirname(this.path), `state.damaged-${time.replace(/\D/g, '').slice(0, 14)}`)
    let path = `${stem}.json`
    for (let copy = 2; this.#disk.stat(path); copy++) path = `${stem}-${copy}.json`
    this.#disk.rename(this.path, path)
    this.#stamp = undefined
    this.#settled = undefined
    return path
  }

  #read({ marks }: SegmentWriter): Finding {
    try {
      const size = this.#disk.stat(this.path)?.size ?? 0
      if (size > MAX_FILE_BYTES && size !== this.#ownSize) throw tooLarge(this.path)
      const bytes = this.#disk.read(this.path)
      const hash = hashOf(bytes)
      const mark = [marks.writing, marks.file].find((known) => known?.hash === hash)
      return mark ? { kind: 'ours', mark } : { kind: 'edited', hash, state: parseJsonFile(bytes, this.path) }
    } catch (error) {
      if (error instanceof Fault) return { kind: 'damaged', fault: error }
      throw error
    }
  }

  #currentStamp(): string | undefined {
    const stats = this.#disk.stat(this.path)
    return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`
  }
}
