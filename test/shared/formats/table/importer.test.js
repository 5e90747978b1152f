import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { exportCsv } from '../../../../src/shared/formats/export.ts'
import { planImport } from '../../../../src/shared/formats/plan.ts'
import { openSource, recognise } from '../../../../src/shared/formats/recognise.ts'
import { importInto, leftOutOf, lines, questionsOf, TODAY } from '../../../support/imports.js'
import { workbook } from '../../../support/workbooks.js'

const add = (file, options) => importInto('table', file, options)
const valuesOf = (records) => records.map(({ id, ...values }) => values)
const recordsOf = ({ state }, at = 0) => valuesOf(state[state.tables[at].id])
const typesOf = ({ state }) => state.tables[0].fields.map(({ type }) => type)

/** One column beside a column of names: its field without id and name, and its values. */
function column(title, cells, answers) {
  const rows = cells.map((cell, at) => `Row ${'abcdefghij'[at % 10]}\t"${cell}"`)
  const plan = add(lines(`Name\t${title}`, ...rows), answers)
  expect(questionsOf(plan)).toEqual([])
  const { id, name, ...kind } = plan.state.tables[0].fields[1]
  return { kind, values: plan.state.records.map((record) => record[id]) }
}

const CAR = lines(
  'Datum;km;Liter;Kosten;Tankstelle;Voll',
  '03.08.2026;45.210;41,2;68,15 €;Aral;ja',
  '17.08.2026;45.830;39,05;1.064,00 €;Total;nein',
)

test("a German car log is read by its own conventions, into the state's shape", () => {
  const { state } = add(CAR)
  expect(state.tables).toEqual([
    {
      id: 'records',
      name: 'Records',
      fields: [
        { id: 'datum', name: 'Datum', type: 'day' },
        { id: 'km', name: 'km', type: 'number', total: 'none' },
        { id: 'liter', name: 'Liter', type: 'number' },
        { id: 'kosten', name: 'Kosten', type: 'number', currency: 'EUR' },
        { id: 'tankstelle', name: 'Tankstelle', type: 'text' },
        { id: 'voll', name: 'Voll', type: 'check' },
      ],
    },
  ])
  expect(valuesOf(state.records)).toEqual([
    { datum: '2026-08-03', km: 45210, liter: 41.2, kosten: 68.15, tankstelle: 'Aral', voll: true },
    { datum: '2026-08-17', km: 45830, liter: 39.05, kosten: 1064, tankstelle: 'Total', voll: false },
  ])
})

