import { randomBytes } from 'node:crypto'
import { open } from 'node:fs/promises'
import { join } from 'node:path'
import { Fault } from '../../../shared/fault.ts'
import { MAX_ATTACHED_BYTES } from '../../../shared/limits.ts'
import type { Disk } from '../../io/disk.ts'
import { roomAt } from '../../io/room.ts'
import { idOfStored, isScratch } from './names.ts'

export const FILES_FOLDER = 'files'
/** Left free for edits: this much, or a tenth of a small disk. */
const RESERVE_BYTES = 256 * 2 ** 20
/** A new `state.json` and a checkpoint are written beside the old ones, and the journal goes on. */
const RESERVE_STATES = 4

export const tooLargeAFile = (): Fault =>
  new Fault('too-large', `The file is larger than the limit of ${MAX_ATTACHED_BYTES / 2 ** 20} MiB.`, 413)

/** `data/files/`, where each file is `<id>.<extension>`. A file is there whole or not at all, and never changes. */
export class FileFolder {
  readonly #disk: Disk
  readonly #dataFolder: string
  readonly #folder: string
  readonly #arriving = new Set<string>()
  /** As last listed. The owner may add and remove files at any time. */
  #paths = new Map<string, string>()

  constructor(disk: Disk, dataFolder: string) {
    this.#disk = disk
    this.#dataFolder = dataFolder
    this.#folder = join(dataFolder, FILES_FOLDER)
  }

  /** The files' paths, by id. */
  list(): Map<string, string> {
    this.#paths = new Map()
    for (const name of this.#disk.list(this.#folder)) {
      const id = idOfStored(name)
      if (id) this.#paths.set(id, join(this.#folder, name))
    }
    return this.#paths
  }

  pathOf(id: string): string | undefined {
    const isThere = (path: string | undefined): boolean => Boolean(path && this.#disk.stat(path)?.isFile())
    return isThere(this.#paths.get(id)) || isThere(this.list().get(id)) ? this.#paths.get(id) : undefined
  }

  /** Throws if this many more bytes would leave too little of the disk for edits. */
  requireRoom(bytes: number): void {
    const room = roomAt(this.#dataFolder)
    if (!room) return
    const stateBytes = this.#disk.stat(join(this.#dataFolder, 'state.json'))?.size ?? 0
    const reserve = Math.max(Math.min(RESERVE_BYTES, room.total / 10), RESERVE_STATES * stateBytes)
    if (room.free - bytes < reserve)
      throw new Fault('no-room', "The server's disk is too full for this file. Free some space there.", 507)
  }

  /** Resolves with the size once the file is on disk. One that is sent again is left as it is. */
  async add(id: string, extension: string, content: AsyncIterable<Buffer>): Promise<number> {
    const scratch = join(this.#folder, `${id}.${randomBytes(4).toString('hex')}.tmp`)
    this.#arriving.add(scratch)
    try {
      this.#disk.makeFolder(this.#folder)
      this.#disk.create(scratch, Buffer.alloc(0))
      const size = await fill(scratch, content, (bytes) => this.requireRoom(bytes))
      const earlier = this.pathOf(id)
      if (!earlier) this.#disk.rename(scratch, join(this.#folder, `${id}.${extension}`))
      else if (this.#disk.stat(earlier)?.size === size) this.#disk.sync(this.#folder)
      else throw new Fault('exists', `Another file has the id ${id}, and a file never changes.`, 409)
      return size
    } finally {
      this.#disk.discard(scratch)
      this.#arriving.delete(scratch)
    }
  }

  /** Removes the uploads that a crash cut short. */
  discardScratch(): void {
    for (const name of this.#disk.list(this.#folder).filter(isScratch)) {
      const path = join(this.#folder, name)
      if (!this.#arriving.has(path)) this.#disk.discard(path)
    }
  }
}

/** Unlike the journal's writes these do not block, so that a large file holds no edit up. */
async function fill(
  path: string,
  content: AsyncIterable<Buffer>,
  requireRoom: (bytes: number) => void,
): Promise<number> {
  const file = await open(path, 'r+')
  try {
    let size = 0
    for await (const chunk of content) {
      size += chunk.length
      if (size > MAX_ATTACHED_BYTES) throw tooLargeAFile()
      // For each part, since other uploads may be arriving too.
      requireRoom(chunk.length)
      await file.writeFile(chunk)
    }
    await file.datasync()
    return size
  } finally {
    await file.close()
  }
}
