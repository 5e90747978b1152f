// Changing the tables and fields of the state. Each is one edit, so Undo takes it back whole.

import type { Answers, Choice } from '../../../shared/formats/report.ts'
import { Report } from '../../../shared/formats/report.ts'
import { labelOf, valuesOf } from '../../../shared/formats/table/column-values.ts'
import { equal, type Json, type JsonObject } from '../../../shared/json.ts'
import {
  type Field,
  type Kind,
  newFieldId,
  newTableId,
  type Table,
  tablesOf,
} from '../../../shared/table/fields.ts'
import { fitting, isEmpty, isFile, plainText, recordsOf, titlesFor } from '../../../shared/table/values.ts'

const { edit, find, isolate, listAt, move, remove, today } = synctool.kit

type Changes = Record<string, Json | undefined>

const fieldsIn = (state: JsonObject, table: Table): unknown => find(state.tables, table.id)?.fields

/** The table that this name would make. It is in the state once it has a field. */
export const plannedTable = (name: string, state: JsonObject): Table => ({
  id: newTableId(name, state),
  name,
  fields: [],
})

export function addTable(table: Table): void {
  edit((state: JsonObject) => void ensureTable(state, table), `Added ${isolate(table.name)}`)
}

function ensureTable(state: JsonObject, { id, name }: Table): object {
  if (!find(state.tables, id)) listAt(state, 'tables').push({ id, name, fields: [] })
  listAt(state, id)
  return find(state.tables, id) as object
}

export function changeTable(table: Table, changes: Changes, message: string): void {
  edit((state: JsonObject) => void Object.assign(find(state.tables, table.id) ?? {}, changes), message)
}

export function moveTable(table: Table, other: Table): void {
  edit((state: JsonObject) => move(state.tables, table.id, other.id), `Moved ${isolate(table.name)}`)
}

/** Fields that name its records keep their names, as text. */
export function removeTable(table: Table, before: JsonObject): void {
  const orphans = tablesOf(before).flatMap((other) =>
    other.fields
      .filter((field) => other.id !== table.id && field.type === 'record' && field.table === table.id)
      .map((field) => retyping(before, other, field, { type: 'text' })),
  )
  edit(
    (state: JsonObject) => {
      for (const { apply } of orphans) apply(state)
      remove(state.tables, table.id)
      delete state[table.id]
    },
    `Removed ${isolate(table.name)}`,
  )
}

export function addField(table: Table, name: string, kind: Kind): void {
  edit(
    (state: JsonObject) => {
      listAt(ensureTable(state, table), 'fields').push({ id: newFieldId(name, table.fields), name, ...kind })
    },
    `Added ${isolate(name)}`,
  )
}

export function changeField(
  table: Table,
  field: Field,
  changes: Changes,
  message = `Changed ${isolate(field.name)}`,
): void {
  edit(
    (state: JsonObject) => void Object.assign(find(fieldsIn(state, table), field.id) ?? {}, changes),
    message,
  )
}

export function moveField(table: Table, field: Field, other: Field): void {
  edit(
    (state: JsonObject) => move(fieldsIn(state, table), field.id, other.id),
    `Moved ${isolate(field.name)}`,
  )
}

export function removeField(table: Table, field: Field): void {
  edit(
    (state: JsonObject) => {
      remove(fieldsIn(state, table), field.id)
      for (const record of recordsOf(state, table)) delete record[field.id]
    },
    `Removed ${isolate(field.name)}`,
  )
}

export interface Retyping {
  /** What the values cannot decide, such as whether 45.210 has thousands. */
  question?: Choice
  /** How many values will stay as typed. */
  misfits: number
  apply(state: JsonObject): void
}

/** Reads the field's values as an import reads a column. One that does not fit is left as it is. */
export function retyping(
  before: JsonObject,
  table: Table,
  field: Field,
  kind: Kind,
  answers: Answers = {},
): Retyping {
  const tables = tablesOf(before)
  const retyped = { ...field, ...kind }
  const [oldTitles, titles] = [titlesFor(field, tables, before), titlesFor(retyped, tables, before)]
  const old = recordsOf(before, table).map((record) => record[field.id])
  const column = {
    title: field.name,
    cells: old.map((value) =>
      isFile(value) ? '' : (oldTitles.get(value as string) ?? plainText(value)).trim(),
    ),
    declared: old.map((value) => (typeof value === 'number' ? ({ type: 'number' } as const) : undefined)),
  }
  const report = new Report(answers)
  const read = valuesOf(column, retyped, { report, today: today(), titles })
  const values = old.map((value, row) => {
    const isText = typeof value === 'string' && !oldTitles.has(value)
    const isUnread = read[row] === column.cells[row]
    return isEmpty(value) || fitting(retyped, read[row]) === undefined || (isText && isUnread)
      ? value
      : read[row]
  })
  const fits = (value: Json | undefined): boolean =>
    isEmpty(value) ||
    (kind.type === 'record' ? titles.has(value as string) : fitting(retyped, value) !== undefined)
  // A unit that the values lose goes to the field.
  const label = kind.type === 'number' && !field.unit && !field.currency ? labelOf(column) : {}
  return {
    question: [...report.choices.values()].find(({ answer }) => !answer),
    misfits: values.filter((value) => !fits(value)).length,
    apply(state) {
      Object.assign(find(fieldsIn(state, table), field.id) ?? {}, { table: undefined }, kind, label)
      for (const [row, record] of recordsOf(state, table).entries())
        if (!equal(values[row], old[row])) record[field.id] = values[row] as Json
    },
  }
}
