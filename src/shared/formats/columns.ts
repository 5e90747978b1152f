// Which column of a file fills which field: our reading, what is remembered, and what the owner says.
import { Fault } from '../fault.ts'
import type { JsonObject } from '../json.ts'
import type { ColumnChoice, Columns, Guess, Target } from './column-choice.ts'
import { withColumn } from './column-choice.ts'
import { asObject } from './records.ts'
import { quote, type Report } from './report.ts'
import { keyword } from './text/words.ts'

/**
 * The owner's choice, then the one remembered for this header, then `guess`, which is told what the owner has
 * said so far. The report gets it for the preview. While it has a doubt, nothing is read.
 */
export function settleColumns(
  offer: Pick<ColumnChoice, 'key' | 'titles' | 'examples' | 'fields'>,
  guess: (given: Columns) => Guess,
  report: Report,
  state: JsonObject,
): Guess {
  const { columns, column: flags = [] } = report.answers
  const said = flags.map((flag) => readFlag(flag, offer))
  const remembered = asObject(asObject(state.imported).columns)[offer.key]
  const known: Record<string, unknown> | undefined =
    columns ?? (remembered ? asObject(remembered) : undefined)
  const guessed = known ? undefined : guess(Object.fromEntries(said.map(([{ id }, at]) => [id, at])))
  const wanted = known ?? guessed?.chosen ?? {}
  let chosen: Columns = Object.fromEntries(
    offer.fields.flatMap(({ id }) =>
      Number.isInteger(wanted[id]) && offer.titles[wanted[id] as number] ? [[id, wanted[id] as number]] : [],
    ),
  )
  for (const [field, at] of said) chosen = withColumn(chosen, field, at)
  report.columns = { ...offer, ...guessed, chosen, isOwners: columns !== undefined || flags.length > 0 }
  return report.columns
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
