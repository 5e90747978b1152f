import type { Json } from '../../../shared/json.ts'
import { checkSyntax, decodeText, parseJson } from '../../io/json-text.ts'
import type { RouteContext } from '../context.ts'
import { bodyTypeOf, readBody } from '../http/bodies.ts'
import { statusFault } from '../http/errors.ts'
import { applyJsonPatch, readJsonPatch } from './json-patch.ts'
import { applyMergePatch } from './merge-patch.ts'

const JSON_PATCH = 'application/json-patch+json'
const MERGE_PATCH = 'application/merge-patch+json'
const SOURCE = 'The patch'
/** A value lies in an operation, and that in the list. */
const JSON_PATCH_WRAPPING = 2

/** Reads the request's patch, and returns what it makes of a state. */
export async function readPatch(c: RouteContext): Promise<(state: Json) => Json> {
  const type = bodyTypeOf(c)
  if (type !== JSON_PATCH && type !== MERGE_PATCH) {
    c.env.outgoing.setHeader('Accept-Patch', `${JSON_PATCH}, ${MERGE_PATCH}`)
    throw statusFault(415, `A patch needs the Content-Type ${JSON_PATCH} or ${MERGE_PATCH}.`)
  }
  const text = decodeText(await readBody(c), SOURCE)
  const patch = parseJson(text, SOURCE, type === JSON_PATCH ? JSON_PATCH_WRAPPING : 0)
  // A repeated key would drop half of what was meant.
  checkSyntax(text, SOURCE)
  if (type === MERGE_PATCH) return (state) => applyMergePatch(state, patch)
  const steps = readJsonPatch(patch)
  return (state) => applyJsonPatch(state, steps)
}
