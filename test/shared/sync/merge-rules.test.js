import { expect, test } from 'vitest'
import { settleConflicts } from '../../../src/node/store/revisions/settle.ts'
import { memoryStore, offlineWriter } from '../../support/memory-store.js'

const BASE = {
  title: 'T',
  items: [
    { id: 'x', name: 'X', note: '' },
    { id: 'y', name: 'Y' },
  ],
  tags: ['a', 'b'],
  grid: [[1], [2]],
}
const [X, Y] = BASE.items
const set = (pick, fields) => (state) => Object.assign(pick(state), fields)
const root = (state) => state
const first = (state) => state.items[0]

/** Each list of changes is one device's, made on BASE; they arrive in this order. */
function arrive(...devices) {
  const made = memoryStore()
  made.set(structuredClone(BASE))
  devices.forEach((changes, at) => {
    const writer = offlineWriter(`w${at}`, BASE)
    for (const change of [changes].flat()) writer.edit(change)
    writer.sendTo(made.store)
  })
  const { state, conflicts } = made.store.head
  return { ...made, state, lost: conflicts.map(({ kind, path, value }) => ({ kind, path, value })) }
}

test('different fields, items and inserts all survive', () => {
  const { state, lost } = arrive(
    [set(first, { name: 'X2' }), (s) => s.items.push({ id: 'a' }), (s) => s.items.unshift({ id: 'top' })],
    [set(first, { note: 'n' }), (s) => s.items.push({ id: 'b' }), (s) => s.items.splice(1, 0, { id: 'mid' })],
  )
  expect(state.items).toEqual([
    { id: 'top' },
    { id: 'x', name: 'X2', note: 'n' },
    { id: 'mid' },
    Y,
    { id: 'a' },
    { id: 'b' },
  ])
  expect(lost).toEqual([])
})

test('a move and an edit of the same item both hold, and an insert outlives its anchor', () => {
  expect(arrive((s) => s.items.reverse(), set(first, { name: 'X2' })).state.items).toEqual([
    Y,
    { ...X, name: 'X2' },
  ])
  expect(
    arrive(
      (s) => s.items.shift(),
      (s) => s.items.splice(1, 0, { id: 'n' }),
    ).state.items,
  ).toEqual([{ id: 'n' }, Y])
})

test('in one field the later arrival stands and the other is a conflict; equal values agree', () => {
  const { state, lost } = arrive(
    set(root, { title: 'A' }),
    set(root, { title: 'B' }),
    set(root, { title: 'B' }),
  )
  expect([state.title, lost]).toEqual(['B', [{ kind: 'overwritten', path: ['title'], value: 'A' }]])
})

test('a delete stands against edits in either order, and one conflict holds the item with them', () => {
  const edits = [set(first, { name: 'X2' }), set(first, { note: 'n' }), set(first, { note: 'no' })]
  const remove = (s) => s.items.shift()
  for (const { state, lost } of [arrive(edits, remove), arrive(remove, edits)]) {
    expect(state.items).toEqual([Y])
    expect(lost).toEqual([
      { kind: 'deleted', path: ['items', ['x']], value: { id: 'x', name: 'X2', note: 'no' } },
    ])
  }
})

test('two edits to one field of a deleted item are both kept', () => {
  const { lost } = arrive((s) => s.items.shift(), set(first, { name: 'B' }), set(first, { name: 'C' }))
  expect(lost.map(({ value }) => value.name)).toEqual(['B', 'C'])
})

test('two deletes agree', () => {
  expect(
    arrive(
      (s) => s.items.shift(),
      (s) => s.items.shift(),
    ).lost,
  ).toEqual([])
})

test('the same key or id, created twice, merges field by field', () => {
  const create = (fields) => (s) => {
    s.items.push({ id: 'new', ...fields })
    s.days = { mon: fields }
  }
  const { state, lost } = arrive(create({ a: 1, list: [1] }), create({ b: 2, list: [2] }))
  const merged = { a: 1, b: 2, list: [1, 2] }
  expect([state.items[2], state.days.mon, lost]).toEqual([{ id: 'new', ...merged }, merged, []])
})

