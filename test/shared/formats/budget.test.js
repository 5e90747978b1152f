import { describe, expect, test } from 'vitest'
import { importInto, leftOutOf, lines, questionsOf } from '../../support/imports.js'

const read = (file, options) => importInto('budget', file, options)
const entriesOf = ({ state }) =>
  (state.entries ?? []).map(({ day, amount, note = '' }) => `${day} ${amount} ${note}`)
const amountsOf = ({ state }) => state.entries.map((entry) => entry.amount)
const plain = (...rows) => lines('Date,Description,Amount', ...rows)

describe("a bank's columns", () => {
  test.each([
    [
      'German',
      'Buchungstag;Wertstellung;Verwendungszweck;Betrag (€);Saldo',
      '14.03.2026;15.03.2026;Bakery;-1.234,50;10,00',
      '15.03.2026;16.03.2026;Pay;20,00;30,00',
    ],
    [
      'French',
      'Date de valeur;Date opération;Libellé;Débit euros;Crédit euros',
      '15/03/2026;14/03/2026;Bakery;1 234,50;',
      '16/03/2026;15/03/2026;Pay;;20,00',
    ],
    [
      'Spanish',
      'Fecha valor;Fecha;Concepto;Importe;Saldo',
      '15/03/2026;14/03/2026;Bakery;-1.234,50 EUR;10,00',
      '16/03/2026;15/03/2026;Pay;20,00 EUR;30,00',
    ],
    [
      'Italian',
      'Data contabile;Descrizione;Addebiti;Accrediti',
      '14 mar 2026;Bakery;-1.234,50;',
      '15 marzo 2026;Pay;;20',
    ],
    [
      'Dutch',
      'Datum;Naam / Omschrijving;Rekening;Af Bij;Bedrag (EUR)',
      '20260314;Bakery;NL01;Af;1234,50',
      '20260315;Pay;NL01;Bij;20,00',
    ],
    [
      'Polish',
      'Data operacji;Opis;Kwota;Saldo po operacji',
      '2026-03-14;Bakery;-1 234,50 zł;10,00',
      '2026-03-15;Pay;20,00 zł;30,00',
    ],
    ['Swedish', 'Bokföringsdag\tText\tBelopp', '2026-03-14\tBakery\t−1 234,50', '2026-03-15\tPay\t20,00'],
    ['Swiss', 'Datum;Text;Belastung;Gutschrift', "14.03.26;Bakery;1'234.50;", '15.03.26;Pay;;20.-'],
    ['letters for the sign', 'Datum;Text;Umsatz;', '14.03.2026;Bakery;1.234,50;S', '15.03.2026;Pay;20,00;H'],
    ['CR on credits only', 'Date,Details,Amount', '14-Mar-26,Bakery,"1,234.50"', '15-Mar-26,Pay,20.00 CR'],
    ['brackets', 'Date,Memo,Amount', '"March 14, 2026",Bakery,"($1,234.50)"', '"Mar 15, 2026",Pay,$20.00'],
    ['a minus behind', 'Date|Memo|Debit/Credit', '2026/03/14|Bakery|1234.50-', '2026/03/15|Pay|20.00'],
    [
      'zeros in the unused column',
      'Date,Memo,Paid in,Paid out',
      '14/03/2026,Bakery,0.00,1234.50',
      '15/03/2026,Pay,20.00,0.00',
    ],
    [
      'a column of kinds called Details',
      'Details,Posting Date,Description,Amount,Type',
      'DEBIT,03/14/2026,Bakery,-1234.50,ACH,',
      'DSLIP,03/15/2026,Pay,20.00,DEPOSIT,',
    ],
    [
      "a spreadsheet's day numbers and noise",
      'Date,Memo,Amount',
      '46095,Bakery,-1234.4999999999998',
      '46096,Pay,2E1',
    ],
    [
      'an unknown language',
      'Qqq;Www;Eee;Rrr;Ttt',
      '12345678;14.03.2026;Bakery;10,00;-1234,50',
      '12345678;15.03.2026;Pay;30,00;20,00',
    ],
    ['no header', '', '"03/14/2026","-1234.50","*","","Bakery"', '"03/15/2026","20.00","*","","Pay"'],
  ])('%s', (_, ...rows) => {
    const plan = read(lines(...rows))
    expect(entriesOf(plan)).toEqual(['2026-03-14 -123450 Bakery', '2026-03-15 2000 Pay'])
    expect(plan.leftOut).toEqual([])
  })

  test('the note is the other party and the purpose, with any line that continues it', () => {
    const file = lines(
      'Konto;Giro',
      'Kontostand vom 16.03.2026;100,00 €',
      '',
      'Buchungsdatum;Zahlungspflichtige*r;Zahlungsempfänger*in;Verwendungszweck;Betrag',
      '14.03.26;Me;Bakery;Rolls;-3,50',
      ';;;and a cake;',
      '15.03.26;Firm;Me;Gehalt;20,00',
    )
    expect(entriesOf(read(file))).toEqual([
      '2026-03-14 -350 Bakery · Rolls · and a cake',
      '2026-03-15 2000 Firm · Gehalt',
    ])
  })

  test("the owner's choice is remembered for that header, and can be changed again", () => {
    const file = (day) => lines('Date,Description,Memo,Amount', `2026-03-${day},Card,Bakery,-3.50`)
    const first = read(file(14), { columns: { date: 0, amount: 3, note: 2 } })
    const second = read(file(15), { state: first.state })
    const third = read(file(16), { state: second.state, columns: { date: 0, amount: 3 } })
    expect(entriesOf(read(file(17), { state: third.state }))).toEqual([
      '2026-03-14 -350 Bakery',
      '2026-03-15 -350 Bakery',
      '2026-03-16 -350 ',
      '2026-03-17 -350 ',
    ])
    expect(read(plain('2026-03-18,Card,-1.00'), { state: third.state }).columns.chosen.note).toBe(1)
  })
})

