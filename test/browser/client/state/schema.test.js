import { expect, test } from 'vitest'
import { id } from '../../../../src/browser/client/state/ids.ts'
import { Schema } from '../../../../src/browser/client/state/schema.ts'
import { TabState } from '../../../../src/browser/client/state/tab-state.ts'
import { EditQueue } from '../../../../src/browser/client/storage/edit-queue.ts'

const addingIds = new Schema(
  {},
  {
    2: (state) => {
      for (const item of state.items) item.id ??= id()
    },
  },
)
const itemsOf = (...texts) => texts.map((text) => ({ text }))

test('migrations run in order of their numbers, from the version that the state has', () => {
  const step = (name) => (state) => state.steps.push(name)
  const schema = new Schema({}, { 10: step(10), 2: step(2), 3: step(3) })
  expect(schema.migrate({ steps: [] })).toEqual({ steps: [2, 3, 10], version: 10 })
  expect(schema.migrate({ steps: [], version: 3 })).toEqual({ steps: [10], version: 10 })
  expect(() => new Schema({}, { 1: step(1) })).toThrow('2, 3')
})

test('ids made in a migration are unique, and the same for a record whatever else the state holds', () => {
  const idsOf = (state) => addingIds.migrate(state).items.map((item) => item.id)
  const [a, b, twin] = idsOf({ items: itemsOf('a', 'b', 'a') })
  expect(new Set([a, b, twin]).size).toBe(3)
  expect(idsOf({ items: itemsOf('new', 'b', 'a'), other: 1 }).slice(1)).toEqual([b, a])
  expect(id()).not.toBe(id())
})

test("an older page counts a newer page's edits as unsent, and leaves them to it", () => {
  const queue = new EditQueue(undefined, undefined, 'tool')
  new TabState(addingIds, queue, undefined, 'new').update((state) => Object.assign(state, { items: [] }))
  const older = new TabState(new Schema(), queue, undefined, 'old')
  expect([older.pending, older.outbox]).toEqual([1, []])
})
