// Gives new entries their categories.
import { likeNotes } from '../../../../templates/budget/like-notes.js'
import type { JsonObject } from '../../json.ts'
import { asText, compact, digestId, recordsById } from '../records.ts'
import { cached, wordsOf } from '../text/words.ts'
import { type Held, isSpending, type Row } from './payments.ts'
import { isEarned, returnFinder } from './returns.ts'

const COLORS = ['green', 'orange', 'blue', 'teal', 'pink', 'violet']

/** The fields of each row, and the categories that had to be made. */
export function categorise(rows: Row[], held: Held[], state: JsonObject) {
  const { made, fieldsFor } = categoriser(
    state,
    held.map(({ record }) => record),
  )
  const fields = new Map(rows.map((row) => [row, fieldsFor(row)]))
  const received = rows.filter((row) => row.amount > 0 && !row.transaction.own)
  if (!received.length) return { fields, made }
  const counted = held.filter(({ record }) => record.transfer !== true)
  const returnedTo = returnFinder(
    [
      ...counted.map((entry) => ({ ...entry, category: asText(entry.record.category) })),
      ...rows.map((row) => ({ ...row, category: asText(fields.get(row)?.category) })),
    ],
    counted.filter((entry) => !isSpending(entry) && entry.record.refundIn == null).map(({ text }) => text),
  )
  for (const row of received) {
    const refundIn = isEarned(row.text) ? undefined : (fields.get(row)?.refundIn ?? returnedTo(row))
    fields.set(row, refundIn === undefined ? {} : { refundIn })
  }
  return { fields, made }
}

/** Like notes decide, then a category that the file names. Only a budget's own export makes new ones. */
function categoriser(state: JsonObject, entries: JsonObject[]) {
  const notes = likeNotes(entries)
  const nameKey = cached((name) => wordsOf(name) || name.trim())
  const known = recordsById(state.categories)
  const byName = new Map([...known].map(([id, category]) => [nameKey(asText(category.name)), id]))
  const made: JsonObject[] = []

  function make(name: string, added: JsonObject): string {
    const plain = nameKey(name).replaceAll(' ', '-')
    const id = known.has(plain) ? digestId(plain) : plain
    byName.set(nameKey(name), id)
    made.push({ id, name, color: COLORS[made.length % COLORS.length] as string, ...added })
    return id
  }

  function fieldsFor({ transaction, amount, text: note }: Row): JsonObject {
    const { own, category = '', texts } = transaction
    const named = category.trim() ? byName.get(nameKey(category)) : undefined
    if (own && (category.trim() || own.isRefund)) {
      if (amount >= 0 && !own.isRefund) return {}
      const id = category.trim() ? (named ?? make(category, own.addedToCategory)) : ''
      return amount < 0 ? compact({ category: id }) : { refundIn: id }
    }
    const learnt = entries.length ? [note, texts[0] ?? ''].map((text) => notes.fieldsFor(text, amount)) : []
    return learnt.find((fields) => Object.keys(fields).length) ?? compact({ category: amount < 0 && named })
  }

  return { made, fieldsFor }
}
