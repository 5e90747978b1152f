import { messageOf } from '../../../shared/fault.ts'
import { MAX_ATTACHED_BYTES } from '../../../shared/limits.ts'
import { Backoff } from '../network/backoff.ts'
import { asFailure, type SyncFailure } from '../network/failure.ts'
import type { Server } from '../network/server.ts'
import { randomId } from '../state/ids.ts'
import { requestFiles } from './file-requests.ts'
import type { FileShelf, Note } from './file-shelf.ts'

const FIRST_RETRY_MS = 1000
const LAST_RETRY_MS = 60_000

/** A tool's files, as a tab sees them. They travel beside the edits, and neither waits for the other. */
export class Files {
  unsent = new Set<string>()
  /** Why the last attempt to send them failed. */
  failure: SyncFailure | undefined
  readonly #shelf: FileShelf
  readonly #server: Server | undefined
  readonly #tool: string
  readonly #changed: () => void
  #running: Promise<boolean> | undefined
  #wanted = false
  readonly #retries = new Backoff(FIRST_RETRY_MS, LAST_RETRY_MS)
  #timer = 0

  constructor(shelf: FileShelf, server: Server | undefined, tool: string, changed: () => void) {
    this.#shelf = shelf
    this.#server = server
    this.#tool = tool
    this.#changed = changed
  }

  async attach(blob: Blob): Promise<synctool.FileReference> {
    if (!(blob instanceof Blob)) throw new TypeError('attach takes a Blob or a File.')
    const { name = '', type, size } = blob as File
    if (size > MAX_ATTACHED_BYTES) throw new RangeError('This file is larger than the limit of 64 MiB.')
    const reference = { file: `file-${randomId()}`, name, type, size }
    const bytes = await blob.arrayBuffer()
    try {
      // Where storage is full, the files that the server has give way.
      await this.#shelf.keep(reference, bytes, true).catch(() => this.#shelf.keep(reference, bytes, true, 0))
      this.unsent.add(reference.file)
    } catch {
      await this.#upload(reference, bytes).catch((error) => {
        throw new Error(`This browser's storage is full or blocked. ${messageOf(error)}`)
      })
    }
    this.#changed()
    this.sync()
    return reference
  }

  async read(reference: synctool.FileReference): Promise<Blob> {
    if (!reference?.file) throw new TypeError('read takes the reference that attach gave.')
    const { file, name, type, size } = reference
    let bytes = await this.#shelf.bytesOf(file).catch(() => {})
    if (!bytes) {
      const response = await requestFiles(this.#server, `files/${encodeURIComponent(file)}`, size)
      bytes = await response.arrayBuffer()
      await this.#shelf.keep({ file, name, type, size: bytes.byteLength }, bytes, false).catch(() => {})
    }
    return new Blob([bytes], { type })
  }

  /** Takes in what other tabs, or earlier visits, have stored. */
  async load(): Promise<Note[]> {
    const notes = await this.#shelf.notes().catch(() => {})
    if (notes) this.unsent = new Set(notes.filter((note) => note.isUnsent).map((note) => note.file))
    return notes ?? []
  }

  /** Resolves `true` once the server has the unsent files, and those of this device's that it had lost. */
  sync(): Promise<boolean> {
    this.#wanted = true
    this.#running ??= this.#run()
    return this.#running
  }

  async #run(): Promise<boolean> {
    clearTimeout(this.#timer)
    while (this.#wanted) {
      this.#wanted = false
      this.failure = await this.#sendAll().catch(asFailure)
      this.#changed()
    }
    this.#running = undefined
    const isDone = !this.failure && !this.unsent.size
    if (isDone) this.#retries.reset()
    else this.#timer = setTimeout(() => this.sync(), this.#retries.next())
    return isDone
  }

  /** Resolves with the first failure: a file that is refused does not hold up the others. */
  async #sendAll(): Promise<SyncFailure | undefined> {
    const notes = await this.load()
    if (!notes.length) return undefined
    const response = await requestFiles(
      this.#server,
      `_missing-files?${new URLSearchParams({ tool: this.#tool })}`,
    )
    const missing: string[] = await response.json()
    let failure: SyncFailure | undefined
    for (const note of notes.filter(({ file, isUnsent }) => isUnsent || missing.includes(file))) {
      try {
        const bytes = await this.#shelf.bytesOf(note.file)
        // Without them, another tab has sent the file and dropped it since.
        if (bytes) {
          await this.#upload(note, bytes)
          await this.#shelf.markSent(note)
        }
        this.unsent.delete(note.file)
        this.#changed()
      } catch (error) {
        failure ??= asFailure(error)
      }
    }
    return failure
  }

  #upload({ file, name, type, size }: synctool.FileReference, bytes: ArrayBuffer): Promise<Response> {
    // The server takes only the extension from the name, and an address has a limit.
    const query = new URLSearchParams({ tool: this.#tool, id: file, name: String(name).slice(-100) })
    return requestFiles(this.#server, `files?${query}`, size, new Blob([bytes], { type }))
  }
}
