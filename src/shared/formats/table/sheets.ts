// Any file that holds tables, as sheets: a workbook, JSON, or text with separators.
import { Fault } from '../../fault.ts'
import { quote, type Report } from '../report.ts'
import type { Source } from '../source.ts'
import type { Sheet } from '../text/cells.ts'
import { HEADER_WITHIN_ROWS, type Layout, readRows } from '../text/table.ts'
import { caseless } from '../text/words.ts'
import { isWorkbook, readWorkbook } from '../workbook/workbook.ts'
import { jsonSheets, startsAsJson } from './json-sheets.ts'

/** Stands in where a text has one column. */
const NO_SEPARATOR = '\u001f'
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what shows that a file is no text
const BINARY = /[\0-\u0008\u000e-\u001a]/g
/** Excel's line that names the separator. */
const SEPARATOR_LINE = /^"?sep=([,;\t|])"?\n/i
/** Around a table that was copied from a chat. */
const FENCE = /^```\w*$/

export interface Sheets {
  /** Fits "This is …". */
  name: string
  read(report: Report): Sheet[]
}

/** Undefined for a file that holds no table. */
export function sheetsIn(source: Source): Sheets | undefined {
  const { members, text, head } = source
  if (members)
    return isWorkbook(members)
      ? { name: 'a workbook', read: (report) => readWorkbook(members, report) }
      : undefined
  if (startsAsJson(head)) return { name: 'a list in JSON', read: (report) => jsonSheets(text, report) }
  if (/^\s*<[?!a-z]/i.test(head) || (head.match(BINARY)?.length ?? 0) > head.length / 100) return undefined
  const named = SEPARATOR_LINE.exec(head)?.[1]
  const separator = named ?? source.layouts.find(isTable)?.separator ?? NO_SEPARATOR
  return {
    name: 'a table',
    read(report) {
      const rows = readRows(text, separator, report)
        .slice(named ? 1 : 0)
        .filter(({ cells }) => !FENCE.test(cells.join('')))
      if (!rows.length) throw new Fault('empty', 'It has no rows.')
      return [{ rows, separator }]
    },
  }
}

/** For a tool that takes one table: the sheet that `--table` names, or else the first of those that fit best. */
export function bestSheet(sheets: Sheet[], fit: (sheet: Sheet) => number, report: Report): Sheet {
  const [first, second] = sheets
  if (!first) throw new Fault('empty', 'It has no rows.')
  if (!second) return first
  const fits = sheets.map(fit)
  const names = sheets.map(({ name = '' }) => name)
  const answer = report.answers.table ?? names[fits.indexOf(Math.max(...fits))]
  const best = sheets.find(({ name = '' }) => caseless(name) === caseless(answer ?? ''))
  if (!best)
    throw new Fault(
      'bad-flag',
      `It has no sheet ${quote(answer ?? '')}. It has ${names.map(quote).join(', ')}.`,
    )
  const options = names.map((name) => ({ value: name, label: name }))
  const conclusion = `Only the sheet ${quote(best.name ?? '')} of ${names.length} is read`
  report.choose({ name: 'table', question: 'Which sheet is to be read?', options, answer, conclusion })
  return best
}

/** A list of amounts or of sentences has commas too, but no row of names that they split. */
function isTable({ separator, rows }: Layout): boolean {
  const top = rows.slice(0, HEADER_WITHIN_ROWS)
  const split = top.filter(({ cells }) => cells.length > 1)
  if (split[0] && split[0] === top[0]) return true
  if (separator !== ',') return split.length > 0
  const isProse = ({ cells }: { cells: string[] }): boolean =>
    cells.slice(1).every((cell) => /^ \S/.test(cell))
  const isFigure = ({ cells }: { cells: string[] }): boolean => /^\P{L}+$/u.test(cells.join(''))
  const isEven = top
    .slice(top.indexOf(split[0] as Layout['rows'][number]))
    .every(({ cells }) => cells.length > 1)
  return split.length > 0 && !split.every(isFigure) && (isEven || !split.every(isProse))
}
