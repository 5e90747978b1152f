import fc from 'fast-check'
import { expect, test } from 'vitest'
import { carry } from '../../../../src/browser/client/state/carry.ts'
import { edit } from '../../../../src/browser/client/state/draft.ts'
import { id } from '../../../../src/browser/client/state/ids.ts'
import { Schema } from '../../../../src/browser/client/state/schema.ts'
import { TabState } from '../../../../src/browser/client/state/tab-state.ts'
import { EditQueue } from '../../../../src/browser/client/storage/edit-queue.ts'
import { freeze } from '../../../../src/shared/json.ts'
import { diff } from '../../../../src/shared/sync/diff.ts'
import { merge } from '../../../../src/shared/sync/merge.ts'

const addingIds = new Schema(
  {},
  {
    2: (state) => {
      for (const item of state.items) item.id ??= id()
    },
  },
)
const itemsOf = (...texts) => texts.map((text) => ({ text }))

/** What an old page's change of `base` does to the server's migrated state. */
function carried(schema, base, changed, serverState) {
  const [ops] = carry(schema, [diff(base, changed)], freeze(base))
  return ops && merge(schema.migrate(serverState), ops)
}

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

test('a device that is behind deletes and adds the right records in a list that the migration gave ids', () => {
  const base = { items: itemsOf('a', 'b') }
  const { state, losses } = carried(
    addingIds,
    base,
    { items: itemsOf('b', 'c') },
    { items: itemsOf('new', 'a', 'b'), other: 1 },
  )
  expect([state.items.map(({ text }) => text), losses]).toEqual([['new', 'b', 'c'], []])
})

test('a record that a migration makes of an item with an id is made once, whatever changes in that item', () => {
  const splitting = new Schema(
    {},
    {
      2: (state) => {
        for (const item of state.items) {
          item.notes = [{ id: id(), text: item.note }]
          item.tags = item.tags.map((name) => ({ id: id(), name }))
          delete item.note
        }
      },
    },
  )
  const stateWith = (fields) => ({ items: [{ id: 'a', note: 'Note', tags: ['x'], ...fields }] })
  const { state, losses } = carried(
    splitting,
    stateWith(),
    stateWith({ done: true, note: 'Edited', tags: ['new', 'x'] }),
    stateWith({ stars: 3 }),
  )
  expect(state.items).toMatchObject([
    { stars: 3, done: true, notes: [{ text: 'Edited' }], tags: [{ name: 'new' }, { name: 'x' }] },
  ])
  expect(losses).toEqual([])
})

test('an edit that the migration would drop is not carried, so that it becomes a conflict', () => {
  const dropping = new Schema({}, { 2: (state) => delete state.note })
  expect(carried(dropping, { note: 'a' }, { note: 'b' }, { note: 'a' })).toBeUndefined()
})

test("an older page counts a newer page's edits as unsent, and leaves them to it", () => {
  const queue = new EditQueue(undefined, undefined, 'tool')
  new TabState(addingIds, queue, undefined, 'new').update((state) => Object.assign(state, { items: [] }))
  const older = new TabState(new Schema(), queue, undefined, 'old')
  expect([older.pending, older.outbox]).toEqual([1, []])
})

/** Each recipe's edit in turn, and the state after all of them. */
function editsOf(base, recipes) {
  let state = freeze(base)
  const edits = recipes.map((recipe) => {
    const before = state
    state = freeze(edit(before, recipe))
    return diff(before, state)
  })
  return [edits.filter((operations) => operations.length), state]
}

const longList = () => ({ items: Array.from({ length: 120 }, (_, n) => ({ id: `i${n}`, cents: n })) })

test('edits that are carried together do what each does alone', () => {
  const renaming = new Schema(
    {},
    {
      2: (state) => {
        state.rows = state.items.map(({ id, cents }) => ({ id, price: { cents } }))
        delete state.items
      },
    },
  )
  const recipes = [
    (at, n) => (state) => Object.assign(state.items[at], { cents: 1000 + n }),
    (at, n) => (state) => state.items.splice(at, 0, { id: `new${n}`, cents: n }),
    (_, n) => (state) => state.items.push({ id: `new${n}`, cents: n }),
    (at) => (state) => state.items.splice(at, 1),
    (at, n) => (state) => state.items.splice((at + 7 * n) % 100, 0, ...state.items.splice(at, 1)),
  ]
  const steps = fc.array(fc.tuple(fc.constantFrom(...recipes), fc.nat(100)), { minLength: 2, maxLength: 8 })
  fc.assert(
    fc.property(steps, (made) => {
      const base = longList()
      const [edits, last] = editsOf(
        base,
        made.map(([recipe, at], n) => recipe(at, n)),
      )
      const { state, losses } = merge(renaming.migrate(base), carry(renaming, edits, base).flat())
      expect([state, losses]).toEqual([renaming.migrate(last), []])
    }),
  )
})

test('many edits do not each migrate the whole of a long list', () => {
  let migrated = 0
  const counting = new Schema({}, { 2: (state) => state.items.forEach(() => void migrated++) })
  const base = longList()
  const [edits] = editsOf(
    base,
    base.items.map((_, at) => (state) => state.items[at].cents++),
  )
  expect(carry(counting, edits, base)).toEqual(edits)
  expect(migrated).toBeLessThan(10 * edits.length)
})

test('a migration that reads the whole list still gets all of it', () => {
  const summing = new Schema(
    {},
    { 2: (state) => Object.assign(state, { total: state.items.reduce((sum, { cents }) => sum + cents, 0) }) },
  )
  const base = longList()
  const [edits] = editsOf(base, [(state) => state.items[3].cents++, (state) => state.items.pop()])
  const { state, losses } = merge(summing.migrate(base), carry(summing, edits, base).flat())
  expect([state.total, losses]).toEqual([(119 * 120) / 2 + 1 - 119, []])
})

test.each([
  ['comes and goes', [(state) => state.items.push({ id: 'new', tag: 'work' }), (state) => state.items.pop()]],
  [
    'goes and comes',
    [(state) => state.items.splice(60, 1), (state) => state.items.push({ id: 'new', tag: 'work' })],
  ],
])('what a migration gathers from many items is left alone when one of them %s', (_, recipes) => {
  const gathering = new Schema(
    {},
    {
      2: (state) => {
        state.tags = {}
        for (const { tag } of state.items) state.tags[tag] ??= { colour: 'grey' }
      },
    },
  )
  const items = longList().items.map(({ id }, at) => ({ id, tag: at % 20 === 0 && at ? 'work' : 'home' }))
  const [edits] = editsOf({ items }, recipes)
  const operations = carry(gathering, edits, freeze({ items })).flat()
  expect(operations.map(({ path }) => path[0])).toEqual(['items', 'items'])
})
