import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import * as kit from '#kit'
import { assembleTemplate } from '../../../scripts/assemble-template.js'
import { fill, filled, findGap } from '../../../src/browser/kit/data/gaps.ts'
import { isolateWithin } from '../../../src/browser/kit/data/text.ts'
import { followSelection } from '../../../src/browser/kit/fields/caret.ts'
import { belongsToInputMethod, isUndoKey } from '../../../src/browser/kit/page/keys.ts'
import { gridFor } from '../../../src/browser/kit/views/chart.ts'
import { ROOT, tempFolder } from '../../support/cli.js'

test('each member is typed and documented, and each class of the docs has a style', () => {
  const read = (path) => readFileSync(join(ROOT, path), 'utf8')
  const typed = read('src/browser/kit/kit.d.ts').match(/(?<=^ {2}(function|const) )\w+/gm)
  expect(Object.keys(kit).sort()).toEqual([...new Set(typed)].sort())
  const docs = read('docs/kit.md')
  expect(Object.keys(kit).filter((name) => !new RegExp(`\`${name}[(\`]`).test(docs))).toEqual([])
  const styled = new Set(read('dist/browser/synctool-kit.css').match(/(?<=\.)[a-z-]+/g))
  const classes = docs
    .split('## Classes')[1]
    .split('\n## ')[0]
    .match(/(?<=^\| )`.*?(?= \|)/gm)
    .join()
    .match(/[a-z-]+/g)
  expect(classes.filter((name) => !styled.has(name))).toEqual([])
})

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

test('a chart’s grid is round, and has height even for one value', () => {
  expect([gridFor([0, 72]), gridFor([0]), gridFor([-3, 4])]).toEqual([
    [0, 50, 100],
    [0, 0.5],
    [-5, 0, 5],
  ])
})

test.each([
  ['milk\n6 eggs\nri|ce', 'milk\n12 eggs\nri|ce'],
  ['mi|lk\n6 eggs', 'mi|lk\n12 eggs'],
  ['milk|', 'milk|\ntea'],
  ['milk\n6 e|ggs\nrice', 'milk\n|rice'],
  ['a |big| cat', 'one |big| cat'],
  ['|4000|', '|35|'],
  ['milk\nri|ce\ntea', 'oat milk\nri|ce\ngreen tea'],
  ['a\nb|\nc', 'x\nb|\ny'],
])('the caret in %j goes to %j', (before, after) => {
  const bare = (text) => text.replaceAll('|', '')
  const places = (text) => [text.indexOf('|'), Math.max(text.indexOf('|'), text.lastIndexOf('|') - 1)]
  expect(followSelection(bare(before), bare(after), ...places(before))).toEqual(places(after))
})

test.each([
  ['z', 'KeyZ', true],
  ['Z', 'KeyZ', true],
  ['я', 'KeyZ', true],
  ['z', 'KeyY', true],
  ['y', 'KeyZ', false],
  [';', 'KeyZ', false],
  ['à', 'KeyZ', false],
])('Ctrl and %s on %s undoes: %s', (key, code, undoes) => {
  expect(isUndoKey({ key, code, ctrlKey: true })).toBe(undoes)
  // AltGr, which types ż in Polish.
  expect(isUndoKey({ key, code, ctrlKey: true, altKey: true })).toBe(false)
})

test('the Enter with which Safari ends a composition belongs to the input method', () => {
  expect([229, 13].map((keyCode) => belongsToInputMethod({ isComposing: false, keyCode }))).toEqual([
    true,
    false,
  ])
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

describe('a template’s modules', () => {
  const assemble = (state, main) =>
    assembleTemplate(
      tempFolder({
        'index.html': ['state.js', 'main.js']
          .map((name) => `<script type="module" src="${name}"></script>\n`)
          .join(''),
        'state.js': state,
        'main.js': main,
      }),
    )

  test('are joined in order, with their comments', () => {
    const state = "// State\nimport { asText } from '#kit'\n\nexport const a = asText(1)\n"
    const main =
      "import {\n  asText,\n  edit,\n} from '#kit'\nimport { a } from './state.js'\n/** @import { A } from './state.js' */\nedit(a)\n"
    expect(assemble(state, main)).toBe(
      '<script type="module">\nconst { asText, edit } = synctool.kit\n\n// State\n\nconst a = asText(1)\n\nedit(a)\n</script>\n',
    )
  })

  test.each([
    ['function a() {}\n', /main\.js: .*"a" has already been declared/],
    ["import { a as b } from './state.js'\n", /main\.js has a line .*a as b/],
    ["import { c } from './other.js'\n", /other\.js, which index\.html does not list/],
    ["const end = '</script>'\n", /main\.js has a line/],
  ])('are refused for %j', (main, message) => {
    expect(() => assemble('export function a() {}\n', main)).toThrow(message)
  })
})
