import { expect, test } from 'vitest'
import { settle } from '../../../../src/node/server/routes/owner-conflicts.ts'
import { conflictPage } from '../../../../src/node/store/comparison/conflict-page.ts'
import { memoryStore, offlineWriter } from '../../../support/memory-store.js'

/** A store in which two offline devices have set `value` differently. */
function clash(base, first, later) {
  const made = memoryStore()
  made.set({ value: base })
  for (const [name, value] of Object.entries({ first, later })) {
    offlineWriter(name, { value: base })
      .edit((state) => Object.assign(state, { value }))
      .sendTo(made.store)
  }
  return made
}

const shownIn = (store) => conflictPage(store.head, 0).conflicts[0]
const textOf = (runs) => runs?.map(({ text }) => text).join('')
const rowsOf = ({ differences }) =>
  differences.map((one) => [one.place, textOf(one.before), textOf(one.after)])
const choose = (store, { id, rev }, choice) =>
  store.transact((batch) => settle(batch, id, { choice, rev }, 'owner'))

test('a conflict about a row without an id shows that row alone, and both can be kept', () => {
  const { store } = clash([70, 70, 71], [70, 70, 72], [70, 70, 69])
  const shown = shownIn(store)
  expect(rowsOf(shown.restored)).toEqual([['', '69', '72']])
  expect(rowsOf(shown.both)).toEqual([['', undefined, '72']])
  choose(store, shown, 'both')
  expect(store.head.state).toEqual({ value: [70, 70, 69, 72] })
})

test('two dates cannot both be kept', () => {
  expect(shownIn(clash('2026-03-01', '2026-03-02', '2026-03-03').store).both).toBeUndefined()
})

test('an edit that was not applied shows what it would change', () => {
  const { store, set } = memoryStore()
  set({ version: 2, title: 'Old', other: 1 })
  const value = [{ op: 'set', path: ['title'], value: 'New', old: 'Old' }]
  const conflicts = [{ id: 'c', schema: 2, kind: 'unapplied', path: [], value }]
  store.transact((batch) => batch.apply([], { device: 'phone' }, { conflicts }))
  expect(shownIn(store).kind).toBe('unapplied')
  expect(rowsOf(shownIn(store).restored)).toEqual([['title', 'Old', 'New']])
})

test('one that cannot be put back says why, and still shows what was set aside', () => {
  const { store, set } = clash({ n: 1 }, { n: 2 }, { n: 3 })
  set({ value: 'no record' })
  expect(shownIn(store).refusal).toContain('another value is in its way')
  expect(rowsOf(shownIn(store).restored)).toEqual([['', undefined, '2']])
})

test('a choice about an earlier version of a conflict, or no choice at all, settles nothing', () => {
  const { store } = clash(1, 2, 3)
  const shown = shownIn(store)
  expect(() => choose(store, { ...shown, rev: shown.rev - 1 }, 'keep')).toThrow('has just changed')
  expect(() => choose(store, shown, undefined)).toThrow('The choice must be')
  expect(store.head.conflicts).toHaveLength(1)
})
