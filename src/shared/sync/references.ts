// Which ids a migration makes depends on the state that it runs on. So a device that migrated its own copy, or
// an older edit, can name a record that the server has under another id, or not at all.
import { equal, isObject, type Json, type JsonObject } from '../json.ts'
import type { Loss } from './losses.ts'
import { collectRecords, recordsOf } from './moves.ts'
import { type Operation, type Path, valueAt } from './operations.ts'

/** A record with an id that a migration made, as the author of an edit had it. */
export type Reference = [path: Path, record: JsonObject]

const MADE_ID = /^v\d+-[a-z\d]+(-\d+)?$/

/** The made ids that stand in a value other than as a record's own. */
function madeIdsIn(value: unknown): Set<string> {
  const found = [...JSON.stringify(value).matchAll(/("id":)?"(v\d[\w-]+)"/g)]
  return new Set(found.flatMap(([, isOwn, id = '']) => (!isOwn && MADE_ID.test(id) ? id : [])))
}

/** The records of `state` that these operations write a reference to. */
export function referencesOf(operations: Operation[], state: Json): Reference[] {
  const written = operations.map(
    (each) => each.op === 'set' && [each.path.filter((step) => !Array.isArray(step)), each.value],
  )
  const ids = madeIdsIn(written)
  const records = ids.size ? collectRecords(state, []) : undefined
  return [...ids].flatMap((id) => records?.get(id)?.slice(0, 1) ?? [])
}

/** The operations with the ids that `state` has for their references. A record that it lacks is a loss. */
export function resolveReferences(
  state: Json,
  sent: Operation[],
  references: Reference[],
): { operations: Operation[]; losses: Loss[] } {
  let operations = sent
  const losses: Loss[] = []
  const unplaced = references.filter(([path]) => valueAt(state, path) === undefined)
  const [present, [, brought]] = unplaced.length
    ? [collectRecords(state, []), recordsOf(sent)]
    : [undefined, []]
  for (const [path, record] of unplaced) {
    const id = String(record.id)
    if (present?.has(id)) continue
    const list = valueAt(state, path.slice(0, -1))
    const twin = (Array.isArray(list) ? list : [])
      .filter(isObject)
      .find((other) => MADE_ID.test(String(other.id)) && equal({ ...other, id }, record))
    if (twin) {
      const twinPath = [...path.slice(0, -1), [twin.id as string]]
      const others = operations.filter((each) => !equal(each.path, path) && !equal(each.path, twinPath))
      operations = JSON.parse(JSON.stringify(others).replaceAll(`"${id}"`, `"${twin.id}"`))
    } else if (!brought?.has(id))
      losses.push({ kind: 'deleted', path, value: record, by: { old: record, value: record } })
  }
  return { operations, losses }
}

/** The records that these effects remove although `state` still refers to them. */
export function removedInUse(effects: Operation[], state: Json): Loss[] {
  const removed = effects.flatMap((effect) =>
    effect.op === 'remove' && isObject(effect.old) && MADE_ID.test(String(effect.old.id))
      ? { path: effect.path, value: effect.old }
      : [],
  )
  if (!removed.length) return []
  const [inUse, present] = [madeIdsIn(state), collectRecords(state, [])]
  return removed
    .filter(({ value }) => inUse.has(value.id as string) && !present.has(value.id as string))
    .map((record) => ({ kind: 'deleted', ...record }))
}