describe('what the file cannot decide', () => {
  test('the order of day and month is asked only if no row shows it and it matters', () => {
    const open = plain('01/02/2026,A,-1.00')
    expect(questionsOf(read(open))).toEqual(['dates'])
    expect(read(open).state).toEqual({})
    expect(entriesOf(read(open, { dates: 'mdy' }))).toEqual(['2026-01-02 -100 A'])
    expect(entriesOf(read(open, { dates: 'dmy' }))).toEqual(['2026-02-01 -100 A'])
    expect(entriesOf(read(`${open}01/13/2026,B,-1.00`))[0]).toBe('2026-01-02 -100 A')
    expect(entriesOf(read(plain('02/02/2026,A,-1.00')))).toEqual(['2026-02-02 -100 A'])
    expect(entriesOf(read(lines('Date,Value date,Memo,Amount', '12/02/2026,13/02/2026,A,-1')))).toEqual([
      '2026-02-12 -100 A',
    ])
  })

  test('dates in both orders are asked about, and those that do not fit the answer are named', () => {
    const file = plain('13/01/2026,A,-1.00', '01/14/2026,B,-1.00')
    expect(questionsOf(read(file))).toEqual(['dates'])
    expect(leftOutOf(read(file, { dates: 'dmy' }))).toEqual(['3: "01/14/2026" is not a date.'])
  })

  test('a year of two digits may come first', () => {
    const file = plain('26-03-02,A,-1.00', '26-03-28,B,-1.00')
    expect(entriesOf(read(file))).toEqual(['2026-03-02 -100 A', '2026-03-28 -100 B'])
  })

  test("the sign is asked where the amounts look like a card's", () => {
    const card = plain('2026-03-14,Bakery,3.50', '2026-03-15,Fuel,40.00')
    for (const file of [card, `${card}2026-03-16,PAYMENT - THANK YOU,-43.50`])
      expect(questionsOf(read(file))).toEqual(['spending'])
    expect(amountsOf(read(`${card}2026-03-16,Payment,-9`, { spending: 'positive' }))).toEqual([
      -350, -4000, 900,
    ])
    expect(amountsOf(read(card, { spending: 'negative' }))).toEqual([350, 4000])
  })

  test('a running balance gives amounts their signs', () => {
    const file = (...rows) => lines('Date,Memo,Amount,Balance', ...rows)
    expect(amountsOf(read(file('2026-03-14,A,1.00,9.00', '2026-03-15,B,2.00,7.00')))).toEqual([-100, -200])
    const mixed = read(file('2026-03-16,C,5.00,12.00', '2026-03-15,B,2.00,7.00', '2026-03-14,A,1.00,9.00'))
    expect(amountsOf(mixed)).toEqual([500, -200])
    expect(leftOutOf(mixed)).toEqual(['4: Its amount has no sign, and the balances do not show it.'])
  })

  test('"1,234" follows the other amounts, and else is said to have thousands', () => {
    expect(read(plain('2026-03-14,A,"-1,234"', '2026-03-14,B,"-2,5"')).state.entries[0]).toMatchObject({
      amount: -1234,
      decimals: 3,
    })
    const alone = read(plain('2026-03-14,A,-1.234'))
    expect(amountsOf(alone)).toEqual([-123400])
    expect(alone.notices).toEqual(['No amount shows the decimal mark. "1.234" was read as 1234.'])
  })
})

