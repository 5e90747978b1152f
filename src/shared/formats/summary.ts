// Wording that the page and the command line share.

import type { Kind } from '../table/fields.ts'
import type { ToolKind } from './format.ts'
import type { Tally } from './ledger.ts'
import { type Choice, count, type LeftOut, quote } from './report.ts'

/** What each tool reads. */
export const SOURCES: Record<ToolKind | 'table', string> = {
  table: 'CSV, .xlsx, and JSON that is a list of records',
  habits: "Loop Habit Tracker's ZIP or its Checkmarks.csv, and any table",
  budget: "a bank's CSV, OFX, QFX, QIF or CAMT.053, and any table",
  reading: 'bookmarks HTML, the exports of Pocket, Instapaper, Goodreads and StoryGraph, and any table',
  workout: 'the CSV of Strong, Hevy or FitNotes, and any table',
}

/** Such as "2 workouts and 31 sets". Empty if there are none. */
export function describeTallies(tallies: Tally[], fate: 'added' | 'present' | 'deleted'): string {
  const parts = tallies.filter((tally) => tally[fate]).map((tally) => count(tally[fate], tally.noun))
  return new Intl.ListFormat('en-GB').format(parts)
}

/** What an import did. A statement with no new row may still match entries, or name their account. */
export function describeEdit(tallies: Tally[]): string {
  const added = describeTallies(tallies, 'added')
  return added ? `Added ${added}` : `Matched ${describeTallies(tallies, 'present') || 'no entries'}`
}

export function describeLeftOut({ file, line, reason }: LeftOut): string {
  return `${file ? `${file}, line` : 'Line'} ${line}: ${reason}`
}

export const ROWS = ['row', 'rows'] as const

/** How each answer to a choice is told. */
const CONCLUSIONS: Record<string, string> = {
  point: 'The decimal mark is a point',
  comma: 'The decimal mark is a comma',
  dmy: 'Dates have the day first',
  mdy: 'Dates have the month first',
  negative: 'Spending is negative in the file',
  positive: 'Spending is positive in the file',
  kg: 'Units are kilograms and kilometres',
  lb: 'Units are pounds and miles',
}

export function conclusionOf({ name, options, answer = '', conclusion }: Choice): string {
  if (conclusion) return conclusion
  if (name !== 'table') return CONCLUSIONS[answer] as string
  const table = options.slice(0, -1).find(({ value, label }) => answer === value || answer === label)
  return `The rows go into ${quote(table?.label ?? answer)}`
}

/** Such as "number, EUR". */
export function describeKind({ type, unit, currency }: Kind): string {
  return [type, currency ?? unit].filter(Boolean).join(', ')
}

export function describeUnused(titles: string[]): string {
  return `Not imported: the column${titles.length > 1 ? 's' : ''} ${titles.map(quote).join(', ')}.`
}
