import { describe, expect, test } from 'vitest'
import * as edits from '../../../templates/budget/edits.js'
import { averageSpent, ledgerOf, monthThatGained } from '../../../templates/budget/ledger.js'
import { standingsIn } from '../../../templates/budget/limits.js'
import { canMoveRule } from '../../../templates/budget/move-rule.js'
import { recurringEntries } from '../../../templates/budget/recurring.js'
import { recurringEntries as releasedEntries } from '../../fixtures/release-0.2.0/budget-recurring.js'
import { afterEdits, inEitherOrder } from '../../support/offline-edits.js'

const TODAY = '2026-04-20'
let made = 0
const entry = (day, amount, more) => ({ id: `e${made++}`, day, amount, decimals: 2, ...more })
const categories = [{ id: 'fun', name: 'Fun', limit: 400, decimals: 2 }]
const ledger = (entries, more) => ledgerOf({ entries, categories, ...more }, TODAY)

test('a transfer counts nowhere, and stays an entry', () => {
  const transfer = true
  const recurring = [{ id: 'r', every: 'month', start: '2026-03-01', amount: -70, decimals: 2, transfer }]
  const moved = [
    entry('2026-03-02', -500, { category: 'fun', transfer }),
    entry('2026-03-02', 500, { transfer }),
  ]
  const book = ledger([...moved, entry('2026-03-03', -5, { category: 'fun' })], { recurring })
  expect(book.totalsIn('2026-03')).toMatchObject({ spent: 5, earned: 0 })
  expect(standingsIn(book, '2026-03').map(({ spent }) => spent)).toEqual([5])
  expect(book.search('transfer')).toHaveLength(4)
})

test('accounts show, and are found, only once there are two', () => {
  const visa = entry('2026-03-02', -5, { account: 'Visa' })
  const [one, two] = [ledger([visa]), ledger([visa, entry('2026-03-02', -5)])]
  expect([one.accounts, one.search('visa').length]).toEqual([[], 0])
  expect([two.accounts, two.search('visa').length]).toEqual([['Visa'], 1])
})

test('like entries are the spending with like words and no category', () => {
  const tfl = (amount, more) => entry('2026-03-02', amount, { note: `TFL TRAVEL CH ${made}`, ...more })
  const rows = [
    tfl(-1),
    tfl(-2),
    tfl(-3, { category: 'fun' }),
    tfl(4),
    tfl(-5, { transfer: true }),
    tfl(-6, { note: 'Tea' }),
  ]
  expect(
    ledger(rows)
      .unsortedLike(rows[0])
      .map(({ amount }) => amount),
  ).toEqual([-2])
})

test.each([
  [['04-01', '04-19'], undefined],
  [['03-20', '03-30', '04-02'], undefined],
  [['01-25', '02-10', '02-11', '03-05'], 200],
  [['02-02', '02-27'], 200],
])('the average of entries on %j is %s', (days, average) => {
  const book = ledger(days.map((day) => entry(`2026-${day}`, -100)))
  expect(averageSpent(book, book.months(), '2026-04')).toBe(average)
})

test('an import leads to its latest month, unless the one shown gained entries', () => {
  const before = [entry('2026-04-01', -1)]
  const after = [...before, entry('2017-02-01', -1), entry('2017-01-01', -1)]
  expect(['2026-04', '2017-01'].map((shown) => monthThatGained(before, after, shown))).toEqual([
    '2017-02',
    '2017-01',
  ])
})

describe('moving a recurring entry with the later ones', () => {
  const rent = { id: 'r', every: 'month', start: '2026-01-01', amount: -900, decimals: 2 }
  const renting = (more) => ({ recurring: [{ ...rent, ...more }] })
  const move = (due, day) => (state) =>
    edits.changeAndMoveOnward(state, 'r', `2026-${due}`, { day: `2026-${day}` }, TODAY)
  const read = (entries, { recurring }) =>
    entries(recurring, '2026-05-31').map(({ day, amount }) => `${day.slice(5)} ${-amount}`)
  function daysOf(state) {
    expect(read(releasedEntries, state), 'on a page of 0.2.0').toEqual(read(recurringEntries, state))
    return read(recurringEntries, state).join(', ').replaceAll(' 900', '')
  }

  test.each([
    [{}, [move('03-01', '03-15')], '01-01, 02-01, 03-15, 04-15, 05-15'],
    [{}, [move('03-01', '02-27')], '01-01, 02-01, 02-27, 03-27, 04-27, 05-27'],
    [{ start: '2026-02-01' }, [move('03-01', '03-31')], '02-01, 03-31, 04-30, 05-31'],
    [{}, [move('03-01', '03-15'), move('04-15', '04-01')], '01-01, 02-01, 03-15, 04-01, 05-01'],
    [{}, [move('04-01', '04-15'), move('02-15', '02-10')], '01-01, 02-10, 03-10, 04-10, 05-10'],
    [{ until: '2026-04-10' }, [move('03-01', '03-15')], '01-01, 02-01, 03-15, 04-15'],
    [{ every: 'fortnight', first: '2026-04-09' }, [move('04-09', '04-13')], '04-13, 04-27, 05-11, 05-25'],
    [
      {
        on: { '2026-01-01': { deleted: true }, '2026-04-01': { day: '2026-04-03', amount: -1 } },
        from: { '2026-05-01': { amount: -2 } },
      },
      [move('03-01', '02-27')],
      '02-01, 02-27, 04-03 1, 04-27 2, 05-27 2',
    ],
  ])('%j gives the right days (%#)', (more, moves, days) => {
    expect(daysOf(afterEdits(renting(more), ...moves))).toBe(days)
  })

  test('the entries so far keep their ids, so an earlier export adds nothing', () => {
    const ids = ({ recurring }) => recurringEntries(recurring, TODAY).map(({ id }) => id)
    expect(ids(afterEdits(renting(), move('03-01', '03-15')))).toEqual(ids(renting()))
  })

  test('a whole month is too far', () => {
    expect(
      ['02-01', '02-02', '03-31', '04-01'].map((day) => canMoveRule(rent, '2026-03-01', `2026-${day}`)),
    ).toEqual([false, true, true, false])
  })

  test('of two offline moves one stands, and the other is a conflict', () => {
    const outcomes = inEitherOrder(renting(), move('03-01', '03-15'), move('04-01', '04-20'))
    expect(outcomes.map(({ state }) => daysOf(state))).toEqual([
      '01-01, 02-01, 03-01, 04-20, 05-20',
      '01-01, 02-01, 03-15, 04-15, 05-15',
    ])
    expect(outcomes.map(({ conflicts }) => conflicts.length > 0)).toEqual([true, true])
  })

  test('a change from a device that had not heard of the move still shows', () => {
    const change = (state) => edits.changeOnce(state, 'r', '2026-04-01', { amount: -5 })
    for (const { state } of inEitherOrder(renting(), move('03-01', '03-15'), change))
      expect(read(recurringEntries, state)).toContain('04-15 5')
  })
})
