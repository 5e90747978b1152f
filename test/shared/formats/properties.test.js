import fc from 'fast-check'
import { strToU8, zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { Fault } from '../../../src/shared/fault.ts'
import { exportCsv } from '../../../src/shared/formats/export.ts'
import { exportBookmarks } from '../../../src/shared/formats/reading/bookmarks.ts'
import { decodeText } from '../../../src/shared/formats/text/decode.ts'
import { importInto, lines, TODAY, withoutIds } from '../../support/imports.js'

const SEEDED = { seed: Number(process.env.SEED ?? 13), numRuns: Number(process.env.RUNS ?? 60) }
const holds = (...parts) => fc.assert(fc.property(...parts), SEEDED)

const day = fc
  .integer({ min: 0, max: 9000 })
  .map((days) => new Date((11_000 + days) * 86_400_000).toISOString().slice(0, 10))
const awkward = fc
  .array(
    fc.constantFrom(
      'a',
      'É',
      '中',
      '🙂',
      ' ',
      ',',
      ';',
      '\t',
      '"',
      "'",
      '\n',
      '=',
      '+',
      '-',
      '@',
      '<b>',
      '&amp;',
      '1',
    ),
    { minLength: 1, maxLength: 6 },
  )
  .map((parts) => parts.join(''))
const name = awkward.map((text) => `${text.replace(/\s/g, '')}n`)
const identified = (record, maxLength = 4) =>
  fc
    .array(record, { minLength: 1, maxLength })
    .map((records) => records.map((fields, at) => ({ id: `k${at}`, ...fields })))
const byId = (records) => records.toSorted((a, b) => a.id.localeCompare(b.id))

test('a statement gives the same state however it was saved', () => {
  const payment = fc.record({
    day,
    cents: fc.integer({ min: 1, max: 2 ** 40 }),
    note: fc.constantFrom('Café', 'A, "B"; C', 'Müller €', ''),
  })
  const saving = fc.record({
    separator: fc.constantFrom(',', ';', '\t', '|'),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    marks: fc.constantFrom(['', '.'], [',', '.'], ['.', ','], ['\u00a0', ','], ["'", '.']),
    date: fc.constantFrom('$1-$2-$3', '$3.$2.$1', '$3/$2/$1', '$1/$2/$3 09:30'),
    encode: fc.constantFrom(
      (text) => Buffer.from(text),
      (text) => Buffer.from(`\ufeff${text}`),
      (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
      (text) => Buffer.from(text, 'utf16le').swap16(),
      (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1'),
    ),
    above: fc.constantFrom(
      [],
      [['My account'], []],
      [
        ['Balance', '12.00'],
        ['From', '2026-01-01'],
      ],
    ),
    isShouted: fc.boolean(),
    isReversed: fc.boolean(),
  })
  const write = (payments, { separator, lineEnd, marks, date, encode, above, isShouted, isReversed }) => {
    const money = (cents) =>
      `-${String(Math.floor(cents / 100)).replace(/\B(?=(\d{3})+$)/g, marks[0])}${marks[1]}${String(cents % 100).padStart(2, '0')}`
    const header = ['Date', 'Description', 'Amount'].map((title) =>
      isShouted ? `${title.toUpperCase()} ` : title,
    )
    const table = [
      header,
      ...payments.map((one) => [one.day.replace(/(.+)-(.+)-(.+)/, date), one.note, money(one.cents)]),
    ]
    const cell = (text) =>
      text.includes(separator) || text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text
    const rows = [...above, ...table.map((row) => (isReversed ? row.toReversed() : row)), ['', '', '']]
    return encode(rows.map((row) => row.map(cell).join(separator)).join(lineEnd))
  }
  holds(fc.array(payment, { minLength: 1, maxLength: 6 }), saving, saving, (payments, one, other) => {
    const { state, leftOut } = importInto('budget', write(payments, one), { dates: 'dmy' })
    expect(leftOut).toEqual([])
    expect(state.entries.map((entry) => [entry.day, -entry.amount, entry.note ?? ''])).toEqual(
      payments.map(({ day, cents, note }) => [day, cents, note]),
    )
    // Only the header is remembered as it was.
    const imported = { ...state.imported, accounts: expect.any(Object) }
    expect(importInto('budget', write(payments, other), { dates: 'dmy' }).state).toEqual({
      ...state,
      imported,
    })
  })
})

test.each([
  ['windows-1252', 'Bäckerei Müller, 5 €; Crème brûlée; Éáú üüüümlaut'],
  ['windows-1252', 'Søren Kjær på Åland'],
  ['windows-1250', 'Żabka Łódź, opłata za usługę'],
  ['windows-1250', 'Příjem, Česká spořitelna'],
  ['windows-1251', 'Оплата в магазине Пятёрочка'],
  ['windows-1253', 'Πληρωμή λογαριασμού της τράπεζας'],
  ['windows-1254', 'Alışveriş ödemesi, Şişli'],
  ['macintosh', 'Bäckerei Müller, Gebühr'],
])('%s is told from its bytes: %s', (encoding, text) => {
  const upperHalf = new TextDecoder(encoding).decode(
    Uint8Array.from({ length: 128 }, (_, at) => 128 + at),
    { stream: true },
  )
  const bytes = Uint8Array.from(text, (letter) =>
    letter < '\x80' ? letter.charCodeAt(0) : 128 + upperHalf.indexOf(letter),
  )
  expect(decodeText(bytes)).toEqual({ text, guessed: encoding })
})

describe('a tool reads its own export back', () => {
  const readBack = (tool, state) => {
    const file = exportCsv(tool, state, TODAY)
    expect(importInto(tool, file, { state }).additions).toBeUndefined()
    const plan = importInto(tool, file)
    expect(plan.leftOut).toEqual([])
    return plan.state
  }

  test('budget', () => {
    const size = fc.integer({ min: 1, max: 10 ** 9 })
    const common = { day, decimals: fc.constant(2), note: awkward }
    const entry = fc.oneof(
      fc.record({ ...common, amount: size.map((units) => -units), category: fc.constant('eating-out') }),
      fc.record({ ...common, amount: size, refundIn: fc.constantFrom('', 'eating-out') }),
      fc.record({ ...common, amount: size }),
    )
    holds(identified(entry), (entries) => {
      const state = {
        entries,
        categories: [{ id: 'eating-out', name: 'Eating out' }],
        settings: { currency: 'EUR' },
      }
      expect(byId(readBack('budget', state).entries)).toEqual(entries)
    })
  })

  test('habits', () => {
    const byDay = (value) => fc.dictionary(day, value, { minKeys: 1, maxKeys: 3 })
    const amount = fc.integer({ min: 0, max: 10 ** 6 }).map((thousandths) => ({ total: thousandths / 1000 }))
    const fields = {
      name,
      days: byDay(fc.oneof(fc.constant(true), amount)),
      notes: byDay(awkward),
      skipped: fc.constant({ '1999-01-01': true }),
      group: name,
      goal: fc.constantFrom(0, 2.5),
      weekdays: fc.constant([0, 3]),
      archived: fc.constant(true),
      earlier: byDay(fc.constant({ goal: 8 })),
    }
    holds(identified(fc.record(fields, { requiredKeys: ['name', 'days'] })), (habits) => {
      expect(readBack('habits', { habits }).habits).toEqual(habits)
    })
  })

  const link = {
    kind: fc.constant('link'),
    title: name,
    status: fc.constantFrom('to-read', 'reading', 'done'),
    tags: fc.subarray(['é', '=x', 'a b']),
    added: day,
  }

  test('reading', () => {
    const book = {
      ...link,
      kind: fc.constant('book'),
      author: awkward,
      notes: awkward,
      rating: fc.constant(4),
      page: fc.nat(900),
      finished: day,
      readBefore: fc.array(day, { minLength: 1, maxLength: 2 }),
    }
    holds(
      identified(
        fc.oneof(fc.record({ ...link, url: fc.constant('https://a.example/?a=1&b') }), fc.record(book)),
      ),
      (items) => {
        expect(readBack('reading', { items }).items).toEqual(items)
      },
    )
  })

  test('reading, as bookmarks', () => {
    holds(
      fc.record({
        ...link,
        notes: name,
        added: fc.constant('2026-03-14'),
        url: fc.constant('https://a.example/?a=1&copy=2'),
      }),
      (item) => {
        const file = exportBookmarks({ items: [item, { title: 'Script', url: 'javascript:alert(1)' }] })
        expect(file).not.toContain('javascript')
        expect(withoutIds(importInto('reading', file).state.items)).toEqual([item])
      },
    )
  })

  test('workout', () => {
    const set = fc.oneof(
      fc.record({
        weight: fc.constantFrom(-20, 82.5, 1.125),
        unit: fc.constantFrom('kg', 'lb'),
        reps: fc.integer({ min: 1, max: 50 }),
      }),
      fc.record({ seconds: fc.integer({ min: 1, max: 9000 }), warmup: fc.constant(true) }),
      fc.record({ distance: fc.constant(5.2), distanceUnit: fc.constantFrom('km', 'yd') }),
    )
    const entries = fc.tuple(identified(set), awkward).map(([sets, notes]) => [
      { id: '=row', notes, sets },
      { id: 'squat', sets: [] },
    ])
    holds(identified(fc.record({ day, name, notes: awkward, exercises: entries })), (workouts) => {
      const exercises = [
        { id: '=row', name: '=Row' },
        { id: 'squat', name: 'Squat' },
      ]
      const back = readBack('workout', { exercises, workouts })
      expect([back.exercises, byId(back.workouts)]).toEqual([exercises, workouts])
    })
  })

  test('with records that were written by hand, and entries that recur', () => {
    const entry = { day: '2026-03-14', amount: -5, note: 'No id' }
    const recurring = [{ id: 'rent', every: 'month', start: '2026-05-01', amount: -90000, decimals: 2 }]
    expect(
      readBack('budget', { entries: [entry, entry, null], recurring }).entries.map(({ amount }) => amount),
    ).toEqual([-5, -5, -90000, -90000])
  })
})

test('an export is safe in a spreadsheet', () => {
  const entries = [
    { id: 'a', day: '2026-03-14', amount: -5, decimals: 2, note: '=1+1' },
    { id: 'b', day: '2026-03-13', amount: 1200, decimals: 0, note: 'é;@x' },
  ]
  expect(exportCsv('budget', { entries }, TODAY).split('\r\n')).toEqual([
    '\ufeffDate,Amount,Currency,Kind,Category,Note,Synctool id',
    '2026-03-13,1200,,income,,"é;@x",b',
    "2026-03-14,-0.05,,spending,,'=1+1,a",
    '',
  ])
})

test("a dashboard, and a tool of the owner's own, export a table too", () => {
  const tracker = {
    id: 'w',
    type: 'tracker',
    title: 'Weight',
    unit: 'lb',
    earlierUnits: { '2026-03-13': 'kg' },
    values: { '2026-03-14': 160, '2026-03-13': 72.5 },
  }
  expect(exportCsv('dashboard', { cards: [tracker] }, TODAY)).toContain(
    'Weight,tracker,2026-03-13,,,72.5,kg,\r\nWeight,tracker,2026-03-14,,,160,lb,',
  )
  expect(
    exportCsv(
      undefined,
      {
        notes: [
          { id: 'a', text: '+1', done: false },
          { id: 'b', size: -2 },
        ],
      },
      TODAY,
    ),
  ).toBe("\ufeffid,text,done,size\r\na,'+1,false,\r\nb,,,-2\r\n")
})

test('a damaged file is refused with a reason, or gives a sound state that takes it only once', () => {
  const files = [
    [
      'budget',
      lines('Date;Text;Amount;Balance', '14.03.2026;"A ""b""";-1.234,50;1,00', '15.03.2026;C;2,00;3,00'),
    ],
    [
      'budget',
      '<OFX><CURDEF>EUR<STMTTRN><DTPOSTED>20260314<TRNAMT>-1.50<FITID>1<NAME>A&amp;B</STMTTRN></OFX>',
    ],
    ['budget', lines('!Type:Bank', "D3/14'06", 'T-1.50', 'PA', '^')],
    [
      'budget',
      '<BkToCstmrStmt><Ntry><Amt Ccy="EUR">1.5</Amt><CdtDbtInd>DBIT</CdtDbtInd><BookgDt><Dt>2026-03-14</Dt></BookgDt></Ntry>',
    ],
    [
      'reading',
      '<DL><DT><A HREF="https://a.example/" ADD_DATE="1773489600" TAGS="a">A&#x1F642;</A><DD>B</DL>',
    ],
    [
      'workout',
      lines('Date,Exercise,Weight (kg),Reps,Time', '2026-03-14,Row,20.5,5,', '2026-03-14,Plank,,,1:30'),
    ],
    ['habits', lines('Date,A,B,', '2026-03-14,2,1500,', '2026-03-15,3,-1,')],
    [
      'habits',
      zipSync(
        { 'Habits.csv': strToU8('Position,Name\n001,A'), '001 A/Checkmarks.csv': strToU8('2026-03-14,2') },
        { mtime: TODAY },
      ),
    ],
  ]
  const damage = fc.tuple(
    fc.nat(400),
    fc.nat(5),
    fc.oneof(awkward.map(Buffer.from), fc.uint8Array({ maxLength: 3 })),
  )
  const property = fc.property(
    fc.constantFrom(...files),
    fc.array(damage, { minLength: 1, maxLength: 3 }),
    ([tool, file], damages) => {
      const bytes = damages.reduce((before, [place, cut, put]) => {
        const at = place % (before.length + 1)
        return Buffer.concat([before.subarray(0, at), put, before.subarray(at + cut)])
      }, Buffer.from(file))
      const answers = { dates: 'dmy', spending: 'negative', unit: 'kg' }
      let state
      try {
        state = importInto(tool, bytes, answers).state
      } catch (error) {
        if (error instanceof Fault) return
        throw error
      }
      expect(JSON.parse(JSON.stringify(state))).toStrictEqual(state)
      for (const { amount } of state.entries ?? []) expect(Number.isSafeInteger(amount)).toBe(true)
      expect(importInto(tool, bytes, { state, ...answers }).additions).toBeUndefined()
    },
  )
  fc.assert(property, { ...SEEDED, numRuns: SEEDED.numRuns * 10 })
})