describe('a column', () => {
  test.each([
    ['Postcode', ['80331', '10115']],
    ['PLZ', ['80331', '10115']],
    ['Where', ['80331', '01067']],
    ['Thing', ['4006381333931', '12']],
    ['Thing', ['12345678901234567890', '12']],
    ['Contact', ['+491701234567', '+441632960961']],
    ['Contact', ['555 123 456', '555 987 654']],
    ['Thing', ['1E5', '12E3']],
    ['Thing', ['1.23457E+15', '7']],
    ['Thing', ['1.1', '1.2', '1.10']],
    ['Thing', ['1.2.10', '1.3.11']],
    ['Version', ['10.11.12', '11.12.13']],
    ['Thing', ['192.168.100.200', '172.168.100.201']],
    ['Seat', ['12A', '14A']],
    ['Score', ['3-1', '2-2']],
    ['Part', ['1/2', '3/4']],
    ['Gene', ['MARCH1', 'SEPT2']],
    ['Thing', ['Flat 1/2/2020', 'Flat 13/2/2020']],
    ['Thing', ['Party 12 May 2020', 'Lunch 13 May 2020']],
    ['Born', ['25/03/31', '13/04/29']],
    ['Thing', ['25/03/48', '13/04/85']],
    ['Time', ['08:30', '17:45']],
    ['Size', ['12 kg', '3 lb']],
    ['Price', ['€5', '£6']],
    ['Thing', ['PHP 8', 'PHP 7']],
    ['Thing', ['(1)', '(2)']],
    ['Author', ['Smith, John', 'Doe, Jane']],
  ])('%s %j stays text', (title, cells) => {
    expect(column(title, cells)).toEqual({ kind: { type: 'text' }, values: cells })
  })

  test.each([
    ['Cost', ['1,234.50', '12', '-0.5'], {}, [1234.5, 12, -0.5]],
    ['Cost', ['1 234,50', "2'000"], {}, [1234.5, 2000]],
    ['Cost', ['1.200', '1.250.000'], {}, [1200, 1250000]],
    ['Cost', ['1.200', '0.125'], {}, [1.2, 0.125]],
    ['Cost', ['$1.50', '($2.25)', '-$3'], { currency: '$' }, [1.5, -2.25, -3]],
    ['Cost', ['12,- €', '3,50- €'], { currency: 'EUR' }, [12, -3.5]],
    ['Cost', ['CHF 12', '4'], { currency: 'CHF' }, [12, 4]],
    ['Size', ['12 kg', '3.5kg'], { unit: 'kg' }, [12, 3.5]],
    ['Share', ['12%', '7.5 %'], { unit: '%', total: 'average' }, [12, 7.5]],
    ['Vintage', ['2015', '1998'], { total: 'none' }, [2015, 1998]],
    ['Number sold', ['3', '4'], {}, [3, 4]],
    ['Steps', ['5000', '-', '-', '7000'], {}, [5000, '-', '-', 7000]],
    ['Size', ['1 lb', '2 lbs'], { unit: 'lb' }, [1, 2]],
    ['Cost', ['1,200円', '980円'], { currency: 'JPY' }, [1200, 980]],
    ['Price/gal', ['$3.10', '$3.30'], { currency: '$', total: 'average' }, [3.1, 3.3]],
    ['Odometer', ['900', '700', '800'], { total: 'none' }, [900, 700, 800]],
    ['Number of plants', ['3', '4'], {}, [3, 4]],
    ['Cost', ['1', '2', 'n/a', '4', ''], {}, [1, 2, 'n/a', 4, undefined]],
    ['Cost', ['12.5', '12,5', '1.234'], {}, [12.5, 12.5, '1.234']],
    ['Cost', ['4.125E+01', '４１．５'], {}, [41.25, 41.5]],
    ['Cost', ['0.30000000000000004', '1.5E-05'], {}, [0.30000000000000004, 0.000015]],
  ])('%s %j is numbers', (title, cells, more, values) => {
    expect(column(title, cells)).toEqual({ kind: { type: 'number', ...more }, values })
  })

  test.each([
    [['13/01/2026', '02/03/2026'], 'day', ['2026-01-13', '2026-03-02']],
    [['1/13/26', '2/3/26'], 'day', ['2026-01-13', '2026-02-03']],
    [
      ['Mon, 3 Aug 2026', 'March 1st, 2026', '3 de mayo de 2026'],
      'day',
      ['2026-08-03', '2026-03-01', '2026-05-03'],
    ],
    [['1887-03-02', '2026-08-03 00:00:00'], 'day', ['1887-03-02', '2026-08-03']],
    [['2026-08-03', '2026-08-04', '2026-08-05', '?'], 'day', ['2026-08-03', '2026-08-04', '2026-08-05', '?']],
    [['8/13/2026 2:05 PM', '8/14/2026'], 'time', ['2026-08-13T14:05', '2026-08-14']],
    [
      ['2026-08-03T23:30:15.5+0200', '2026-08-03T00:00:00Z'],
      'time',
      ['2026-08-03T23:30:15.5+02:00', '2026-08-03T00:00Z'],
    ],
    [['TRUE', 'false', ''], 'check', [true, false, undefined]],
    [['x', '', 'X'], 'check', [true, undefined, true]],
    [['https://example.com/a', 'http://example.org'], 'link'],
    [['red', 'white', 'red', 'red'], 'choice'],
    [['One\ntwo', 'three'], 'note'],
  ])('%j is of the type %s', (cells, type, values = cells) => {
    expect(column('Thing', cells)).toEqual({ kind: { type }, values })
  })

  test('is judged by its last value too', () => {
    const cells = [...Array.from({ length: 3000 }, (_, at) => String(at + 1)), '007']
    expect(column('Thing', cells).values).toEqual(cells)
  })

  test('of bare numbers is days only under such a header', () => {
    expect(column('Due date', ['46237', '20260804']).values).toEqual(['2026-08-03', '2026-08-04'])
    expect(column('Steps', ['46237', '46238']).values).toEqual([46237, 46238])
  })

  test('is split into tags only under such a header', () => {
    expect(column('Tags', ['a, b', 'b'])).toEqual({ kind: { type: 'tags' }, values: [['a', 'b'], ['b']] })
  })
})

