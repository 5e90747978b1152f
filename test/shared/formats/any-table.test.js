import { describe, expect, test } from 'vitest'
import { importInto, leftOutOf, lines, withoutIds } from '../../support/imports.js'

describe('reading', () => {
  const itemsOf = (file, options) => withoutIds(importInto('reading', file, options).state).items

  test('takes a JSON list of links, where a yes means what its title says', () => {
    const link = (name, toread) => ({
      href: `https://example.com/${name}`,
      description: name,
      toread,
      tags: 'web css',
      hash: 'x',
    })
    const file = JSON.stringify([link('a', 'no'), link('b', 'yes')])
    expect(itemsOf(file)).toEqual([
      { kind: 'link', url: 'https://example.com/a', title: 'a', status: 'done', tags: ['web', 'css'] },
      { kind: 'link', url: 'https://example.com/b', title: 'b', status: 'to-read', tags: ['web', 'css'] },
    ])
    expect(importInto('reading', file)).toMatchObject({ format: 'a list in JSON', unused: ['hash'] })
  })

  test("takes a spreadsheet's day numbers and thousands", () => {
    expect(itemsOf(lines('Title;Pages;Date read', 'Nana;1.200;46095'))).toMatchObject([
      { pages: 1200, finished: '2026-03-14' },
    ])
  })

  test('takes books, and asks for a title that it does not know', () => {
    const file = lines(
      'Aa,Author,Rating,Shelf,Date read',
      'Emma,Austen,8,lent,2026-03-14',
      'Kim,Kipling,,reading,',
    )
    expect(importInto('reading', file).columns.doubt).toMatchObject({ field: 'title', among: [0] })
    expect(itemsOf(file, { column: ['title=1'] })).toMatchObject([
      { kind: 'book', title: 'Emma', status: 'done', rating: 4, tags: ['lent'], finished: '2026-03-14' },
      { title: 'Kim', status: 'reading' },
    ])
  })

  test.each(['Title,Author,Pages', 'Title,Author,Number of Pages,Exclusive Shelf,Book Id'])(
    'a total is no book: %s',
    (header) => {
      const rest = header.includes('Shelf') ? [',read,1', ',,'] : ['', '']
      const plan = importInto('reading', lines(header, `Total,Someone,300${rest[0]}`, `Total,,999${rest[1]}`))
      expect(plan.state.items.map(({ author }) => author)).toEqual(['Someone'])
      expect(leftOutOf(plan)).toEqual(['3: It is a total.'])
    },
  )
})

describe('habits', () => {
  const daysOf = (file) =>
    Object.fromEntries(
      importInto('habits', file).state.habits.map(({ name, days }) => [name, Object.keys(days)]),
    )

  test("takes a column a habit, in which 1 is done as it is not in Loop's", () => {
    const file = lines('Date,Run,Read,Water', '2026-03-14,1,x,3', '2026-03-15,0,,5')
    expect(daysOf(file)).toEqual({
      Run: ['2026-03-14'],
      Read: ['2026-03-14'],
      Water: ['2026-03-14', '2026-03-15'],
    })
  })

  test('takes a row a habit and day', () => {
    const file = lines(
      'When,Habit,Status',
      '2026-03-14,Run,done',
      '2026-03-15,Run,missed',
      '2026-03-16,Run,maybe',
    )
    expect(daysOf(file)).toEqual({ Run: ['2026-03-14'] })
    expect(leftOutOf(importInto('habits', file))).toEqual([
      '4: Status is "maybe", which is not a tick or an amount.',
    ])
  })

  test('makes no habits of a statement', () => {
    const plan = importInto('habits', lines('Date,Description,Amount', '2026-03-14,Inn,-8.70'))
    expect([plan.columns.doubt.field, plan.additions]).toEqual(['habit', undefined])
  })
})

test.each([
  ['Date,Exercise,Sets,Reps,lb', '2026-03-14,Squat,2,"5,5",135'],
  ['Date,Exercise,Reps,lb', '2026-03-14,Squat,5,135', ',Squat,5,135'],
  ['Date,Exercise,Sets,Reps,Weight (lbs)', '2026-03-14,Squat,2,5,135'],
  ['Date,Exercise,Sets,Reps,Weight', '2026-03-14,Squat,2,5,135 lb'],
  [
    'Day,Lift,Reps,Set 1 (Reps),Set 1 (LB),Set 2 (Reps),Set 2 (LB),Set 3 (Reps),Set 3 (LB)',
    '2026-03-14,Squat,10,5,135,5,135,,',
  ],
])('a workout log takes several sets in a row, once: %s', (...rows) => {
  const { state } = importInto('workout', lines(...rows))
  const set = { weight: 135, unit: 'lb', reps: 5 }
  expect(state.workouts[0].exercises[0].sets).toMatchObject([set, set])
  expect(importInto('workout', lines(...rows), { state }).additions).toBeUndefined()
})

test('a budget takes a JSON list, whose numbers have a point', () => {
  const file = JSON.stringify([{ date: '2026-03-14', payee: 'Inn', amount: -1.234 }])
  expect(importInto('budget', file).state.entries).toMatchObject([
    { amount: -1234, decimals: 3, note: 'Inn' },
  ])
})

test("an app's export names the columns that it does not read", () => {
  const file = lines('URL,Title,Selection,Folder,Mine', 'https://example.com,A,,Unread,x')
  expect(importInto('reading', file)).toMatchObject({ format: "Instapaper's export", unused: ['Mine'] })
})
