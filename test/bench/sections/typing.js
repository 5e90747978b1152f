import assert from 'node:assert/strict'
import { setTimeout as sleep } from 'node:timers/promises'
import { against, number, Table } from '../support/report.js'
import { call, latencyOf, Rig, SYNCTOOL, YJS } from '../support/rig.js'
import { inTurns, median, settle } from '../support/timing.js'
import { makeRecords } from '../support/workload.js'

const CHARACTERS = 50_000
const KEYS_A_TURN = 20
const BETWEEN_KEYS_MS = 60

const TEXT = makeRecords(CHARACTERS / 20)
  .map(({ text }) => text)
  .join('\n')
  .slice(0, CHARACTERS)

/** Two devices that take turns to type in the middle of one text. */
class Typists {
  samples = []
  #text = ''

  constructor(contender) {
    this.rig = new Rig(contender, 1)
  }

  async start() {
    await this.rig.start()
    await this.#insert(0, TEXT)
  }

  async type() {
    await settle()
    for (let key = 0; key < KEYS_A_TURN; key++) {
      this.samples.push(await this.#insert(key % 2, 'a word '[this.samples.length % 7]))
      await sleep(BETWEEN_KEYS_MS)
    }
  }

  async finish() {
    for (const device of [this.rig.a, this.rig.b]) assert.equal(await call(device, 'text'), this.#text)
    await this.rig.close()
    return { ...latencyOf(this.samples), blocked: median(this.samples.map(({ blockedMs }) => blockedMs)) }
  }

  async #insert(way, typed) {
    const [sender, receiver] = way ? [this.rig.b, this.rig.a] : [this.rig.a, this.rig.b]
    const at = Math.max(0, this.#text.length - CHARACTERS / 2)
    this.#text = this.#text.slice(0, at) + typed + this.#text.slice(at)
    await call(receiver, 'expectLength', this.#text.length)
    const arrival = call(receiver, 'arrival')
    const { started, blockedMs } = await call(sender, 'type', { at, typed })
    return { way, blockedMs, ms: (await arrival) - started }
  }
}

export async function run({ repeats }) {
  const all = [SYNCTOOL, YJS].map((contender) => new Typists(contender))
  for (const typists of all) await typists.start()
  for (const typists of inTurns(all, repeats(4))) await typists.type()
  const [ours, yjs] = [await all[0].finish(), await all[1].finish()]
  const table = new Table(`Typing in a text of ${number(CHARACTERS)} characters`, ['synctool', '`Y.Text`'])
  const figures = {
    median: 'A key press from A to B, median',
    p95: 'The same, 95th percentile',
    blocked: 'Its call on A',
  }
  for (const [name, title] of Object.entries(figures))
    table.add(title, ' ms', [ours[name], yjs[name]], against('Yjs', yjs[name]))
  table.print()
}
