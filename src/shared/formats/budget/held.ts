// A budget's entries, with what earlier imports found out about them.
import { groupBy } from '../../collections.ts'
import type { JsonObject } from '../../json.ts'
import { asObject, asText } from '../records.ts'
import { compareDays } from '../text/days.ts'
import { amountOf } from './own-csv.ts'
import type { Held } from './payments.ts'

const IMPORTED_ID = /^[ir]-[\da-z]{10}$/

export function heldIn(state: JsonObject, entries: Map<string, JsonObject>, decimals: number): Held[] {
  const matches = Object.entries(asObject(asObject(state.imported).matches))
    // A row that has an entry of its own was unmatched since.
    .filter(([id]) => !entries.has(id))
    .map(([id, match]) => {
      const { entry, day, note } = asObject(match)
      return { id, entry: asText(entry), day: asText(day), text: asText(note) }
    })
  const byEntry = groupBy(matches, ({ entry }) => entry)
  return [...entries].map(([id, record]) => {
    const [day, text] = [asText(record.day), asText(record.note)]
    const own = IMPORTED_ID.test(asText(record.id)) ? [{ id, day, text }] : []
    const rows = [...(byEntry.get(id) ?? []), ...own].sort((a, b) => compareDays(b.day, a.day))
    return { id, day, text, value: amountOf(record, decimals), account: asText(record.account), record, rows }
  })
}

/** The additions that give fields to entries that are there. A recurring one keeps them in its rule. */
export function marksOf(marks: Map<Held, JsonObject>): { entries: JsonObject[]; recurring: JsonObject[] } {
  const [entries, recurring]: [JsonObject[], JsonObject[]] = [[], []]
  for (const [{ id, record }, fields] of marks) {
    const [rule, due] = [asText(record.rule), asText(record.due)]
    if (id.startsWith(`${rule}@`)) recurring.push({ id: rule, on: { [due]: fields } })
    else entries.push({ id, ...fields })
  }
  return { entries, recurring }
}
