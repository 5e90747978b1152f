import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { findItems, titleOfAddress } from '../../../templates/reading/addresses.js'
import * as edits from '../../../templates/reading/edits.js'
import { Library, ORDERS } from '../../../templates/reading/library.js'
import { readItem } from '../../../templates/reading/state.js'
import { afterEdits, afterOffline, inEitherOrder } from '../../support/offline-edits.js'

const book = (id, more) => ({ id, kind: 'book', title: id, status: 'to-read', tags: [], ...more })
const libraryOf = (state) => new Library().follow(state.items)
const onItems = (ids, change) => (state) =>
  edits.changeItems(
    state,
    [...ids].map((id) => ({ id })),
    change,
  )
const shelve = (ids, shelf, day) => onItems(ids, (record) => edits.shelve(record, shelf, day))
const tag = (ids, name) => onItems(ids, (record) => edits.addTags(record, [name]))

describe('pasted text', () => {
  const [A, B] = ['https://example.com/a', 'https://example.org/b']
  test.each([
    [`How to sleep better ${A}`, [[A, 'How to sleep better']]],
    [`${A} – worth it`, [[A, 'worth it']]],
    [`Good read: ${A}.`, [[A, 'Good read']]],
    [`Sleep (${A})`, [[A, 'Sleep']]],
    ['Sleep example.com/a', [[A, 'Sleep']]],
    [`好文章：${A}。`, [[A, '好文章']]],
    ['Tea https://example.com/Tea_(meal)', [['https://example.com/Tea_(meal)', 'Tea']]],
    [`${A}\r\n\n example.org/b\n`, [[A], [B]]],
    [`${A} ${B}`, [[A], [B]]],
    [`${A},${B}`, [[A], [B]]],
    [
      `- [One](${A})\n- [Two: more](${B})`,
      [
        [A, 'One'],
        [B, 'Two: more'],
      ],
    ],
    [
      `One ${A}, two ${B}`,
      [
        [A, 'One'],
        [B, 'two'],
      ],
    ],
    [
      `One\n${A}\nTwo\n${B}`,
      [
        [A, 'One'],
        [B, 'Two'],
      ],
    ],
    [`1. Emma\n\n${A}\n1984`, [[undefined, 'Emma'], [A], [undefined, '1984']]],
    ['Learning Node.js', [[undefined, 'Learning Node.js']]],
    ['Run javascript:alert(1)', [[undefined, 'Run javascript:alert(1)']]],
    [`https://web.archive.org/web/2020/${A}`, [[`https://web.archive.org/web/2020/${A}`]]],
    [' \n', []],
  ])('%j', (text, items) => {
    expect(findItems(text)).toEqual(items.map(([url, title = '']) => ({ url, title })))
  })

  test.each([
    ['example.com/2026/03/how-to-sleep-better.html?utm_source=x', 'How to sleep better'],
    ['example.com/@writer/why-we-walk-3f9a1c07be21', 'Why we walk'],
    ['example.com/news/12-rules-for-tea/48213377/amp', '12 rules for tea'],
    ['example.org/wiki/Jean-Paul_Sartre', 'Jean-Paul Sartre'],
    ['example.org/wiki/%D0%A7%D0%B0%D0%B9', 'Чай'],
    ['example.org/en-us/essay/index.html', 'Essay'],
    ['example.org/#/guide/first-steps', 'First steps'],
    ['example.com/watch?v=dQw4w9WgXcQ', 'example.com/watch?v=dQw4w9WgXcQ'],
    ['example.com/dQw4w9WgXcQ', 'example.com/dQw4w9WgXcQ'],
    ['example.com/caf%E9', 'example.com/caf%E9'],
    ['www.example.com/', 'example.com'],
  ])('%s is called "%s"', (address, title) => {
    expect(titleOfAddress(`https://${address}`)).toBe(title)
  })
})

