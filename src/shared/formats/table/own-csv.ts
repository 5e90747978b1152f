import { Fault } from '../../fault.ts'
import { equal, getOwn, type Json, type JsonObject } from '../../json.ts'
import { type Field, idFor, type Table } from '../../table/fields.ts'
import { fitting, isEmpty, plainText, recordsOf, titlesFor } from '../../table/values.ts'
import { asText } from '../records.ts'
import { quote, Report } from '../report.ts'
import { type Cell, ID_COLUMN, writeCsv } from '../text/csv-writer.ts'
import { caseless } from '../text/words.ts'
import { kindOf } from './column-kind.ts'
import { valuesOf } from './column-values.ts'

/** The table that an export is of. Of several, it has to be named. */
export function tableNamed(tables: Table[], name: string | undefined): Table {
  const [only, second] = tables
  if (!only) throw new Fault('no-table', 'The tool has no table yet.')
  const found =
    name === undefined
      ? !second && only
      : (tables.find(({ id }) => id === name) ??
        tables.find((table) => caseless(table.name) === caseless(name) || table.id === idFor(name)))
  if (found) return found
  const names = tables.map((table) => quote(table.name)).join(', ')
  throw new Fault('no-table', `Say which table with --table. The tool has: ${names}.`)
}

/** A column for each field, and for each key that records have besides. */
export function exportTable(table: Table, tables: Table[], state: JsonObject, today: string): string {
  const records = recordsOf(state, table)
  const keys = new Set(records.flatMap(Object.keys))
  for (const { id } of [{ id: 'id' }, ...table.fields]) keys.delete(id)
  const fields = [...table.fields, ...[...keys].map((id): Field => ({ id, name: id, type: 'text' }))]
  const columns = fields.map((field) => {
    const titles = titlesFor(field, tables, state)
    const values = records.map((record) => {
      const value = getOwn(record, field.id)
      return isEmpty(value) ? undefined : (titles.get(asText(value)) ?? fitting(field, value) ?? value)
    })
    return { title: titleFor(field, values, today), cells: values.map(cellOf) }
  })
  return writeCsv(
    [...columns.map(({ title }) => title), ID_COLUMN],
    records.map((record, row) => [...columns.map(({ cells }) => cells[row]), asText(record.id)]),
  )
}

const cellOf = (value: Json | undefined): Cell =>
  typeof value === 'number' ? { figure: plainText(value) } : plainText(value)

/** With its type, if a new tool would else read other values. */
function titleFor({ name, type }: Field, values: (Json | undefined)[], today: string): string {
  if (type === 'file' || type === 'record') return name
  const column = { title: name, cells: values.map(plainText), declared: [] }
  const read = valuesOf(column, kindOf(column, today), { report: new Report({}), today, usualMark: '.' })
  return read.every((value, row) => equal(value, values[row])) ? name : `${name} [${type}]`
}
