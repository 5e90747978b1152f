import assert from 'node:assert/strict'
import { setTimeout as sleep } from 'node:timers/promises'
import { newHost, newTab } from '../support/browser.js'
import { startLink } from '../support/link.js'
import { against, atMost, progress, Table } from '../support/report.js'
import { call } from '../support/rig.js'
import { newTool, postState, startSynctool } from '../support/servers.js'
import { mediansInTurns, settle } from '../support/timing.js'
import { TOOLS } from '../support/years.js'

const AGES = { 'Two months': 60, 'Ten years': 3650 }
const SLOWDOWN = 4
/** Long enough for the server's answer and for the device to store the edit. */
const UNTIL_IDLE_MS = 500
/** The habits tool has this many to tick, so each round of taps gets a new server. */
const TAPS = 8

/** A tool of some age, on a phone that has synced it. */
class Phone {
  #taps = 0

  static async with(name, days) {
    const phone = new Phone()
    const tool = TOOLS[name]
    const state = tool.stateAfter(days)
    const server = await startSynctool(await newTool(name))
    await postState(server, state)
    const link = await startLink(server.port)
    const url = `http://${newHost()}:${link.port}/${tool.address ?? ''}`
    Object.assign(phone, { tool, server, link, url, countBefore: tool.countIn(state) })
    await phone.open()
    await phone.page.evaluate(() => navigator.serviceWorker.ready)
    await sleep(UNTIL_IDLE_MS)
    return phone
  }

  /** In a new tab. Resolves with the milliseconds until the main action can be seen. */
  async open(slowdown = 1) {
    await this.page?.close()
    this.page = await newTab('taps')
    await this.page.setViewportSize({ width: 390, height: 800 })
    await this.page.emulateMedia({ reducedMotion: 'reduce' })
    this.devtools = await this.page.context().newCDPSession(this.page)
    await this.devtools.send('Performance.enable', { timeDomain: 'threadTicks' })
    await this.#slowDown(slowdown)
    await settle()
    await this.page.goto(this.url, { waitUntil: 'commit' })
    const ms = await call(this, 'usable', this.tool.button)
    await this.#slowDown(1)
    return ms
  }

  async tap(slowdown = 1) {
    await this.page.bringToFront()
    await call(this, 'fill', [this.tool.fields ?? {}, ++this.#taps])
    await sleep(100)
    await settle()
    await this.#slowDown(slowdown)
    const before = await this.#busyMs()
    const paint = await call(this, 'tap', this.tool.button)
    await this.#slowDown(1)
    await sleep(UNTIL_IDLE_MS)
    return { paint, busy: (await this.#busyMs()) - before }
  }

  async close() {
    assert.equal(this.tool.countIn(await this.server.readState()), this.countBefore + this.#taps)
    await this.page.close()
    this.link.close()
    await this.server.stop()
  }

  #slowDown(rate) {
    return this.devtools.send('Emulation.setCPUThrottlingRate', { rate })
  }

  async #busyMs() {
    const { metrics } = await this.devtools.send('Performance.getMetrics')
    return metrics.find(({ name }) => name === 'TaskDuration').value * 1000
  }
}

/** The median of `measure` at each age. */
async function byAge(name, rounds, measure) {
  const phones = []
  for (const days of Object.values(AGES)) phones.push(await Phone.with(name, days))
  const medians = await mediansInTurns(phones, rounds, measure)
  for (const phone of phones) await phone.close()
  return medians
}

async function compareLinks(rounds) {
  const phone = await Phone.with('habits', AGES['Two months'])
  const times = await mediansInTurns(['cut', 'hang'], rounds, (failure) => {
    phone.link[failure]()
    return phone.open()
  })
  await phone.close()
  const table = new Table('Opening without a server', ['A link that refuses', 'One that hangs'], 1)
  table.add('Habits: open to usable', ' ms', times, atMost(1.25, 'a link that refuses', times[0]))
  table.print()
}

export async function run({ repeats }) {
  const table = new Table('The tools, as they age', Object.keys(AGES), 1)
  const slowed = `CPU slowed ${SLOWDOWN} times`
  for (const [name, { action }] of Object.entries(TOOLS)) {
    progress(`tools: ${name}`)
    const busy = await byAge(name, repeats(TAPS), async (phone) => (await phone.tap()).busy)
    table.add(`${name}: ${action}, main thread until idle`, ' ms', busy, atMost(1.5, 'two months', busy[0]))
    const paint = await byAge(name, repeats(5), async (phone) => (await phone.tap(SLOWDOWN)).paint)
    table.add(`${name}: tap to paint, ${slowed}`, ' ms', paint, against('two months', paint[0]))
    const opening = await byAge(name, repeats(3), (phone) => phone.open(SLOWDOWN))
    table.add(`${name}: open to usable, ${slowed}`, ' ms', opening, against('two months', opening[0]))
  }
  table.print()
  await compareLinks(repeats(9))
}
