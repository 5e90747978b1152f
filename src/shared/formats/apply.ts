import { Fault } from '../fault.ts'
import { getOwn, isObject, type Json, type JsonObject, setOwn } from '../json.ts'
import type { Plan } from './plan.ts'
import { asObject, asText, recordsById } from './records.ts'

/** Carries out a plan, in place. `state` may be the draft of an edit. */
export function applyPlan(state: JsonObject, { additions, columns }: Plan): void {
  if (!additions) return
  addTo(state, additions)
  if (!columns?.isOwners) return
  const imported = asObject(state.imported)
  imported.columns = { ...asObject(imported.columns), [columns.key]: columns.chosen as JsonObject }
}

/** Puts into `state` what it lacks: keys into objects, and records into lists by their id. It replaces nothing. */
function addTo(state: JsonObject, additions: JsonObject): void {
  for (const [key, addition] of Object.entries(additions)) {
    const current = getOwn(state, key)
    if (Array.isArray(addition) && !addition.length) continue
    if (current === undefined || current === null || current === '') setOwn(state, key, addition)
    else if (isObject(current) && isObject(addition)) addTo(current, addition)
    else if (Array.isArray(current) && Array.isArray(addition)) addRecords(current, addition as JsonObject[])
    else if (typeof addition === 'object') throw new Fault('misfit', misfit(key, addition))
  }
}

function addRecords(list: Json[], additions: JsonObject[]): void {
  const known = recordsById(list)
  for (const addition of additions) {
    const record = known.get(asText(addition.id))
    if (record) addTo(record, addition)
    else list.push(addition)
  }
}

function misfit(key: string, addition: Json): string {
  return `"${key}" in the state is not ${Array.isArray(addition) ? 'a list' : 'an object'}, so nothing can be added to it.`
}
