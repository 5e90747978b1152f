import { isContainer, type Json } from '../../../shared/json.ts'
import { parseInner } from './texts.ts'

/** How much two values differ, by the plain values that one has and the other lacks. A tick counts for less than a text. */
export function distance(one: Json, other: Json): number {
  const balances = new Map<string, number>()
  function count(given: Json, name: string, sign: number): void {
    const value = (typeof given === 'string' && parseInner(given)) || given
    if (isContainer(value)) {
      for (const [key, part] of Object.entries(value)) count(part, Array.isArray(value) ? name : key, sign)
      return
    }
    const leaf = `${name}=${value}`
    balances.set(leaf, (balances.get(leaf) ?? 0) + (typeof value === 'boolean' ? sign : 2 * sign))
  }
  count(one, '', 1)
  count(other, '', -1)
  return [...balances.values()].reduce((sum, balance) => sum + Math.abs(balance), 0)
}

/**
 * A page may read a newer value and go on with the older one. Only its next write tells which it has. In doubt it is the
 * older, since that takes nothing away.
 */
export function buildsOnNewer(written: Json, older: Json, newer: Json): boolean {
  const fromOlder = distance(written, older)
  // Back to the older one just as its owner acts: the owner has taken the news back.
  if (fromOlder === 0)
    return distance(older, newer) === 0 || (globalThis.navigator?.userActivation?.isActive ?? true)
  return distance(written, newer) < fromOlder
}
