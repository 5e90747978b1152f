import type { Json } from '../../../shared/json.ts'
import { diff } from '../../../shared/sync/diff.ts'
import type { Operation } from '../../../shared/sync/operations.ts'

const JUST_NOW_MS = 3000
const ISO_TIME = /^\d{4}-\d\d-\d\dT[\d:.]+Z$/
const ID_COUNTER =
  /(^(next|last|max)|[a-z_-](Next|Last|Max|next|last))\w*?(Id|ID|[_-]id)$|(^id|Id|_id)[_-]?([Cc]ounter|[Ss]eq)|^uid$/
const STAMP_NAME = /saved|updated|modified|synced|stamp/i

/** Marks the time of the writing itself, and a counter of ids. Where two devices set one, nobody disagrees. */
export function markRising(operation: Operation): Operation {
  if (operation.op !== 'set') return operation
  const { path, old = 0, value } = operation
  const name = path.at(-1)
  const isCounting = ID_COUNTER.test(String(name)) && typeof value === 'number' && value > Number(old)
  const isNow = Math.abs(timeOf(value) - Date.now()) < JUST_NOW_MS
  return typeof name === 'string' && (isCounting || isNow) ? { ...operation, rises: true } : operation
}

/** Whether two values differ in more than when they were saved, so that a page should show the newer. */
export function differBeyondStamps(name: string, one: Json, other: Json): boolean {
  return diff(one, other, { path: [name] }).some(
    (operation) =>
      operation.op !== 'set' ||
      !STAMP_NAME.test(String(operation.path.at(-1))) ||
      !(timeOf(operation.value) > 1e12),
  )
}

function timeOf(value: Json): number {
  if (typeof value === 'number') return value < 1e11 ? value * 1000 : value
  return typeof value === 'string' && ISO_TIME.test(value) ? Date.parse(value) : Number.NaN
}
