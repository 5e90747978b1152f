// Runs in Node and in the page.

const DAY_MS = 86_400_000
const VERBS = ['Buy', 'Read', 'Mend', 'Return', 'Order', 'Clean', 'Find']
const THINGS = ['the blue kettle', 'a library book', 'winter tyres', 'the garden gate', 'printer paper']

/** Twelve characters that look random, and so compress as badly as real ids. */
export function idAt(index) {
  const half = (factor) => (Math.imul(index + 1, factor) >>> 0).toString(36).padStart(7, '0').slice(1)
  return half(0x9e3779b1) + half(0x85ebca6b)
}

export const makeRecords = (count) =>
  Array.from({ length: count }, (_, index) => ({
    id: idAt(index),
    text: `${VERBS[index % VERBS.length]} ${THINGS[index % THINGS.length]}, note ${index}`,
    done: index % 3 === 0,
    date: new Date(Date.UTC(2024, 0, 1) + (index % 1000) * DAY_MS).toISOString().slice(0, 10),
  }))

/** The record that the nth edit toggles. The stride is a prime, so edits spread over the whole list. */
export const editedAt = (nth, count) => ((nth + 1) * 7919 * 7919) % count

/** Equal for the same records in any order, since two of the contenders keep them in a map. */
export function digestOf(records) {
  let sum = 0
  for (const { id, text, done, date } of records) {
    const line = JSON.stringify([id, text, done, date])
    let hash = 0x811c9dc5
    for (let at = 0; at < line.length; at++) hash = Math.imul(hash ^ line.charCodeAt(at), 0x01000193)
    sum += hash >>> 0
  }
  return `${records.length} records, checksum ${sum}`
}
