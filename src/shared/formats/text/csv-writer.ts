/** A number as it is to be written, digit for digit. */
export interface Figure {
  figure: string
}

export type Cell = string | number | Figure | undefined

/** The column by which a tool knows its own export. */
export const ID_COLUMN = 'Synctool id'

/** What a spreadsheet would run as a formula. Earlier apostrophes count, so that guarding can be undone. */
const FORMULA = /^'*(\s*[=+\-@＝＋－＠]|[\t\r])/

/** RFC 4180, behind the byte-order mark without which Excel reads a legacy code page. */
export function writeCsv(header: string[], rows: Cell[][]): string {
  return `\ufeff${[header, ...rows].map((row) => `${row.map(writeCell).join(',')}\r\n`).join('')}`
}

function writeCell(cell: Cell): string {
  if (typeof cell === 'object') return cell.figure
  if (typeof cell !== 'string') return cell === undefined ? '' : String(cell)
  const text = FORMULA.test(cell) ? `'${cell}` : cell
  // Semicolons and tabs too: many spreadsheets split there, and a formula could begin behind one.
  return /[",;\t\r\n]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/** Takes off the apostrophe that `writeCsv` put before a formula. */
export function unguard(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text
}