test('what the file cannot decide is asked, and nothing is added until it is answered', () => {
  const file = lines('Date,km', '01/02/2026,45.210', '03/04/2026,950')
  const open = add(file)
  expect([questionsOf(open), open.state]).toEqual([['dates', 'decimal'], {}])
  expect(recordsOf(add(file, { dates: 'dmy', decimal: 'comma' }))[0]).toEqual({
    date: '2026-02-01',
    km: 45210,
  })
  expect(recordsOf(add(file, { dates: 'mdy', decimal: 'point' }))[0]).toEqual({
    date: '2026-01-02',
    km: 45.21,
  })
  const shown = add(lines('From,To', '01/02/2026,03/02/2026', '03/04/2026,30/04/2026'))
  expect(recordsOf(shown)[0]).toEqual({ from: '2026-02-01', to: '2026-02-03' })
})

describe('a sheet as people keep it', () => {
  test('has titles above, and totals among and below its records, which are named', () => {
    const plan = add(
      lines(
        'Wine,cellar 2,',
        ',,',
        'Name,Bottles,Price',
        'A,1,5.5',
        'B,2,6',
        'Subtotal,3,11.5',
        'Total Recall,4,1',
        'Total,7,12.5',
      ),
    )
    expect(recordsOf(plan).map(({ name }) => name)).toEqual(['A', 'B', 'Total Recall'])
    expect(leftOutOf(plan)).toEqual([
      '1: It lies above the table: "Wine, cellar 2".',
      '6: It is a total, not a record: "Subtotal, 3, 11.5".',
      '8: It is a total, not a record: "Total, 7, 12.5".',
    ])
  })

  test('may have a row of units, and the fence of a chat', () => {
    const plan = add(lines('```csv', 'Name,Size,Cost', '-,(kg),$', 'A,1,2', '```'))
    expect([recordsOf(plan), plan.leftOut.length]).toEqual([[{ name: 'A', size: 1, cost: 2 }], 1])
  })

  test.each([
    [['Date,Cost', '2026-08-03,1', '2026-08-04,2', 'Summe August,3', '2026-09-01,4', 'Gesamtkosten,7'], 3],
    [['Name,Cost', 'A,1', 'B,2', 'Total cost,3', 'Average,1.5'], 2],
    [['Name,Bottles', 'A,2', 'B,4', 'Total,6 bottles'], 2],
    [['Name,Points,Games', 'Kim,3,1', 'Alex,4,2', 'Sum,14,5'], 3],
    [['Date,Station,Litres', '2026-08-03,Aral,40', '2026-08-04,Total,40', ',Total,35'], 3],
    [['Name,2024,2025,Q1,1', 'Rent,800,820,5,6'], 1],
  ])('%j has %i records', (rows, count) => {
    expect(recordsOf(add(lines(...rows)))).toHaveLength(count)
  })

  test('may have formulas below its records, and a number that is stored as text', () => {
    const formula = (value, text) => ({ value, formula: text })
    const rows = [
      ['Name', 'Cost'],
      ['A', 60],
      ['B', '50'],
      ['C', 40],
      [null, formula(0, 'C5*2')],
      ['Typical', formula(50, 'AVERAGE(B2:B5)')],
    ]
    expect(recordsOf(add(workbook({ Costs: rows }))).map(({ cost }) => cost)).toEqual([60, 50, 40])
  })

  test('may end in a sum without a label, and may have a filling station called Total', () => {
    expect(recordsOf(add(lines('Name,Cost', 'A,1', 'B,2', 'C,4', ',7')))).toHaveLength(3)
    expect(recordsOf(add(lines('Name,Cost', 'A,1', 'B,2', 'C,4', ',8')))).toHaveLength(4)
    expect(
      recordsOf(add(lines('Station,Litres', 'Aral,40', 'Total,38', 'Esso,41', 'Total,35'))),
    ).toHaveLength(4)
  })

  test('may have no header, odd headers, one column, or a row that is too long', () => {
    const bare = lines('2026-08-03,41.2', '2026-08-04,40')
    expect(recordsOf(add(bare))[0]).toEqual({ column1: '2026-08-03', column2: 41.2 })
    expect(recordsOf(add(bare, { column: ['Day=1'] }))[0]).toEqual({ day: '2026-08-03', column2: 41.2 })
    expect(recordsOf(add(lines('id,Größe,Größe,,__proto__,constructor,€,名前', 'a,b,c,d,e,f,g,h')))).toEqual([
      { id2: 'a', große: 'b', große2: 'c', column4: 'd', proto: 'e', constructor2: 'f', '€': 'g', 名前: 'h' },
    ])
    expect(recordsOf(add(lines('Name,2024,2025', 'Rent,800,820')))).toEqual([
      { name: 'Rent', 2024: 800, 2025: 820 },
    ])
    expect(recordsOf(add(lines('Gewicht', '70,5', '71')))).toEqual([{ gewicht: 70.5 }, { gewicht: 71 }])
    expect(recordsOf(add(lines('To do', 'Eat, then sleep', 'Run')))[0]).toEqual({ toDo: 'Eat, then sleep' })
    expect(recordsOf(add(lines('sep=;', 'A;B', '"=""007""";z')))).toEqual([{ a: '007', b: 'z' }])
    const long = add(lines('Name,Note', 'A,one', 'B,two, three'))
    expect(recordsOf(long)[1]).toEqual({ name: 'B', note: 'two', column3: 'three' })
    expect(long.notices.join()).toContain('Line 3 has more cells than the header')
  })
})

