import { describe, expect, test } from 'vitest'
import * as edits from '../../../templates/budget/edits.js'
import { ledgerOf } from '../../../templates/budget/ledger.js'
import { leftToSpend, standingsIn } from '../../../templates/budget/limits.js'
import { currencyOf, readMoney } from '../../../templates/budget/money.js'
import { afterEdits, inEitherOrder } from '../../support/offline-edits.js'

const TODAY = '2026-06-15'
let made = 0
const entry = (day, amount, more) => ({ id: `e${made++}`, day, amount, decimals: 2, ...more })
const fun = (day, amount) => entry(day, amount, { category: 'fun' })
const budget = (entries = [], more = {}) => ({
  entries,
  categories: [
    { id: 'fun', name: 'Fun', limit: 400, decimals: 2 },
    { id: 'home', name: 'Home' },
  ],
  settings: { currency: 'EUR' },
  ...more,
})
const months = (from, to) => Array.from({ length: to - from + 1 }, (_, at) => `2026-0${from + at}`)
const standings = (state, month) => standingsIn(ledgerOf(state, TODAY), month)
const allowed = (state, from, to) => months(from, to).map((month) => standings(state, month)[0].allowed)
const spent = (state, from, to) =>
  months(from, to).map((month) => ledgerOf(state, TODAY).totalsIn(month).spent)

const setLimit = (month, limit) => (state) => edits.setLimit(state, state.categories[0], month, limit)
const setMonthLimit = (month, limit) => (state) =>
  edits.setMonthLimit(state, state.categories[0], month, limit)
const setRollover = (month, on) => (state) => edits.setRollover(state.categories[0], month, on)

describe('money', () => {
  test.each([
    ['12,50', 'EUR', { sign: 0, sizes: [1250] }],
    ['＋19.99 eur', 'EUR', { sign: 1, sizes: [1999] }],
    ['1,234', 'EUR', { sign: 0, sizes: [123_400, 123] }],
    ['−1,234円', 'JPY', { sign: -1, sizes: [1234] }],
    ['0.125', 'EUR', { problem: 'EUR has only 2 decimal places.' }],
    ['12€50', 'EUR', { problem: 'Enter an amount, such as 12.50.' }],
  ])('%s in %s', (typed, currency, read) => {
    expect(readMoney(typed, currencyOf({ currency }))).toEqual(read)
  })

  test('a refund is taken off its category, and is no income', () => {
    const typed = { kind: 'refund', size: 80, category: 'fun', note: '', day: '2026-03-09' }
    const refund = (state) => edits.addEntry(state, edits.fieldsToSave({}, typed, 2))
    const state = afterEdits(budget([fun('2026-03-02', -80), entry('2026-03-01', 1000)]), refund)
    expect(ledgerOf(state, TODAY).totalsIn('2026-03')).toMatchObject({ spent: 0, earned: 1000 })
    expect(standings(state, '2026-03')[0]).toMatchObject({ spent: 0, allowed: 400 })
    expect(edits.fieldsToSave(state.entries[2], { ...typed, kind: 'income' }, 2)).toStrictEqual({
      refundIn: undefined,
    })
  })

  test('money that came in with a `category` stays the income that it always was', () => {
    expect(ledgerOf(budget([fun('2026-03-02', 80)]), TODAY).totalsIn('2026-03')).toMatchObject({
      spent: 0,
      earned: 80,
    })
  })

  test('what is left counts spending without a category, or in a deleted one, but none in a category without a limit', () => {
    const entries = [undefined, 'gone', 'home', 'fun'].map((category, at) =>
      entry('2026-03-02', -(2 ** at), { category }),
    )
    expect(leftToSpend(standings(budget(entries), '2026-03'))).toBe(400 - 1 - 2 - 8)
    expect(leftToSpend(standings(budget(entries, { categories: [] }), '2026-03'))).toBeUndefined()
  })

  test('a new entry belongs to the month that is looked at', () => {
    const days = ['2026-02', '2026-06', '2026-07'].map((month) => edits.dayForNewEntry(month, TODAY))
    expect(days).toEqual(['2026-02-28', TODAY, '2026-07-01'])
  })
})

