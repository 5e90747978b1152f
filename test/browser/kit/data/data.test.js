import { describe, expect, test } from 'vitest'
import * as kit from '#kit'
import { fill, filled, findGap } from '../../../../src/browser/kit/data/gaps.ts'
import { isolateWithin } from '../../../../src/browser/kit/data/text.ts'

test('days are counted across leap days and years, and only real ones are days', () => {
  expect([kit.addDays('2024-02-28', 2), kit.addMonths('2026-01', -2)]).toEqual(['2024-03-01', '2025-11'])
  expect([kit.daysBetween('2026-03-28', '2026-03-30'), kit.startOfWeek('2026-03-18')]).toEqual([
    2,
    '2026-03-15',
  ])
  expect(['2024-02-29', '2026-02-29', '2026-1-1', 20260101].map(kit.isDay)).toEqual([
    true,
    false,
    false,
    false,
  ])
  const named = ['2026-03-17', '2026-03-18', '2026-03-19', '2025-03-16'].map((day) =>
    kit.nameDay(day, '2026-03-18'),
  )
  expect(named).toEqual(['Yesterday', 'Today', 'Tomorrow', 'Sun, Mar 16, 2025'])
})

test.each([
  ['2026-08-31', 6, '2027-02-28'],
  ['2024-03-31', -1, '2024-02-29'],
  ['2026-01-15', '2', '2026-03-15'],
  ['2026-08-31T23:30-05:00', 1, '2026-09-30'],
  ['2026-08', 6, '2027-02'],
  ['0002-01-31', 1, '0002-02-28'],
  ['2026-08', undefined, undefined],
])('%s and %s months is %s', (from, count, to) => {
  expect(kit.addMonths(from, count)).toBe(to)
})

const askAbout = (day) => [
  kit.addDays(day, 1),
  kit.addMonths(day, 1),
  kit.startOfWeek(day),
  kit.daysBetween('2026-03-13', day),
  kit.weekday(day),
  kit.formatDay(day),
  kit.nameDay(day, '2026-03-13'),
]

test.each(['', 'T23:30', ' 00:10', 'T23:30:00-05:00', 'T00:10:00.000+13:00'])(
  'a day with "%s" is that day',
  (time) => {
    expect(askAbout(`2026-03-14${time}`)).toEqual([
      '2026-03-15',
      '2026-04-14',
      '2026-03-08',
      1,
      6,
      'Mar 14, 2026',
      'Tomorrow',
    ])
  },
)

test.each(['', undefined, null, 'soon', '2026-13-01', '14.3.2026', {}])(
  '%j is no day, and nothing throws',
  (value) => {
    expect(askAbout(value)).toEqual([undefined, undefined, undefined, Number.NaN, Number.NaN, '', ''])
  },
)

test.each([
  ['12,50', [12.5]],
  ['1.234,56', [1234.56]],
  ['1,234', [1234, 1.234]],
  ['12,34,567', [1234567]],
  ['−1 000', [-1000]],
  ['\u2068١١٢٫٥\u2069', [112.5]],
  ['۷۲', [72]],
  ['๑๒.๕', [12.5]],
  ['၉', [9]],
  ['ー７２。５', [-72.5]],
  ['1.2.3', []],
  ['7o', []],
  ['', []],
])('%j reads as %j', (typed, numbers) => expect(kit.readings(typed)).toEqual(numbers))

test.each([
  ['Łódź', 'lodz'],
  ['Straße', 'STRASSE'],
  ['Søren Kierkegaard', 'kierk soren'],
  ['IŞIK', 'ışık'],
  ['Đà Nẵng', 'da nang'],
  ['Οδυσσεύς', 'οδυσσευσ'],
  ['Ёлка', 'елка'],
  ['שָׁלוֹם', 'שלום'],
  ['أَحْمَد', 'احمد'],
  ['کتاب', 'كتاب'],
  ['カレー', 'かれー'],
  ['Ｌ’été ٣', "l'ete 3"],
])('%s is found by %s', (text, query) => expect(kit.matches(text, query)).toBe(true))