test("each sheet of a workbook is a table, with the cells' own types", () => {
  const day = (value) => ({ value, format: 14 })
  const book = workbook({
    'Fill-ups': [
      ['Day', 'Litres', 'Cost', 'Zip', 'Code', 'Mixed'],
      [
        day(46237),
        45.211,
        { value: 0.1 + 0.2, formula: 'A1', format: '0.00 €' },
        { value: 501, format: '00000' },
        '12',
        { value: 0.5, format: 9 },
      ],
      [day(46238), 1.234, { value: 2, format: '0.00 €' }, { value: 80331, format: '00000' }, '13', 'half'],
      ['Sum', { value: 46.445, formula: 'SUM(B2:B3)' }],
    ],
    Garages: [
      ['Name', 'Good'],
      ['Smith', true],
    ],
  })
  const plan = add(book)
  expect(plan.state.tables.map(({ id, name }) => [id, name])).toEqual([
    ['fillUps', 'Fill-ups'],
    ['garages', 'Garages'],
  ])
  expect(recordsOf(plan)).toEqual([
    { day: '2026-08-03', litres: 45.211, cost: 0.3, zip: '00501', code: '12', mixed: '50%' },
    { day: '2026-08-04', litres: 1.234, cost: 2, zip: '80331', code: '13', mixed: 'half' },
  ])
  expect(recordsOf(plan, 1)).toEqual([{ name: 'Smith', good: true }])
  expect(add(book, { state: plan.state }).additions).toBeUndefined()
  const asCsv = lines('Litres;Day;Cost', '45,211;03.08.2026;0,30')
  expect(add(asCsv, { state: plan.state }).additions).toBeUndefined()
  expect(Object.keys(add(book, { table: 'garages' }).state)).toEqual(['tables', 'garages', 'imported'])
})

test('JSON keeps its own types, and every digit', () => {
  const plan = add(
    '[{"n":1.234,"code":"12","big":12345678901234567890,"on":"2026-08-03","tags":["a, b"],"at":{"city":"Ulm"},"ok":true},{"n":null,"rows":[{"a":1}]}]',
  )
  expect(recordsOf(plan)).toEqual([
    {
      n: 1.234,
      code: '12',
      big: '12345678901234567890',
      on: '2026-08-03',
      tags: ['a, b'],
      atCity: 'Ulm',
      ok: true,
    },
    { rows: '[{"a":1}]' },
  ])
  expect(typesOf(add('{"a":1}\n{"a":2}\n'))).toEqual(['number'])
  const wrapped = add('{"owner":"Kim","books":[{"title":"Emma"}]}')
  expect([wrapped.state.tables[0].id, wrapped.notices]).toEqual([
    'books',
    ['Left out, as only lists of records are read: "owner".'],
  ])
  expect(() => add('["a"]')).toThrow('not a list of records')
  expect(() => add('[{"a": 1')).toThrow('damaged or cut short')
})

