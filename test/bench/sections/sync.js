import { setTimeout as sleep } from 'node:timers/promises'
import { folderBytes, MIB } from '../support/processes.js'
import { progress } from '../support/report.js'
import { call, latencyOf, RELAY, Rig, SYNCTOOL, TINYBASE, YJS } from '../support/rig.js'
import { inTurns, median, OutOfTime, settle, within } from '../support/timing.js'
import { printGrowth, printSize, QUEUED_EDITS } from './sync-tables.js'

/** What one contender may spend on one size, all steps together. */
const BUDGET_MS = 90_000
const LARGE = 100_000
/** Long enough for an acknowledgement, or an echo, to come back. */
const ANSWER_MS = 60

/** A contender at one size, with its samples. Once it fails or its time is used up, it takes no further step. */
class Trial {
  samples = { edit: [], bytes: [], firstSync: [], reopen: [], queued: [], memory: [], disk: [] }
  #leftMs = BUDGET_MS
  #whyEnded

  constructor(contender, size) {
    this.rig = new Rig(contender, size)
  }

  async step(work) {
    if (this.#whyEnded) return
    await settle()
    const started = performance.now()
    const done = within(this.#leftMs, work(this.rig, this.samples)).catch((error) => {
      if (error instanceof OutOfTime) return `not within ${BUDGET_MS / 1000} s`
      // A peer's wrong result is a finding; ours is a bug.
      if (error.code === 'ERR_ASSERTION' && this.rig.contender !== SYNCTOOL) return 'wrong result'
      if (!this.#whyEnded) throw error
    })
    this.#whyEnded = await Promise.race([done, this.rig.refusal])
    this.#leftMs = Math.max(0, this.#leftMs - (performance.now() - started))
    if (!this.#whyEnded) return
    progress(`${this.rig.contender.name} ends in ${work.name}: ${this.#whyEnded}`)
    await this.rig.close()
  }

  get figures() {
    const { edit, ...others } = this.samples
    const figure = (samples, sum = median) => (samples.length ? sum(samples) : this.#whyEnded)
    return {
      ...Object.fromEntries(Object.entries(others).map(([name, samples]) => [name, figure(samples)])),
      edit: figure(edit, () => latencyOf(edit).median),
      slowEdit: figure(edit, () => latencyOf(edit).p95),
      blocked: figure(edit.map(({ blockedMs }) => blockedMs)),
    }
  }
}

const seed = (rig) => rig.start()

/** Ends early for a slow contender, whose figure is no less clear for it. */
async function edits(rig, samples) {
  const until = performance.now() + 1500
  for (let pair = 0; pair < 10 && performance.now() < until; pair++)
    samples.edit.push(...(await rig.timeEditPair()))
}

async function footprint(rig, samples) {
  await rig.verify(rig.a)
  await rig.verify(rig.b)
  samples.memory.push(rig.server.residentMib())
  samples.disk.push(folderBytes(rig.server.folder) / MIB)
}

/** A new device syncs, and then opens again with its link cut. */
async function visit(rig, samples) {
  const device = await rig.addDevice({ linked: true })
  await settle()
  const firstSync = await rig.open(device)
  await rig.verify(device)
  samples.firstSync.push(firstSync)
  await call(device, 'stored')

  await rig.newTab(device)
  device.link.cut()
  await settle()
  const reopen = await rig.open(device)
  await rig.verify(device)
  samples.reopen.push(reopen)
  await rig.removeDevice(device)
}

async function linkBytes(rig, samples) {
  const device = await rig.addDevice({ linked: true })
  rig.linked = device
  await rig.open(device)
  await call(device, 'stored')
  await settle()
  for (let edit = 0; edit < 5; edit++) {
    const before = device.link.bytes
    await (await rig.toggle(device, rig.b)).arrival
    await sleep(ANSWER_MS)
    // The first may share the link with the end of the opening.
    if (edit) samples.bytes.push(device.link.bytes - before)
  }
}

async function offlineEdits(rig, samples) {
  const device = rig.linked
  device.link.cut()
  await sleep(ANSWER_MS)
  const { arrival } = await rig.toggle(device, rig.b, QUEUED_EDITS)
  await call(device, 'stored')
  await settle()
  device.link.mend()
  const started = await call(device, 'reconnect')
  const ms = (await arrival) - started
  await rig.verify(rig.b)
  samples.queued.push(ms)
}

async function measure(size, repeats) {
  const trials = [SYNCTOOL, YJS, TINYBASE].map((contender) => new Trial(contender, size))
  // The relay keeps no state, so it can only pass edits on.
  const withRelay = [...trials, new Trial(RELAY, size)]
  const isLarge = size >= LARGE
  const plan = [
    [seed, 1, withRelay],
    [edits, repeats(isLarge ? 4 : 8), withRelay],
    [footprint, 1],
    [visit, repeats(isLarge ? 1 : 7)],
    [linkBytes, 1],
    [offlineEdits, isLarge ? 1 : repeats(7)],
  ]
  for (const [work, rounds, takingPart = trials] of plan) {
    progress(`sync: ${size} records, ${work.name}`)
    for (const trial of inTurns(takingPart, rounds)) await trial.step(work)
  }
  for (const { rig } of withRelay) await rig.close()
  const [ours, yjs, tinybase, relay] = withRelay.map((trial) => trial.figures)
  const stateBytes = JSON.stringify({ records: trials[0].rig.records }).length
  return { size, stateBytes, ours, yjs, tinybase, relay }
}

export async function run({ sizes, repeats }) {
  const results = []
  for (const size of sizes) {
    results.push(await measure(size, repeats))
    printSize(results.at(-1))
  }
  if (results.length > 1) printGrowth(...results.slice(-2))
}
