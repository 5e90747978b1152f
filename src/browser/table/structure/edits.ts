import type { Json, JsonObject } from '../../../shared/json.ts'
import {
  type Field,
  type Kind,
  newFieldId,
  newTableId,
  type Table,
  tablesOf,
} from '../../../shared/table/fields.ts'
import { recordsOf } from '../../../shared/table/values.ts'
import { type Retyping, retyping } from './retyping.ts'

const { edit, find, isolate, listAt, move, plural, remove } = synctool.kit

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
      .map((field) => ({ other, field, change: retyping(before, other, field, { type: 'text' }) })),
  )
  edit(
    (state: JsonObject) => {
      for (const { other, field, change } of orphans) applyRetyping(state, other, field, change)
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

export function retypeField(table: Table, field: Field, change: Retyping): void {
  const kept = change.misfits ? `. ${plural(change.misfits, 'value stays', 'values stay')} as typed` : ''
  edit(
    (state: JsonObject) => applyRetyping(state, table, field, change),
    `Changed the type of ${isolate(field.name)}${kept}`,
  )
}

function applyRetyping(state: JsonObject, table: Table, field: Field, { changes, values }: Retyping): void {
  Object.assign(find(fieldsIn(state, table), field.id) ?? {}, changes)
  for (const [row, record] of recordsOf(state, table).entries())
    if (values.has(row)) record[field.id] = values.get(row) as Json
}
