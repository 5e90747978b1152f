import { describe, expect, test } from 'vitest'
import { importInto, leftOutOf, lines, questionsOf } from '../../../support/imports.js'

const read = (file, options) => importInto('budget', file, options)
const amountsOf = ({ state }) => state.entries?.map((entry) => entry.amount)
/** Rows on consecutive days. The headers are in no language, so that only the figures can speak. */
const statement = (header, ...rows) => lines(header, ...rows.map((row, at) => `2026-03-${14 + at},${row}`))

describe('a reading is proved', () => {
  test.each([
    [
      'money in before money out, by the balance',
      statement(
        'Aa,Bb,Cc,Dd,Ee',
        'Mill,900.00,,1000.00',
        'Baker,,4.50,995.50',
        'Forge,20.00,,1015.50',
        'Smith,,9.00,1006.50',
        'Baker,,3.00,1003.50',
      ),
      [90000, -450, 2000, -900, -300],
    ],
    [
      'by a salary',
      statement('Aa,Bb,Cc,Dd', 'Salary,900.00,', 'Baker,,4.50', 'Smith,,9.00', 'Baker,,3.00'),
      [90000, -450, -900, -300],
    ],
    [
      'a foreign amount before the amount, by the balance',
      statement('Aa,Bb,Cc,Dd,Ee', 'Inn,-10.00,-8.70,91.30', 'Bus,-2.00,-1.74,89.56'),
      [-870, -174],
    ],
    [
      'by a stated total',
      `${statement('Aa,Bb,Cc,Dd', 'Inn,-10.00,-8.70', 'Bus,-2.00,-1.74')},Zz,,-10.44\n`,
      [-870, -174],
    ],
    [
      'by its one currency',
      statement('Date,Memo,Amount A,Ccy,Amount B,Ccy', 'Inn,-10.00,USD,-8.70,EUR', 'Bus,-2.00,EUR,-2.00,EUR'),
      [-870, -200],
    ],
    [
      'an amount that is always zero',
      statement('Date,Memo,Amount A,Amount B', 'Inn,0,-8.70', 'Bus,0,-1.74'),
      [-870, -174],
    ],
    [
      'a balance before the amount',
      statement('Aa,Bb,Cc,Dd', 'Inn,91.30,-8.70', 'Bus,89.56,-1.74'),
      [-870, -174],
    ],
    [
      'a column of two values, by the balance',
      statement('Aa,Bb,Cc,Dd,Ee', 'Inn,Qu,8.70,91.30', 'Mill,Zo,900.00,991.30', 'Bus,Qu,1.30,990.00'),
      [-870, 90000, -130],
    ],
    [
      'credits with a minus of their own',
      statement('Date,Memo,Debit,Credit', 'Inn,8.70,', 'Paid off,,-50.00'),
      [-870, 5000],
    ],
    ['the same in one column', statement('Date,Memo,Amount', 'Inn,8.70', 'Paid off,-50.00 CR'), [-870, 5000]],
    [
      'the same beside words',
      statement('Date,Memo,Type,Amount', 'Inn,debit,8.70', 'Mill,credit,-50.00'),
      [-870, 5000],
    ],
    [
      'credits that alone are marked',
      statement('Date,Memo,Amount,', 'Inn,8.70,', 'Mill,50.00,CR'),
      [-870, 5000],
    ],
    [
      'a lone column of money in, with signs',
      statement('Date,Memo,Inflow', 'Inn,-8.70', 'Bus,-1.00'),
      [-870, -100],
    ],
    [
      'a figure that never changes',
      statement('Aa,Bb,Cc,Dd', 'A,-1.00,-9.00', 'B,-7.00,-9.00', 'C,-3.00,-9.00'),
      [-100, -700, -300],
    ],
    [
      'a charge in one currency beside a titled amount in several',
      statement(
        'Date,Memo,Amount,Currency,Charged,Charged currency',
        'Inn,-1300,JPY,-8.70,GBP',
        'Bus,-2.00,GBP,-2.00,GBP',
      ),
      [-870, -200],
    ],
    [
      'a stage before posted',
      statement('Date,Memo,Amount,Status', 'Inn,-8.70,Posted', 'Bus,-2.00,Authorised'),
      [-870],
    ],
    ['one row of whole numbers', statement('Aa,Bb,Cc,Dd', 'Inn,-1051,0'), [-105100]],
  ])('%s', (_, file, amounts) => {
    expect(amountsOf(read(file))).toEqual(amounts)
  })

  test('and the preview says by what, and what is not used', () => {
    const plan = read(statement('Aa,Bb,Cc,Dd,Ee', 'Inn,-10.00,-8.70,91.30', 'Bus,-2.00,-1.74,89.56'))
    expect([plan.columns.proof, plan.unused]).toEqual(['The running balance adds up.', ['Cc']])
  })
})