describe('a later file', () => {
  const first = () => add(CAR).state
  const later = lines(
    'Liter,Datum,KM,Kosten,Voll,Tankstelle',
    '39.05,2026-08-17,45830,1064,no,Total',
    '40,2026-09-01,46400,$70,yes,Esso',
  )

  test('is added by its headers, in any order and spelling, and nothing twice', () => {
    const plan = add(later, { state: first() })
    expect(recordsOf(plan)).toHaveLength(3)
    expect(recordsOf(plan)[2]).toEqual({
      datum: '2026-09-01',
      km: 46400,
      liter: 40,
      kosten: '$70',
      tankstelle: 'Esso',
      voll: true,
    })
    expect(add(later, { state: plan.state }).additions).toBeUndefined()
  })

  test("leaves the owner's edits, deletions, renamings and typed records as they are", () => {
    const state = first()
    state.records[0].liter = 50
    state.records[1] = {
      id: 'typed',
      datum: '2026-09-01',
      km: 46400,
      liter: 40,
      kosten: '$70',
      tankstelle: 'Esso',
      voll: true,
    }
    state.tables[0].fields[2].name = 'Fuel'
    for (const file of [CAR, later]) expect(add(file, { state }).additions).toBeUndefined()
    expect(recordsOf(add(CAR, { state, again: true }))).toHaveLength(3)
  })

  test('with another column makes a field, and gives the rows that are there its values', () => {
    const wider = CAR.replace('Voll', 'Voll;Fahrer').replace('ja', 'ja;Kim').replace('nein', 'nein;Alex')
    const state = first()
    state.records.pop()
    state.records[0].liter = 50
    const plan = add(wider, { state })
    expect(recordsOf(plan)).toMatchObject([{ liter: 50, fahrer: 'Kim' }])
    expect(add(wider, { state: plan.state }).additions).toBeUndefined()
  })

  test('says where a new row may be a correction, and asks about our export as Excel saves it', () => {
    expect(add(CAR.replace('nein', 'ja'), { state: first() }).notices.join()).toContain('1 new row differs')
    expect(questionsOf(add(lines('Name;Cost;Synctool id', 'A;1.250;')))).toEqual(['decimal'])
  })

  test('does not bring a removed field back, and says so', () => {
    const state = first()
    state.tables[0].fields.pop()
    for (const record of state.records) delete record.voll
    const plan = add(CAR, { state })
    expect([plan.additions, plan.notices]).toEqual([
      undefined,
      ['The column "Voll" is not imported: its field was removed.'],
    ])
  })

  test('whose headers fit no table is asked about, and its columns can be named', () => {
    const other = lines('When,Odometer', '2026-10-01,47000')
    const state = first()
    expect(questionsOf(add(other, { state }))).toEqual(['table'])
    expect(recordsOf(add(other, { state, table: 'Trips' }), 1)).toEqual([
      { when: '2026-10-01', odometer: 47000 },
    ])
    const named = add(other, { state, column: ['Datum=When', 'km=2'] })
    expect(recordsOf(named)[2]).toEqual({ datum: '2026-10-01', km: 47000 })
    expect(recordsOf(add(other.replace('47000', '48000'), { state: named.state }))[3].km).toBe(48000)
    expect(() => add(other, { state, column: ['km=Miles'] })).toThrow(
      'Its columns are: 1 "When", 2 "Odometer".',
    )
    expect(() => add(other, { state, column: ['miles=2'] })).toThrow('The fields are: datum, km,')
  })

  test('gives a table that a page declares no field', () => {
    const declared = {
      id: 'recipes',
      name: 'Recipes',
      fields: [{ id: 'title', name: 'Title', type: 'text' }],
    }
    const bytes = Buffer.from(lines('Title,Stars', 'Soup,5'))
    const { additions, notices } = planImport({ bytes, tool: 'table', declared, state: {}, today: TODAY })
    expect([Object.keys(additions), valuesOf(additions.recipes)]).toEqual([
      ['recipes', 'imported'],
      [{ title: 'Soup' }],
    ])
    expect(notices).toEqual(['The column "Stars" is not imported: no field has its name.'])
  })
})

