import { describe, expect, test } from 'vitest'
import { importInto, lines } from '../../support/imports.js'
import { zip } from './zip.js'

describe('a file is refused', () => {
  const packed = zip({ 'a.csv': lines('Date,Memo,Amount', '2026-03-14,A,-1.00').repeat(20) })
  const withSize = (size) => {
    const bytes = Buffer.from(packed)
    bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02') + 24)
    return bytes
  }
  test.each([
    [
      'for another tool',
      lines('Date,Exercise,Category,Reps,Distance Unit', '2026-03-14,Row,Back,5,'),
      "It is FitNotes' export, which is for a workout tool.",
    ],
    [
      'for another tool, though it has dates and numbers',
      lines('Date,Run,Read,', '2026-03-14,2,-1,'),
      'for a habits tool',
    ],
    ['when empty', ' \n', 'It is empty.'],
    [
      'when it is prose',
      'Dear diary, today was 2026-03-14.',
      "Its format is not known. A budget tool reads a bank's CSV",
    ],
    ['as a PDF', '%PDF-1.7', 'It is a PDF.'],
    ['as a workbook without rows', zip({ 'xl/workbook.xml': '<workbook/>' }), 'It has no rows.'],
    [
      'as MT940',
      lines(':20:1', ':60F:C130101EUR1000,00', ':61:130101D25,00N102'),
      'It is an MT940 statement.',
    ],
    ['as half a ZIP', packed.subarray(0, 60), 'damaged or cut short'],
    ['as a ZIP that unpacks to too much', withSize(65 * 2 ** 20), 'more than 64 MiB'],
    ['as a ZIP that unpacks to more than it says', withSize(10), 'damaged or cut short'],
    [
      'with a row of too many cells',
      `Date,Memo,Amount\n2026-03-14,A,-1.00\n${'1,'.repeat(20_000)}`,
      'a row of more',
    ],
    [
      'with too long a row',
      `Date,Memo,Amount\n2026-03-14,A,-1.00\n${'x'.repeat(5 * 2 ** 20)}`,
      'a row of more',
    ],
    [
      'with short rows and a wide one',
      `Date,Memo,Amount\n${'2026-03-14,A,-1.00\n'.repeat(1000)}${'1,'.repeat(16_000)}`,
      'ten million cells',
    ],
    ['above 64 MiB', Buffer.alloc(64 * 2 ** 20 + 1), 'more than 64 MiB'],
  ])('%s', (_, file, message) => {
    expect(() => importInto('budget', file)).toThrow(message)
  })

  test('where the state would grow too large, or has no list to add to', () => {
    expect(() => importInto('budget', packed, { state: { filler: 'x'.repeat(16 * 2 ** 20 - 100) } })).toThrow(
      'a state may have 16',
    )
    expect(() => importInto('budget', packed, { state: { entries: 'mine' } })).toThrow(
      '"entries" in the state is not a list',
    )
  })
})

test('ids and the ledger are those of earlier imports, or a file would be added twice', () => {
  const keysOf = (tool, ...rows) =>
    JSON.stringify(importInto(tool, lines(...rows)).state).match(/[ir]-\w{10}/g)
  expect([
    keysOf('budget', 'Date,Memo,Amount', '2026-03-14,Tea,-2.50'),
    keysOf('habits', 'Date,Run,', '2026-03-14,2,'),
    keysOf('reading', 'URL,Title,Folder', 'https://a.example/,A,'),
    keysOf('workout', 'Date,Exercise,Reps', '2026-03-14,Row,5'),
  ]).toMatchInlineSnapshot(`
    [
      [
        "i-gzv7y3osmh",
        "i-5fm98shres",
        "i-yv361ro37x",
        "i-om7x07zijv",
      ],
      [
        "i-4pn8plddza",
        "i-stpddszc9l",
      ],
      [
        "i-bnszoe6bv5",
        "i-e3z7wv8u0g",
      ],
      [
        "i-u9sq1nqr97",
        "i-uijq5ljmwr",
        "i-zmqp0chqhk",
      ],
    ]
  `)
})
