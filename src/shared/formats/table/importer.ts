import type { Json, JsonObject } from '../../json.ts'
import { type Field, isDated, newFieldId, newTableId, type Table, tablesOf } from '../../table/fields.ts'
import { fitting, plainText, recordsOf, titlesFor } from '../../table/values.ts'
import type { Target } from '../format.ts'
import type { Sample } from '../ledger.ts'
import { asObject, asText, compact, idClaimer, idMaker } from '../records.ts'
import { count, quote } from '../report.ts'
import type { Sheet } from '../text/cells.ts'
import { keyword } from '../text/words.ts'
import type { Column } from './column.ts'
import { kindOf } from './column-kind.ts'
import { valuesOf } from './column-values.ts'
import { type Grid, gridOf } from './grid.ts'
import { fieldsFor, type Placed, placeGrids, sheetFor, typedTitle } from './placing.ts'
import { contentOf, nearTwins, twinFinder } from './twins.ts'

export const RECORDS = ['record', 'records'] as const
const FIELDS = ['field', 'fields'] as const

/** A column with its field. One that is `unused` is still read, so that its rows keep their ids. */
interface Filling {
  column: Column
  field: Field
  fate: 'known' | 'new' | 'unused'
}

export interface TableTarget extends Target {
  /** A table whose fields lie in a page's code. It gains none. */
  declared?: Table
  /** For a new table whose sheet has no name. */
  name: string
}

export function tableAdditions(sheets: Sheet[], target: TableTarget): JsonObject {
  const { state, report, declared } = target
  const tables = declared ? [declared] : tablesOf(state)
  const names = new Set(
    tables.flatMap(({ fields }) => fields.map(({ name }) => keyword(name))).filter(Boolean),
  )
  const grids = sheets.map((sheet) => {
    report.file = sheets.length > 1 ? sheet.name : undefined
    return gridOf(sheet, report, names)
  })
  const remembered = asObject(asObject(state.imported).columns)
  const placed: Placed[] =
    declared && grids.length
      ? [{ grid: sheetFor(grids, declared.name, declared, remembered, report), table: declared }]
      : placeGrids(grids, tables, { report, remembered, newName: target.name })

  const additions: JsonObject = {}
  const gains = placed.map(({ grid, table: wanted }): JsonObject => {
    const isNew = typeof wanted === 'string'
    const table = isNew ? { id: newTableId(wanted, state, tables), name: wanted, fields: [] } : wanted
    if (isNew) tables.push(table)
    const fillings = fillingsOf(grid, table, placed.length === 1, target)
    const records = newRecords(grid, table, fillings, { ...target, tables })
    additions[table.id] = [...recordsOf(additions, table), ...records]
    const fields = fillings.filter(({ fate }) => fate === 'new').map(({ field }) => field)
    report.newFields.push(
      ...fields.map((field) => ({ table: table.name, field, example: exampleOf(field, records) })),
    )
    return { id: table.id, name: table.name, fields: fields.map((field) => compact(field)) }
  })
  return declared ? additions : { tables: gains, ...additions }
}

function exampleOf(field: Field, records: JsonObject[]): string {
  return plainText(records.find((record) => fitting(field, record[field.id]) !== undefined)?.[field.id])
}

function fillingsOf(grid: Grid, table: Table, isOnlySheet: boolean, target: TableTarget): Filling[] {
  const { state, today, ledger, report, declared } = target
  const known = fieldsFor(grid, table, isOnlySheet ? target : undefined)
  const fields = [...table.fields]
  return grid.columns.map((column, at): Filling => {
    const match = known[at]
    if (match) return { column, field: match, fate: 'known' }
    const { name, type } = grid.ids ? typedTitle(column.title) : { name: column.title, type: undefined }
    const found = kindOf(column, today)
    const field = { id: newFieldId(name, fields), name, ...(type && type !== found.type ? { type } : found) }
    fields.push(field)
    const isAdded =
      !declared && ledger.admit(FIELDS, `${table.id} ${field.id}`, false, undefined, !state[table.id])
    if (!isAdded && column.cells.some(Boolean))
      report.notices.add(
        `The column ${quote(name)} is not imported: ${declared ? 'no field has its name' : 'its field was removed'}.`,
      )
    return { column, field, fate: isAdded ? 'new' : 'unused' }
  })
}

