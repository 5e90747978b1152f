import fc from 'fast-check'
import { expect, test } from 'vitest'
import { edit } from '../../../src/browser/client/state/draft.ts'
import { freeze } from '../../../src/shared/json.ts'
import { diff } from '../../../src/shared/sync/diff.ts'
import { merge } from '../../../src/shared/sync/merge.ts'
import { areOperations } from '../../../src/shared/sync/validate.ts'

const RUNS = { numRuns: 1500 }
const copy = (value) => JSON.parse(JSON.stringify(value))

// Few keys and ids, so that two random values have much in common.
const key = fc.constantFrom('a', 'b', 'id', '__proto__', 'constructor', '1', '0')
const id = fc.constantFrom('x', 'y', 'z', 'w', 1, '1', '')
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, 0, 1, 'x', ''),
    tie('object'),
    tie('records'),
    tie('members'),
    tie('array'),
  ),
  object: fc.array(fc.tuple(key, tie('json')), { maxLength: 4 }).map(Object.fromEntries),
  records: fc
    .uniqueArray(fc.tuple(id, tie('object')), { selector: ([one]) => one })
    .map((pairs) => pairs.map(([one, fields]) => ({ ...fields, id: one }))),
  members: fc.uniqueArray(id),
  array: fc.array(tie('json'), { maxLength: 3 }),
}))
const state = json.map((value) => freeze(copy(value)))

test('a difference, sent as JSON and merged, gives the second value exactly and loses nothing', () => {
  fc.assert(
    fc.property(state, state, (before, after) => {
      const operations = copy(diff(before, after, { keyOrder: true }))
      const merged = merge(before, operations)
      expect(JSON.stringify(merged.state)).toBe(JSON.stringify(after))
      expect(merged.losses).toEqual([])
      expect(areOperations(operations)).toBe(true)
    }),
    RUNS,
  )
})

test('equal values have no difference', () => {
  fc.assert(
    fc.property(state, (value) => diff(value, copy(value), { keyOrder: true }).length === 0),
    RUNS,
  )
})

test("on any other state, a merge's effects repeat its result without loss, and the result is frozen", () => {
  const isFrozen = (value) =>
    Object.isFrozen(value) && (typeof value !== 'object' || Object.values(value ?? {}).every(isFrozen))
  fc.assert(
    fc.property(state, state, state, fc.boolean(), (base, ours, theirs, keepCurrent) => {
      const merged = merge(theirs, copy(diff(base, ours, { keyOrder: true })), { keepCurrent })
      const repeated = merge(freeze(copy(theirs)), copy(merged.effects))
      expect(JSON.stringify(repeated.state)).toBe(JSON.stringify(merged.state))
      expect(repeated.losses).toEqual([])
      expect(isFrozen(merged.state)).toBe(true)
    }),
    RUNS,
  )
})

test('a long list can be shuffled, thinned and added to in one difference', () => {
  const records = Array.from({ length: 3000 }, (_, at) => ({ id: at }))
  const after = records.map((_, at) => ({ id: (at * 1777) % 4001 }))
  expect(merge(freeze(records), diff(records, after)).state).toEqual(after)
})

test('many changes to a list give what they give one at a time, on a list that has changed too', () => {
  const shuffled = fc.shuffledSubarray(
    Array.from({ length: 150 }, (_, at) => at),
    { minLength: 60 },
  )
  const asState = (ids) => freeze({ list: ids.map((id) => ({ id, tags: [id] })) })
  fc.assert(
    fc.property(shuffled, shuffled, shuffled, (...lists) => {
      const [base, ours, theirs] = lists.map(asState)
      const operations = [
        ...diff(base, ours),
        { op: 'remove', path: ['list', [lists[1][0]], 'tags', [lists[1][0]]], old: lists[1][0] },
        ...diff(ours, base),
      ]
      const oneByOne = operations.reduce((state, operation) => merge(state, [operation]).state, theirs)
      expect(JSON.stringify(merge(theirs, operations).state)).toBe(JSON.stringify(oneByOne))
    }),
    { seed: 16, numRuns: 100 },
  )
})

test('an edit is as small as the change: one field, one insert, one move', () => {
  const before = freeze({ items: Array.from({ length: 1000 }, (_, at) => ({ id: `r${at}`, done: false })) })
  const operationsOf = (recipe) =>
    diff(
      before,
      edit(before, ({ items }) => void recipe(items)),
    )
  expect(
    operationsOf((items) =>
      Object.assign(
        items.find((item) => item.id === 'r500'),
        { done: true },
      ),
    ),
  ).toEqual([{ op: 'set', path: ['items', ['r500'], 'done'], value: true, old: false }])
  expect(operationsOf((items) => items.unshift({ id: 'new' }))).toEqual([
    { op: 'set', path: ['items', ['new']], value: { id: 'new' }, after: null },
  ])
  expect(operationsOf((items) => items.push(items.shift()))).toEqual([
    { op: 'move', path: ['items', ['r0']], after: 'r999' },
  ])
})

test('a large object that is changed in place between two comparisons is listed anew', () => {
  const before = freeze(Object.fromEntries(Array.from({ length: 500 }, (_, n) => [`day ${n}`, true])))
  const after = { ...before }
  expect(diff(before, after)).toEqual([])
  after.today = true
  delete after['day 7']
  expect(diff(before, after)).toEqual([
    { op: 'remove', path: ['day 7'], old: true },
    { op: 'set', path: ['today'], value: true },
  ])
})
