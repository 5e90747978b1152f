import { equal, isContainer } from '../json.ts'
import type { Operation } from './operations.ts'

const changesText = (operation: Operation): boolean =>
  typeof (operation.op === 'splice'
    ? operation.changes[0]?.[1]
    : operation.op === 'set' && operation.value) === 'string'

const changesField = (operation: Operation): boolean =>
  typeof operation.path.at(-1) === 'string' &&
  (changesText(operation) || (operation.op === 'set' && !isContainer(operation.value)))

/** Whether an edit looks like a key press: it changes a text, and perhaps plain values such as the time. */
export function isTyping(operations: Operation[]): boolean {
  return operations.some(changesText) && operations.every(changesField)
}

/** Whether two edits are key presses in one text. */
export function typeInOneText(earlier: Operation[], later: Operation[]): boolean {
  return (
    isTyping(earlier) &&
    isTyping(later) &&
    later.some((one) => changesText(one) && earlier.some(({ path }) => equal(path, one.path)))
  )
}
