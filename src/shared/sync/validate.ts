import { range } from '../collections.ts'
import { Fault } from '../fault.ts'
import { isContainer, isObject, type Json } from '../json.ts'
import { MAX_DEPTH } from '../limits.ts'
import { keyOf } from './lists.ts'
import type { Operation, Path, SpliceOperation } from './operations.ts'
import { PROTOCOL_VERSION, type SyncRequest } from './protocol.ts'

type Check = (value: unknown) => boolean

const isKey: Check = (value) => typeof value === 'string' || typeof value === 'number'
const isCount: Check = (value) => Number.isSafeInteger(value) && (value as number) >= 0
const isText: Check = (value) => typeof value === 'string'
/** Epochs and writers become keys and file names. */
const isName: Check = (value) => typeof value === 'string' && /^[a-z\d-]{0,40}$/i.test(value)
const isState: Check = (value) => value !== undefined && fitsDepth(value as Json, MAX_DEPTH)
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value)
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check)
const shaped = (fields: Record<string, Check>): Check => {
  const checks = Object.entries(fields)
  return (value) => isObject(value) && checks.every(([name, check]) => check(value[name]))
}

const isPath = listOf((step) => isText(step) || (Array.isArray(step) && step.length === 1 && isKey(step[0])))
const isPosition: Check = (value) => Array.isArray(value) && isName(value[0]) && isCount(value[1])
const isMarks: Check = (value) =>
  isObject(value) && Object.entries(value).every(([name, mark]) => isName(name) && isCount(mark))
const isPlace: Check = (value) => isPath(value) && Array.isArray((value as Path).at(-1))
const isTrail: Check = (value) => listOf(isPlace)(value) && (value as Path[]).length === 2
const isReferences = listOf(
  (value) =>
    Array.isArray(value) &&
    isPlace(value[0]) &&
    isObject(value[1]) &&
    areOperations([{ op: 'set', path: value[0], value: value[1] }]),
)
const isCarriedChange = shaped({
  shapes: listOf(shaped({ ops: areOperations, refers: isReferences })),
  dropped: areOperations,
})
const isMove = shaped({ from: isPlace, to: isPlace, epoch: isName, rev: isCount })
const isConflict = shaped({
  id: isText,
  epoch: isName,
  rev: isCount,
  time: isText,
  device: isText,
  kind: isText,
  path: isPath,
  value: (value) => value !== undefined,
})

const REQUEST_FIELDS: Record<string, Check> = {
  id: isCount,
  at: isPosition,
  // Their operations are checked one mutation at a time, so that a bad one cannot hold up the rest.
  mutations: optional(
    listOf(
      shaped({
        writer: (name) => isName(name) && name !== '',
        seq: isCount,
        first: optional(isCount),
        seen: optional(isCount),
        ahead: optional(listOf(isName)),
        moves: optional(listOf(isTrail)),
        refers: optional(isReferences),
      }),
    ),
  ),
  seed: optional(isState),
  migrated: optional(shaped({ at: isPosition, states: listOf(isState) })),
  wholeUpTo: optional(isMarks),
  carried: optional(shaped({ name: isText, changes: listOf(isCarriedChange) })),
  recover: optional(
    shaped({
      epoch: isName,
      rev: isCount,
      lineage: isMarks,
      writers: isMarks,
      moves: optional(listOf(isMove)),
      conflicts: listOf(isConflict),
      state: isState,
    }),
  ),
}

export function checkRequest(message: Json): SyncRequest {
  if (!isObject(message) || !range(1, PROTOCOL_VERSION + 1).includes(message.v as number)) {
    throw new Fault(
      'protocol',
      `This server speaks sync protocols 1 to ${PROTOCOL_VERSION}. Reload the page.`,
    )
  }
  for (const [name, check] of Object.entries(REQUEST_FIELDS)) {
    if (!check(message[name])) throw new Fault('bad-request', `The sync request's "${name}" is not valid.`)
  }
  return message as unknown as SyncRequest
}

/** Whether these operations are safe to merge: they keep lists' keys unique and the nesting in bounds. */
export function areOperations(value: unknown): value is Operation[] {
  return Array.isArray(value) && value.every(isOperation)
}

const isChange: Check = (change) =>
  Array.isArray(change) &&
  isCount(change[0]) &&
  [isText, Array.isArray].some((is) => is(change[1]) && is(change[2]))

/** Whether this has the shape of a splice. Whether it fits its base shows when it is made. */
export function isSplice(operation: unknown): operation is SpliceOperation {
  if (!isObject(operation) || operation.op !== 'splice') return false
  return isPath(operation.path) && isText(operation.base) && listOf(isChange)(operation.changes)
}

function isOperation(operation: unknown): boolean {
  if (!isObject(operation) || !isPath(operation.path)) return false
  const { value, old, after, before } = operation
  const path = operation.path as Path
  const last = path.at(-1)
  const changesAnId = last === 'id' && Array.isArray(path.at(-2))
  const listInList = path.some((step, at) => Array.isArray(step) && Array.isArray(path[at - 1]))
  if (changesAnId || listInList || !optional(isKey)(after ?? undefined) || !optional(isKey)(before))
    return false
  const valueFits = value !== undefined && fitsDepth(value, MAX_DEPTH - path.length)
  switch (operation.op) {
    case 'set':
      return (
        valueFits && (!Array.isArray(last) || [value, old ?? value].every((item) => keyOf(item) === last[0]))
      )
    case 'default':
      return valueFits && path.length === 1 && isText(last)
    case 'remove':
      return old !== undefined && path.length > 0
    case 'move':
      return Array.isArray(last)
    case 'order':
      return listOf(isText)(operation.keys)
    default:
      return false
  }
}

export function fitsDepth(value: Json, depth: number): boolean {
  if (!isContainer(value)) return depth >= 0
  return depth > 0 && Object.values(value).every((child) => fitsDepth(child, depth - 1))
}
