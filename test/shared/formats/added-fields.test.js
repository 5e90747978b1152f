import { expect, test } from 'vitest'
import { exportCsv } from '../../../src/shared/formats/export.ts'
import { importInto, lines, TODAY } from '../../support/imports.js'

/** Of every type, and with names that are also those of the templates' columns. */
const ADDED = {
  shop: '=A1; "b"',
  code: '007',
  litres: -1.5,
  paid: false,
  more: { a: [1] },
  Date: 'x',
  weightKg: 3,
}
const day = '2026-03-14'
const STATES = {
  habits: { habits: [{ id: 'h', name: 'Run', days: { [day]: true, '2026-03-15': true }, ...ADDED }] },
  budget: {
    entries: [{ id: 'e', day, amount: -500, decimals: 2, category: 'car', ...ADDED }],
    categories: [{ id: 'car', name: 'Car', ...ADDED }],
  },
  reading: { items: [{ id: 'b', kind: 'book', title: 'Emma', ...ADDED }] },
  workout: {
    exercises: [{ id: 'squat', name: 'Squat', ...ADDED }],
    workouts: [
      {
        id: 'w',
        day,
        ...ADDED,
        exercises: [
          {
            id: 'squat',
            ...ADDED,
            sets: [
              { id: 's', reps: 5, ...ADDED },
              { id: 't', reps: 4 },
            ],
          },
        ],
      },
    ],
  },
}
const linesOf = (tool, state) => exportCsv(tool, state, TODAY).trim().split('\r\n')

test.each(Object.entries(STATES))('%s writes added fields, and reads them back', (tool, state) => {
  const file = exportCsv(tool, state, TODAY)
  const plan = importInto(tool, file)
  expect(plan.state).toMatchObject(state)
  expect([plan.leftOut, plan.notices]).toEqual([[], []])
  expect(importInto(tool, file, { state }).additions).toBeUndefined()
})

test("the columns come last, a rule's entries have its fields, and the template's own get none", () => {
  const entries = [
    { id: 'e', day, amount: -100, shop: 'Aldi', litres: 2, mixed: '1', receipt: { file: 'f' } },
  ]
  const recurring = [{ id: 'r', every: 'year', start: '2026-04-01', amount: -200, shop: 'Lidl', mixed: 1 }]
  expect(linesOf('budget', { entries, recurring })).toEqual([
    'Date,Amount,Currency,Kind,Category,Note,Synctool id,entry.shop,entry.litres (number),entry.mixed (JSON)',
    '2026-03-14,-1.00,,spending,,,e,Aldi,2,"""1"""',
    '2026-04-01,-2.00,,spending,,,r@2026-04-01,Lidl,,1',
  ])
})

test('a dashboard writes those of cards, links and items', () => {
  const cards = [
    { id: 'a', type: 'links', room: 'Hall', links: [{ id: 'l', url: 'a.example', login: 'me' }] },
    { id: 'b', type: 'checklist', items: [{ id: 'i', text: 'Milk', due: day }] },
  ]
  expect(linesOf('dashboard', { cards })).toEqual([
    'Card,Type,Date,Text,URL,Value,Unit,Done,card.room,link.login,item.due',
    ',links,,,a.example,,,,Hall,me,',
    ',checklist,,Milk,,,,no,,,2026-03-14',
  ])
})

test("a spreadsheet's spellings are read, and a column that is left out is named", () => {
  const file = lines(
    'Title;URL;Synctool id;item.price (number);item.lent (JSON);item.size (number);item.id;Shelf',
    'Emma;;b;1,5;TRUE;1e999;other;Top',
  )
  const { state, notices } = importInto('reading', file)
  expect(state.items).toMatchObject([{ id: 'b', price: 1.5, lent: true, size: '1e999' }])
  expect(notices.map((notice) => notice.split(' is not imported')[0])).toEqual([
    'The column "item.id"',
    'The column "Shelf"',
  ])
})
