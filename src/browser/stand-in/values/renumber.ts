import { isContainer, isObject, type Json, type JsonObject } from '../../../shared/json.ts'
import { COUNTER, isCounter, isHidden, isPlainRow, OWN_ID, OWN_KEY, REPEATS } from './hidden-ids.ts'

/** Far enough that the page's own counter does not get there. */
const LEAP = 100_000

const ID_FIELDS = [OWN_KEY, OWN_ID, 'id']
const ownIdOf = (row: JsonObject): Json | undefined => row[OWN_KEY] ?? row[OWN_ID] ?? row.id

const withoutTwins = new WeakSet<object>()

/** Where two devices have given one counted id to two rows, the later row gets another. Every device picks the same. */
export function renumbered(value: Json, tell: (from: Json, to: Json) => void): Json {
  if (!isContainer(value) || withoutTwins.has(value)) return value
  // Most lists hide no ids and most rows hold no rows, and a page waits for this before it opens.
  if ((Array.isArray(value) && value.every(isPlainRow)) || !Object.values(value).some(isContainer))
    return value
  const members = Object.entries(value).map(([key, part]): [string, Json] => [key, renumbered(part, tell)])
  const rows = members.filter(([key, part]) => isObject(part) && (Array.isArray(value) || isHidden(key)))
  const ids = rows.map(([, row]) => ownIdOf(row as JsonObject))
  const pageRepeatsIds = rows.some(([, row]) => String((row as JsonObject).id).startsWith(REPEATS))
  const [used, passed] = [new Set(ids), new Set<unknown>()]
  for (const [at, member] of pageRepeatsIds ? [] : rows.entries()) {
    const [id, row] = [ids[at], member[1] as JsonObject]
    if (passed.has(id) && isCounter(id) && (isHidden(row.id) || isHidden(member[0]))) {
      const free = freeId(id, used)
      const fields = ID_FIELDS.filter((field) => String(row[field]) === String(id))
      const asBefore = (field: string): Json => (typeof row[field] === 'number' ? Number(free) : free)
      member[1] = { ...row, ...Object.fromEntries(fields.map((field) => [field, asBefore(field)])) }
      tell(id, free)
    }
    passed.add(id)
  }
  if (members.some(([key, part]) => part !== value[key as never]))
    return Array.isArray(value) ? members.map(([, part]) => part) : Object.fromEntries(members)
  withoutTwins.add(value)
  return value
}

function freeId(id: string | number, used: Set<unknown>): string | number {
  const [, prefix = '', digits] = COUNTER.exec(String(id)) ?? []
  for (let number = Number(digits) + LEAP; ; number += LEAP) {
    const free = typeof id === 'number' && !prefix ? number : prefix + number
    if (!used.has(free)) {
      used.add(free)
      return free
    }
  }
}