describe('shelves', () => {
  const finished = { items: [book('a', { status: 'done', finished: '2026-03-01' })] }

  test('out of Done and back by a slip changes nothing', () => {
    for (const state of [finished, { items: [book('a', { status: 'done' })] }]) {
      const slips = [shelve('a', 'reading', '2026-06-01'), shelve('a', 'to-read', '2026-06-01')]
      expect(afterEdits(state, ...slips, shelve('a', 'done', '2026-06-02'))).toEqual(state)
    }
  })

  test('into Done and back by a slip leaves no date', () => {
    const state = { items: [book('a', { status: 'reading' })] }
    expect(
      afterEdits(state, shelve('a', 'done', '2026-06-01'), shelve('a', 'reading', '2026-06-01')),
    ).toEqual(state)
  })

  test('a book that is read again counts both times, also when two offline devices finish it', () => {
    const again = afterEdits(finished, shelve('a', 'reading', '2026-06-01'))
    const { state, conflicts } = afterOffline(
      again,
      shelve('a', 'done', '2026-07-04'),
      shelve('a', 'done', '2026-07-04'),
    )
    expect(Object.fromEntries(libraryOf(state).finishedIn)).toEqual({ '2026-03': 1, '2026-07': 1 })
    expect(conflicts).toEqual([])
  })

  test('two offline devices tag and shelve selections that overlap', () => {
    const items = [book('a'), { id: 'b' }, book('c', { status: 'done', finished: '2026-03-01' })]
    const device = (ids, name) => [tag(ids, name), tag(ids, 'both'), shelve(ids, 'done', '2026-06-01')]
    for (const { state, conflicts } of inEitherOrder({ items }, device('ab', 'one'), device('bc', 'two'))) {
      expect(state.items.map((item) => `${item.finished} ${item.tags.toSorted()}`)).toEqual([
        '2026-06-01 both,one',
        '2026-06-01 both,one,two',
        '2026-03-01 both,two',
      ])
      expect(conflicts).toEqual([])
    }
  })

  test('deleting several spares a row that only repeats an id, and finds rows without one', () => {
    const state = { items: [book('a'), { title: 'x' }, book('a', { title: 'kept' }), { title: 'y' }] }
    const doomed = [...libraryOf(state).byId.values()].filter((item) => item.name !== 'kept')
    expect(afterEdits(state, (draft) => edits.deleteItems(draft, doomed)).items).toEqual([state.items[2]])
  })

  test('merging a book that is being read again with its finished twin keeps both dates', () => {
    const items = [
      book('a', { title: 'Emma', status: 'reading', finished: '2020-05-05', reopened: '2026-01-01' }),
      book('b', { title: 'Emma', status: 'done', finished: '2026-03-01' }),
    ]
    const [group] = libraryOf({ items }).duplicates()
    expect(afterEdits({ items }, (state) => edits.mergeItems(state, group)).items).toEqual([
      { ...items[1], id: 'a', readBefore: ['2020-05-05'] },
    ])
  })

  test('links pasted on two offline devices become one each, even if both devices merge them', () => {
    const paste = (name) => (state) => {
      const links = ['a', 'b'].map((path) => ({
        kind: 'link',
        url: `https://example.com/${path}`,
        tags: [name],
        notes: name,
      }))
      edits.addItems(state, links, '2026-06-01')
    }
    const { state: doubled } = afterOffline({ items: [] }, paste('one'), paste('two'))
    const mergeAll = (rows) => (state) => {
      for (const group of new Library().follow(rows).duplicates()) edits.mergeItems(state, group)
    }
    const { state, conflicts } = afterOffline(
      doubled,
      mergeAll(doubled.items),
      mergeAll(doubled.items.toReversed()),
    )
    expect(
      state.items
        .map((item) => `${item.url} ${item.tags.toSorted()} ${item.notes.split('\n\n').sort()}`)
        .sort(),
    ).toEqual(['https://example.com/a one,two one,two', 'https://example.com/b one,two one,two'])
    expect(conflicts).toEqual([])
  })
})

describe('the library', () => {
  test('after any run of edits it agrees with one that is built afresh', () => {
    const fields = fc.record({
      title: fc.constantFrom('Emma', 'Dune', 'Łódź'),
      status: fc.constantFrom('to-read', 'done'),
      tags: fc.subarray(['x', 'y']),
      added: fc.constantFrom('2026-01-01', '2026-02-01'),
      finished: fc.constantFrom(undefined, '2026-03-01'),
      rating: fc.nat(2),
    })
    const steps = fc.array(fc.tuple(fc.constantFrom('add', 'add', 'change', 'delete'), fc.nat(), fields), {
      maxLength: 30,
    })
    const filters = fc.record({
      shelf: fc.constant('to-read'),
      search: fc.constantFrom('', 'lodz'),
      tag: fc.constantFrom('', 'x'),
      order: fc.constantFrom(...Object.keys(ORDERS)),
    })
    const figures = (library, filter) => [
      library.show(filter),
      library.tags(),
      library.onShelf,
      library.finishedIn,
      new Set(library.duplicates().map((group) => group.map((item) => item.id).join())),
    ]
    const property = fc.property(steps, filters, (run, filter) => {
      const library = new Library()
      let rows = []
      for (const [index, [action, pick, record]] of run.entries()) {
        const at = pick % rows.length
        if (action === 'add' || rows.length === 0) rows = [...rows, { id: `i${index}`, ...record }]
        else rows = action === 'delete' ? rows.toSpliced(at, 1) : rows.with(at, { ...rows[at], ...record })
        library.follow(rows).show(filter)
      }
      expect(figures(library, filter)).toEqual(figures(new Library().follow(rows), filter))
    })
    fc.assert(property, { seed: 1, numRuns: 200 })
  })

  test('adding an item reads no other', () => {
    let reads = 0
    const watched = new Proxy(book('a'), { get: (record, name) => ++reads && record[name] })
    const library = libraryOf({ items: [watched] })
    reads = 0
    expect([library.follow([watched, book('b')]).onShelf.get('to-read'), reads]).toEqual([2, 0])
  })

  test('search folds letters that have no accent to drop', () => {
    const library = libraryOf({ items: [book('Łódź'), book('Emma')] })
    expect(library.show({ shelf: 'done', search: 'lodz', tag: '', order: 'newest' })).toMatchObject([
      { name: 'Łódź' },
    ])
    expect(library.twinOf(readItem({ title: 'emma' })).id).toBe('Emma')
  })
})

test.each([
  'Node.js',
  'index.html',
  'Mr.Robot',
  'ASP.NET',
  'README.md',
  'Dr.No',
  'Node.js/Express',
  'Vue.js D3.js',
])('%s is a title', (title) => {
  expect(findItems(title)).toEqual([{ title }])
})

test.each([
  'example.com/x',
  'Example.com',
  'example.co.uk',
  'example.de',
  'example.museum/x',
  'www.example.museum',
  'example.com:8443',
  'attic.local',
  'https://node.js',
])('%s is a link', (text) => {
  expect(findItems(text)).toEqual([{ url: expect.stringContaining(text.toLowerCase()), title: '' }])
})
