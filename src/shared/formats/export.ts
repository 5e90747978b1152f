import { Fault } from '../fault.ts'
import { getOwn, isContainer, isObject, type Json, type JsonObject } from '../json.ts'
import { type Table, tablesOf } from '../table/fields.ts'
import { addedTo, type OwnRow, recordKind, writeOwnCsv } from './added-fields.ts'
import { exportBudget } from './budget/own-csv.ts'
import type { ToolKind } from './format.ts'
import { exportHabits } from './habits/own-csv.ts'
import { exportReading } from './reading/own-csv.ts'
import { asList, asNumber, asObject, asText, recordsById } from './records.ts'
import { exportTable, tableNamed } from './table/own-csv.ts'
import { type Cell, writeCsv } from './text/csv-writer.ts'
import { compareDays } from './text/days.ts'
import { exportWorkouts } from './workout/own-csv.ts'

export type Exportable = ToolKind | 'dashboard'

const EXPORTS: Record<Exportable, (state: JsonObject, today: string) => string> = {
  habits: exportHabits,
  budget: exportBudget,
  reading: exportReading,
  workout: exportWorkouts,
  dashboard: exportDashboard,
}

/** Which table of a `table` tool: one of the state's by its name, or one that a page declares. */
export type TableChoice = string | Table | undefined

/** A tool's data as one table. For a tool of the owner's own, that is its longest list of records. */
export function exportCsv(
  tool: Exportable | 'table' | undefined,
  state: JsonObject,
  today: string,
  table?: TableChoice,
): string {
  if (tool !== 'table') return tool ? EXPORTS[tool](state, today) : exportLongestList(state)
  const tables = tablesOf(state)
  return exportTable(typeof table === 'object' ? table : tableNamed(tables, table), tables, state, today)
}

const CARD = recordKind('card', 'type title links text items day yearly values unit earlierUnits range')
const LINK = recordKind('link', 'url title emoji')
const ITEM = recordKind('item', 'text done')

/** A row for each link, item and value, and one for any other card. */
function exportDashboard(state: JsonObject): string {
  const rows = [...recordsById(state.cards).values()].flatMap((card) => {
    const earlierUnits = asObject(card.earlierUnits)
    const changes = Object.keys(earlierUnits).sort()
    const unitOn = (day: string): string =>
      asText(earlierUnits[changes.find((until) => until >= day) ?? ''] ?? card.unit)
    const row = (cells: Cell[], added?: JsonObject): OwnRow => ({
      cells: [asText(card.title), asText(card.type), ...cells],
      added: { ...addedTo(card, CARD), ...added },
    })
    const parts = [
      ...asList(card.links)
        .map(asObject)
        .map((link) => row(['', asText(link.title), asText(link.url), '', '', ''], addedTo(link, LINK))),
      ...asList(card.items)
        .map(asObject)
        .map((item) =>
          row(['', asText(item.text), '', '', '', item.done ? 'yes' : 'no'], addedTo(item, ITEM)),
        ),
      ...Object.entries(asObject(card.values))
        .sort(([day], [other]) => compareDays(day, other))
        .map(([day, value]) => row([day, '', '', asNumber(value), unitOn(day), ''])),
    ]
    return parts.length ? parts : row([asText(card.day), asText(card.text), '', '', '', ''])
  })
  return writeOwnCsv(['Card', 'Type', 'Date', 'Text', 'URL', 'Value', 'Unit', 'Done'], rows)
}

function exportLongestList(state: JsonObject): string {
  const lists = Object.values(state).map((value) => asList(value).filter(isObject))
  const records = lists.sort((a, b) => b.length - a.length)[0]
  if (!records?.length) throw new Fault('no-table', 'The state has no list of records to make a table of.')
  const fields = [...new Set(records.flatMap(Object.keys))]
  const cellOf = (value: Json | undefined): Cell =>
    typeof value === 'number' ? value : isContainer(value) ? JSON.stringify(value) : String(value ?? '')
  return writeCsv(
    fields,
    records.map((record) => fields.map((field) => cellOf(getOwn(record, field)))),
  )
}
