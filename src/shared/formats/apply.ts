import { Fault } from '../fault.ts'
import { getOwn, isObject, type Json, type JsonObject, setOwn } from '../json.ts'
import type { Plan } from './plan.ts'
import { asList, asObject, asText, recordsById } from './records.ts'

/**
 * Carries out a plan, in place. If `state` is the draft of an edit, `plain` is what it is a draft of: records are
 * looked up there, since reading one of a draft copies it.
 */
export function applyPlan(
  state: JsonObject,
  { additions, columns }: Pick<Plan, 'additions' | 'columns'>,
  plain = state,
): void {
  if (!additions) return
  addTo(state, additions, plain)
  if (!columns?.isOwners) return
  const imported = asObject(state.imported)
  imported.columns = { ...asObject(imported.columns), [columns.key]: columns.chosen as JsonObject }
}

/** Puts into `state` what it lacks: keys into objects, and records into lists by their id. It replaces nothing. */
function addTo(state: JsonObject, additions: JsonObject, plain = state): void {
  for (const [key, addition] of Object.entries(additions)) {
    const current = getOwn(state, key)
    if (Array.isArray(addition) && !addition.length) continue
    if (current === undefined || current === null || current === '') setOwn(state, key, addition)
    else if (isObject(current) && isObject(addition)) addTo(current, addition)
    else if (Array.isArray(current) && Array.isArray(addition))
      addRecords(current, addition as JsonObject[], asList(getOwn(plain, key)))
    else if (typeof addition === 'object') throw new Fault('misfit', misfit(key, addition))
  }
}

function addRecords(list: Json[], additions: JsonObject[], plain: Json[]): void {
  const wanted = new Set(additions.map(({ id }) => asText(id)))
  // A record without an id is known by its content.
  const mayBeWanted = (record: Json): boolean =>
    isObject(record) && (!asText(record.id) || wanted.has(asText(record.id)))
  const positions = new Map<Json, number>()
  plain.forEach((record, at) => {
    if (mayBeWanted(record)) positions.set(record, at)
  })
  const known = recordsById([...positions.keys()])
  for (const addition of additions) {
    const at = positions.get(known.get(asText(addition.id)) ?? null)
    if (at === undefined) list.push(addition)
    else addTo(list[at] as JsonObject, addition)
  }
}

function misfit(key: string, addition: Json): string {
  return `"${key}" in the state is not ${Array.isArray(addition) ? 'a list' : 'an object'}, so nothing can be added to it.`
}
