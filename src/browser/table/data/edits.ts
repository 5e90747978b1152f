import { equal, type Json, type JsonObject } from '../../../shared/json.ts'
import { isEmpty } from '../../../shared/table/values.ts'
import type { Column, Contents, Row } from './contents.ts'
import { readTyped, titleOf } from './wording.ts'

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

/** Fills cells from their top left, as one edit. */
export function pasteBlock(contents: Contents, rows: Row[], columns: Column[], block: string[][]): void {
  edit((state: JsonObject) => {
    for (const [down, cells] of block.entries()) {
      const record = find(state[contents.table.id], rows[down]?.id)
      for (const [across, column] of columns.slice(0, cells.length).entries())
        if (record) record[column.id] = readTyped(cells[across] as string, column, contents)
    }
  }, 'Pasted')
}

export function deleteRecord(contents: Contents, row: Row): void {
  const message = `Deleted ${isolate(titleOf(row, contents).slice(0, 60))}`
  edit((state: JsonObject) => remove(state[contents.table.id], row.id), message)
}
