import type { Json } from '../../../shared/json.ts'
import { keyOf } from '../../../shared/sync/lists.ts'
import type { OnItem } from './draft.ts'

/** Works on plain HTTP too, where `crypto.randomUUID` does not exist. Never looks like a number. */
export function randomId(): string {
  // In base 36 the letters are 10 to 35.
  const pick = (byte: number, at: number): string => (at ? byte % 36 : 10 + (byte % 26)).toString(36)
  return Array.from(crypto.getRandomValues(new Uint8Array(12)), pick).join('')
}

let nextId = randomId

export function id(): string {
  return nextId()
}

/**
 * While `work` runs, an id depends only on the list item that was read last, which `work` reports: on its id,
 * or on its content if it has none. So it is the same on every device that migrates, whatever else differs.
 */
export function withRepeatableIds<Result>(version: number, work: (onItem: OnItem) => Result): Result {
  const counts = new Map<string, number>()
  let lastItem: unknown = null
  nextId = () => {
    const stem = `v${version}-${checksum(JSON.stringify(lastItem) ?? '')}`
    const count = (counts.get(stem) ?? 0) + 1
    counts.set(stem, count)
    return count > 1 ? `${stem}-${count}` : stem
  }
  try {
    return work((item, owner) => {
      lastItem = owner === undefined ? item : [owner, keyOf(item as Json) ?? item]
    })
  } finally {
    nextId = randomId
  }
}

/** 64-bit FNV-1a: ids must not collide among a hundred thousand records. */
function checksum(text: string): string {
  let sum = 0xcbf29ce484222325n
  for (let at = 0; at < text.length; at++)
    sum = BigInt.asUintN(64, (sum ^ BigInt(text.charCodeAt(at))) * 0x100000001b3n)
  return sum.toString(36)
}