test('unique strings merge by membership, and rows without an id by content and position', () => {
  const { state, lost } = arrive(
    [(s) => s.tags.shift(), (s) => s.grid[0].push(3)],
    [(s) => s.tags.push('c'), (s) => s.grid[1].push(4)],
  )
  expect([state.tags, state.grid, lost]).toEqual([
    ['b', 'c'],
    [
      [1, 3],
      [2, 4],
    ],
    [],
  ])
})

test('two people typing in one field at once make one conflict, and each burst is one entry in history', () => {
  const { store, set: replace } = memoryStore()
  replace({ text: '' })
  const [a, b] = [offlineWriter('a', { text: '' }), offlineWriter('b', { text: '' })]
  for (const length of [1, 2, 3]) {
    a.edit(set(root, { text: 'abc'.slice(0, length) })).sendTo(store)
    b.edit(set(root, { text: 'xyz'.slice(0, length) })).sendTo(store)
  }
  expect([store.head.state.text, store.head.conflicts.map(({ value }) => value)]).toEqual(['xyz', ['abc']])
  for (const text of ['xyz1', 'xyz12']) b.edit(set(root, { text })).sendTo(store)
  const [burst, before] = store.history.revisions()
  expect([burst.rev, burst.summary, burst.since, before.rev]).toEqual([9, 'Set text to "xyz12"', 6, 6])
})

test('restoring a conflict brings its value back, with a list that is gone, and closes it', () => {
  const { store, set: replace } = arrive(set(first, { name: 'A' }), set(first, { name: 'B' }))
  replace({ title: 'T' })
  store.transact((batch) => settleConflicts(batch, [store.head.conflicts[0].id], 'restore', 'owner'))
  expect([store.head.state, store.head.conflicts]).toEqual([{ title: 'T', items: [{ ...X, name: 'A' }] }, []])
})

test.each([
  ['a member', (s) => s.tags.push('c'), (s) => s.tags.pop(), 'c'],
  ['a key', set(root, { mon: true }), (s) => delete s.mon, true],
  ['a field', set(root, { title: 'same' }), set(root, { title: 'T' }), 'same'],
  ['a key inside', set(root, { days: { mon: 1 } }), (s) => delete s.days.mon, 1],
])(
  "making another device's edit to %s and taking it back leaves that edit as a conflict",
  (_, tick, untick, value) => {
    expect(arrive(tick, [tick, untick]).lost.map((conflict) => conflict.value)).toEqual([value])
    expect(arrive([tick, untick]).lost).toEqual([])
  },
)

test('a restored field brings its deleted item back whole', () => {
  const { store, set: replace } = arrive(set(first, { name: 'A' }), set(first, { name: 'B' }))
  replace({ items: [Y] })
  store.transact((batch) => settleConflicts(batch, [store.head.conflicts[0].id], 'restore', 'owner'))
  expect(store.head.state.items).toEqual([Y, { ...X, name: 'A' }])
})

test.each([
  [{ items: 'text' }, 'another value is in its way'],
  [{ version: 2, tasks: [X] }, 'a migration has changed'],
])('a conflict that cannot go back into %j harms nothing and stays open', (state, reason) => {
  const { store, set: replace } = arrive(set(first, { name: 'A' }), set(first, { name: 'B' }))
  replace(state)
  expect(() =>
    store.transact((batch) => settleConflicts(batch, [store.head.conflicts[0].id], 'restore', 'owner')),
  ).toThrow(reason)
  expect([store.head.state, store.head.conflicts.length]).toEqual([state, 1])
})

test('a queue that arrives at once leaves the state before it untouched, and each revision readable', () => {
  const { store, set: replace } = memoryStore()
  replace(structuredClone(BASE))
  const before = store.head.state
  const writer = offlineWriter('w', BASE).edit((s) => s.items.push({ id: 'n', tags: [] }))
  writer
    .edit((s) => s.items[2].tags.push('t'))
    .edit((s) => s.items.pop())
    .sendTo(store)
  expect([before, store.head.state, Object.isFrozen(store.head.state.items)]).toEqual([BASE, BASE, true])
  expect([2, 3].map((rev) => store.history.stateAt(rev).items[2].tags)).toEqual([[], ['t']])
})
