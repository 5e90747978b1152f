// A large import as several edits, so that a page can draw between them.
import type { Json, JsonObject } from '../json.ts'
import { asObject } from './records.ts'

/** A step of about this many characters is not felt. */
const STEP_LENGTH = 32 * 1024
/** Up to this many are one edit all the same. */
const ONE_EDIT_LENGTH = 256 * 1024
/** Each step also pays for the size of the list that it adds to. */
const MOST_STEPS = 20

/**
 * The parts of a plan's additions, as JSON, which crosses from a worker without holding the page. The rows are
 * remembered last: if the page is closed before then, importing the file again adds the rest.
 */
export function stepsOf(additions: JsonObject): string[] {
  const whole = JSON.stringify(additions)
  if (whole.length <= ONE_EDIT_LENGTH) return [whole]
  const stepLength = Math.max(STEP_LENGTH, whole.length / MOST_STEPS)
  const { rows = {}, ...facts } = asObject(additions.imported)
  const first: JsonObject = { ...additions, imported: facts }
  const steps: JsonObject[] = [first]
  for (const [key, list] of Object.entries(additions)) {
    if (!Array.isArray(list)) continue
    const count = Math.ceil(list.length / Math.ceil(JSON.stringify(list).length / stepLength))
    const parts: Json[][] = []
    for (let at = 0; at < list.length; at += count) parts.push(list.slice(at, at + count))
    first[key] = parts[0] ?? []
    steps.push(...parts.slice(1).map((part) => ({ [key]: part })))
  }
  return [...steps, { imported: { rows } }].map((step) => JSON.stringify(step))
}
