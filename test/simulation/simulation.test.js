import { expect, test } from 'vitest'
import { World } from './world.js'

const FIRST_SEED = Number(process.env.SEED ?? 1)
const SEEDS = Number(process.env.SEEDS ?? 1000)
const SEEDS_A_TEST = 100

const groups = Array.from({ length: Math.ceil(SEEDS / SEEDS_A_TEST) }, (_, group) => [
  FIRST_SEED + group * SEEDS_A_TEST,
  FIRST_SEED + Math.min(SEEDS, (group + 1) * SEEDS_A_TEST) - 1,
])

test.each(groups)(
  'seeds %i to %i: all agree, and every addition and removal is kept or was knowingly replaced',
  async (first, last) => {
    let kept = 0
    for (let seed = first; seed <= last; seed++) {
      const world = new World(seed)
      try {
        kept += (await world.run()).kept
      } catch (error) {
        if (SEEDS === 1) console.log(world.trace.join('\n'))
        throw new Error(`Seed ${seed} failed. To see its steps: SEED=${seed} npm run simulate`, {
          cause: error,
        })
      }
    }
    // A history in which next to nothing survives would prove nothing.
    expect(kept).toBeGreaterThan(last - first)
  },
)

// Each needs a rare meeting of tabs, versions and faults, which the first thousand lack.
test.each([3744, 11173, 12505, 13122, 14203, 15681, 17777, 18507, 19244, 19632])(
  'so it is in seed %i',
  async (seed) => {
    expect((await new World(seed).run()).edits).toBeGreaterThan(0)
  },
)
