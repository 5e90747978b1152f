import { expect, test } from 'vitest'
import * as kit from '../../../src/browser/kit/index.ts'
import { inTimeOrder } from '../../../src/browser/table/data/contents.ts'
import { seriesOf } from '../../../src/browser/table/data/figures.ts'
import { retyping } from '../../../src/browser/table/structure/retyping.ts'
import { FIELD_TYPES, tablesOf } from '../../../src/shared/table/fields.ts'

globalThis.synctool = { kit }
const DAY = { id: 'day', type: 'day' }

function retyped(values, ...types) {
  const stored = { id: 'f', type: 'text' }
  const state = { tables: [{ id: 't', fields: [stored] }], t: values.map((f) => ({ f })) }
  for (const type of types) {
    const [table] = tablesOf(state)
    const change = retyping(state, table, table.fields[0], { type }, { dates: 'dmy' })
    Object.assign(stored, change.changes)
    for (const [row, value] of change.values) state.t[row].f = value
  }
  return state.t.map(({ f }) => f)
}

const TEXTS = ['1.10', '2.50', '007', 'x', 'Smith, John; Jr', '3.8.2026', ' padded ', 'a\nb', '12', '€5']

test.each(Object.keys(FIELD_TYPES))(
  'texts are as they were after a change to %s, to others, and back',
  (type) => {
    expect(retyped(TEXTS, type, 'text')).toEqual(TEXTS)
    expect(retyped(TEXTS, type, 'number', 'day', 'tags', 'text')).toEqual(TEXTS)
  },
)

test('a change of type makes plain values of what fits', () => {
  expect(retyped(['12,50', '1.200', 'soon'], 'number')).toEqual([12.5, 1200, 'soon'])
  expect(retyped(['3.8.2026', 'soon'], 'day')).toEqual(['2026-08-03', 'soon'])
  expect(retyped([12, true, ['a', 'b']], 'text')).toEqual(['12', 'yes', 'a, b'])
})

test('records of one day are in the order in which they happened, after a file with its newest first too', () => {
  const rows = ['i-c 02', 'i-b 02', 'i-a 01', 'd 09', 'e 09', 'late 01'].map((text) => {
    const [id, day] = text.split(' ')
    return { id, day: `2026-08-${day}` }
  })
  expect(inTimeOrder(rows, DAY).map(({ id }) => id)).toEqual(['i-a', 'late', 'i-b', 'i-c', 'd', 'e'])
})

test("a long chart has a point a month: the sum, or the average, as the field's total is", () => {
  const rows = Array.from({ length: 62 }, (_, at) => ({ day: kit.addDays('2026-07-01', at), n: 0.1 }))
  const valuesBy = (total) =>
    seriesOf(rows, DAY, { id: 'n', type: 'number', total }).points.map(({ value }) => value)
  expect([valuesBy('sum'), valuesBy('average')]).toEqual([
    [3.1, 3.1],
    [0.1, 0.1],
  ])
})