describe('limits', () => {
  test('a change applies from its month on', () => {
    const changes = [
      setLimit('2026-02', 999),
      setLimit('2026-02', 500),
      setLimit('2026-04', 0),
      setLimit('2026-05', 300),
    ]
    const state = afterEdits(budget(), ...changes)
    expect(allowed(state, 1, 6)).toEqual([400, 500, 500, undefined, 300, 300])
    expect(state.categories[0].limit).toBe(300)
  })

  test('a first limit leaves earlier months without one', () => {
    const state = afterEdits(budget([], { categories: [{ id: 'fun' }] }), setLimit('2026-03', 100))
    expect(allowed(state, 2, 4)).toEqual([undefined, 100, 100])
  })

  test('a `limit` changed by hand counts since the last change, and is kept by the next', () => {
    const byHand = (state) => Object.assign(state.categories[0], { limit: 700 })
    const state = afterEdits(budget(), setLimit('2026-02', 500), byHand, setLimit('2026-04', 100))
    expect(allowed(state, 1, 4)).toEqual([400, 700, 700, 100])
  })

  test('one month may have its own limit, also of nothing', () => {
    const state = afterEdits(budget(), setMonthLimit('2026-02', 900), setMonthLimit('2026-03', 0))
    expect(allowed(state, 1, 4)).toEqual([400, 900, 0, 400])
    expect(allowed(afterEdits(state, setMonthLimit('2026-02')), 2, 2)).toEqual([400])
  })

  test('what is left or overspent rolls over, only while that is switched on', () => {
    const entries = [fun('2026-01-05', -10), fun('2026-02-05', -100), fun('2026-03-05', -1000)]
    const state = afterEdits(budget(entries), setRollover('2026-02', true), setRollover('2026-05', false))
    expect(allowed(state, 1, 6)).toEqual([400, 400, 700, 100, 400, 400])
    expect(allowed(afterEdits(state, setRollover('2026-06', true)), 5, 7)).toEqual([400, 400, 800])
  })

  test('two offline devices change the limit in one month: the later stands, with one conflict', () => {
    const outcomes = inEitherOrder(budget(), setLimit('2026-03', 500), setLimit('2026-03', 600))
    const later = outcomes.map(({ state }) => allowed(afterEdits(state, setLimit('2026-05', 1)), 2, 5))
    expect(later).toEqual([
      [400, 600, 600, 1],
      [400, 500, 500, 1],
    ])
    expect(outcomes.map(({ conflicts }) => conflicts.length)).toEqual([1, 1])
  })

  test('two offline devices change it in different months: the first month keeps its own', () => {
    for (const { state } of inEitherOrder(budget(), setLimit('2026-03', 500), setLimit('2026-04', 600))) {
      expect(allowed(state, 2, 3)).toEqual([400, 500])
    }
  })

  test('two offline devices agree on a limit and on rollover, and keep each other’s months', () => {
    const device = (month) => [
      setLimit('2026-03', 500),
      setRollover('2026-04', true),
      setMonthLimit(month, 50),
    ]
    for (const { state, conflicts } of inEitherOrder(budget(), device('2026-01'), device('2026-04'))) {
      expect(allowed(state, 1, 5)).toEqual([50, 400, 500, 50, 550])
      expect(conflicts).toEqual([])
    }
  })
})

