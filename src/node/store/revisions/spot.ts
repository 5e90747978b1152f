import { getOwn, isObject, type Json, type JsonObject } from '../../../shared/json.ts'
import { type Path, valueAt } from '../../../shared/sync/operations.ts'
import { type Field, type Table, tablesOf } from '../../../shared/table/fields.ts'

/** A value with what surrounds it, which says what it means: -1250 beside `decimals: 2` is money. */
export interface Spot {
  state: Json
  value: Json | undefined
  /** Its key in `holder`. A row has those of its list. */
  key?: string
  holder?: JsonObject
  /** Whether that key is one of the state's own. */
  isTop?: boolean
  /** The declared table that it lies in, and the field there. */
  table?: Table
  field?: Field
}

export const rootOf = (state: Json, value: Json | undefined = state): Spot => ({ state, value })

export function memberOf({ state, value, key: outer, table, field }: Spot, key: string): Spot {
  const holder = isObject(value) ? value : undefined
  const isTop = outer === undefined
  // Field by field: a spread that is added to is slow, and each edit's summary takes several of these steps.
  return {
    state,
    value: holder && getOwn(holder, key),
    key,
    holder,
    isTop,
    table: isTop ? tablesIn(state).find(({ id }) => id === key) : undefined,
    field: isTop || field ? undefined : table?.fields.find(({ id }) => id === key),
  }
}

/** Another value in the same surroundings, such as a row of a list. */
export function withValue({ state, key, holder, isTop, table, field }: Spot, value: Json | undefined): Spot {
  return { state, value, key, holder, isTop, table, field }
}

/** The state's own spot, and the one after each step. `last` stands in for a value that is gone. */
export function spotsAlong(state: Json, path: Path, last?: Json): Spot[] {
  let spot = rootOf(state)
  const spots = [spot]
  for (const step of path) {
    const given = spots.length === path.length ? last : undefined
    const inner = typeof step === 'string' ? memberOf(spot, step) : spot
    // Looking for a row that has just been removed would pass all of its list.
    spot = withValue(inner, given ?? valueAt(spot.value, [step]))
    spots.push(spot)
  }
  return spots
}

export const tablesIn = (state: Json): Table[] => (isObject(state) && state.tables ? tablesOf(state) : [])
