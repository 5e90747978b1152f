import fc from 'fast-check'
import { expect, test } from 'vitest'
import { compare } from '../../../../src/node/store/comparison/compare.ts'
import { equal } from '../../../../src/shared/json.ts'

/** One side as text: `[differs]`, and `<9>` for nine folded words. */
const written = (runs) =>
  runs
    ?.map(({ text, folded, differs }) => (differs ? `[${text ?? `<${folded}>`}]` : (text ?? `<${folded}>`)))
    .join('')
const differences = (before, after, state = {}) =>
  compare(before, after, state).differences.map((one) =>
    one.moved ? [one.place, 'moved'] : [one.place, written(one.before), written(one.after)],
  )

test.each([
  ['milk\n6 eggs\nrice', 'milk\n12 eggs\nrice', 'milk\n[6] eggs\nrice', 'milk\n[12] eggs\nrice'],
  ['call the old plumber', 'call a new plumber', 'call [the old] plumber', 'call [a new] plumber'],
  ['due 2026-03-01', 'due 2026-03-02', 'due [2026-03-01]', 'due [2026-03-02]'],
  ['明日は雨です', '明日は雪です', '明日は[雨]です', '明日は[雪]です'],
  ['we 👩‍👩‍👧', 'we 👩‍👩‍👦', 'we [👩‍👩‍👧]', 'we [👩‍👩‍👦]'],
  ['a', 'a\nb', 'a', 'a[\nb]'],
  ['', 'b', '[(empty)]', '[b]'],
  [5, '5', '[5]', '["5"]'],
])('%j against %j marks whole words', (before, after, ...sides) => {
  expect(differences(before, after)).toEqual([['', ...sides]])
})

test('long unchanged stretches are folded, and the words beside a change stay', () => {
  const words = (from) => Array.from({ length: 100 }, (_, at) => from + at).join(' ')
  const [[, , after]] = differences(`${words(0)} old ${words(100)}`, `${words(0)} new ${words(100)}`)
  expect(after).toBe('<94>94 95 96 97 98 99 [new] 100 101 102 103 104 105<94>')
})

test('a record shows only the fields that differ', () => {
  const card = { id: 'k3f9', title: 'Trip', done: false, due: 'May', where: { city: 'Rome', zip: 1 } }
  const { due, ...changed } = { ...card, done: true, where: { city: 'Pisa', zip: 1 } }
  expect(differences(card, changed)).toEqual([
    ['done', '[no]', '[yes]'],
    ['due', due, undefined],
    ['city in where', '[Rome]', '[Pisa]'],
  ])
})

test('a list shows the rows that were added, removed, changed or moved, by their titles', () => {
  const [a, b, c, d, e] = ['A', 'B', 'C', 'D', 'E'].map((name) => ({ id: `id${name}1`, name }))
  expect(differences([a, b, c, d], [c, { ...d, n: 1 }, a, e]).sort()).toEqual([
    ['"A"', 'moved'],
    ['"B"', 'name: B', undefined],
    ['"E"', undefined, 'name: E'],
    ['n of "D"', undefined, '1'],
  ])
})

test('rows without ids, and repeated ones, are matched by content and position', () => {
  expect(differences([70, 70, 72], [70, 70, 72, 72])).toEqual([['', undefined, '72']])
  expect(differences([{ n: 1 }, { n: 2, m: 0 }], [{ n: 1 }, { n: 3, m: 0 }])).toEqual([
    ['n of item 2', '[2]', '[3]'],
  ])
})

test('a value that is an id shows as the title of its record', () => {
  const state = { shelves: [{ id: 'k3f9', name: 'Attic' }] }
  expect(differences({}, { shelf: 'k3f9' }, state)).toEqual([['shelf', undefined, 'Attic']])
})

test('what is shown stays small, however much differs', () => {
  const rows = (n) => Array.from({ length: 2000 }, (_, id) => ({ id, n }))
  const { differences: shown, total } = compare(rows(1), rows(2), {})
  expect([shown.length, total]).toEqual([50, 2000])
  expect(JSON.stringify(compare(undefined, 'word '.repeat(200_000), {})).length).toBeLessThan(2000)
})

test('two values have a difference to show exactly when they differ', () => {
  const small = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(1, 2, '1', 'a b', '', null),
      fc.array(tie('value'), { maxLength: 4 }),
      fc.dictionary(fc.constantFrom('id', 'n'), tie('value'), { noNullPrototype: true }),
    ),
  })).value
  const property = fc.property(small, small, (before, after) => {
    expect(compare(before, after, {}).total === 0).toBe(equal(before, after))
  })
  fc.assert(property, { seed: 1, numRuns: 500 })
})

test('a record is spelled out as its owner knows it, and a lone value by where it belongs', () => {
  const entry = { id: 'k3f9', day: '2026-03-14', amount: -1250, decimals: 2, category: 'fun', note: 'fun' }
  const state = { entries: [entry], categories: [{ id: 'fun', name: 'Fun' }], settings: { currency: 'GBP' } }
  expect(differences({ ...state, entries: [] }, state, state)).toEqual([
    [
      '"fun" (14 Mar 2026) in entries',
      undefined,
      'day: 14 Mar 2026\namount: -£12.50\ncategory: Fun\nnote: fun',
    ],
  ])
  const [{ after }] = compare(-1250, -990, state, ['entries', ['k3f9'], 'amount']).differences
  expect(written(after)).toBe('[-£9.90]')
})
