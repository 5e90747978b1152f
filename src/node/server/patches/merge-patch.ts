import { getOwn, isObject, type Json, type JsonObject, setOwn } from '../../../shared/json.ts'

/** RFC 7396. The result shares with `target` all that the patch does not name. */
export function applyMergePatch(target: Json | undefined, patch: Json): Json {
  if (!isObject(patch)) return patch
  const result: JsonObject = isObject(target) ? { ...target } : {}
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) delete result[key]
    else setOwn(result, key, applyMergePatch(getOwn(result, key), value))
  }
  return result
}
