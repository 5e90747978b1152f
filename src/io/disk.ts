import * as nodeFs from 'node:fs'
import { dirname } from 'node:path'
import { codeOf } from '../sync/fault.ts'

export type FileSystem = Pick<
  typeof nodeFs,
  | 'closeSync'
  | 'fdatasyncSync'
  | 'fsyncSync'
  | 'ftruncateSync'
  | 'lchownSync'
  | 'mkdirSync'
  | 'openSync'
  | 'readdirSync'
  | 'readFileSync'
  | 'renameSync'
  | 'rmSync'
  | 'statSync'
  | 'writeSync'
>

/** Windows and some network file systems flush no folders; a folder above ours may be closed to us. */
const CANNOT_SYNC = ['EISDIR', 'EPERM', 'EINVAL', 'ENOTSUP', 'EACCES', 'EROFS']

/**
 * Durable, private files. Every call is synchronous on purpose: nothing can observe a write before it is
 * on disk, and the requests that arrive during one flush are all served by the next.
 */
export class Disk {
  readonly #fs: FileSystem

  constructor(fs: FileSystem = nodeFs) {
    this.#fs = fs
  }

  stat(path: string): nodeFs.Stats | undefined {
    return this.#fs.statSync(path, { throwIfNoEntry: false })
  }

  read(path: string): Buffer {
    return this.#fs.readFileSync(path)
  }

  /** The names in a folder, sorted; none if it does not exist. */
  list(folder: string): string[] {
    try {
      return this.#fs.readdirSync(folder).sort()
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return []
      throw error
    }
  }

  makeFolder(folder: string): void {
    if (this.stat(folder)) return
    this.makeFolder(dirname(folder))
    this.#fs.mkdirSync(folder, { recursive: true, mode: 0o700 })
    this.#giveToFolderOwner(folder)
    this.sync(dirname(folder))
  }

  /** Writes into an existing file at `position`. */
  writeAt(path: string, position: number, bytes: Buffer): void {
    this.#withFile(path, 'r+', (file) => this.#writeAll(file, position, bytes))
  }

  truncate(path: string, size: number): void {
    this.#withFile(path, 'r+', (file) => {
      this.#fs.ftruncateSync(file, size)
      this.#fs.fdatasyncSync(file)
    })
  }

  /** Creates a file. On failure no part of it is left to fill the disk. */
  create(path: string, bytes: Buffer): void {
    try {
      // Made afresh, so that nothing is written through a link that lay under this name.
      this.#fs.rmSync(path, { force: true })
      this.#withFile(path, 'wx', (file) => this.#writeAll(file, 0, bytes))
      this.#giveToFolderOwner(path)
    } catch (error) {
      this.discard(path)
      throw error
    }
  }

  /** After a crash the file is whole: the old one or the new one. */
  replace(path: string, bytes: Buffer): void {
    this.makeFolder(dirname(path))
    this.create(`${path}.tmp`, bytes)
    this.rename(`${path}.tmp`, path)
  }

  rename(from: string, to: string): void {
    this.#fs.renameSync(from, to)
    this.sync(dirname(to))
  }

  remove(path: string): void {
    this.#fs.rmSync(path)
  }

  /** Removes a scratch file if that is possible. */
  discard(path: string): void {
    try {
      this.remove(path)
    } catch {
      // The next write under this name replaces it.
    }
  }

  /** Flushes a folder's names, or a file that someone else wrote. */
  sync(path: string): void {
    try {
      this.#withFile(path, 'r', (file) => this.#fs.fsyncSync(file))
    } catch (error) {
      if (!CANNOT_SYNC.includes(codeOf(error) ?? '')) throw error
    }
  }

  /** A private file that root left behind would lock the folder's owner out. */
  #giveToFolderOwner(path: string): void {
    const folder = process.geteuid?.() === 0 ? this.stat(dirname(path)) : undefined
    if (folder?.uid) this.#fs.lchownSync(path, folder.uid, folder.gid)
  }

  #writeAll(file: number, position: number, bytes: Buffer): void {
    for (let done = 0; done < bytes.length; ) {
      done += this.#fs.writeSync(file, bytes, done, bytes.length - done, position + done)
    }
    this.#fs.fdatasyncSync(file)
  }

  #withFile(path: string, flags: string, use: (file: number) => void): void {
    const file = this.#fs.openSync(path, flags, 0o600)
    try {
      use(file)
    } finally {
      this.#fs.closeSync(file)
    }
  }
}
