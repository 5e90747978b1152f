import { Session } from '../../src/client/network/session.ts'
import { Schema } from '../../src/client/state/schema.ts'
import { TabState } from '../../src/client/state/tab-state.ts'
import { EditQueue } from '../../src/client/storage/edit-queue.ts'
import { PAGES } from './edits.js'

/** A browser profile: localStorage and IndexedDB in memory, under the real client logic. */
export class Device {
  tabs = []
  /** The version of the page that it has cached. */
  version = 1
  storageIsFull = false
  #stored = new Map()
  #items

  constructor(name) {
    this.name = name
    this.#items = {}
  }

  async openTab(writer) {
    const tab = { device: this, version: this.version, events: [] }
    const { initial, migrations } = PAGES[this.version]
    tab.copy = new TabState(
      new Schema(initial, migrations),
      new EditQueue(this.#storageFor(tab), 'tool'),
      this.#database(),
      writer,
    )
    tab.session = new Session(tab.copy)
    await tab.copy.load()
    this.tabs.push(tab)
    return tab
  }

  closeTab(tab) {
    this.tabs.splice(this.tabs.indexOf(tab), 1)
  }

  /** Lets a tab hear of the next key that another has written. */
  deliverStorageEvent(tab) {
    const [key, text] = tab.events.shift() ?? []
    if (key && tab.copy.queue.take(key, text)) tab.copy.rebuild()
  }

  #storageFor(tab) {
    const methods = {
      getItem: (key) => this.#items[key] ?? null,
      removeItem: (key) => delete this.#items[key],
      setItem: (key, text) => {
        if (this.storageIsFull) throw new Error('QuotaExceededError')
        this.#items[key] = text
        for (const other of this.tabs) if (other !== tab) other.events.push([key, text])
      },
    }
    // As on a real Storage, `Object.keys` lists the stored keys.
    return new Proxy(this.#items, { get: (_, name) => methods[name] })
  }

  #database() {
    return {
      read: async (wanted) => [...this.#stored].filter(([key]) => wanted(key)),
      write: async (values, obsolete) => {
        for (const [key, text] of values) this.#stored.set(key, text)
        for (const key of this.#stored.keys()) if (obsolete(key)) this.#stored.delete(key)
      },
    }
  }
}
