import { describe, expect, test } from 'vitest'
import { exportCsv } from '../../../src/shared/formats/export.ts'
import { importInto, lines, TODAY } from '../../support/imports.js'

/** A statement of March, from rows such as `14,Tea,-2.50`. */
const march = (...rows) => lines('Date,Description,Amount', ...rows.map((row) => `2026-03-${row}`))
const read = (file, state, answers) => importInto('budget', file, { state, spending: 'negative', ...answers })
const typed = (day, amount, note) => ({
  id: note,
  day: `2026-03-${day}`,
  amount,
  decimals: 2,
  note,
  category: 'fun',
})
const notesOf = ({ state }) => state.entries.map(({ note }) => note)
const transfersOf = ({ state }) => state.entries.filter(({ transfer }) => transfer).map(({ note }) => note)
const coffees = (...days) => march(...days.map((day) => `${day},PRET,-3.20`))
const ofx = (account, ...rows) =>
  `<OFX><ACCTID>${account}${rows.map(([day, amount, id]) => `<STMTTRN><DTPOSTED>202603${day}<TRNAMT>${amount}<FITID>${id}<NAME>Fee</STMTTRN>`).join('')}</OFX>`

describe('matches', () => {
  const mine = { entries: [typed(14, -320, 'Coffee')] }

  test('a typed entry is the nearest row, and no row of a later statement', () => {
    const first = read(coffees(12, 15), mine)
    expect(first.state.entries).toMatchObject([mine.entries[0], { day: '2026-03-12' }])
    expect(read(coffees(12, 15), first.state).additions).toBeUndefined()
    expect(read(coffees(16), first.state).tallies).toMatchObject([{ added: 1 }])
    expect(read(coffees(15, 16), first.state).tallies).toMatchObject([{ added: 1, present: 1 }])
    expect(read(coffees(19), mine).links.matches).toEqual([])
  })

  test('rent is its recurring entry, even before that is due', () => {
    const state = { recurring: [{ id: 'rent', every: 'month', start: '2026-06-01', amount: -90_000 }] }
    const file = lines(
      'Date,Description,Amount',
      '2026-06-02,LETTINGS,-900.00',
      '2026-06-29,LETTINGS,-900.00',
    )
    const plan = read(file, state, { account: 'Current' })
    expect(plan.state.entries).toBeUndefined()
    expect(plan.state.recurring[0].on).toEqual({
      '2026-06-01': { account: 'Current' },
      '2026-07-01': { account: 'Current' },
    })
  })

  test('unmatching lasts, whether at once or later', () => {
    const matched = read(coffees(15), mine)
    const pairs = { [matched.links.matches[0].key]: false }
    for (const before of [mine, matched.state]) {
      const plan = read(coffees(15), before, { pairs })
      expect(notesOf(plan)).toEqual(['Coffee', 'PRET'])
      expect(read(coffees(15), plan.state).additions).toBeUndefined()
    }
  })

  test('a matched entry that was deleted stays deleted', () => {
    const state = { ...read(coffees(15), mine).state, entries: [] }
    expect(read(coffees(15), state).tallies).toMatchObject([{ added: 0, deleted: 1 }])
  })

  test.each([
    ['another note', ['14,Card 1234,-23.10'], ['14,TESCO,-23.10'], 0],
    [
      'a day that the bank has moved',
      ['10,A,-1.00', '14,TESCO,-23.10'],
      ['10,A,-1.00', '16,TESCO,-23.10'],
      0,
    ],
    ['a pending row', ['14,TESCO PENDING,-23.10'], ['16,TESCO,-23.10'], 0],
    ['a fuller name', ['14,TESCO,-23.10'], ['16,TESCO STORES 12,-23.10'], 0],
    ['another shop on the day that both share', ['13,A,-1.00', '14,BOOTS,-10.00'], ['14,SPOTIFY,-10.00'], 1],
    ['the next day', ['14,PRET,-3.20'], ['15,PRET,-3.20'], 1],
    ['another shop', ['14,LIDL,-5.00'], ['10,A,-1.00', '15,BOOTS,-5.00'], 2],
    ['an overlap', ['13,PRET,-3.20', '14,PRET,-3.20'], ['14,PRET UK,-3.20', '15,PRET UK,-3.20'], 1],
  ])('a later statement with %s', (_, first, later, added) => {
    const plan = read(march(...later), read(march(...first)).state)
    expect(plan.tallies).toMatchObject([{ added }])
    expect(read(march(...later), plan.state).additions).toBeUndefined()
    expect(read(march(...first), plan.state).additions).toBeUndefined()
  })

  test("a budget's own CSV is not matched by nearness", () => {
    const file = exportCsv('budget', { entries: [typed(15, -320, 'Tea')] }, TODAY)
    expect(notesOf(read(file, mine))).toEqual(['Coffee', 'Tea'])
  })
})