function readRecords(grid: Grid, fillings: Filling[], target: Target & { tables: Table[] }): JsonObject[] {
  const { state, today, report, tables } = target
  const records = grid.lines.map((): JsonObject => ({}))
  for (const { column, field, fate } of fillings) {
    const isLike = ({ field: other }: Filling): boolean =>
      other.type === field.type || (isDated(other) && isDated(field))
    const values = valuesOf(column, field, {
      // What is not imported is not worth a question.
      report: fate === 'unused' ? report.aside() : report,
      today,
      others: fillings.filter(isLike).map((other) => other.column),
      usualMark: grid.usualMark,
      titles: titlesFor(field, tables, state),
    })
    for (const [row, value] of values.entries())
      if (value !== undefined) (records[row] as JsonObject)[field.id] = value
    const misfits = values.filter((value) => value !== undefined && fitting(field, value) === undefined)
    if (misfits.length && fate !== 'unused')
      report.notices.add(
        `In ${quote(field.name)}, ${count(misfits.length, ['value stays', 'values stay'])} as typed, such as ${quote(plainText(misfits[0]))}.`,
      )
  }
  return records
}

/** The records to add, and for one that is there already, its values of the new fields. */
function newRecords(
  grid: Grid,
  table: Table,
  fillings: Filling[],
  target: Target & { tables: Table[] },
): JsonObject[] {
  const { state, ledger, report } = target
  const having = (...fates: Filling['fate'][]): Field[] =>
    fillings.filter(({ fate }) => fates.includes(fate)).map(({ field }) => field)
  const [all, known, gained, used] = [
    having('known', 'new', 'unused'),
    having('known'),
    having('new'),
    having('known', 'new'),
  ]
  const [contentId, earlierId, claim] = [idMaker(), idMaker(), idClaimer()]
  // An id depends on the values alone, so that every file and every device gives a row the same.
  const rows = readRecords(grid, fillings, target).map((record, row) => ({
    record,
    line: grid.lines[row] as number,
    id: claim(grid.ids?.[row]) ?? contentId(table.id, contentOf(record, all)),
    idWithoutNewColumns: earlierId(table.id, contentOf(record, known)),
  }))
  const existing = new Map(recordsOf(state, table).map((record) => [asText(record.id), record]))
  const inFile = new Set(rows.map(({ id }) => id))
  const others = recordsOf(state, table).filter(({ id }) => !inFile.has(asText(id)))
  const takeTwin = twinFinder(others, known)
  const isNewTable = !state[table.id]
  const added: JsonObject[] = []
  let changed = 0
  const records = rows.flatMap<JsonObject>(({ record, line, id, idWithoutNewColumns }) => {
    const values = only(record, used)
    if (!Object.keys(values).length && !grid.ids)
      return report.leaveOut(line, 'It has no value for any field.')
    const present =
      existing.get(id) ?? (gained.length ? existing.get(idWithoutNewColumns) : undefined) ?? takeTwin(record)
    const key = gained.length && ledger.knows(RECORDS, idWithoutNewColumns) ? idWithoutNewColumns : id
    if (key !== id) ledger.note(RECORDS, id)
    if (ledger.admit(RECORDS, key, Boolean(present), () => sampleOf(record, used), isNewTable)) {
      added.push(record)
      return { id, ...values }
    }
    if (!present) return []
    if (grid.ids && known.some((field) => differs(field, record, present))) changed++
    const lacking = only(
      record,
      gained.filter((field) => present[field.id] === undefined),
    )
    return Object.keys(lacking).length && present.id ? { id: present.id, ...lacking } : []
  })
  const corrected = nearTwins(added, others, known)
  if (corrected)
    report.notices.add(
      `${count(corrected, ['new row differs', 'new rows differ'])} from a record in one cell only. If that is a correction, delete the older.`,
    )
  if (changed)
    report.notices.add(
      `${count(changed, ['row differs', 'rows differ'])} from the tool. An import changes no record.`,
    )
  return records
}

function differs({ id, type }: Field, record: JsonObject, present: JsonObject): boolean {
  return type !== 'file' && type !== 'record' && plainText(record[id]) !== plainText(present[id])
}

function only(record: JsonObject, fields: Field[]): JsonObject {
  return Object.fromEntries(fields.flatMap(({ id }) => (record[id] === undefined ? [] : [[id, record[id]]])))
}

function sampleOf(record: JsonObject, fields: Field[]): Sample {
  const valueIn = (field: Field | undefined): Json | undefined => field && fitting(field, record[field.id])
  const [dated, number] = [fields.find(isDated), fields.findLast(({ type }) => type === 'number')]
  const rest = fields.filter((field) => field !== dated && field !== number && field.type !== 'check')
  return {
    day: plainText(valueIn(dated)).slice(0, 10),
    text: rest.flatMap(({ id }) => plainText(record[id]) || []).join(' · '),
    value: plainText(valueIn(number)),
  }
}
