import type { TabState } from '../state/tab-state.ts'

export interface SaverEvents {
  /** The tab's state, or what it knows of its storage, may have changed. */
  changed(): void
  /** Storage holds edits that the server lacks. Their own tab sends them first, if it is still open. */
  foundUnsent(): void
}

const SAVE_DELAY_MS = 200
/** An edit that the server has confirmed by then reaches this device's disk with the next snapshot. */
const FLUSH_DELAY_MS = 40
const DATABASE_RETRY_MS = 2000

/** Decides when a tab writes to this device's storage, and when it reads what other tabs have written. */
export class Saver {
  readonly #tab: TabState
  readonly #events: SaverEvents
  #saveTimer = 0
  #reloadTimer = 0
  #flushTimer = 0
  #hasAskedToPersist = false
  #isSaving = false

  constructor(tab: TabState, events: SaverEvents) {
    this.#tab = tab
    this.#events = events
  }

  /** Reads what is stored, and follows other tabs from then on. */
  async start(): Promise<void> {
    // A page may send such events itself, about keys that are not in the browser's storage.
    addEventListener('storage', (event) => event.isTrusted && this.#onStorage(event))
    await this.#tab.load()
    if (this.#tab.loadFailed) this.#reloadAfter(DATABASE_RETRY_MS)
  }

  /** Whether closing the tab would lose an edit. */
  get hasUnsavedEdits(): boolean {
    const { queue, serverState } = this.#tab
    return queue.unsaved.some((edit) => !serverState.has(edit))
  }

  edited(): void {
    if (document.hidden) this.#flush()
    else this.#flushTimer ||= setTimeout(() => this.#flush(), FLUSH_DELAY_MS)
    this.soon()
    // Not before there is something to keep: some browsers ask the owner.
    if (!this.#hasAskedToPersist) navigator.storage?.persist?.().catch(() => {})
    this.#hasAskedToPersist = true
  }

  soon(): void {
    this.#saveTimer ||= setTimeout(() => this.now(), SAVE_DELAY_MS)
  }

  async now(): Promise<void> {
    clearTimeout(this.#saveTimer)
    this.#saveTimer = 0
    // The page may be closing, and gone before a snapshot is stored.
    this.#flush()
    // Behind a frozen tab, snapshots would pile up.
    if (this.#isSaving) return this.soon()
    this.#isSaving = true
    await this.#tab.save()
    this.#isSaving = false
    this.#events.changed()
    if (this.#tab.storageFails) this.#reloadAfter(DATABASE_RETRY_MS)
  }

  async reload(): Promise<void> {
    await this.#tab.load()
    this.#tookIn()
    if (this.#tab.loadFailed) this.#reloadAfter(DATABASE_RETRY_MS)
  }

  #flush(): void {
    this.#flushTimer = 0
    if (this.#tab.pending) void this.#tab.queue.flush()
  }

  #reloadAfter(delayMs: number): void {
    clearTimeout(this.#reloadTimer)
    this.#reloadTimer = setTimeout(() => this.reload(), delayMs)
  }

  #tookIn(): void {
    this.soon()
    this.#events.changed()
    if (this.#tab.outbox.length) this.#events.foundUnsent()
  }

  #onStorage({ key, newValue }: StorageEvent): void {
    const { queue, outbox } = this.#tab
    if (!key || !queue.owns(key)) return
    if (newValue && queue.take([[key, newValue]]).length) {
      this.#tab.rebuild()
      this.#tookIn()
    } else if (outbox.some((mutation) => queue.keyOf(mutation) === key)) {
      // Another tab has stored a snapshot and drops the edits in it, often many at once.
      this.#reloadAfter(SAVE_DELAY_MS)
    }
  }
}
