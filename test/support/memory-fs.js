import { basename, dirname } from 'node:path'

export class PowerLoss extends Error {}

const systemError = (code, path) =>
  Object.assign(new Error(`${code}: ${path}`), { code, syscall: 'test', path })

/**
 * The calls of `node:fs` that `Disk` makes, on a disk that keeps only what was flushed: a file's bytes by
 * `fdatasync`, a folder's names by `fsync`. `powerCycle` lets chance decide about everything else.
 */
export class MemoryFs {
  /** Called before each call that changes something. It may throw, or change the disk itself. */
  beforeStep = () => {}
  #serial = 0
  #root = this.#node(true)
  #open = new Map()

  #node(isFolder) {
    const content = isFolder ? new Map() : Buffer.alloc(0)
    return {
      ino: ++this.#serial,
      isFolder,
      content,
      flushed: isFolder ? new Map() : content,
      mtimeMs: this.#serial,
    }
  }

  #find(path) {
    return path
      .split('/')
      .filter(Boolean)
      .reduce((node, name) => node?.content.get(name), this.#root)
  }

  #require(path) {
    const node = this.#find(path)
    if (!node) throw systemError('ENOENT', path)
    return node
  }

  #change(node, content) {
    node.content = content
    node.mtimeMs = ++this.#serial
  }

  statSync(path) {
    const node = this.#find(path)
    if (!node) return undefined
    const { ino, content, mtimeMs, isFolder } = node
    const times = { mtimeMs, ctimeMs: mtimeMs, birthtimeMs: ino }
    const kind = { isFile: () => !isFolder, isSymbolicLink: () => false }
    return { ino, dev: 1, nlink: 1, size: content.length ?? 0, ...times, ...kind }
  }

  lstatSync = (path) => this.statSync(path)
  realpathSync = (path) => path
  fchownSync() {}
  fchmodSync() {}
  readFileSync = (path) => this.#require(path).content
  readdirSync = (path) => [...this.#require(path).content.keys()]
  closeSync = (file) => this.#open.delete(file)

  mkdirSync(path) {
    this.beforeStep('mkdir', path)
    this.#require(dirname(path)).content.set(basename(path), this.#node(true))
  }

  openSync(path, flags) {
    if (flags === 'wx') {
      this.beforeStep('create', path)
      this.#require(dirname(path)).content.set(basename(path), this.#node(false))
    }
    this.#open.set(++this.#serial, { node: this.#require(path), path })
    return this.#serial
  }

  /** Writes half of a long run at a time, as a real write may. */
  writeSync(file, bytes, offset, length, position) {
    const { node, path } = this.#open.get(file)
    this.beforeStep('write', path)
    const part = bytes.subarray(offset, offset + (offset === 0 ? Math.ceil(length / 2) : length))
    const { content } = node
    this.#change(
      node,
      Buffer.concat([content.subarray(0, position), part, content.subarray(position + part.length)]),
    )
    return part.length
  }

  ftruncateSync(file, size) {
    const { node, path } = this.#open.get(file)
    this.beforeStep('truncate', path)
    this.#change(node, node.content.subarray(0, size))
  }

  fsyncSync(file) {
    const { node, path } = this.#open.get(file)
    this.beforeStep('sync', path)
    node.flushed = node.isFolder ? new Map(node.content) : node.content
  }

  fdatasyncSync = (file) => this.fsyncSync(file)

  renameSync(from, to) {
    this.beforeStep('rename', to)
    this.#require(dirname(to)).content.set(basename(to), this.#require(from))
    this.#require(dirname(from)).content.delete(basename(from))
  }

  rmSync(path, { force } = {}) {
    if (force && !this.#find(path)) return
    this.beforeStep('remove', path)
    this.#require(path)
    this.#require(dirname(path)).content.delete(basename(path))
  }

  /** `chance()` gives numbers from 0 (what was not flushed is lost) to 1 (it survives). */
  powerCycle(chance, node = this.#root) {
    if (node.isFolder) {
      if (chance() < 0.5) node.content = node.flushed
      node.flushed = new Map(node.content)
      for (const child of node.content.values()) this.powerCycle(chance, child)
      return
    }
    const extra = node.content.length - node.flushed.length
    const torn = extra > 0 && node.content.subarray(0, node.flushed.length + Math.round(extra * chance()))
    node.content = torn || (chance() < 0.5 ? node.flushed : node.content)
    node.flushed = node.content
  }

  /** A file as its owner saves it. */
  save(path, text) {
    const file = this.#node(false)
    file.content = Buffer.from(text)
    file.flushed = file.content
    this.restore(path, file)
  }

  /** A copy of a file or folder, for `restore`. */
  backUp(path) {
    return this.#copy(this.#find(path))
  }

  /** Puts a copy of a backup in place, or with none removes what is there. */
  restore(path, backup) {
    const parent = this.#require(dirname(path))
    const copy = this.#copy(backup)
    for (const names of [parent.content, parent.flushed]) {
      if (copy) names.set(basename(path), copy)
      else names.delete(basename(path))
    }
  }

  /** A backup that holds these `[name, backup]` pairs. */
  folderOf(parts) {
    return { ...this.#node(true), content: new Map(parts.filter(([, part]) => part)) }
  }

  /** Copies a backup over what is there, as `cp` does: files are written into, and others stay. */
  overlay(path, backup) {
    const node = this.#find(path)
    if (!node) this.restore(path, backup)
    else if (node.isFolder) for (const [name, child] of backup.content) this.overlay(`${path}/${name}`, child)
    else {
      this.#change(node, backup.content)
      node.flushed = node.content
    }
  }

  #copy(node) {
    if (!node) return undefined
    const content = node.isFolder
      ? new Map([...node.content].map(([name, child]) => [name, this.#copy(child)]))
      : node.content
    return { ...this.#node(node.isFolder), content, flushed: node.isFolder ? new Map(content) : content }
  }
}

export const diskError = (code) => systemError(code, 'the disk')
