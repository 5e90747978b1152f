// Telling that a row is a record which is there already.
import { addTo } from '../../collections.ts'
import type { JsonObject } from '../../json.ts'
import { type Field, isDated } from '../../table/fields.ts'
import { plainText } from '../../table/values.ts'

/** Fewer cells agree by chance, and more take long to compare. */
const [FEWEST_FIELDS, MOST_FIELDS] = [3, 20]

/** The same in any order of columns. An unticked box is an empty one. */
export function contentOf(record: JsonObject, fields: Field[]): string {
  const cells = fields.flatMap(({ id }) => {
    const text = record[id] === false ? '' : plainText(record[id])
    return text ? `${id}=${text}` : []
  })
  return cells.sort().join('\u001e')
}

/** Finds a record that was typed in, or came with other columns. Each stands for one row only. */
export function twinFinder(
  records: JsonObject[],
  fields: Field[],
): (row: JsonObject) => JsonObject | undefined {
  const unclaimed = new Map<string, JsonObject[]>()
  for (const record of [...records].reverse()) addTo(unclaimed, contentOf(record, fields), record)
  unclaimed.delete('')
  return (row) => unclaimed.get(contentOf(row, fields))?.pop()
}

/** How many rows differ from a record in one cell. On another day, it is the same thing done again. */
export function nearTwins(rows: JsonObject[], records: JsonObject[], fields: Field[]): number {
  if (!rows.length || !records.length || fields.length < FEWEST_FIELDS || fields.length > MOST_FIELDS)
    return 0
  const near = new Set<JsonObject>()
  for (const differing of fields.filter((field) => !isDated(field))) {
    const rest = fields.filter((field) => field !== differing)
    const known = new Set(records.map((record) => contentOf(record, rest)))
    for (const row of rows) if (known.has(contentOf(row, rest))) near.add(row)
  }
  return near.size
}
