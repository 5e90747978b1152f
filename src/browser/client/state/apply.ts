import { equal, type Json } from '../../../shared/json.ts'
import { merge } from '../../../shared/sync/merge.ts'
import type { Operation } from '../../../shared/sync/operations.ts'

let lastState: Json
let lastOperations: Operation[] = []
let lastResult: Json

/**
 * The state after these operations. An edit is applied when it is made and again when the server confirms it.
 * Both give the very same objects, so the page has nothing to work out again.
 */
export function apply(state: Json, operations: Operation[]): Json {
  if (!operations.length) return state
  if (state !== lastState || !equal(operations as Json, lastOperations as Json, true)) {
    lastResult = merge(state, operations, { isReplay: true }).state
    lastState = state
    lastOperations = operations
  }
  return lastResult
}
