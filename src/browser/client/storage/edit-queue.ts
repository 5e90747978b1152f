import { bytesIn } from '../../../shared/json.ts'
import type { Mutation } from '../../../shared/sync/protocol.ts'
import type { Database } from './database.ts'

/** A tab of 0.1.0 leaves edits of this format alone. It could not tell what a folded one stands for. */
const EDIT_FORMAT = 2

export interface Edit extends Mutation {
  format: number
  /** Higher than that of every edit its author had seen, in any tab. It orders edits without a clock. */
  order: number
}

function inOrder(a: Edit, b: Edit): number {
  if (a.order !== b.order) return a.order - b.order
  if (a.writer === b.writer) return a.seq - b.seq
  return a.writer < b.writer ? -1 : 1
}

export type EditStorage = Pick<Storage, 'getItem' | 'setItem' | 'removeItem'>

/**
 * The edits of all of this device's tabs that no stored snapshot covers yet. Each is stored twice: in
 * localStorage, which takes it before `update` returns and tells the other tabs, and in the database, which
 * puts it on disk at the next `flush`. Each has a key of its own, because tabs that share one overwrite each other's edits.
 *
 * Both take a tab's edits strictly in order: if another tab sent a later edit alone, the server would take
 * the earlier for a repeat.
 */
export class EditQueue {
  /** In the order in which they must apply. */
  edits: Edit[] = []
  /** Their size as stored. */
  bytes = 0
  readonly #storage: EditStorage | undefined
  readonly #database: Database
  readonly #prefix: string
  /** The size of each edit that has been taken in, by its key. */
  readonly #known = new Map<string, number>()
  /** What localStorage has yet to take, and the keys that it may give up once it has. */
  readonly #notInStorage = new Map<string, string>()
  #foldedAway: string[] = []
  /** What the database has yet to take. No text means a removal. */
  readonly #notInDatabase = new Map<string, string | undefined>()
  #flushed = Promise.resolve(true)
  #highestOrder = 0

  constructor(storage: EditStorage | undefined, database: Database, toolId: string) {
    this.#storage = storage
    this.#database = database
    this.#prefix = `synctool:${toolId}:edit:`
  }

  /** Edits that live in this tab only. */
  get unsaved(): Edit[] {
    const isUnsaved = (key: string): boolean => this.#notInStorage.has(key) && this.#notInDatabase.has(key)
    return this.#notInStorage.size ? this.edits.filter((edit) => isUnsaved(this.keyOf(edit))) : []
  }

  /** A mutation with `first` takes the place of the last edit, which is folded into it. */
  add(mutation: Mutation): void {
    const folded = mutation.first ? this.edits.pop() : undefined
    if (folded) {
      const key = this.#forget(folded)
      if (!this.#notInStorage.delete(key)) this.#foldedAway.push(key)
    }
    // It keeps its place: another tab may have built on the earlier key presses already.
    const edit = { format: EDIT_FORMAT, order: folded?.order ?? ++this.#highestOrder, ...mutation }
    const [key, text] = [this.keyOf(edit), JSON.stringify(edit)]
    this.edits.push(edit)
    this.#note(key, text)
    this.#notInStorage.set(key, text)
    this.#notInDatabase.set(key, text)
    this.#save()
  }

  /** Takes in all that other tabs, or earlier visits, have stored. Rejects if the database cannot be read. */
  async load(): Promise<void> {
    const storage = this.#storage
    // Another tab may remove a key between two calls, which shifts the rest; `Object.keys` reads them at once.
    const keys = Object.keys(storage ?? {}).filter((key) => this.#isNew(key))
    this.take(keys.map((key) => [key, storage?.getItem(key) ?? '']))
    // This tab's next edit may build on these, so no other tab must hear of it without them.
    for (const edit of this.take(await this.#database.read((key) => this.#isNew(key))))
      this.#notInStorage.set(this.keyOf(edit), JSON.stringify(edit))
  }

  /** Takes in stored keys and their texts. What cannot be read is left where it is. Returns the new edits. */
  take(stored: [string, string][]): Edit[] {
    const found = stored.flatMap(([key, text]) => {
      try {
        const edit: Edit = JSON.parse(text)
        if (!this.#isNew(key) || !(edit.format <= EDIT_FORMAT) || key !== this.keyOf(edit)) return []
        this.#note(key, text)
        this.#highestOrder = Math.max(this.#highestOrder, edit.order)
        return edit
      } catch {
        return []
      }
    })
    if (!found.length) return found
    // Of the edits that begin with the same key press, the latest holds the others.
    const latest = new Map<string, Edit>()
    for (const edit of [...this.edits, ...found].sort(inOrder)) {
      const run = `${edit.writer}:${edit.first ?? edit.seq}`
      const folded = latest.get(run)
      if (folded) this.#notInStorage.delete(this.keyOf(folded))
      latest.delete(run)
      latest.set(run, edit)
    }
    this.edits = [...latest.values()]
    return found.sort(inOrder)
  }

  owns(key: string): boolean {
    return key.startsWith(this.#prefix)
  }

  drop(edits: Edit[]): void {
    const dropped = new Set(edits)
    for (const edit of edits) {
      const key = this.#forget(edit)
      this.#notInStorage.delete(key)
      this.#storage?.removeItem(key)
    }
    this.edits = this.edits.filter((edit) => !dropped.has(edit))
    this.#save()
  }

  /** Resolves with whether the database has all that it should. What it refuses is tried again with the next. */
  flush(): Promise<boolean> {
    this.#flushed = this.#flushed.then(async () => {
      const changes = [...this.#notInDatabase]
      try {
        if (changes.length) await this.#database.write(changes)
      } catch {
        return false
      }
      for (const [key, text] of changes)
        if (this.#notInDatabase.get(key) === text) this.#notInDatabase.delete(key)
      return true
    })
    return this.#flushed
  }

  #save(): void {
    // Where localStorage is full or blocked, the database may have room.
    if (!this.#saveToStorage()) void this.flush()
  }

  #saveToStorage(): boolean {
    const storage = this.#storage
    if (!storage) return this.#notInStorage.size === 0
    try {
      for (const [key, text] of this.#notInStorage) {
        storage.setItem(key, text)
        this.#notInStorage.delete(key)
      }
      for (const key of this.#foldedAway) storage.removeItem(key)
      this.#foldedAway = []
      return true
    } catch {
      return false
    }
  }

  #note(key: string, text: string): void {
    const bytes = bytesIn(text)
    this.#known.set(key, bytes)
    this.bytes += bytes
  }

  #forget(edit: Edit): string {
    const key = this.keyOf(edit)
    this.bytes -= this.#known.get(key) ?? 0
    this.#known.delete(key)
    this.#notInDatabase.set(key, undefined)
    return key
  }

  #isNew(key: string): boolean {
    return this.owns(key) && !this.#known.has(key)
  }

  keyOf({ writer, seq }: Mutation): string {
    return `${this.#prefix}${writer}:${seq}`
  }
}
