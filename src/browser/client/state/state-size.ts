import { type Json, sizeOf } from '../../../shared/json.ts'
import { MAX_BYTES } from '../../../shared/limits.ts'

/** Throws if an edit takes the state past the server's limit, or further past it. */
export function checkSize(before: Json, after: Json): void {
  const size = sizeOf(after)
  if (size <= MAX_BYTES || size <= sizeOf(before)) return
  throw new RangeError(
    'This edit would make the state larger than the limit of 16 MiB. If it holds files, keep them with store.attach.',
  )
}
