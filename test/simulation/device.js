import assert from 'node:assert/strict'
import { Session } from '../../src/browser/client/network/session.ts'
import { Schema } from '../../src/browser/client/state/schema.ts'
import { TabState } from '../../src/browser/client/state/tab-state.ts'
import { EditQueue } from '../../src/browser/client/storage/edit-queue.ts'
import { memoryDatabase } from '../support/memory-database.js'
import { PAGES } from './edits.js'

/** A browser profile: localStorage and IndexedDB in memory, under the real client logic. */
export class Device {
  tabs = []
  /** The version of the page that it has cached. */
  version = 1
  storageIsFull = false
  databaseFails = false
  /** Set once an edit has found no room at all. Edits that the server has may then have made way. */
  ranOutOfRoom = false
  /** Set while only localStorage holds a closed tab's edits, so that they must reach the disk before a kill. */
  reliesOnStorage = false
  #stored = new Map()
  #items = {}
  /** What localStorage would hold after a kill: it reaches the disk late. */
  #itemsOnDisk = {}

  constructor(name) {
    this.name = name
  }

  async openTab(writer, page = PAGES[this.version]) {
    const tab = { device: this, version: this.version, events: [], undoable: [], lastSeq: 0 }
    const database = this.#database()
    const queue = new EditQueue(this.#storageFor(tab), database, 'tool')
    tab.copy = new TabState(new Schema(page.initial, page.migrations), queue, database, writer)
    tab.copy.onEdit = () => tab.lastSeq++
    tab.session = new Session(tab.copy)
    await tab.copy.load()
    this.tabs.push(tab)
    return tab
  }

  closeTab(tab) {
    this.tabs.splice(this.tabs.indexOf(tab), 1)
  }

  /** Fails unless a tab that opened now, with no server, would show all that `closed` had saved. */
  checkRemembers(closed, { copy }) {
    const { writer } = closed.copy
    const isQueued = (seq) =>
      copy.queue.edits.some(
        (edit) => edit.writer === writer && (edit.first ?? edit.seq) <= seq && seq <= edit.seq,
      )
    for (let seq = 1; seq <= closed.lastSeq; seq++)
      assert(
        copy.serverState.has({ writer, seq }) || isQueued(seq),
        `the device forgot edit ${seq} of ${writer}`,
      )
  }

  flushStorage() {
    this.#itemsOnDisk = { ...this.#items }
    this.reliesOnStorage = false
  }

  /** Kills the browser a moment after its last edit. Returns the tabs that it had, or none if its database is behind. */
  async kill() {
    for (const tab of this.tabs) if (!(await tab.copy.queue.flush())) return []
    if (this.reliesOnStorage) this.flushStorage()
    this.#items = { ...this.#itemsOnDisk }
    return this.tabs.splice(0)
  }

  /** Lets a tab hear of the next key that another has written. */
  deliverStorageEvent(tab) {
    const event = tab.events.shift()
    if (event && tab.copy.queue.take([event]).length) tab.copy.rebuild()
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
    return memoryDatabase(() => {
      this.ranOutOfRoom ||= this.databaseFails && this.tabs.some(({ copy }) => copy.queue.unsaved.length)
      if (this.databaseFails) throw new Error('UnknownError')
      return this.#stored
    })
  }
}
