import { cpus } from 'node:os'
import { setTimeout as sleep } from 'node:timers/promises'

const SETTLE_LIMIT_MS = 1500
const SETTLE_STEP_MS = 60
const IDLE_SHARE = 0.75

export class OutOfTime extends Error {}

export function percentile(values, share) {
  const sorted = values.toSorted((a, b) => a - b)
  const at = (sorted.length - 1) * share
  return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)])
}

export const median = (values) => percentile(values, 0.5)

export async function timed(work) {
  const started = performance.now()
  await work()
  return performance.now() - started
}

export function within(limitMs, work) {
  let timer
  const late = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new OutOfTime(`Not done in ${limitMs} ms.`)), limitMs)
  })
  return Promise.race([work, late]).finally(() => clearTimeout(timer))
}

/** Waits for idle cores, so that what one contender does in the background is not charged to the next. */
export async function settle(limitMs = SETTLE_LIMIT_MS) {
  const idleMs = () => cpus().reduce((sum, { times }) => sum + times.idle, 0) / cpus().length
  for (let waited = 0; waited < limitMs; waited += SETTLE_STEP_MS) {
    const [idleBefore, started] = [idleMs(), performance.now()]
    await sleep(SETTLE_STEP_MS)
    if (idleMs() - idleBefore >= IDLE_SHARE * (performance.now() - started)) return
  }
}

/** Each contender once a round, and another one first in each round. */
export function* inTurns(contenders, rounds) {
  for (let round = 0; round < rounds; round++) {
    for (const at of contenders.keys()) yield contenders[(round + at) % contenders.length]
  }
}

/** The median of what `measure` returns for each contender, measured in turns. */
export async function mediansInTurns(contenders, rounds, measure) {
  const samples = new Map(contenders.map((contender) => [contender, []]))
  for (const contender of inTurns(contenders, rounds)) samples.get(contender).push(await measure(contender))
  return [...samples.values()].map(median)
}
