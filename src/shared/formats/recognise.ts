import { Fault } from '../fault.ts'
import type { JsonObject } from '../json.ts'
import { budget } from './budget/importer.ts'
import type { Format, Importer, ToolKind } from './format.ts'
import { habits } from './habits/importer.ts'
import { fileTooLarge, MAX_IMPORT_BYTES } from './limits.ts'
import { reading } from './reading/importer.ts'
import type { Report } from './report.ts'
import { Source } from './source.ts'
import { startsAsJson } from './table/json-sheets.ts'
import { sheetsIn } from './table/sheets.ts'
import { isZip, type Member } from './text/zip.ts'
import { isWorkbook } from './workbook/workbook.ts'
import { workout } from './workout/importer.ts'

export const IMPORTERS: Record<ToolKind, Importer<unknown>> = { workout, reading, habits, budget }

export interface Recognised {
  tool: ToolKind
  /** Fits "This is …". */
  name: string
  read(report: Report, state: JsonObject): unknown[]
}

/** Files that people try, by their first bytes, and what to do instead. */
const UNREADABLE: [RegExp, string][] = [
  [/^%PDF/, 'It is a PDF. Download the data as CSV instead.'],
  [/^SQLite format/, "It is an app's backup database. Export from that app as CSV instead."],
  [/^\xd0\xcf.\xe0/, 'It is an old Excel workbook, or one with a password. Save it as a plain .xlsx first.'],
  [/^.\x8b/s, 'It is packed with gzip. Unpack it first.'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8)/, 'It is a picture, not an export.'],
]

/** The member of a ZIP by which the files of LibreOffice, Numbers and binary Excel are known. */
const OTHER_SPREADSHEET = /^(xl\/workbook\.bin|content\.xml|Index\/Document\.iwa)/
const READABLE_MEMBER = /\.(csv|tsv|txt|html?|xml|ofx|qfx|qif)$/i

/** Throws for a file that nothing here reads, if there is something to say about it. */
export function openSource(bytes: Uint8Array): Source {
  if (bytes.length > MAX_IMPORT_BYTES) throw fileTooLarge()
  const start = String.fromCharCode(...bytes.subarray(0, 16))
  const advice = UNREADABLE.find(([pattern]) => pattern.test(start))?.[1]
  if (advice) throw new Fault('unknown-format', advice)
  const source = new Source(bytes)
  if (source.members?.some(({ name }) => OTHER_SPREADSHEET.test(name)))
    throw new Fault('unknown-format', "It is a spreadsheet's own file. Save it as .xlsx or CSV first.")
  if (!source.members && !/\S/.test(source.text)) throw new Fault('empty', 'It is empty. Export it again.')
  if (/^:60[FM]:[CD]\d{6}/m.test(source.head))
    throw new Fault('unknown-format', 'It is an MT940 statement. Download it as CSV or CAMT.053 instead.')
  return source
}

type Reader = [ToolKind, Format<unknown>]

/** Finds a file's format by its content. Undefined unless it is surely one of them. */
export function recognise(source: Source): Recognised | undefined {
  if (startsAsJson(source.head) || (source.members && isWorkbook(source.members))) return undefined
  const readers = Object.entries(IMPORTERS).flatMap(([tool, { formats }]) =>
    formats.map((format): Reader => [tool as ToolKind, format]),
  )
  return openWith(readers, source)
}

/** Undefined for a file that holds no table. */
export function asTableFor(source: Source, tool: ToolKind): Recognised | undefined {
  const found = openWith([[tool, IMPORTERS[tool].anyTable]], source)
  return found && { ...found, name: sheetsIn(source)?.name ?? found.name }
}

export function noticeEncoding({ guessedEncoding }: Source, report: Report): void {
  const advice = 'If letters look wrong, save it as UTF-8.'
  if (guessedEncoding)
    report.notices.add(`The file is not UTF-8, and was read as ${guessedEncoding}. ${advice}`)
}

function openWith(readers: Reader[], source: Source): Recognised | undefined {
  for (const [tool, format] of readers) {
    const readRows = format.open(source)
    if (!readRows) continue
    const read: Recognised['read'] = (report, state) => {
      noticeEncoding(source, report)
      return readRows(report, state)
    }
    return { tool, name: format.name, read }
  }
  return source.members && openMembers(readers, source.members)
}

/** Pocket and many banks pack several files of one format. */
function openMembers(readers: Reader[], members: Member[]): Recognised | undefined {
  const parts = members.map(({ name, bytes }) => ({
    name,
    found: READABLE_MEMBER.test(name) && !isZip(bytes) && openWith(readers, new Source(bytes)),
  }))
  const first = parts.find((part) => part.found)?.found
  if (!first) return undefined
  const read: Recognised['read'] = (report, state) =>
    parts.flatMap(({ name, found }) => {
      report.file = name
      if (found && found.name === first.name) return found.read(report, state)
      return report.leaveOut(1, `This file is not ${first.name}.`)
    })
  return { ...first, read }
}
