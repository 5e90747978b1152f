// Which table a sheet goes into, and which field each of its columns fills. Headers decide, or the owner.
import { Fault } from '../../fault.ts'
import type { JsonObject } from '../../json.ts'
import { FIELD_TYPES, type Field, type FieldType, idFor, type Table } from '../../table/fields.ts'
import type { Columns, Guess } from '../column-choice.ts'
import { columnNamed, settleColumns } from '../columns.ts'
import { digestId } from '../records.ts'
import { quote, type Report } from '../report.ts'
import { caseless, keyword } from '../text/words.ts'
import type { Column } from './column.ts'
import type { Grid } from './grid.ts'

/** A sheet, and the table that it goes into or the name of a new one. */
export type Placed = { grid: Grid; table: Table | string }

/** How an export says a column's type, where its values would suggest another: `Room [text]`. */
export function typedTitle(title: string): { name: string; type?: FieldType } {
  const [, name, type = ''] = /^(.+) \[(\w+)\]$/.exec(title) ?? []
  return name && Object.hasOwn(FIELD_TYPES, type) ? { name, type: type as FieldType } : { name: title }
}

const isCalled = ({ id, name }: Table | Field, title: string): boolean =>
  caseless(name) === caseless(title) || id === idFor(title)

/** By a field's name, or by its first name, of which its id was made. */
function matchColumns({ columns, hasHeader }: Grid, { fields }: Table): Columns {
  const chosen: Columns = {}
  const titles = columns.map(({ title }) => typedTitle(title).name)
  const tests = [
    (field: Field, title: string) => field.name === title,
    (field: Field, title: string) => caseless(field.name) === caseless(title),
    isCalled,
    (_: Field, __: string, isInPlace: boolean) => !hasHeader && isInPlace && fields.length === titles.length,
  ]
  for (const test of tests) {
    for (const [place, field] of fields.entries()) {
      const taken = Object.values(chosen)
      const at = titles.findIndex((title, one) => !taken.includes(one) && test(field, title, one === place))
      if (at >= 0) chosen[field.id] ??= at
    }
  }
  return chosen
}

const keyOf = ({ columns }: Grid, table: Table): string =>
  digestId(table.id, ...columns.map(({ title }) => keyword(title)))

/** How much of a sheet and a table agree, from 0 to 1. */
function likeness(grid: Grid, table: Table, remembered: JsonObject): number {
  if (remembered[keyOf(grid, table)]) return 1
  const matched = Object.keys(matchColumns(grid, table)).length
  const [fewer = 0, more = 0] = [grid.columns.length, table.fields.length].sort((a, b) => a - b)
  return matched * 2 > fewer ? matched / more : 0
}

export function placeGrids(
  grids: Grid[],
  tables: Table[],
  { report, remembered, newName }: { report: Report; remembered: JsonObject; newName: string },
): Placed[] {
  const wanted = report.answers.table
  const likest = (grid: Grid): Table[] => {
    const scores = tables.map((table) => likeness(grid, table, remembered))
    return tables.filter((_, at) => scores[at] && scores[at] === Math.max(...scores))
  }
  const named = (name: string): Table | undefined => tables.find((table) => isCalled(table, name))
  const [only, second] = grids
  if (!only) throw new Fault('empty', 'It has no rows.')
  if (second && wanted === undefined) {
    if (report.answers.column?.length)
      throw new Fault('bad-flag', 'It has several sheets. Say with --table which one --column is for.')
    const free = (table: Table): boolean => !grids.some(({ name = '' }) => isCalled(table, name))
    return grids.map((grid) => {
      const [fitting, rival] = likest(grid).filter(free)
      const isOnlyFit = fitting && !rival && grids.filter((one) => likest(one).includes(fitting)).length === 1
      return { grid, table: named(grid.name ?? '') ?? (isOnlyFit ? fitting : (grid.name ?? newName)) }
    })
  }
  const grid = second ? sheetFor(grids, wanted as string, named(wanted as string), remembered, report) : only
  const name = isTelling(grid.name) ? grid.name : newName
  const [fitting, rival] = likest(grid)
  const sure = named(grid.name ?? '') ?? (rival ? undefined : fitting) ?? soleTable(tables, report)
  if (!tables.length) return [{ grid, table: wanted || name }]
  const fresh = named(name) ? `${name} ${tables.length + 1}` : name
  const answer = report.choose({
    name: 'table',
    question: `Which table do its rows go into?${fitting ? '' : ' Its headers fit none.'}`,
    options: [
      ...tables.map((table) => ({ value: table.id, label: table.name })),
      { value: fresh, label: `A new table, ${quote(fresh)}` },
    ],
    answer: sure?.id,
  })
  return [{ grid, table: tables.find(({ id }) => id === answer) ?? named(answer) ?? answer }]
}