test('each row that is left out is named, with its line', () => {
  const file = lines(
    'Date,Description,Amount,Status',
    '2026-03-14,"Two',
    'lines",-1.00,done',
    '2026-02-30,A,-1.00,done',
    '2026-03-14,B,about 3,done',
    '2026-03-14,C,,done',
    '2026-03-14,Smith, J,-1.00,done',
    '2026-03-14,D,-1.00,Pending',
    '2026-03-14,Opening balance,-1.00,done',
    '2026-03-14,E,-1.23456,done',
    '2026-03-14,F,-99999999999999999.00,done',
    '2026-03-14,"The "Inn",-2.00,done',
    '2026-03-14,"Unclosed,-3.00,done',
    ',Total,-9.00,',
    '2026-03-14,G,-4',
  )
  const plan = read(file)
  expect(entriesOf(plan)).toEqual([
    '2026-03-14 -100 Two lines',
    '2026-03-14 -200 The "Inn',
    '2026-03-14 -300 "Unclosed',
  ])
  expect(leftOutOf(plan)).toEqual([
    '4: "2026-02-30" is not a date.',
    '5: "about 3" is not an amount.',
    '6: It has no amount.',
    '7: It has 5 cells, not 4. A text with a separator in it needs quotes.',
    '8: It is not booked: "Pending".',
    '9: It is a balance, not an entry.',
    '10: Its amount has more than 4 decimals.',
    '11: Its amount is too large.',
    '14: It is a total or a balance, not an entry.',
    '15: It has 3 of 4 cells. The file may be cut short.',
  ])
})

describe('adding', () => {
  const COFFEE = '2026-03-14,Coffee,-3.50'

  test('two equal coffees are two entries, and an overlapping statement adds only the third', () => {
    const { state } = read(plain(COFFEE, COFFEE))
    expect(state.entries).toHaveLength(2)
    expect(read(plain(COFFEE, COFFEE), { state }).additions).toBeUndefined()
    expect(read(plain(COFFEE, COFFEE, COFFEE), { state }).tallies).toMatchObject([{ added: 1, present: 2 }])
  })

  test('what the owner has changed or deleted stays so, unless it is asked for again', () => {
    const file = plain(COFFEE, '2026-03-15,Fuel,-40.00')
    const { state } = read(file)
    state.entries = [{ ...state.entries[0], note: 'Tea', amount: -300 }]
    expect(read(file, { state })).toMatchObject({ state, tallies: [{ added: 0, present: 1, deleted: 1 }] })
    expect(entriesOf(read(file, { state, again: true }))).toEqual([
      '2026-03-14 -300 Tea',
      '2026-03-15 -4000 Fuel',
    ])
  })

  test('entries get the category of like notes', () => {
    const entries = [
      { id: 'a', day: '2026-01-01', amount: -100, note: 'Bakery · Rolls 0113', category: 'food' },
    ]
    const file = lines('Date,Payee,Memo,Amount', '2026-03-14,BAKERY,Cake,-2.00', '2026-03-14,Garage,,-2.00')
    expect(read(file, { state: { entries } }).state.entries.map((entry) => entry.category)).toEqual([
      'food',
      'food',
      undefined,
    ])
  })

  test('another currency is pointed out, and an empty budget takes that of the file', () => {
    const file = lines('Date,Memo,Amount,Currency', '2026-03-14,Ramen,-1200,JPY')
    expect(read(file).state).toMatchObject({
      settings: { currency: 'JPY' },
      entries: [{ amount: -1200, decimals: 0 }],
    })
    const inEuros = read(file, { state: { settings: { currency: 'EUR' } } })
    expect(inEuros.state).toMatchObject({
      settings: { currency: 'EUR' },
      entries: [{ amount: -120000, decimals: 2 }],
    })
    expect(inEuros.notices).toEqual([
      'The file has amounts in JPY, and the budget is in EUR. Nothing is converted.',
    ])
  })
})