describe('or else asked, and remembered', () => {
  test.each([
    [
      'amount',
      [2, 3],
      statement('Aa,Bb,Cc,Dd', 'Inn,-10.00,-8.70', 'Bus,-2.00,-1.74'),
      'amount=Dd',
      [-870, -174],
    ],
    [
      'out',
      [2, 3],
      statement('Aa,Bb,Cc,Dd', 'Mill,9.00,', 'Mill,8.00,', 'Mill,7.00,', 'Inn,,8.70'),
      'out=4',
      [900, 800, 700, -870],
    ],
    [
      'sign',
      [2],
      statement('Aa,Bb,Cc,Dd', 'Mill,Deposit,900.00', 'Inn,POS,8.70', 'Bank,ATM,20.00'),
      'sign=3',
      [90000, -870, -2000],
    ],
  ])('%s', (field, among, file, flag, amounts) => {
    const asked = read(file)
    expect(asked.columns.doubt).toMatchObject({ field, among })
    expect(asked.additions).toBeUndefined()
    const answered = read(file, { column: [flag] })
    expect(amountsOf(answered)).toEqual(amounts)
    const later = read(file.replaceAll('2026-03', '2026-05'), { state: answered.state })
    expect(amountsOf(later)).toEqual([...amounts, ...amounts])
  })

  test('a kind that may go either way is left out, and not guessed', () => {
    const file = statement(
      'Date,Memo,Type,Amount',
      'A,Purchase,1.00',
      'B,Refund,2.00',
      'C,Deposit,3.00',
      'D,Transfer,4.00',
    )
    const plan = read(file, { column: ['sign=Type'] })
    expect([amountsOf(plan), leftOutOf(plan)]).toEqual([
      [-100, 200, 300],
      ['5: "Transfer" is neither debit nor credit.'],
    ])
  })

  test('with unknown words, also which of them is spending', () => {
    const file = statement('Aa,Bb,Cc,Dd', 'Inn,Qu,8.70', 'Mill,Zo,900.00', 'Bus,Qu,1.30')
    expect(questionsOf(read(file, { column: ['sign=Cc'] }))).toEqual(['spending'])
    expect(amountsOf(read(file, { column: ['sign=Cc'], spending: 'positive' }))).toEqual([-870, 90000, -130])
    expect(amountsOf(read(file, { column: ['sign='], spending: 'positive' }))).toEqual([-870, -90000, -130])
  })
})

test('a line of the preamble is no header, however well it is worded', () => {
  const plan = read(lines('Date range,Total spent', 'Sorted by,Date', 'Aa,Payee,Cc', '2026-03-14,Inn,-8.70'))
  expect(plan.columns.titles).toEqual(['Aa', 'Payee', 'Cc'])
})

test('a status that goes with no day of booking is pending, in any language', () => {
  const plan = read(
    statement('Aa,Bb,Cc,Dd,Ee', '2026-03-16,Inn,-8.70,Ok', '2026-03-17,Bus,-1.00,Ok', ',Mill,-3.00,Qu'),
  )
  expect([amountsOf(plan), leftOutOf(plan)]).toEqual([[-870, -100], ['4: It is not booked: "Qu".']])
})

test("a purchase's currency is not the budget's, and R$ is no dollar", () => {
  const abroad = statement('Date,Memo,Card amount,Purchase amount,Currency', 'Inn,-1231.79,128.71,PLN')
  expect(read(abroad).state.settings).toBeUndefined()
  const noticesFor = (amount) =>
    read(statement('Date,Memo,Amount', `Inn,${amount}`), { state: { settings: { currency: 'USD' } } }).notices
  expect([noticesFor('-R$5.00').length, noticesFor('-US$5.00').length]).toEqual([1, 0])
})

test.each([
  [
    'Date,Description,Description 1,Description 2,Amount',
    ['My account,Order,Inn,-1.00', 'My account,Fee,,-2.00', 'My account,Fee,,-3.00'],
    ['Order · Inn', 'Fee', 'Fee'],
  ],
  [
    'Aa,Bb,Cc,Dd',
    ['Corner Bakery,-1.00,', 'Old Mill,-2.00,Flour for the week'],
    ['Corner Bakery', 'Old Mill · Flour for the week'],
  ],
  [
    'Date,Description,Place,Amount',
    ['Streaming service,Leeds,-1.00', 'Streaming service,York,-1.00', 'Streaming service,Bath,-1.00'],
    Array(3).fill('Streaming service'),
  ],
])('the note has the other party: %s', (header, rows, notes) => {
  expect(read(statement(header, ...rows)).state.entries.map(({ note }) => note)).toEqual(notes)
})

test("an app's column of accounts names them, and a date without a year is told", () => {
  const plan = read(statement('Date,Account,Memo,Amount', 'Cash,Inn,-1.00', 'Card,Bus,-2.00'))
  expect(plan.state.entries.map(({ account }) => account)).toEqual(['Cash', 'Card'])
  expect(leftOutOf(read(lines('Date,Memo,Amount', '30 Apr,Inn,-1.00')))[0]).toContain('has no year')
})

test.each([
  ['gbk', 'd6a7b8b6b1a6d7aad5cbcffbb7d1', '支付宝转账消费'],
  ['shift_jis', '90558d9e8ee8909497bf', '振込手数料'],
  ['big5', 'c2e0b162a4e2c4f2b64f', '轉帳手續費'],
  ['euc-kr', 'c4abb5e5b0e1c1a620bdbac5b8b9f7bdba', '카드결제 스타벅스'],
  ['windows-1255', 'eee9eee5ef20e4eee9eee9ed20e5e4e7e9e9ed', 'מימון המימים והחיים'],
  ['koi8-r', 'efd0ccc1d4c120d4cfd7c1d2cfd7', 'Оплата товаров'],
  ['windows-1251', 'ceefebe0f2e020f2eee2e0f0eee2', 'Оплата товаров'],
])('text is read in the code page in which it is words: %s', (_, hex, note) => {
  const file = Buffer.concat([Buffer.from('Date,Amount,Memo\n2026-03-14,-1.00,'), Buffer.from(hex, 'hex')])
  expect(read(file).state.entries[0].note).toBe(note)
})
