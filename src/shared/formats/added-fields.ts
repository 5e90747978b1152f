// The fields that an owner has added to a template's records, as further columns of its CSV: `entry.shop`.
import { getOwn, isContainer, type Json, type JsonObject, setOwn } from '../json.ts'
import type { Format } from './format.ts'
import { quote } from './report.ts'
import { type Cell, ID_COLUMN, unguard, writeCsv } from './text/csv-writer.ts'
import { type NamedTable, tableFormat } from './text/named-table.ts'
import { HEADER_WITHIN_ROWS, type Row } from './text/table.ts'
import { keyword } from './text/words.ts'

export interface RecordKind {
  /** Begins its columns' titles, so that none is taken for one of the template's. */
  noun: string
  /** The template's own fields, whether they have a column or not. */
  fields: string[]
}

export interface OwnRow {
  cells: Cell[]
  /** From `addedTo`. */
  added: JsonObject
}

type Holds = 'text' | 'number' | 'JSON'
type AddedReader = (row: Row, kind: RecordKind) => JsonObject

const TITLE = /^(\w+)\.(.*?)(?: \((number|JSON)\))?$/s
/** A cell that is nested deeper than this stays text. */
const MAX_DEPTH = 32

export const recordKind = (noun: string, fields: string): RecordKind => ({
  noun,
  fields: ['id', ...fields.split(' ')],
})

/** A record's added fields, by the titles of their columns. */
export function addedTo(record: JsonObject | undefined, { noun, fields }: RecordKind): JsonObject {
  const added: JsonObject = {}
  for (const [field, value] of Object.entries(record ?? {}))
    if (!fields.includes(field) && (value ?? '') !== '') added[`${noun}.${field}`] = value
  return added
}

/** The added columns come last. One that holds more than text says so, so that `"007"` and `7` both come back. */
export function writeOwnCsv(header: string[], rows: OwnRow[]): string {
  const columns = new Map<string, Holds>()
  for (const [title, value] of rows.flatMap(({ added }) => Object.entries(added))) {
    const holds = typeof value === 'string' ? 'text' : typeof value === 'number' ? 'number' : 'JSON'
    columns.set(title, (columns.get(title) ?? holds) === holds ? holds : 'JSON')
  }
  const list = [...columns]
  return writeCsv(
    [...header, ...list.map(([title, holds]) => (holds === 'text' ? title : `${title} (${holds})`))],
    rows.map(({ cells, added }) => [
      ...cells,
      ...list.map(([title, holds]) => cellOf(getOwn(added, title), holds)),
    ]),
  )
}

function cellOf(value: Json | undefined, holds: Holds): Cell {
  if (value === undefined || typeof value === 'number') return value
  return holds === 'JSON' ? JSON.stringify(value) : String(value)
}

/** A `tableFormat` for what `writeOwnCsv` wrote. It tells of each column that is neither in `header` nor of `kinds`. */
export function ownFormat<Result>(
  name: string,
  { required, header, kinds }: { required: string[]; header: string[]; kinds: [RecordKind, ...RecordKind[]] },
  read: (table: NamedTable, addedIn: AddedReader) => Result[],
): Format<Result> {
  const usual = new Set(header.map(keyword))
  function readWith(titles: string[], table: NamedTable): Result[] {
    const columns = titles.flatMap((title, at) => {
      const [, noun, field = '', holds = 'text'] = TITLE.exec(title) ?? []
      const kind = kinds.find((one) => one.noun === noun && !one.fields.includes(field))
      table.countAsRead(at)
      if (kind) return { at, kind, field, holds: holds as Holds }
      if (!usual.has(keyword(title)) && table.rows.some(({ cells }) => cells[at]?.trim())) {
        const advice = `A field of your own needs a title such as "${kinds[0].noun}.myField".`
        table.report.notices.add(`The column ${quote(title)} is not imported. ${advice}`)
      }
      return []
    })
    return read(table, ({ cells }, wanted) => {
      const added: JsonObject = {}
      for (const { at, kind, field, holds } of columns)
        if (kind === wanted && cells[at]) setOwn(added, field, readCell(unguard(cells[at]), holds))
      return added
    })
  }
  const isHeader = ({ cells }: Row): boolean => cells.some((cell) => keyword(cell) === keyword(ID_COLUMN))
  return {
    name,
    open(source) {
      const titles = (): string[] =>
        source.layouts.flatMap(({ rows }) => rows.slice(0, HEADER_WITHIN_ROWS)).find(isHeader)?.cells ?? []
      return tableFormat(name, required, (table) => readWith(titles(), table)).open(source)
    },
  }
}

/** A spreadsheet may have made `1,5` of 1.5, and `TRUE` of true. What cannot be read stays text. */
function readCell(text: string, holds: Holds): Json {
  if (holds === 'text') return text
  const json = text
    .replace(/^(-?\d+),(\d+)$/, '$1.$2')
    .replace(/^(TRUE|FALSE)$/, (word) => word.toLowerCase())
  try {
    const value: Json = JSON.parse(json)
    return isStorable(value, MAX_DEPTH) ? value : text
  } catch {
    return text
  }
}

function isStorable(value: Json, depth: number): boolean {
  if (!isContainer(value)) return typeof value !== 'number' || Number.isFinite(value)
  return depth > 0 && Object.values(value).every((part) => isStorable(part, depth - 1))
}