test.each([
  ['Łódź', 'lodz x'],
  ['कम', 'काम'],
  ['काम', 'कम'],
  ['がき', 'かき'],
  ['한국', '하'],
])('%s is not found by %s', (text, query) => expect(kit.matches(text, query)).toBe(false))

test('only right-to-left text is isolated', () => {
  expect([kit.isolate('Łódź'), kit.isolate('שלום')]).toEqual(['Łódź', '\u2068שלום\u2069'])
  expect(isolateWithin('Deleted ספר Dune טוב today')).toBe('Deleted \u2068ספר Dune טוב\u2069 today')
})

test.each([
  ['example.com/a?b', 'https://example.com/a?b'],
  ['example.com:8443', 'https://example.com:8443/'],
  ['attic:5000', 'http://attic:5000/'],
  ['[fd00::9]:8080', 'http://[fd00::9]:8080/'],
  ['attic.home.arpa:8080', 'http://attic.home.arpa:8080/'],
  ['nas.internal', 'http://nas.internal/'],
  ['192.168.1.9', 'http://192.168.1.9/'],
  ['../habits/', '../habits/'],
  ['/budget/', '/budget/'],
  ...[
    'Dune',
    '12:30',
    'John:3 16',
    'tel:5550',
    'javascript:1',
    ' JavaScript:alert(1)',
    '//x.example',
    '/\\x.example',
    7,
    null,
  ].map((text) => [text]),
])('the link of %j is %j', (text, link) => expect(kit.asLink(text)).toBe(link))

test('a value of the wrong kind reads as the fallback', () => {
  expect([{}, null, '', 0].map((value) => kit.asText(value, '-'))).toEqual(['-', '-', '-', '0'])
  expect([' ', true, '1e999', '2.5'].map((value) => kit.asNumber(value, -1))).toEqual([-1, -1, -1, 2.5])
  expect([kit.asDay('2026-03-01T08:00'), kit.asDay(7, '')]).toEqual(['2026-03-01', ''])
})

test('records without an id, or with another’s, can each be found, moved and removed', () => {
  const list = [{ id: 'a', n: 0 }, null, { n: 2 }, { id: 'a', n: 3 }]
  expect(kit.records([...list]).map(({ id }) => id)).toEqual(['a', '@2', '@3'])
  kit.remove(list, '@3')
  kit.remove(list, 'gone')
  kit.move(list, '@2', 'a')
  expect(list).toEqual([{ id: '@2', n: 2 }, { id: 'a', n: 0 }, null])
})

test('memo computes again only for another source or argument', () => {
  const wrap = kit.memo((source, extra) => [source, extra])
  const source = {}
  expect(wrap(source, 1, 'ignored')).toBe(wrap(source, 1))
  expect(wrap(source, 2)).toEqual([source, 2])
})

describe('a deleted record', () => {
  const [x, y] = [{ id: 'x' }, { id: 'y' }]
  const card = (id, ...rows) => ({ id, rows })
  const earlier = { cards: [card('a', x), card('b', x, y)] }

  test.each([
    ['a row, in a card that moved', { cards: [card('b', y)] }, { cards: [card('b', x, y)] }],
    ['its whole card', { cards: [card('a', x)] }, earlier],
    ['the list that it was in', { cards: [{ id: 'b' }] }, { cards: [card('b', x)] }],
    ['everything', {}, { cards: [card('b', x, y)] }],
  ])('comes back with %s', (_, state, expected) => {
    const gap = findGap(state, earlier, ['b', 'x'])
    const draft = structuredClone(state)
    fill(draft, gap)
    expect([filled(state, gap), draft]).toEqual([expected, expected])
  })

  test('is not one that moved to another list', () => {
    expect(findGap({ cards: [card('a', x, y), card('b', x)] }, earlier, ['b', 'y'])).toBeUndefined()
  })
})
