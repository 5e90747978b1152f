import * as nodeFs from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { promisify } from 'node:util'
import { codeOf, isSystemError } from '../../shared/fault.ts'
import { renamePatiently } from './rename.ts'

export type FileSystem = Pick<
  typeof nodeFs,
  | 'closeSync'
  | 'fchmodSync'
  | 'fchownSync'
  | 'lstatSync'
  | 'readlinkSync'
  | 'realpathSync'
  | 'fdatasync'
  | 'fdatasyncSync'
  | 'fstatSync'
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

/** Windows and some network file systems flush no folders; what is not ours may be closed to us, or in use. */
const CANNOT_SYNC = ['EBUSY', 'EISDIR', 'EPERM', 'EINVAL', 'ENOTSUP', 'EACCES', 'EROFS']
const MAX_LINKS = 40
const PERMISSIONS = 0o777

/** Tells a file from one that has taken its name, and perhaps its inode. */
export const identityOf = (stats: nodeFs.Stats | undefined): string | undefined =>
  stats && `${stats.ino}-${stats.birthtimeMs}`

/**
 * Durable, private files. The calls are synchronous on purpose: nothing can observe a write before it is
 * on disk, and the requests that arrive during one flush are all served by the next.
 */
export class Disk {
  readonly #fs: FileSystem

  constructor(fs: FileSystem = nodeFs) {
    this.#fs = fs
  }

  stat(path: string): nodeFs.Stats | undefined {
    return withExactInode((bigint) => this.#fs.statSync(path, { bigint, throwIfNoEntry: false }))
  }

  lstat(path: string): nodeFs.Stats | undefined {
    return withExactInode((bigint) => this.#fs.lstatSync(path, { bigint, throwIfNoEntry: false }))
  }

  /** The path with its links resolved, as far as it exists. */
  realPath(path: string): string {
    return this.stat(path) ? this.#fs.realpathSync(path) : join(this.realPath(dirname(path)), basename(path))
  }

  /** Where a symbolic link leads, whether or not anything is there. Any other path is its own target. */
  targetOf(path: string): string {
    let target = path
    for (let links = 0; links < MAX_LINKS && this.lstat(target)?.isSymbolicLink(); links++)
      target = resolve(this.realPath(dirname(target)), this.#fs.readlinkSync(target))
    return target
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

  /** For a file that cannot be replaced. It is emptied first, so that a crash leaves no mix of old and new. */
  overwrite(path: string, bytes: Buffer): void {
    this.truncate(path, 0)
    this.writeAt(path, 0, bytes)
  }

  /** Creates a file: private, or with the mode and owner of `like`. On failure no part of it is left to fill the disk. */
  create(path: string, bytes: Buffer, like?: nodeFs.Stats): void {
    this.#createWith(path, like, (file) => this.#writeAll(file, 0, bytes))
  }

  /**
   * Like `create`, for a scratch file that nothing waits for: other work goes on between the slices and during the
   * flush. Its name may be another file's by the end, so a failure leaves it to the caller.
   */
  async createSlowly(path: string, slices: AsyncIterable<Buffer>, like: nodeFs.Stats): Promise<nodeFs.Stats> {
    this.#createWith(path, like, () => {})
    const file = this.#fs.openSync(path, nodeFs.constants.O_WRONLY | nodeFs.constants.O_NOFOLLOW)
    try {
      let size = 0
      for await (const bytes of slices) {
        this.#writeUnflushed(file, size, bytes)
        size += bytes.length
      }
      await promisify(this.#fs.fdatasync)(file)
      return withExactInode((bigint) => this.#fs.fstatSync(file, { bigint })) as nodeFs.Stats
    } finally {
      this.#fs.closeSync(file)
    }
  }

  /** After a crash the file is whole: the old one or the new one. */
  replace(path: string, bytes: Buffer, like?: nodeFs.Stats): void {
    this.makeFolder(dirname(path))
    this.create(`${path}.tmp`, bytes, like)
    this.rename(`${path}.tmp`, path)
  }

  /** Replaces a small file that may be lost or cut short, without waiting for the disk. */
  jot(path: string, bytes: Buffer): void {
    this.#createWith(`${path}.tmp`, this.stat(path), (file) =>
      this.#fs.writeSync(file, bytes, 0, bytes.length, 0),
    )
    this.#rename(`${path}.tmp`, path)
  }

  rename(from: string, to: string): void {
    this.#rename(from, to)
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
    // Windows flushes only through a handle that may write.
    const flags = process.platform === 'win32' && this.stat(path)?.isFile() ? 'r+' : 'r'
    try {
      this.#withFile(path, flags, (file) => this.#fs.fsyncSync(file))
    } catch (error) {
      if (!CANNOT_SYNC.includes(codeOf(error) ?? '')) throw error
    }
  }

  #rename(from: string, to: string): void {
    renamePatiently(from, to, (...paths) => this.#fs.renameSync(...paths))
  }

  #createWith(path: string, like: nodeFs.Stats | undefined, fill: (file: number) => void): void {
    try {
      // Made afresh, so that nothing is written through a link that lay under this name.
      this.#fs.rmSync(path, { force: true })
      this.#withFile(path, 'wx', (file) => {
        fill(file)
        if (like) this.#makeLike(file, like)
      })
      if (!like?.uid) this.#giveToFolderOwner(path)
    } catch (error) {
      this.discard(path)
      throw error
    }
  }

  #makeLike(file: number, { mode, uid, gid }: nodeFs.Stats): void {
    const hasGroup =
      isPermitted(() => this.#fs.fchownSync(file, uid, gid)) ||
      isPermitted(() => this.#fs.fchownSync(file, -1, gid))
    // What one group was allowed must not pass to another.
    const allowed = hasGroup ? PERMISSIONS : 0o707
    isPermitted(() => this.#fs.fchmodSync(file, (mode & allowed) | 0o600))
  }

  /** A private file that root left behind would lock the folder's owner out. */
  #giveToFolderOwner(path: string): void {
    const folder = process.geteuid?.() === 0 ? this.stat(dirname(path)) : undefined
    if (folder?.uid) isPermitted(() => this.#fs.lchownSync(path, folder.uid, folder.gid))
  }

  #writeAll(file: number, position: number, bytes: Buffer): void {
    this.#writeUnflushed(file, position, bytes)
    this.#fs.fdatasyncSync(file)
  }

  #writeUnflushed(file: number, position: number, bytes: Buffer): void {
    for (let done = 0; done < bytes.length; ) {
      done += this.#fs.writeSync(file, bytes, done, bytes.length - done, position + done)
    }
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

/** An inode of Windows has 64 bits, and as numbers two files' may be one. Such an `ino` is a bigint: only compare or print it. */
function withExactInode(
  stat: (bigint: boolean) => nodeFs.Stats | nodeFs.BigIntStats | undefined,
): nodeFs.Stats | undefined {
  const stats = stat(false) as nodeFs.Stats | undefined
  if (!stats || Number.isSafeInteger(stats.ino)) return stats
  return Object.assign(stats, { ino: stat(true)?.ino })
}

/** Shares, FAT and containers refuse to change an owner or a mode, each with an error of its own. */
function isPermitted(change: () => void): boolean {
  try {
    change()
    return true
  } catch (error) {
    if (isSystemError(error)) return false
    throw error
  }
}
