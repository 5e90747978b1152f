import type { Mutation } from '../../sync/protocol.ts'

export const STORAGE_FORMAT = 1

export interface Edit extends Mutation {
  format: number
  /** Higher than that of every edit its author had seen, in any tab. It orders edits without a clock. */
  order: number
}

export type EditStorage = Pick<Storage, 'getItem' | 'setItem' | 'removeItem'>

/**
 * The edits of all of this device's tabs that no stored snapshot covers yet. Each has a localStorage key of
 * its own, because tabs that share one key overwrite each other's edits, even under a lock.
 */
export class EditQueue {
  /** In the order in which they must apply. */
  edits: Edit[] = []
  readonly #storage: EditStorage | undefined
  readonly #prefix: string
  readonly #known = new Set<string>()
  #unsaved: Edit[] = []
  #highestOrder = 0

  constructor(storage: EditStorage | undefined, toolId: string) {
    this.#storage = storage
    this.#prefix = `synctool:${toolId}:edit:`
  }

  /** Edits that storage refused. They live in this tab only. */
  get unsaved(): readonly Edit[] {
    return this.#unsaved
  }

  add(mutation: Mutation): void {
    const edit = { format: STORAGE_FORMAT, order: ++this.#highestOrder, ...mutation }
    this.#known.add(this.#keyOf(edit))
    this.edits.push(edit)
    this.#unsaved.push(edit)
    this.#save()
  }

  /** Takes in all that other tabs, or earlier visits, have stored. */
  load(): void {
    const storage = this.#storage
    if (!storage) return
    // Another tab may remove a key between two calls, which shifts the rest; `Object.keys` reads them at once.
    for (const key of Object.keys(storage)) if (this.#isNew(key)) this.#read(key, storage.getItem(key))
    this.#sort()
  }

  /** Takes in one key that another tab wrote. Returns whether it was a new edit. */
  take(key: string, text: string): boolean {
    if (!this.#isNew(key)) return false
    this.#read(key, text)
    this.#sort()
    return true
  }

  owns(key: string): boolean {
    return key.startsWith(this.#prefix)
  }

  drop(edits: Edit[]): void {
    const dropped = new Set(edits)
    for (const edit of edits) {
      this.#storage?.removeItem(this.#keyOf(edit))
      this.#known.delete(this.#keyOf(edit))
    }
    this.edits = this.edits.filter((edit) => !dropped.has(edit))
    this.#unsaved = this.#unsaved.filter((edit) => !dropped.has(edit))
    this.#save()
  }

  /** Strictly in order: if another tab sent a later edit alone, the server would take the earlier for a repeat. */
  #save(): void {
    try {
      for (let edit = this.#unsaved[0]; edit && this.#storage; edit = this.#unsaved[0]) {
        this.#storage.setItem(this.#keyOf(edit), JSON.stringify(edit))
        this.#unsaved.shift()
      }
    } catch {
      // Storage is full. The badge says so, and the edits still go to the server.
    }
  }

  #isNew(key: string): boolean {
    return this.owns(key) && !this.#known.has(key)
  }

  /** What cannot be read is left where it is. */
  #read(key: string, text: string | null): void {
    try {
      const edit: Edit = JSON.parse(text ?? '')
      if (edit.format !== STORAGE_FORMAT || key !== this.#keyOf(edit)) return
      this.#known.add(key)
      this.edits.push(edit)
      this.#highestOrder = Math.max(this.#highestOrder, edit.order)
    } catch {}
  }

  #sort(): void {
    this.edits.sort((a, b) => a.order - b.order || (a.writer < b.writer ? -1 : 1))
  }

  #keyOf({ writer, seq }: Mutation): string {
    return `${this.#prefix}${writer}:${seq}`
  }
}
