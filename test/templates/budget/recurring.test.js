import { expect, test } from 'vitest'
import { nextDay, recurringEntries } from '../../../templates/budget/recurring.js'

const daysOf = (rule, today) => recurringEntries([{ id: 'r', ...rule }], today).map((entry) => entry.day)

test.each([
  ['week', '2026-03-24', '2026-04-07', ['2026-03-24', '2026-03-31', '2026-04-07']],
  ['fortnight', '2025-12-25', '2026-01-21', ['2025-12-25', '2026-01-08']],
  ['month', '2026-01-31', '2026-04-30', ['2026-01-31', '2026-02-28', '2026-03-31', '2026-04-30']],
  ['quarter', '2025-11-30', '2026-06-01', ['2025-11-30', '2026-02-28', '2026-05-30']],
  ['year', '2024-02-29', '2026-03-01', ['2024-02-29', '2025-02-28', '2026-02-28']],
  ['month', '2026-04-01', '2026-03-31', []],
])('every %s from %s falls due on the right days up to %s', (every, start, today, days) => {
  expect(daysOf({ every, start }, today)).toEqual(days)
})

test('a rule makes nothing before its first day or after it has stopped', () => {
  const rule = { every: 'month', start: '2026-01-05', first: '2026-03-05', until: '2026-04-05' }
  expect(daysOf(rule, '2027-01-01')).toEqual(['2026-03-05', '2026-04-05'])
  expect([nextDay(rule, '2026-03-05'), nextDay(rule, '2026-04-05')]).toEqual(['2026-04-05', undefined])
})

test('a rule that a hand edit has spoilt makes nothing, and spoilt changes are passed over', () => {
  const sound = {
    id: 'r',
    every: 'month',
    start: '2026-03-01',
    amount: -1,
    from: 7,
    on: { '2026-03-01': 'x' },
  }
  const rules = [null, 3, { ...sound, every: 'constructor' }, { ...sound, start: 'soon' }, sound]
  expect(recurringEntries(rules, '2026-03-31')).toMatchObject([
    { id: 'r@2026-03-01', day: '2026-03-01', amount: -1 },
  ])
  expect(recurringEntries('none', '2026-03-31')).toEqual([])
})
