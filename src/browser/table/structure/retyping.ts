// What a change of type makes of a field's values. They are read as an import reads a column.
import { type Answers, type Choice, Report } from '../../../shared/formats/report.ts'
import { labelOf, valuesOf } from '../../../shared/formats/table/column-values.ts'
import { equal, type Json, type JsonObject } from '../../../shared/json.ts'
import { type Field, type Kind, type Table, tablesOf } from '../../../shared/table/fields.ts'
import { fitting, isEmpty, isFile, plainText, recordsOf, titlesFor } from '../../../shared/table/values.ts'

export interface Retyping {
  /** What the values cannot decide, such as whether 45.210 has thousands. */
  question?: Choice
  /** How many values stay as typed. */
  misfits: number
  /** For the field. */
  changes: Record<string, Json | undefined>
  /** Those that change, by their record's place. */
  values: Map<number, Json>
}

export function retyping(
  state: JsonObject,
  table: Table,
  field: Field,
  kind: Kind,
  answers: Answers = {},
): Retyping {
  const tables = tablesOf(state)
  const retyped = { ...field, ...kind }
  const [oldTitles, titles] = [titlesFor(field, tables, state), titlesFor(retyped, tables, state)]
  const old = recordsOf(state, table).map((record) => record[field.id])
  const spelt = new Map(Object.entries(field.spellings ?? {}))
  const texts = old.map(
    (value) => spelt.get(plainText(value)) ?? oldTitles.get(value as string) ?? plainText(value),
  )
  const isNumber = (value: Json | undefined): boolean =>
    typeof value === 'number' && !spelt.has(plainText(value))
  const column = {
    title: field.name,
    cells: texts.map((text, row) => (isFile(old[row]) ? '' : text.trim())),
    declared: old.map((value) => (isNumber(value) ? ({ type: 'number' } as const) : undefined)),
  }
  const report = new Report(answers)
  const read = valuesOf(column, retyped, { report, today: synctool.kit.today(), titles })
  const fits = (value: Json | undefined): boolean =>
    isEmpty(value) ||
    (kind.type === 'record' ? titles.has(value as string) : fitting(retyped, value) !== undefined)

  // "1.10" becomes 1.1, and "1.10" again if the type is changed back.
  const spellings = new Map<string, string>()
  const values = old.map((value, row) => {
    const [text, converted] = [texts[row] as string, read[row]]
    if (converted === undefined) return value
    if (converted === column.cells[row] || !fits(converted))
      return fits(text) || typeof value === 'string' || spelt.has(plainText(value)) ? text : value
    const plain = plainText(converted)
    if (text !== plain && kind.type !== 'record') spellings.set(plain, text)
    return converted
  })
  // Where two texts became one value, no one spelling is its own.
  for (const [row, value] of values.entries())
    if (spellings.get(plainText(value)) !== texts[row]) spellings.delete(plainText(value))
  // A unit that the values lose goes to the field.
  const label = kind.type === 'number' && !field.unit && !field.currency ? labelOf(column) : {}
  return {
    question: [...report.choices.values()].find(({ answer }) => !answer),
    misfits: values.filter((value) => !fits(value)).length,
    changes: {
      table: undefined,
      ...kind,
      ...label,
      spellings: spellings.size ? Object.fromEntries(spellings) : undefined,
    },
    values: new Map(values.flatMap((value, row) => (equal(value, old[row]) ? [] : [[row, value as Json]]))),
  }
}
