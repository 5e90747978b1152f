// Which column of a file fills which field: our reading, what is remembered, and what the owner says.
import { Fault } from '../fault.ts'
import type { JsonObject } from '../json.ts'
import type { ColumnChoice, Columns, Target } from './column-choice.ts'
import { withColumn } from './column-choice.ts'
import { asObject } from './records.ts'
import { quote, type Report } from './report.ts'
import { keyword } from './text/words.ts'

/** The owner's choice, then the one remembered for this header, then `guess`. The report gets it for the preview. */
export function settleColumns(
  offer: Omit<ColumnChoice, 'chosen' | 'isOwners'>,
  guess: () => Columns,
  report: Report,
  state: JsonObject,
): Columns {
  const { columns, column: flags = [] } = report.answers
  const remembered = asObject(asObject(state.imported).columns)[offer.key]
  const wanted: Record<string, unknown> = columns ?? (remembered ? asObject(remembered) : guess())
  let chosen: Columns = Object.fromEntries(
    offer.fields.flatMap(({ id }) =>
      Number.isInteger(wanted[id]) && offer.titles[wanted[id] as number] ? [[id, wanted[id] as number]] : [],
    ),
  )
  for (const flag of flags) chosen = withColumn(chosen, ...readFlag(flag, offer))
  report.columns = { ...offer, chosen, isOwners: columns !== undefined || flags.length > 0 }
  return chosen
}

/** `FIELD=COLUMN`, where the column is a header, a number from 1, or nothing. */
function readFlag(
  flag: string,
  { fields, titles }: Pick<ColumnChoice, 'fields' | 'titles'>,
): [Target, number | undefined] {
  const [, name = flag, wanted] = /^([^=]*)=(.*)$/s.exec(flag) ?? []
  const field = fields.find(({ id }) => id === name) ?? fields.find((one) => isAlike(one.name, name))
  if (!field || wanted === undefined) {
    const names = fields.map(({ id }) => id).join(', ')
    throw new Fault(
      'bad-flag',
      `--column takes FIELD=COLUMN, and not ${quote(flag)}. The fields are: ${names}.`,
    )
  }
  return [field, wanted ? columnNamed(wanted, titles) : undefined]
}

const isAlike = (one: string, other: string): boolean => (keyword(one) || one) === (keyword(other) || other)

export function columnNamed(wanted: string, titles: string[]): number {
  const at = [
    titles.indexOf(wanted),
    titles.findIndex((title) => isAlike(title, wanted)),
    Number(wanted) - 1,
  ].find((found) => titles[found] !== undefined)
  if (at !== undefined) return at
  const listed = titles.map((title, column) => `${column + 1} ${quote(title)}`).join(', ')
  throw new Fault('bad-flag', `It has no column ${quote(wanted)}. Its columns are: ${listed}.`)
}
