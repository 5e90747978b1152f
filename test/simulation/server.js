import { Disk } from '../../src/node/io/disk.ts'
import { Hub } from '../../src/node/server/sync/hub.ts'
import { Store } from '../../src/node/store/store.ts'
import { Fault } from '../../src/shared/fault.ts'
import { checkRequest } from '../../src/shared/sync/validate.ts'
import { diskError, MemoryFs, PowerLoss } from '../support/memory-fs.js'

export const DATA = '/data'
export const STATE_FILE = `${DATA}/state.json`

/** The real store and hub on a disk in memory, which can lose power or fail at any step. */
export class Server {
  fs = new MemoryFs()
  hub
  /** The first failure that is no fault of the disk or the request. */
  bug
  /** Hears of the head after each commit. */
  onCommit = () => {}
  /** As in a container: `state.json` can be written, but not replaced. */
  isStateFileMounted = false
  #random
  #epochs = 0
  #stepsToPowerLoss = Infinity
  #failingSteps = 0
  #listeners = new Map()

  constructor(random) {
    this.#random = random
    this.fs.beforeStep = (step, path) => {
      if (this.isStateFileMounted && step === 'rename' && path === STATE_FILE && this.fs.statSync(path))
        throw diskError('EBUSY')
      if (--this.#stepsToPowerLoss < 0) throw new PowerLoss()
      if (this.#failingSteps > 0 && random.chance(0.4) && this.#failingSteps--) throw diskError('ENOSPC')
    }
  }

  get isPowered() {
    return this.#stepsToPowerLoss >= 0
  }

  start(folder = DATA) {
    this.heal()
    this.#listeners.clear()
    const store = new Store({
      folder,
      disk: new Disk(this.fs),
      now: () => 0,
      newEpoch: () => `e${++this.#epochs}`,
      warn: (message) => {
        if (/journal is damaged|TypeError|Cannot read/.test(message)) this.bug ??= new Error(message)
      },
    })
    this.takeInFolder(store, folder)
    this.hub = new Hub(store, () => {})
    const announce = store.onChange
    store.onChange = () => {
      try {
        if (store.position.rev) this.onCommit(store.head)
      } catch (error) {
        // There is no head to read while a `state.json` without a journal is being taken in.
        if (error.code !== 'storage') throw error
      }
      announce()
    }
    store.onChange()
  }

  /** A backup may hold a damaged `state.json` and no journal. The owner moves it away, as the error says. */
  takeInFolder(store = this.hub.store, folder = DATA) {
    try {
      store.flush()
    } catch (error) {
      if (error.code !== 'damaged') throw error
      this.fs.restore(`${folder}/state.json`, undefined)
      store.flush()
    }
  }

  /** Cuts the power now, and starts again after `meanwhile`. */
  restart(meanwhile, folder) {
    this.fs.powerCycle(this.#random.next)
    meanwhile?.()
    this.start(folder)
  }

  losePowerAfter(steps) {
    this.#stepsToPowerLoss = Math.min(this.#stepsToPowerLoss, steps)
  }

  failSomeSteps(count) {
    this.#failingSteps = count
  }

  heal() {
    this.#stepsToPowerLoss = Infinity
    this.#failingSteps = 0
  }

  /** Takes a request's text. `send` gets the reply, and news from then on if the tab is `live`. */
  receive(tab, text, send, live) {
    const whilePowered = (message) => this.isPowered && send(message)
    if (live && !this.#listeners.has(tab)) {
      this.#listeners.set(tab, { send: whilePowered })
      this.hub.listeners.add(this.#listeners.get(tab))
    }
    const failed = (error) => {
      if (!(error instanceof Fault || error instanceof PowerLoss)) this.bug ??= error
    }
    const caller = { device: tab.device.name, schema: tab.version }
    this.hub.sync(
      checkRequest(JSON.parse(text)),
      caller,
      { done: whilePowered, failed },
      this.#listeners.get(tab),
    )
  }

  readStateFile() {
    try {
      return JSON.parse(this.fs.readFileSync(STATE_FILE))
    } catch {
      return undefined
    }
  }
}
