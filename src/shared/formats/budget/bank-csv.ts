// A statement as a table: a bank's CSV, or any other with dates and amounts.
import type { JsonObject } from '../../json.ts'
import type { Columns as AnyColumns, Guess } from '../column-choice.ts'
import { settleColumns } from '../columns.ts'
import type { Format } from '../format.ts'
import { digestId } from '../records.ts'
import type { Report } from '../report.ts'
import type { Source } from '../source.ts'
import { startsAsJson } from '../table/json-sheets.ts'
import { bestSheet, sheetsIn } from '../table/sheets.ts'
import type { Sheet } from '../text/cells.ts'
import { type Row, readRows, soundRows } from '../text/table.ts'
import { keyword, tidy, wordsOf } from '../text/words.ts'
import type { Statement } from './bank-amounts.ts'
import { chooseColumns, chooseDate, statementOf } from './bank-columns.ts'
import { profileColumns, titleOf } from './bank-profile.ts'
import { readEntries } from './bank-rows.ts'
import { findStart, isEntry, namesDateAndMoney, rowsOfSheet, type Start } from './bank-table.ts'
import { ONLY_BANKS_SAY, roleOf } from './bank-words.ts'
import { BANK_FIELDS } from './column-names.ts'
import type { Transaction } from './transaction.ts'

export const bankCsv: Format<Transaction> = {
  name: "a bank's CSV",
  open: (source) => openText(source, ({ header }) => header !== undefined && isBanks(header)),
}

export const bankTable: Format<Transaction> = {
  name: 'a table',
  open(source) {
    const sheets = sheetsIn(source)
    if (!sheets) return undefined
    if (!source.members && !startsAsJson(source.head)) {
      const read = openText(source, () => true)
      // One line that is neither a header nor an entry is no table.
      if (read || !source.text.trim().includes('\n')) return read
    }
    return (report, state) => {
      const fit = (sheet: Sheet): number => rowsOfSheet(sheet).slice(0, 200).filter(isEntry).length
      const sheet = bestSheet(sheets.read(report), fit, report)
      const rows = rowsOfSheet(sheet)
      const firstRow = { header: rows[0], line: (rows[0]?.line ?? 0) + 1 }
      return readStatement((!sheet.isBare && findStart(rows)) || firstRow, rows, report, state)
    }
  },
}

/** A date and a number are not a bank. */
function isBanks(header: Row): boolean {
  const isTelling = (title: string): boolean =>
    roleOf(title) === 'balance' || ONLY_BANKS_SAY.test(wordsOf(title))
  return namesDateAndMoney(header) && header.cells.some(isTelling)
}

function openText(
  source: Source,
  accepts: (start: Start) => boolean,
): ReturnType<Format<Transaction>['open']> {
  for (const { separator, rows } of source.layouts) {
    const start = findStart(rows)
    if (!start) continue
    if (!accepts(start)) return undefined
    return (report, state) => readStatement(start, readRows(source.text, separator, report), report, state)
  }
  return undefined
}

function readStatement(
  { header, line }: Start,
  all: Row[],
  report: Report,
  state: JsonObject,
): Transaction[] {
  const above = all.filter((row) => row.line < line)
  for (const row of above) {
    // Without a header nothing shows that these are titles, and not entries that went wrong.
    if (!header) report.leaveOut(row.line, 'It has no date and amount like the rows below it.')
    else if (row.cells.filter(tidy).length > 2 && isEntry(row))
      report.leaveOut(row.line, "It lies above the table's header.")
  }
  const rows = soundRows(header, all.slice(above.length), report)
  if (!rows.length) return []
  const profiles = profileColumns(header, rows)
  const statementBy = (date: number): Statement => statementOf(header, rows, above, date, report)

  function guess(given: AnyColumns): Guess {
    const date = given.date ?? chooseDate(profiles)?.at
    if (date === undefined)
      return {
        chosen: {},
        doubt: { field: 'date', question: 'Which column is the date?', among: profiles.map(({ at }) => at) },
      }
    const rest = chooseColumns(statementBy(date), { ...given, date }, report.answers.spending !== undefined)
    return { ...rest, chosen: { date, ...rest.chosen } }
  }
  const offer = {
    key: digestId(...profiles.map((column) => keyword(column.title) || column.holds)),
    titles: profiles.map(titleOf),
    examples: profiles.map((column) => column.filled[0] ?? ''),
    fields: BANK_FIELDS,
  }
  const { chosen, doubt } = settleColumns(offer, guess, report, state)
  return doubt ? [] : readEntries(rows, chosen, statementBy(chosen.date ?? -1), report, state)
}
