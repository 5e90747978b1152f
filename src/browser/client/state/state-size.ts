import type { Json } from '../../../shared/json.ts'
import { MAX_BYTES } from '../../../shared/limits.ts'

const LARGE_DATA_URL = /data:[^\s"]{10000}/

/** The size of a text in UTF-8. `TextEncoder` is slow, so it gets only what is not ASCII. */
export function bytesIn(text: string): number {
  const wide = text.replace(/[^\x80-\uffff]+/g, '')
  return text.length - wide.length + new TextEncoder().encode(wide).length
}

export const sizeOf = (value: unknown): number => bytesIn(JSON.stringify(value))

/** Throws if an edit takes the state past the server's limit, or further past it. */
export function checkSize(before: Json, after: Json): void {
  const size = sizeOf(after)
  if (size <= MAX_BYTES || size <= sizeOf(before)) return
  const advice = LARGE_DATA_URL.test(JSON.stringify(after))
    ? ' Keep files with store.attach, not as data URLs.'
    : ''
  throw new RangeError(`This edit would make the state larger than the limit of 16 MiB.${advice}`)
}
