import { isObject, type Json, type JsonObject } from '../json.ts'

// A state may have been edited by hand, so none of these trusts its shape.
export const asObject = (value: Json | undefined): JsonObject => (isObject(value) ? value : {})
export const asList = (value: Json | undefined): Json[] => (Array.isArray(value) ? value : [])
export const asText = (value: Json | undefined): string =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : ''
export const asNumber = (value: Json | undefined): number | undefined =>
  asText(value).trim() && Number.isFinite(Number(value)) ? Number(value) : undefined

/** A record without the fields that say nothing. */
export function compact(fields: Record<string, Json | undefined>): JsonObject {
  const record: JsonObject = {}
  for (const name in fields) {
    const value = fields[name]
    if (value !== undefined && value !== '' && value !== false) record[name] = value
  }
  return record
}

/** Ten characters that depend on `parts` alone. Two 32-bit lanes: a million rows must not collide. */
export function digest(...parts: (string | number)[]): string {
  const text = parts.join('\u001f')
  let [low, high] = [0x811c9dc5, 0x9e3779b9]
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    low = Math.imul(low ^ code, 0x9e3779b1)
    low ^= low >>> 15
    high = Math.imul(high ^ code, 0x85ebca6b)
    high = (high ^ (high >>> 13)) + low
  }
  const half = (lane: number): string =>
    ((Math.imul(lane, 0xc2b2ae35) >>> 0) % 36 ** 5).toString(36).padStart(5, '0')
  return half(low) + half(high)
}

/** An id for content that cannot repeat. Where it can, use `idMaker`. */
export function digestId(...content: (string | number)[]): string {
  return `i-${digest(...content)}`
}

/** Makes ids from content, the same on every device. Equal content gets a new id each time, in a fixed order. */
export function idMaker(prefix = 'i'): (...content: (string | number)[]) => string {
  const counts = new Map<string, number>()
  return (...content) => {
    const first = digest(...content)
    const repeats = counts.get(first) ?? 0
    counts.set(first, repeats + 1)
    return `${prefix}-${repeats ? digest(...content, repeats) : first}`
  }
}

/** Grants each id of a file once. A row that was copied in a spreadsheet repeats one, and is a new record. */
export function idClaimer(): (id: string | undefined) => string | undefined {
  const claimed = new Set<string>()
  return (id) => {
    if (!id || claimed.has(id)) return undefined
    claimed.add(id)
    return id
  }
}

/** A list's records by id. One that lacks an id, or repeats one, is known by its content. */
export function recordsById(list: Json | undefined): Map<string, JsonObject> {
  const records = new Map<string, JsonObject>()
  const standIn = idMaker()
  for (const record of asList(list)) {
    if (!isObject(record)) continue
    const id = asText(record.id)
    records.set(id && !records.has(id) ? id : standIn(JSON.stringify(record)), record)
  }
  return records
}

/** The list at `key`, which is made if it is not there yet. */
export function listAt<Key, Item>(lists: Map<Key, Item[]>, key: Key): Item[] {
  const list = lists.get(key) ?? []
  lists.set(key, list)
  return list
}
