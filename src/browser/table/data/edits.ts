import { equal, type Json, type JsonObject } from '../../../shared/json.ts'
import { isEmpty } from '../../../shared/table/values.ts'
import type { Column, Contents, Row } from './contents.ts'
import { titleOf } from './wording.ts'

const { edit, find, isolate, remove } = synctool.kit

export function setCell(
  { table }: Contents,
  row: Row,
  column: Column,
  value: Json | undefined,
  message?: string,
): void {
  const stored = isEmpty(value) ? undefined : value
  if (equal(stored, row[column.id])) return
  edit((state: JsonObject) => {
    const record = find(state[table.id], row.id)
    if (record) record[column.id] = stored
  }, message)
}

export function deleteRecord(contents: Contents, row: Row): void {
  const message = `Deleted ${isolate(titleOf(row, contents).slice(0, 60))}`
  edit((state: JsonObject) => remove(state[contents.table.id], row.id), message)
}
