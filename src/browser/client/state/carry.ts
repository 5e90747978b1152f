// Takes changes from an old shape to a newer one: the state without them and the state with them are both migrated,
// and their difference is the change.
import { groupBy } from '../../../shared/collections.ts'
import { equal, type Json, type JsonObject, sizeOf } from '../../../shared/json.ts'
import { diff } from '../../../shared/sync/diff.ts'
import { merge } from '../../../shared/sync/merge.ts'
import { type Operation, overwrite, valueAt } from '../../../shared/sync/operations.ts'
import { type CarriedChange, MIGRATING_BYTES } from '../../../shared/sync/protocol.ts'
import { referencesOf } from '../../../shared/sync/references.ts'
import { defaultsFor, type Schema } from './schema.ts'

/** `operations`, which were made on `base`, in each of the versions `to`. */
export function carry(schema: Schema, base: Json, operations: Operation[], to: number[]): CarriedChange {
  const start = merge(
    base,
    operations.filter(({ op }) => op === 'default'),
  ).state
  const { state: edited, losses, agreed } = merge(start, operations)
  const dropped = losses.map(
    (loss): Operation =>
      loss.kind === 'orphaned' ? loss.operation : { op: 'set', path: loss.path, value: loss.value },
  )
  // The base is not what their author saw, so these would leave no difference.
  dropped.push(...agreed.filter(({ path }) => path.at(-1) !== 'id'))
  // A migration that fails by itself is the page's fault, and no reason to set edits aside.
  schema.migrate(base)
  let end = edited
  let due = diff(start, end)
  if (!migrates(schema, end)) {
    end = start
    due = due.filter((operation) => {
      const next = merge(end, [operation]).state
      const isFit = migrates(schema, next)
      if (isFit) end = next
      else dropped.push(operation)
      return isFit
    })
  }

  const shapes = to.map((version) => {
    const stored = schema.migrate(base, version) as JsonObject
    const before = migrates(schema, start)
      ? { ...(schema.migrate(start, version) as JsonObject), ...stored }
      : stored
    const after = schema.migrate(end, version)
    const changes = diff(before, after)
    return {
      ops: [...defaultsFor(changes, stored, before), ...changes],
      refers: referencesOf(changes, after),
    }
  })
  const written = due.filter(({ op }) => op === 'set')
  const groups = groupsToTry(written, sizeOf(base), JSON.stringify(shapes.at(-1)?.ops))
  const leavesNoTrace = (group: Operation[]): boolean => {
    const left = new Set(group)
    const without = merge(
      start,
      due.filter((operation) => !left.has(operation)),
    ).state
    return migrates(schema, without) && equal(schema.migrate(without), schema.migrate(end))
  }
  return { shapes, dropped: [...dropped, ...groups.filter(leavesNoTrace).flat()] }
}

/**
 * Each try migrates the whole state. Where that is too slow for every operation, those are tried together that set
 * the same field, in records that the carried change names or does not name.
 */
function groupsToTry(operations: Operation[], stateBytes: number, carried: string): Operation[][] {
  if (operations.length * stateBytes <= MIGRATING_BYTES) return operations.map((operation) => [operation])
  const named = new Set(carried.match(/[\w-]+/g))
  const kindOf = ({ path }: Operation): string =>
    path
      .map((step) => (Array.isArray(step) ? named.has(String(step[0])) : step.replace(/.*\d.*/, '*')))
      .join()
  return [...groupBy(operations, kindOf).values()]
}

function migrates(schema: Schema, state: Json): boolean {
  try {
    schema.migrate(state)
    return true
  } catch {
    return false
  }
}

/** `state` with what the operations replaced put back, whether or not it has them. */
export function takeBack(state: Json, operations: Operation[]): Json {
  return operations.reduceRight((later, operation) => {
    const { op, path } = operation
    const now = valueAt(later, path)
    if ('old' in operation)
      return equal(now, operation.old)
        ? later
        : merge(later, [overwrite(later, path, operation.old as Json)]).state
    return op === 'set' && now !== undefined ? merge(later, [{ op: 'remove', path, old: now }]).state : later
  }, state)
}
