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
  ['what it is, before whose it is', { id: A, who: 'Alex', chore: 'Bins' }, '"Bins"'],
  ['its day', { id: A, note: ' ', day: '2026-03-14', currency: 'EUR' }, '"14 Mar 2026"'],
  ['the record that it refers to', { id: B }, '"Back squat"'],
  ['an id that is a word', { id: 'groceries' }, '"groceries"'],
  ['its position', { id: A, unit: 'kg' }, 'item 2'],
])('history names a record by %s', (_, record, name) => {
  const state = { rows: [{ id: 'first' }, record], exercises: [{ id: B, name: 'Back squat' }] }
  expect(summaryOf(state, ({ rows }) => Object.assign(rows[1], { n: 2 }))).toBe(
    `Set n of ${name} in rows to 2`,
  )
})

test('an id shows neither as a key, nor as a value, nor for a record that is gone', () => {
  const state = { byId: { [A]: { title: 'Dune' } }, shelves: [{ id: B, name: 'Attic' }], sets: [{ id: A }] }
  expect(summaryOf(state, ({ byId }) => Object.assign(byId[A], { shelf: B }))).toBe(
    'Set shelf of "Dune" in by id to "Attic"',
  )
  expect(summaryOf(state, ({ sets }) => sets.pop())).toBe('Removed an item in sets')
})

test('a number is not taken for the record that has it as its id', () => {
  const state = { count: 1, rows: [{ id: 2, title: 'Two' }] }
  expect(summaryOf(state, (next) => Object.assign(next, { count: 2 }))).toBe('Set count to 2')
})

const CHORES = {
  tables: [
    { id: 'chores', name: 'Chores', fields: [{ id: 'what', name: 'What' }] },
    {
      id: 'done',
      name: 'Done',
      fields: [
        { id: 'chore', name: 'Chore', type: 'record', table: 'chores' },
        { id: 'who', name: 'Done by' },
        { id: 'paid', name: 'Pocket money', type: 'number', currency: 'GBP' },
      ],
    },
  ],
  chores: [{ id: B, what: 'bins' }],
  done: [{ id: A, who: 'Alex', chore: B }],
}
const OWN = { chores: [{ id: B, name: 'Bins' }], done: [{ id: A, who: 'Alex', chore: B }] }
const BUDGET = {
  entries: [{ id: A, day: '2026-03-14', note: 'Market', amount: -1, decimals: 2 }],
  categories: [{ id: 'home', name: 'Home' }],
  settings: { currency: 'EUR' },
}
const WORKOUT = {
  exercises: [{ id: 'squat', name: 'Back squat' }],
  workouts: [
    { id: A, name: 'Legs', exercises: [{ id: 'squat', notes: 'Low bar', sets: [{ id: B, unit: 'kg' }] }] },
  ],
}
const HABITS = { habits: [{ id: A, name: 'Run', days: {} }] }

test.each([
  ['Set Done by of "bins" in Done to "2026-03-14"', CHORES, (s) => s.done[0], { who: '2026-03-14' }],
  ['Set Pocket money of "bins" in Done to £1.50', CHORES, (s) => s.done[0], { paid: 1.5 }],
  ['Set who of "Bins" in done to "Sam"', OWN, (s) => s.done[0], { who: 'Sam' }],
  [
    'Set amount of "Market" (14 Mar 2026) in entries to -€12.50',
    BUDGET,
    (s) => s.entries[0],
    { amount: -1250 },
  ],
  [
    'Set category of "Market" (14 Mar 2026) in entries to "Home"',
    BUDGET,
    (s) => s.entries[0],
    { category: 'home' },
  ],
  ['Set note to "home" in entries', BUDGET, (s) => s.entries[0], { note: 'home' }],
  [
    'Set 2 Mar 2026 in days of "Run" in habits to yes',
    HABITS,
    (s) => s.habits[0].days,
    { '2026-03-02': true },
  ],
  [
    'Set weight of item 1 in sets of "Back squat" in "Legs" in workouts to 80 kg',
    WORKOUT,
    (s) => s.workouts[0].exercises[0].sets[0],
    { weight: 80 },
  ],
])('history says: %s', (summary, state, recordIn, fields) => {
  expect(summaryOf(state, (next) => Object.assign(recordIn(next), fields))).toBe(summary)
})