describe('recurring entries', () => {
  const rent = { id: 'rent', every: 'month', start: '2026-03-01', amount: -900, decimals: 2, note: 'Rent' }
  const renting = budget([], { recurring: [rent] })
  const once = (due, fields) => (state) => edits.changeOnce(state, 'rent', due, fields)
  const onward = (due, fields) => (state) => edits.changeOnward(state, 'rent', due, fields)

  test('one is changed, moved or deleted alone, or changed with those after it', () => {
    const state = afterEdits(
      renting,
      once('2026-03-01', { day: '2026-02-27' }),
      once('2026-04-01', { deleted: true }),
      onward('2026-06-01', { amount: -990 }),
    )
    expect(spent(state, 2, 7)).toEqual([900, 0, 0, 900, 990, 0])
    expect(spent(afterEdits(state, onward('2026-04-01', { amount: -1 })), 2, 6)).toEqual([900, 0, 1, 1, 1])
  })

  test('stopping keeps what was made, and leaves nothing of a rule that made none', () => {
    const stopOn = (day) => afterEdits(renting, (state) => edits.stopRule(state, 'rent', day))
    expect(spent(stopOn('2026-04-01'), 3, 5)).toEqual([900, 900, 0])
    expect(stopOn('2026-02-20').recurring).toEqual([])
  })

  test('two offline devices repeat one entry: it falls due once, and not in the months gone by', () => {
    const state = budget([{ ...fun('2026-01-10', -15), id: 'gym' }])
    const repeatOn = (day) => (draft) => edits.repeatEntry(draft, 'gym', 'month', day)
    for (const merged of inEitherOrder(state, repeatOn('2026-04-12'), repeatOn('2026-04-20'))) {
      expect(spent(merged.state, 1, 6)).toEqual([15, 0, 0, 0, 15, 15])
      expect(merged.conflicts).toEqual([])
    }
  })

  test('two offline devices change one entry, delete another and raise the rest', () => {
    const one = [once('2026-03-01', { amount: -800 }), once('2026-04-01', { deleted: true })]
    const other = [once('2026-03-01', { note: 'First rent' }), onward('2026-04-01', { amount: -950 })]
    for (const { state, conflicts } of inEitherOrder(renting, one, other)) {
      expect(spent(state, 3, 6)).toEqual([800, 0, 950, 950])
      expect(ledgerOf(state, TODAY).search('first')).toMatchObject([{ day: '2026-03-01' }])
      expect(conflicts).toEqual([])
    }
  })
})

describe('the ledger', () => {
  test('a month that an edit does not touch keeps its list and its totals', () => {
    const state = budget([fun('2026-02-01', -1), fun('2026-03-01', -2)])
    const before = ledgerOf(state, TODAY)
    const added = [...state.entries, fun('2026-03-01', -4)]
    for (const [entries, march] of [
      [added, [-4, -2]],
      [added.with(1, { ...added[1], amount: -8 }), [-4, -8]],
      [added.slice(0, 1), []],
    ]) {
      const after = ledgerOf({ ...state, entries }, TODAY)
      expect(after.totalsIn('2026-02')).toBe(before.totalsIn('2026-02'))
      expect(after.entriesIn('2026-03').map(({ amount }) => amount)).toEqual(march)
    }
    expect(before.totalsIn('2026-03').spent).toBe(2)
  })

  test('adding an entry reads no other', () => {
    let reads = 0
    const watched = new Proxy(fun('2026-02-01', -1), { get: (record, name) => ++reads && record[name] })
    ledgerOf(budget([watched]), TODAY).suggestCategory('Cinema', false)
    reads = 0
    const ledger = ledgerOf(budget([watched, { ...fun('2026-03-01', -2), note: 'Cinema' }]), TODAY)
    expect([ledger.suggestCategory('cinema', false), ledger.totalsIn('2026-03').spent, reads]).toEqual([
      'fun',
      2,
      0,
    ])
  })

  test('an added row that repeats an id, or has none, gets its own', () => {
    const first = fun('2026-03-01', -1)
    ledgerOf(budget([first]), TODAY)
    const entries = ledgerOf(budget([first, { ...first }, { day: '2026-03-01' }]), TODAY).entriesIn('2026-03')
    expect(new Set(entries.map(({ id }) => id)).size).toBe(3)
  })

  test('a refund is offered the category of the spending, and no deleted category is offered', () => {
    const entries = [
      { ...fun('2026-03-01', -1), note: 'Łódź tickets' },
      entry('2026-03-01', -1, { note: 'Vet', category: 'gone' }),
    ]
    const ledger = ledgerOf(budget(entries), TODAY)
    expect([ledger.suggestCategory('tickets', true), ledger.suggestCategory('Vet', false)]).toEqual([
      'fun',
      '',
    ])
    expect(ledger.search('lodz')).toHaveLength(1)
  })
})
