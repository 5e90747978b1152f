import assert from 'node:assert/strict'
import { setTimeout as sleep } from 'node:timers/promises'
import { blankPagePort, newHost, openTab } from './browser.js'
import { startLink } from './link.js'
import { postState, startRelay, startSynctool, startTinyBase, startYjs } from './servers.js'
import { median, percentile } from './timing.js'
import { digestOf, editedAt, makeRecords } from './workload.js'

export const SYNCTOOL = { name: 'synctool', client: 'synctool', start: startSynctool }
export const YJS = { name: 'Yjs', client: 'yjs', start: startYjs }
export const TINYBASE = { name: 'TinyBase', client: 'tinybase', start: startTinyBase }
export const RELAY = { name: 'Bare relay', client: 'relay', start: startRelay }

const PAUSE_MS = 20

/** Calls a method of the page's `bench`. */
export const call = ({ page }, method, argument) =>
  page.evaluate(([name, value]) => bench[name](value), [method, argument])

/** One contender's server with the devices `a` and `b`, and the records that they should all hold. */
export class Rig {
  #devices = new Set()
  #edits = 0
  #closed = false
  #refuse
  /** Resolves with the reason, if a page says that its contender cannot do the work. */
  refusal = new Promise((resolve) => {
    this.#refuse = resolve
  })

  constructor(contender, size) {
    this.contender = contender
    this.records = makeRecords(size)
  }

  async start() {
    const { records, contender } = this
    this.server = await contender.start()
    this.a = await this.addDevice()
    this.b = await this.addDevice()
    if (contender === SYNCTOOL) await postState(this.server, { records })
    const startsEmpty = contender === YJS || contender === TINYBASE
    await this.open(this.a, startsEmpty ? 0 : records.length)
    if (startsEmpty) await call(this.a, 'seed', records.length)
    await this.open(this.b)
    for (const device of [this.a, this.b]) await call(device, 'stored')
    await this.verify(this.b)
  }

  /** A device with its page loaded and its store not yet open. Only a `linked` one goes through a relay. */
  async addDevice({ linked = false } = {}) {
    const link = linked ? await startLink(this.server.port) : undefined
    const { port } = link ?? this.server
    const host = newHost()
    const url = `http://${host}:${this.contender === SYNCTOOL ? port : await blankPagePort()}/`
    const device = { link, url, address: `ws://${host}:${port}` }
    this.#devices.add(device)
    await this.newTab(device)
    return device
  }

  async newTab(device) {
    await device.page?.close()
    device.page = await openTab(device.url, this.contender.client)
    await device.page.exposeFunction('refuse', this.#refuse)
    if (this.#closed) await this.removeDevice(device)
  }

  async removeDevice(device) {
    this.#devices.delete(device)
    device.link?.close()
    await device.page?.close()
  }

  /** Resolves with the milliseconds until the device's store holds all records. */
  open(device, count = this.records.length) {
    return call(device, 'open', { address: device.address, count })
  }

  async verify(device) {
    assert.equal(await call(device, 'digest'), digestOf(this.records), this.contender.name)
  }

  /** Toggles the next `count` records on one device, while another waits for them. */
  async toggle(sender, receiver, count = 1) {
    const { records } = this
    const edited = Array.from({ length: count }, () => {
      const index = editedAt(this.#edits++, records.length)
      records[index].done = !records[index].done
      return { index, ...records[index] }
    })
    await call(receiver, 'expect', edited)
    const arrival = call(receiver, 'arrival')
    // Closing the rig rejects it, perhaps before anyone waits for it.
    arrival.catch(() => {})
    const ids = edited.map(({ id }) => id)
    return { ...(await call(sender, 'toggle', ids)), arrival }
  }

  /** Times an edit from `a` to `b`, and one the other way. */
  async timeEditPair() {
    const samples = []
    for (const [way, sender] of [this.a, this.b].entries()) {
      const { started, blockedMs, arrival } = await this.toggle(sender, way ? this.a : this.b)
      const ms = (await arrival) - started
      samples.push({ way, ms, blockedMs })
      // A slow contender gets longer to finish its saving, so that its edits do not queue up.
      await sleep(PAUSE_MS + ms)
    }
    return samples
  }

  async close() {
    this.#closed = true
    await this.server?.stop('SIGKILL')
    for (const device of this.#devices) await this.removeDevice(device)
  }
}

/** The two pages' clocks differ by a constant, which adds to one way what it takes from the other. */
export function latencyOf(samples) {
  const [there, back] = [0, 1].map((way) =>
    median(samples.filter((one) => one.way === way).map(({ ms }) => ms)),
  )
  const offset = (there - back) / 2
  const corrected = samples.map(({ way, ms }) => (way ? ms + offset : ms - offset))
  return { median: median(corrected), p95: percentile(corrected, 0.95) }
}