describe('accounts', () => {
  const current = march('10,LIDL,-20.00', '12,BOOTS,-7.00', '14,Fee,-5.00')
  const savings = march('11,Interest,1.00', '14,Fee,-5.00')
  const accountsOf = ({ state }) => state.entries.map(({ account = '' }) => account).join()

  test('an equal fee is two entries when only the second account is named, and each file finds its own', () => {
    const plan = read(savings, read(current).state, { account: 'Savings' })
    expect(accountsOf(plan)).toBe(',,,Savings,Savings')
    for (const file of [current, savings]) expect(read(file, plan.state).additions).toBeUndefined()
    expect(read(march('28,LIDL,-9.00'), plan.state).links.accounts).toEqual([''])
    const later = read(march('28,Interest,2.00'), plan.state)
    expect(later.links.accounts).toEqual(['Savings'])
    expect(later.notices.join()).toContain('Check that it has the right account')
  })

  test('naming an account later adds nothing, and brings nothing back', () => {
    const { state } = read(current)
    state.entries.splice(1, 1)
    const plan = read(current, state, { account: 'Current' })
    expect(accountsOf(plan)).toBe('Current,Current')
    expect(read(current, plan.state).additions).toBeUndefined()
    expect(read(current, plan.state, { account: 'current' }).additions).toBeUndefined()
    expect(read(march('28,Other,-9.00'), plan.state).links.accounts).toEqual(['Current'])
  })

  test("a statement's own number tells accounts apart, and keeps its name", () => {
    const first = read(ofx('11112222', [14, '-5.00', 1]))
    expect(accountsOf(read(ofx('33334444', [14, '-5.00', 1]), first.state))).toBe(',…4444')
    const named = read(ofx('33334444', [14, '-5.00', 1]), first.state, { account: 'Card' })
    expect(accountsOf(read(ofx('33334444', [15, '-5.00', 2]), named.state))).toBe(',Card,Card')
  })
})

describe('transfers', () => {
  const both = (out, into, answers) =>
    read(march(`16,${into},50.00`), read(march(`14,${out},-50.00`), {}, { account: 'Current' }).state, {
      account: 'Card',
      ...answers,
    })

  test.each([
    ['DD BIGBANK', 'PAYMENT RECEIVED - THANK YOU', true],
    ['Umbuchung', 'Erika Muster', true],
    ['A N OTHER', 'From Current', true],
    ['Virement', 'Virement reçu', true],
    ['Out X81736A', 'In X81736A', true],
    ['CARD PAYMENT TO TESCO', 'Kim', false],
    ['Transfer to savings', 'Refund ZARA', false],
    ['TESCO 140326', 'Kim 140326', false],
  ])('%s and %s: %s', (out, into, isTaken) => {
    const plan = both(out, into)
    expect(plan.links.transfers).toMatchObject([{ isTaken }])
    expect(transfersOf(plan)).toEqual(isTaken ? [out, into] : [])
  })

  test("the owner's answer holds, also for the next import", () => {
    const pairs = { [both('Umbuchung', 'In').links.transfers[0].key]: false }
    const { state } = both('Umbuchung', 'In', { pairs })
    expect(transfersOf(read(march('16,In,50.00'), state))).toEqual([])
    const offered = both('Out', 'In')
    const taken = read(march('16,In,50.00'), offered.state, {
      pairs: { [offered.links.transfers[0].key]: true },
    })
    expect(transfersOf(taken)).toEqual(['Out', 'In'])
  })

  test("a budget's own CSV keeps accounts and transfers", () => {
    const { state } = both('Umbuchung', 'In')
    expect(read(exportCsv('budget', state, TODAY)).state.entries).toEqual(state.entries)
  })
})

test("a shop's return goes to its category, and pay from a shop does not", () => {
  const state = { entries: [typed('01', -6000, 'Zara')] }
  const file = march(
    '10,REFUND ZARA 123,20.00',
    '11,IKEA,-30.00',
    '12,IKEA,10.00',
    '13,ZARA SALARY,50.00',
    '14,ZARA,1800.00',
  )
  const refunds = read(file, state).state.entries.map(({ refundIn }) => refundIn)
  expect(refunds).toEqual([undefined, 'fun', undefined, '', undefined, undefined])
})

test("a budget takes the file's commonest currency", () => {
  const rows = ['USD', 'EUR', 'EUR'].map((code) => `2026-03-14,-1.00,${code},,`)
  expect(read(lines('Date,Amount,Currency,Category,Synctool id', ...rows)).state.settings).toEqual({
    currency: 'EUR',
  })
})