describe('the export', () => {
  const text = fc.oneof(
    fc.string({ minLength: 1 }),
    fc.constantFrom(
      '007',
      '12',
      '1.234',
      '=1+1',
      "'=x",
      '-5',
      '2026-08-03',
      'yes',
      'Total',
      'a\nb',
      ' x ',
      '="1"',
    ),
  )
  const VALUES = {
    text,
    note: text,
    choice: text,
    number: fc.oneof(
      fc.integer(),
      fc.constantFrom(1.234, -0.001, 1e-9, 45.21, 0.1 + 0.2, 123456789012345, 'n/a'),
    ),
    day: fc.constantFrom('2026-01-02', '1887-12-31', 'soon'),
    time: fc.constantFrom('2026-01-02T00:00', '2026-01-02T10:30:05Z', '2026-01-02'),
    check: fc.boolean(),
    tags: fc.uniqueArray(text, { minLength: 1, maxLength: 3 }),
  }
  const tools = fc
    .array(fc.constantFrom(...Object.keys(VALUES)), { minLength: 1, maxLength: 4 })
    .chain((types) => {
      const fields = types.map((type, at) => ({ id: `f${at}`, name: `F${at}`, type }))
      const record = fc.record(Object.fromEntries(fields.map(({ id, type }) => [id, VALUES[type]])), {
        requiredKeys: [],
      })
      return fc.array(record, { minLength: 1, maxLength: 5 }).map((records) => ({
        tables: [{ id: 'records', name: 'Records', fields }],
        records: records.map((values, at) => ({ id: `r${at}`, ...values })),
      }))
    })

  test('reads back the same, into a new tool and into its own', () => {
    const property = fc.property(tools, (state) => {
      const csv = exportCsv('table', state, TODAY)
      expect(add(csv).state.records).toEqual(state.records)
      expect(add(csv, { state })).toMatchObject({ additions: undefined, state })
    })
    fc.assert(property, { numRuns: 400, seed: 1 })
  })

  test('names records and files, has what no field has, and guards formulas', () => {
    const fields = [
      { id: 'who', name: 'Who', type: 'record', table: 'people' },
      { id: 'room', name: 'Room', type: 'text' },
      { id: 'photo', name: 'Photo', type: 'file' },
    ]
    const state = {
      tables: [
        { id: 'loans', name: 'Loans', fields },
        { id: 'people', name: 'People', fields: [{ id: 'name', name: 'Name' }] },
      ],
      people: [{ id: 'p', name: '=Kim' }],
      loans: [{ id: 'l', who: 'p', room: '12', photo: { file: 'f', name: 'a.jpg' }, extra: 'left' }],
    }
    const csv = exportCsv('table', state, TODAY, 'Loans')
    expect(csv).toBe("\ufeffWho,Room [text],Photo,extra,Synctool id\r\n'=Kim,12,a.jpg,left,l\r\n")
    expect(add(csv, { state: { ...state, loans: [] } }).state.loans).toMatchObject([
      { id: 'l', who: 'p', room: '12' },
    ])
    expect(() => exportCsv('table', state, TODAY)).toThrow('Say which table with --table')
  })
})

test.each([
  [lines('Date,Cost,Litres', '2026-08-03,68.15,41.2'), false],
  [lines('Date,Amount,Category', '2026-08-03,68.15,Fuel'), false],
  [lines('Date,Mood,Coffees', '2026-08-03,2,1', '2026-08-04,1,0'), false],
  [lines('Date,Exercise,Reps', '2026-08-03,Squat,5'), false],
  [lines('URL,Title,Folder', 'https://example.com,A,B'), false],
  [lines('Date,Description,Amount,Balance', '2026-08-03,Shop,-5.00,95.00'), true],
  [lines('Date,Run,', '2026-08-03,2,', '2026-08-02,-1,'), true],
])("only what is surely an app's export is taken for one: %j", (file, isSure) => {
  expect(recognise(openSource(Buffer.from(file))) !== undefined).toBe(isSure)
})
