import type { Stats } from 'node:fs'
import { join } from 'node:path'
import { isSystemError } from '../../../shared/fault.ts'
import type { Point } from '../../../shared/sync/replica.ts'
import { type Disk, identityOf } from '../../io/disk.ts'
import { hashOf } from '../../io/hash.ts'
import { isMarkOf, listSegments } from '../journal/segment.ts'
import type { SegmentWriter } from '../journal/segment-writer.ts'

export const SEAL_NAME = 'seal.json'

/** Some of the journal's files. Every copy changes `inodes`, but so does a new owner, mode or hard link. */
interface Stamp {
  content: string
  inodes: string
}

interface Stamps {
  older: Stamp
  newest: Stamp
}

/** `state.json` when it was last current. */
interface SealedFile extends Point {
  hash: string
  identity?: string
}

interface Imprint extends Stamps {
  folder?: string
  file: SealedFile
}

/** Whether we have worked in this very folder before, and not only in one that it is a copy of. */
export function isKnownFolder(disk: Disk, dataFolder: string): boolean {
  const folder = readImprint(disk, dataFolder)?.folder
  return folder !== undefined && folder === identityOf(disk.stat(dataFolder))
}

/**
 * How we left the journal's files, in terms that no copy keeps. It tells a `state.json` that was changed by
 * itself from one that came with a journal. It is only a hint, so it is never flushed.
 */
export class Seal {
  readonly #disk: Disk
  readonly #folder: string
  readonly #writer: SegmentWriter
  #imprint: Imprint | undefined
  /** How the files were when the folder was read, until the seal is first renewed. */
  #found: Stamps | undefined
  #olderSeen: string
  #journalEnd: string

  constructor(disk: Disk, dataFolder: string, writer: SegmentWriter) {
    this.#disk = disk
    this.#folder = dataFolder
    this.#writer = writer
    this.#imprint = readImprint(disk, dataFolder)
    this.#found = this.#stamps()
    this.#olderSeen = this.#found.older.content
    this.#journalEnd = writer.end
  }

  get file(): SealedFile | undefined {
    return this.#imprint?.file
  }

  get isOutdated(): boolean {
    return this.#found !== undefined || this.#journalEnd !== this.#writer.end
  }

  /** Which revision a file is, if the seal that lies beside it now was copied along with it. */
  pointOf(hash: string): Point | undefined {
    const file = readImprint(this.#disk, this.#folder)?.file
    return file && isMarkOf(file, hash) ? { epoch: file.epoch, rev: file.rev } : undefined
  }

  /** Whether others have put journal files here, given the time of a `state.json` that they have put here. */
  isBroken(modified: number): boolean {
    const segments = this.#segments()
    // A copy that keeps times may leave no other trace.
    const by = modified <= (segments.at(-1)?.mtimeMs ?? 0) ? 'inodes' : 'content'
    const { older, newest } = this.#found ?? this.#stamps(segments)
    const weAppended = !this.#found && this.isOutdated
    const left = weAppended ? this.#stamps([this.#writer.stats]) : this.#imprint
    return older[by] !== this.#imprint?.older[by] || newest[by] !== left?.newest[by]
  }

  /** True once for each change. */
  takeChangeOfOlderSegments(): boolean {
    const seen = this.#olderSeen
    this.#olderSeen = this.#stamps().older.content
    return seen !== this.#olderSeen
  }

  renew(file: SealedFile): void {
    const imprint = { folder: identityOf(this.#disk.stat(this.#folder)), ...this.#stamps(), file }
    const text = JSON.stringify(imprint)
    const isSame = text === JSON.stringify(this.#imprint)
    this.#imprint = imprint
    this.#found = undefined
    this.#olderSeen = imprint.older.content
    this.#journalEnd = this.#writer.end
    try {
      if (!isSame) this.#disk.jot(join(this.#folder, SEAL_NAME), Buffer.from(text))
    } catch (error) {
      if (!isSystemError(error)) throw error
    }
  }

  #segments(): (Stats | undefined)[] {
    const history = join(this.#folder, 'history')
    return listSegments(this.#disk, history).map((name) => this.#disk.stat(join(history, name)))
  }

  #stamps(segments = this.#segments()): Stamps {
    const shortHash = (lines: unknown[]): string => hashOf(lines.join()).slice(0, 16)
    const stampOf = (some: typeof segments): Stamp => ({
      content: shortHash(some.map((stats) => [identityOf(stats), stats?.size, stats?.mtimeMs])),
      inodes: shortHash(some.map((stats) => [identityOf(stats), stats?.ctimeMs])),
    })
    return { older: stampOf(segments.slice(0, -1)), newest: stampOf(segments.slice(-1)) }
  }
}

function readImprint(disk: Disk, dataFolder: string): Imprint | undefined {
  try {
    const imprint: Imprint = JSON.parse(disk.read(join(dataFolder, SEAL_NAME)).toString())
    const { older, newest, file } = imprint
    const isWhole = older && newest && typeof file.hash === 'string' && typeof file.epoch === 'string'
    return isWhole && Number.isSafeInteger(file.rev) ? imprint : undefined
  } catch {
    return undefined
  }
}