/** A table with no fields yet takes any file, and `--column` means the only table. */
function soleTable(tables: Table[], { answers }: Report): Table | undefined {
  const [table, other] = tables
  return !other && (!table?.fields.length || answers.column?.length) ? table : undefined
}

/** Not the name that a spreadsheet gives by itself. */
const isTelling = (name: string | undefined): name is string =>
  Boolean(name) &&
  !/^(sheet|tabelle|feuil|hoja|foglio|blad|ark|arkusz|planilha|лист|シート)\D{0,4}\d*$/i.test(name ?? '')

/** The one sheet of a workbook that is meant for a table. */
export function sheetFor(
  grids: Grid[],
  name: string,
  table: Table | undefined,
  remembered: JsonObject,
  report: Report,
): Grid {
  const score = (grid: Grid): number =>
    caseless(grid.name ?? '') === caseless(table?.name ?? name)
      ? 2
      : table
        ? likeness(grid, table, remembered)
        : 0
  const [best, ...others] = [...grids].sort((a, b) => score(b) - score(a)) as [Grid, ...Grid[]]
  const listed = (some: Grid[]): string => some.map((grid) => quote(grid.name ?? '')).join(', ')
  if (others.length && !score(best))
    throw new Fault('misfit', `None of its sheets fits ${quote(name)}. They are: ${listed(grids)}.`)
  if (others.length) report.notices.add(`Only ${listed([best])} is read, and not ${listed(others)}.`)
  return best
}

/** The field that each column fills, if the table has one. Only a single sheet's can be chosen by the owner. */
export function fieldsFor(
  grid: Grid,
  table: Table,
  choosing: { report: Report; state: JsonObject } | undefined,
): (Field | undefined)[] {
  if (choosing && !table.fields.length) nameColumns(grid, choosing.report.answers.column)
  const exampleOf = ({ cells }: Column): string => cells.find(Boolean) ?? ''
  const offer = {
    key: keyOf(grid, table),
    titles: grid.columns.map(({ title }) => title),
    examples: grid.columns.map(exampleOf),
    fields: table.fields.map(({ id, name }) => ({ id, name })),
  }
  const match = (): Guess => ({ chosen: matchColumns(grid, table) })
  const { chosen } =
    choosing && table.fields.length ? settleColumns(offer, match, choosing.report, choosing.state) : match()
  return grid.columns.map((_, at) => table.fields.find(({ id }) => chosen[id] === at))
}

/** Where there are no fields yet, `--column` names those that the columns become. */
function nameColumns({ columns }: Grid, flags: string[] = []): void {
  const titles = columns.map(({ title }) => title)
  for (const flag of flags) {
    const [, name, wanted] = /^([^=]+)=(.+)$/s.exec(flag) ?? []
    if (!name || !wanted) throw new Fault('bad-flag', `--column takes FIELD=COLUMN, and not ${quote(flag)}.`)
    Object.assign(columns[columnNamed(wanted, titles)] as Column, { title: name })
  }
}
