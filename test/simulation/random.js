import { createHash } from 'node:crypto'

/** Chance that depends on the seed alone. */
export function createRandom(seed) {
  let pool = Buffer.alloc(0)
  let refills = 0
  function next() {
    if (!pool.length)
      pool = createHash('shake256', { outputLength: 4096 }).update(`${seed}:${refills++}`).digest()
    const value = pool.readUInt32LE() / 2 ** 32
    pool = pool.subarray(4)
    return value
  }
  const below = (count) => Math.floor(next() * count)
  return {
    next,
    below,
    chance: (probability) => next() < probability,
    pick: (list) => list[below(list.length)],
    /** One of `[weight, value]` pairs. */
    weighted(choices) {
      let left = next() * choices.reduce((sum, [weight]) => sum + weight, 0)
      return choices.find(([weight]) => {
        left -= weight
        return left < 0
      })[1]
    },
  }
}
