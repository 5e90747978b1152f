import fc from 'fast-check'
import { expect, test } from 'vitest'
import { freeze } from '../../../src/shared/json.ts'
import { diff } from '../../../src/shared/sync/diff.ts'
import { merge } from '../../../src/shared/sync/merge.ts'
import { compact } from '../../../src/shared/sync/splice.ts'

const SEEDED = { seed: 20, numRuns: 1000 }

const row = fc.oneof(
  fc.constantFrom(70, 71, null),
  fc.record({ n: fc.nat(3) }, { noNullPrototype: true }),
  fc.record({ id: fc.constantFrom('x', 'y', 'z'), n: fc.nat(1) }, { noNullPrototype: true }),
)
const list = fc.array(row, { maxLength: 14, size: 'medium' }).map(freeze)
const places = fc.array(fc.nat(20), { maxLength: 3 })

const mergeLists = (base, current, arriving) => merge(freeze(current), diff(base, freeze(arriving)))
const withRows = (base, at, side) =>
  at.reduce((rows, place, n) => rows.toSpliced(place % (rows.length + 1), 0, { side, n }), base)
const sorted = (rows) => rows.map((each) => JSON.stringify(each)).sort()

test('additions from both sides survive in any list, and the old rows keep their order', () => {
  fc.assert(
    fc.property(list, places, places, (base, a, b) => {
      const [current, arriving] = [withRows(base, a, 'a'), withRows(base, b, 'b')]
      const { state, losses } = mergeLists(base, current, arriving)
      expect([state.length, losses]).toEqual([base.length + a.length + b.length, []])
      expect(state.filter((each) => !each?.side)).toEqual(base)
      expect(sorted(state.filter((each) => each?.side !== 'a'))).toEqual(sorted(arriving))
    }),
    SEEDED,
  )
})

test('among rows that all differ, removals and changes of different rows all hold', () => {
  const fates = fc.array(fc.constantFrom('stays', 'stays', 'a drops', 'b drops', 'both drop'), {
    size: 'medium',
  })
  fc.assert(
    fc.property(fates, fc.nat(), (fateOf, pick) => {
      const base = freeze(fateOf.map((_, n) => ({ n, text: `row ${n}`.repeat(3) })))
      const changed = pick % base.length
      const edit = (each) => (each.n === changed ? { ...each, done: true } : each)
      const without = (...names) => base.filter(({ n }) => !names.includes(fateOf[n]))
      fc.pre(fateOf.slice(Math.max(0, changed - 1), changed + 2).every((fate) => fate === 'stays'))
      const { state, losses } = mergeLists(
        base,
        without('a drops', 'both drop').map(edit),
        without('b drops', 'both drop'),
      )
      expect([state, losses]).toEqual([without('a drops', 'b drops', 'both drop').map(edit), []])
    }),
    SEEDED,
  )
})

test('whatever two sides do, a row that one of them wrote is in the list or in a loss', () => {
  fc.assert(
    fc.property(list, list, list, places, places, (base, a, b, newInA, newInB) => {
      const { state, losses } = mergeLists(base, withRows(a, newInA, 'a'), withRows(b, newInB, 'b'))
      const kept = [...state, ...losses.map(({ value }) => value)].filter((each) => each?.side)
      expect(kept.length).toBe(newInA.length + newInB.length)
    }),
    SEEDED,
  )
})

test('effects give the same list again, as splices too', () => {
  fc.assert(
    fc.property(list, list, list, (base, current, arriving) => {
      const { state, effects } = mergeLists(base, current, arriving)
      const stored = JSON.parse(JSON.stringify(effects.map(compact)))
      expect(merge(freeze(structuredClone(current)), stored).state).toEqual(state)
    }),
    SEEDED,
  )
})
