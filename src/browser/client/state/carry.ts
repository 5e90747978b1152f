import { equal, isContainer, type Json } from '../../../shared/json.ts'
import { diff } from '../../../shared/sync/diff.ts'
import { type Key, positionOf } from '../../../shared/sync/lists.ts'
import { merge } from '../../../shared/sync/merge.ts'
import { type Operation, overwrite, type SetOperation } from '../../../shared/sync/operations.ts'
import { defaultsFor, type Schema } from './schema.ts'

/** A list or object of this size is cut down to what an edit names. */
const LARGE = 50

/** Edits in the page's shape, with nothing for one that would not survive. */
export type Carried = (Operation[] | undefined)[]

/**
 * Carries edits in an old shape over to the page's: the state before and after each are both migrated, and their
 * difference is the new edit. At first only the parts that an edit names are migrated. A migration may need
 * more, so that counts only if the results add up to the migration of the whole.
 */
export function carry(
  schema: Schema,
  edits: Operation[][],
  oldState: Json,
  mayNarrow = edits.length > 1,
): Carried {
  let state = oldState
  const carried = edits.map((operations) => {
    // A default is a whole top-level value.
    const hasDefault = operations[0]?.op === 'default'
    const seen = mayNarrow && !hasDefault ? narrow(state, namesIn(operations)) : state
    state = merge(asItsAuthorSaw(state, operations), operations).state
    const before = asItsAuthorSaw(seen, operations)
    const { state: after, losses } = merge(before, operations)
    try {
      const migratedBefore = schema.migrate(before)
      const ops = diff(migratedBefore, schema.migrate(after))
      const defaults = hasDefault ? defaultsFor(ops, {}, migratedBefore) : []
      return ops.length && !losses.length ? [...defaults, ...ops] : undefined
    } catch {
      return undefined
    }
  })
  return !mayNarrow || addUp(schema, carried, oldState, state)
    ? carried
    : carry(schema, edits, oldState, false)
}

function addUp(schema: Schema, edits: Carried, before: Json, after: Json): boolean {
  try {
    const { state, effects, losses, agreed } = merge(
      schema.migrate(before),
      edits.flatMap((operations) => operations ?? []),
    )
    // What a migration gathers from many items seems to come and go with the few that are left in.
    const gone = new Set<string>()
    for (const { op, path } of effects) {
      if (gone.has(`${path}`)) return false
      if (op === 'remove') gone.add(`${path}`)
    }
    return !losses.length && !agreed.length && equal(state, schema.migrate(after))
  } catch {
    return false
  }
}

/** Puts back what the edit's author saw at its paths, so that the carried edit still reveals a conflict. */
function asItsAuthorSaw(oldState: Json, operations: Operation[]): Json {
  return operations.reduce((state, operation) => {
    const { op, path } = operation
    if (op === 'default') return merge(state, [operation]).state
    if ('old' in operation) return merge(state, [overwrite(state, path, operation.old as Json)]).state
    return op === 'set' ? merge(state, [{ op: 'remove', path, old: null }]).state : state
  }, oldState)
}

function namesIn(operations: Operation[]): Set<unknown> {
  return new Set(operations.flatMap((each) => [...each.path.flat(), (each as SetOperation).after]))
}

/** Items keep their neighbours, which show where an edit puts or moves one. */
function narrow(value: Json, names: Set<unknown>): Json {
  if (!isContainer(value)) return value
  if (Array.isArray(value)) {
    const around = (at: number): number[] => [at - 1, at, at + 1]
    const kept =
      value.length < LARGE
        ? value.keys()
        : [...names].flatMap((name) => around(positionOf(value, name as Key)))
    return [...new Set(kept)]
      .filter((at) => at in value)
      .sort((a, b) => a - b)
      .map((at) => narrow(value[at] as Json, names))
  }
  const keys = Object.keys(value)
  return Object.fromEntries(
    keys
      .filter((key) => keys.length < LARGE || names.has(key))
      .map((key) => [key, narrow(value[key] as Json, names)]),
  )
}
