import { expect, test } from 'vitest'
import { memoryStore } from '../../../support/memory-store.js'

const [A, B] = ['k3f9x2q1m4c8', 'p7w2abcdefgh']

function summaryOf(state, change) {
  const { set } = memoryStore()
  set(state)
  const next = structuredClone(state)
  change(next)
  return set(next).summary
}

test.each([
  ['its title', { id: A, title: 'Dune' }, '"Dune"'],
  ['any field that a person wrote', { id: A, unit: 'kg', dish: 'Pancakes' }, '"Pancakes"'],
  ['its day', { id: A, note: ' ', day: '2026-03-14', currency: 'EUR' }, '"2026-03-14"'],
  ['the record that it refers to', { id: B }, '"Back squat"'],
  ['an id that is a word', { id: 'groceries' }, '"groceries"'],
  ['its position', { id: A, unit: 'kg' }, 'item 2'],
])('history names a record by %s', (_, record, name) => {
  const state = { rows: [{ id: 'first' }, record], exercises: [{ id: B, name: 'Back squat' }] }
  expect(summaryOf(state, ({ rows }) => Object.assign(rows[1], { n: 2 }))).toBe(`Set rows › ${name} › n to 2`)
})

test('an id shows neither as a key, nor as a value, nor for a record that is gone', () => {
  const state = { byId: { [A]: { title: 'Dune' } }, shelves: [{ id: B, name: 'Attic' }], sets: [{ id: A }] }
  expect(summaryOf(state, ({ byId }) => Object.assign(byId[A], { shelf: B }))).toBe(
    'Set byId › "Dune" › shelf to "Attic"',
  )
  expect(summaryOf(state, ({ sets }) => sets.pop())).toBe('Removed sets › an item')
})

test('a number is not taken for the record that has it as its id', () => {
  const state = { count: 1, rows: [{ id: 2, title: 'Two' }] }
  expect(summaryOf(state, (next) => Object.assign(next, { count: 2 }))).toBe('Set count to 2')
})
