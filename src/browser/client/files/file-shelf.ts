import type { Database } from '../storage/database.ts'

/** What the device knows of a file. It lies apart from the bytes, so that listing loads none of them. */
export interface Note extends synctool.FileReference {
  keptAt: number
  isUnsent: boolean
}

const BUDGET_BYTES = 256 * 1024 * 1024
const NOTE_PREFIX = 'note:'

/** The files on this device. They are kept as buffers, because WebKit's private mode refuses Blobs. */
export class FileShelf {
  readonly #database: Database<Note | ArrayBuffer>

  constructor(database: Database<Note | ArrayBuffer>) {
    this.#database = database
  }

  /** The newest first. */
  async notes(): Promise<Note[]> {
    const entries = await this.#database.read((key) => key.startsWith(NOTE_PREFIX))
    return entries.map(([, note]) => note as Note).sort((a, b) => b.keptAt - a.keptAt)
  }

  async bytesOf(id: string): Promise<ArrayBuffer | undefined> {
    const [entry] = await this.#database.read((key) => key === id)
    return entry?.[1] as ArrayBuffer | undefined
  }

  /** Stores a file, and drops the oldest that pass the budget. One that is unsent is never dropped. */
  async keep(
    reference: synctool.FileReference,
    bytes: ArrayBuffer,
    isUnsent: boolean,
    budget = BUDGET_BYTES,
  ): Promise<void> {
    let room = budget - reference.size
    const dropped = (await this.notes()).filter((note) => {
      room -= note.size
      return room < 0 && !note.isUnsent
    })
    await this.#database.write([
      ...dropped.flatMap(({ file }): [string][] => [[file], [NOTE_PREFIX + file]]),
      [reference.file, bytes],
      [NOTE_PREFIX + reference.file, { ...reference, keptAt: Date.now(), isUnsent }],
    ])
  }

  markSent(note: Note): Promise<void> {
    return this.#database.write([[NOTE_PREFIX + note.file, { ...note, isUnsent: false }]])
  }
}
