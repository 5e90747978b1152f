import type { Json } from '../json.ts'
import type { Operation } from './operations.ts'
import { sequenceChanges } from './sequences.ts'
import { type Change, textChanges } from './text.ts'

/** What a splice can change. */
export type Sequence = string | Json[]

/** Below these lengths a whole value costs little more than a splice, and history can show it as it is. */
const LONG_TEXT = 100
const LONG_LIST = 8

export function isLong(value: Json | undefined): value is Sequence {
  return typeof value === 'string'
    ? value.length >= LONG_TEXT
    : Array.isArray(value) && value.length >= LONG_LIST
}

/** The replacement of a long text or list as a splice, which costs what changed. Any other operation stays. */
export function compact(operation: Operation): Operation {
  if (operation.op !== 'set') return operation
  const { path, old, value } = operation
  if (!isLong(old) || value?.constructor !== old.constructor) return operation
  const changes =
    typeof old === 'string' ? textChanges(old, value as string) : rowChanges(old, value as Json[])
  return { op: 'splice', path, base: nameOf(old), changes }
}

/** A short name for a version of a text or list. Plain HTTP has no `crypto.subtle`, and this must not wait. */
export function nameOf(sequence: Sequence): string {
  const text = typeof sequence === 'string' ? sequence : JSON.stringify(sequence)
  let high = text.length
  let low = typeof sequence === 'string' ? 1 : 2
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    high = Math.imul(high ^ code, 0x9e3779b1)
    high ^= high >>> 15
    low = Math.imul(low ^ code, 0x85ebca6b)
    low ^= low >>> 13
  }
  return ((high >>> 11) * 2 ** 32 + (low >>> 0)).toString(36)
}

const asTexts = (rows: Json[]): string[] => rows.map((row) => JSON.stringify(row))

export function rowChanges(before: Json[], after: Json[]): Change<Json[]>[] {
  return sequenceChanges(asTexts(before), asTexts(after)).map(([start, end, newStart, newEnd]) => [
    start,
    before.slice(start, end),
    after.slice(newStart, newEnd),
  ])
}
