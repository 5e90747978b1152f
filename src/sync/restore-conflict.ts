import { type FindDeleted, force } from './conflicts.ts'
import { Fault } from './fault.ts'
import { type Json, schemaOf } from './json.ts'
import { follow, type Operation, type Path, valueAt } from './operations.ts'
import type { Conflict } from './replica.ts'
import { areOperations } from './validate.ts'

const refusal = (reason: string): Fault =>
  new Fault('cannot-restore', `This cannot be put back: ${reason}. It stays here, to be copied by hand.`, 409)

/** The state with the conflict's value put back. It throws rather than harm anything beside that value. */
export function restoreConflict(state: Json, conflict: Conflict, findDeleted: FindDeleted): Json {
  const { kind, path, value, schema } = conflict
  const operations: unknown = kind === 'unapplied' ? value : [{ op: 'set', path, value }]
  if (!areOperations(operations)) throw refusal('the edit is malformed')
  const isOldShape = schema !== schemaOf(state)
  return operations.reduce((restored: Json, operation: Operation) => {
    if (isOldShape && valueAt(restored, operation.path.slice(0, 1)) === undefined) {
      throw refusal('a migration has changed the shape of the state')
    }
    return force(
      operation.op === 'set' ? withParents(restored, operation.path, findDeleted) : restored,
      operation,
    )
  }, state)
}

/** An item that has been deleted since comes back whole, not as an id with one field. */
function withParents(state: Json, path: Path, findDeleted: FindDeleted): Json {
  const { depth, value: inTheWay } = follow(state, path)
  if (depth === path.length) return state
  if (inTheWay !== undefined && inTheWay !== null) {
    throw refusal(
      Array.isArray(inTheWay)
        ? 'its list has an item without an id of its own'
        : 'another value is in its way',
    )
  }
  const itemAt = path.slice(0, -1).findIndex((step, at) => at >= depth - 1 && Array.isArray(step))
  const itemPath = path.slice(0, itemAt + 1)
  const item = itemAt < 0 ? undefined : findDeleted(itemPath)
  return item === undefined ? state : force(state, { op: 'set', path: itemPath, value: item })
}
