import { expect, test } from 'vitest'
import { likeNotes } from '../../../templates/budget/like-notes.js'

const spent = (note, category, day = '2026-03-01') => ({ day, amount: -100, note, category })

const earlier = likeNotes([
  null,
  { note: {}, amount: -1 },
  spent('Café Noir', 'fun', '2026-03-02'),
  spent('noir cafe', 'eating-out', '2026-02-01'),
  spent('Cafe Noir', undefined, '2026-03-09'),
  spent('CARD PAYMENT REWE 0142 REF X9K2', 'groceries'),
  spent('Lidl', 'groceries'),
  spent('Train ticket', 'transport'),
  spent('Cinema ticket', 'fun'),
  spent('Rent March', 'home'),
  spent('O2', 'home'),
  spent('Аптека', 'health'),
  { day: '2026-03-03', amount: 500, note: 'Lidl deposit', refundIn: 'groceries' },
])

test.each([
  ['CAFE  NOIR 12.03.', 'fun'],
  ['CARD PAYMENT REWE 7731 REF P1Q7', 'groceries'],
  ['rewe', 'groceries'],
  ['LIDL SAGT DANKE', 'groceries'],
  ['o2', 'home'],
  ['аптека на углу', 'health'],
  ['CARD PAYMENT SHELL REF 11', undefined],
  ['ticket', undefined],
  ['Rent April', undefined],
  ['4411', undefined],
  ['', undefined],
])('spending noted "%s" gets the category %s', (note, category) => {
  expect(earlier.fieldsFor(note, -1)).toEqual({ category })
})

test('a guess that is shown first also goes by the first word', () => {
  expect(earlier.fieldsFor('Rent April', -1, { loosely: true })).toEqual({ category: 'home' })
  expect(earlier.fieldsFor('Trip March', -1, { loosely: true })).toEqual({})
})

test('money that comes in is a refund only where like money was one', () => {
  expect(earlier.fieldsFor('Lidl deposit', 1)).toEqual({ refundIn: 'groceries' })
  expect(earlier.fieldsFor('Rent March', 1)).toEqual({})
})
