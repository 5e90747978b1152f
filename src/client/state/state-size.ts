import type { Json } from '../../sync/json.ts'
import { MAX_BYTES } from '../../sync/limits.ts'

const LARGE_DATA_URL = /data:[^\s"]{10000}/

/** The size of a text in UTF-8. Counting is some ten times quicker than `TextEncoder`. */
export function bytesIn(text: string): number {
  let bytes = 0
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    // Each half of a surrogate pair stands for two.
    bytes += code < 0x80 ? 1 : code < 0x800 || (code >= 0xd800 && code < 0xe000) ? 2 : 3
  }
  return bytes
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