describe('statements', () => {
  const ofx = (...entries) =>
    lines(
      'OFXHEADER:100',
      '<OFX><STMTRS><CURDEF>EUR<BANKACCTFROM><ACCTID>1</BANKACCTFROM><BANKTRANLIST>',
      ...entries,
      '</BANKTRANLIST></STMTRS></OFX>',
    )
  const payment = (id, amount = '-3,50', rest = '<NAME>Tea &amp; Co') =>
    `<STMTTRN><TRNTYPE>DEBIT<DTPOSTED>20260314235900[-5:EST]<TRNAMT>${amount}<FITID>${id}${rest}</STMTTRN>`

  test('OFX, with open or closed tags', () => {
    const plan = read(ofx(payment(1), payment(2, '-1.5', '</FITID><MEMO>AT&T</MEMO>'), payment(3, 'x')))
    expect(entriesOf(plan)).toEqual(['2026-03-14 -350 Tea & Co', '2026-03-14 -150 AT&T'])
    expect(leftOutOf(plan)).toEqual(['5: "x" is not an amount.'])
    expect(amountsOf(read(ofx(payment(1, '3.50'))))).toEqual([-350])
  })

  test("the bank's reference tells equal payments apart, and outlasts a new wording", () => {
    const { state } = read(ofx(payment(1)))
    expect(read(ofx(payment(2)), { state }).tallies).toMatchObject([{ added: 1 }])
    expect(read(ofx(payment(1, '-9,00')), { state }).tallies).toMatchObject([{ added: 1 }])
    expect(read(ofx(payment(1, '-3.50', '<NAME>TEA')), { state }).additions).toBeUndefined()
    expect(read(plain('2026-03-14,Tea & Co,-3.50'), { state }).state.entries).toEqual(state.entries)
  })

  test('a statement that is cut short says so', () => {
    const whole = ofx(payment(1), payment(2))
    const plan = read(whole.slice(0, whole.lastIndexOf(',50')))
    expect(amountsOf(plan)).toEqual([-350])
    expect(leftOutOf(plan)).toEqual(['4: It has no end. The file may be cut short.'])
  })

  test('QIF: accounts, categories and splits are no entries', () => {
    const file =
      "!Account|NCash|TBank|^|!Type:Cat|NFood|DMeals|^|!Type:Bank|D3/14' 6|T-1,003.50|PShop|SFood|$-3.50|SHome|$-1000|^|D3/ 2/06|U20|MPay|^|PNo date|T1|^"
    const plan = read(file.replaceAll('|', '\r'))
    expect(entriesOf(plan)).toEqual(['2006-03-14 -100350 Shop', '2006-03-02 2000 Pay'])
    expect(leftOutOf(plan)).toEqual(['22: It has no date.'])
  })

  test("QIF: only a card's positive amounts are asked about", () => {
    const file = (type) => lines(`!Type:${type}`, 'D3/14/26', 'T3.50', '^')
    expect(amountsOf(read(file('Bank')))).toEqual([350])
    expect(questionsOf(read(file('CCard')))).toEqual(['spending'])
    expect(amountsOf(read(file('CCard'), { spending: 'positive' }))).toEqual([-350])
  })

  test('CAMT: a batch is one entry, and a balance is none', () => {
    const part = (name) =>
      `<TxDtls><Amt Ccy="CHF">1.50</Amt><RltdPties><Dbtr><Nm>Me</Nm></Dbtr><Cdtr><Pty><Nm>${name}</Nm></Pty></Cdtr></RltdPties></TxDtls>`
    const entry = (direction, status, rest) =>
      `<Ntry><Amt Ccy="CHF">3.000</Amt><CdtDbtInd>${direction}</CdtDbtInd><Sts><Cd>${status}</Cd></Sts><BookgDt><DtTm>2026-03-14T23:30:00+01:00</DtTm></BookgDt>${rest}</Ntry>`
    const file = lines(
      '<Document><BkToCstmrStmt><Stmt><Bal><Amt Ccy="CHF">99</Amt></Bal>',
      entry('DBIT', 'BOOK', `<NtryDtls>${part('A')}${part('B')}</NtryDtls>`),
      entry('CRDT', 'BOOK', '<AddtlNtryInf><![CDATA[Zins <1%]]></AddtlNtryInf>'),
      entry('DBIT', 'PDNG', ''),
      '</Stmt></BkToCstmrStmt></Document>',
    )
    for (const text of [file, file.replace(/<(\/?)(?=\w\w)/g, '<$1ns2:')]) {
      const plan = read(text)
      expect(entriesOf(plan)).toEqual(['2026-03-14 -300 A, B', '2026-03-14 300 Zins <1%'])
      expect(leftOutOf(plan)).toEqual(['4: It is not booked: "PDNG".'])
    }
  })
})

test('a recurring entry is not imported a second time by a clock that is behind', () => {
  const state = {
    recurring: [{ id: 'rent', every: 'month', start: '2030-01-15', amount: -90_000, note: 'Rent' }],
  }
  const file = plain('2030-02-15,Rent,-900.00', '2030-02-16,Bakery,-3.00')
  expect(entriesOf(read(file, { state }))).toEqual(['2030-02-16 -300 Bakery'])
})
