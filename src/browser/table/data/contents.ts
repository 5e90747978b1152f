// A table as it is drawn: its fields and worked-out columns, and a row for each record.
import { messageOf } from '../../../shared/fault.ts'
import type { Json, JsonObject } from '../../../shared/json.ts'
import { type Field, fieldOf, isDated, newFieldId, type Table } from '../../../shared/table/fields.ts'
import { fitting, isEmpty, plainText, titlesFor } from '../../../shared/table/values.ts'

export type Row = synctool.kit.Row

export interface Column extends Field {
  isWorkedOut?: boolean
  /** For a `record` field: what each record is called, by its id. */
  titles?: Map<string, string>
}

export interface Contents {
  table: Table
  state: JsonObject
  columns: Column[]
  /** In the state's order, with their worked-out values. */
  rows: Row[]
  /** The state's own objects, at the same places. One that has not changed stays identical. */
  records: Row[]
  /** What the page's own columns threw. */
  failures: string[]
}

export function contentsOf(
  table: Table,
  tables: Table[],
  state: JsonObject,
  workedOut: synctool.kit.WorkedOutColumn[] = [],
): Contents {
  const records = synctool.kit.records(state[table.id])
  const columns: Column[] = table.fields.map((field) =>
    field.type === 'record' ? { ...field, titles: titlesFor(field, tables, state) } : field,
  )
  if (!workedOut.length) return { table, state, columns, rows: records, records, failures: [] }

  const rows = records.map((record) => withNumbers(record, table))
  const inTime = inTimeOrder(rows, table.fields.find(isDated))
  const failures: string[] = []
  for (const { value, ...kind } of workedOut) {
    const id = newFieldId(kind.name, columns)
    columns.push({ ...fieldOf({ type: 'number', total: 'average', ...kind, id }), isWorkedOut: true })
    const errors: unknown[] = []
    for (const [at, row] of inTime.entries()) {
      try {
        const result = value(row, inTime[at - 1] ?? {}, state)
        row[id] = typeof result === 'number' && !Number.isFinite(result) ? undefined : result
      } catch (error) {
        errors.push(error)
      }
    }
    const where = synctool.kit.plural(errors.length, 'record')
    if (errors.length)
      failures.push(`${kind.name} could not be worked out for ${where}: ${messageOf(errors[0])}`)
  }
  return { table, state, columns, rows, records, failures }
}

/** A copy in which "12" in a number field is 12, so that adding 1 does not give "121". */
function withNumbers(record: Row, { fields }: Table): Row {
  const row = { ...record }
  for (const field of fields)
    if (field.type === 'number' && typeof row[field.id] === 'string')
      row[field.id] = fitting(field, row[field.id]) ?? row[field.id]
  return row
}

/** Records of one day keep their order, except those of a file that had its newest first. Undated ones come last. */
export function inTimeOrder(rows: Row[], dated: Field | undefined): Row[] {
  if (!dated) return rows
  const keyed = rows.map((row) => ({ row, key: typeof row[dated.id] === 'string' ? row[dated.id] : '~' }))
  const end = keyed.findIndex(
    ({ row, key }, at) => !`${row.id}`.startsWith('i-') || key > (keyed[at - 1]?.key ?? key),
  )
  const backwards = keyed.splice(0, end < 0 ? keyed.length : end)
  if (backwards[0]?.key !== backwards.at(-1)?.key) backwards.reverse()
  return [...backwards, ...keyed].sort((a, b) => compare(a.key, b.key)).map(({ row }) => row)
}

export const compare = <Key extends string | number>(a: Key, b: Key): number => (a < b ? -1 : a > b ? 1 : 0)

/** A cell's value, if it fits. A record that is gone does not. */
export function valueIn(row: Row, column: Column): Json | undefined {
  const value = fitting(column, row[column.id])
  return column.titles && !column.titles.has(value as string) ? undefined : value
}

export const isMisfit = (row: Row, column: Column): boolean =>
  !isEmpty(row[column.id]) && valueIn(row, column) === undefined

/** A cell's choices, tags or record. */
export function picksIn(row: Row, column: Column): string[] {
  const value = column.type === 'check' ? valueIn(row, column) === true : valueIn(row, column)
  return value === undefined ? [] : [value].flat().map(plainText)
}

/** The field's own choices, then those that records have, the commonest first. */
export function choicesOf({ rows }: Contents, column: Column): string[] {
  const counts = new Map<string, number>()
  for (const row of rows)
    for (const pick of picksIn(row, column)) counts.set(pick, (counts.get(pick) ?? 0) + 1)
  const used = [...counts].sort((a, b) => b[1] - a[1]).map(([pick]) => pick)
  return [...new Set([...(column.choices ?? []), ...used])]
}
