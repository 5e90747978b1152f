import { equal } from '../../sync/json.ts'
import type { Entry } from '../journal/segment.ts'

const TYPING_PAUSE_MS = 30_000

/** Whether two revisions belong to one burst of typing in one field. */
export function continuesTyping(earlier: Entry, later: Entry): boolean {
  const [first, second] = [earlier, later].map(({ ops: [operation, another] }) =>
    operation?.op === 'set' && typeof operation.value === 'string' && !another ? operation.path : undefined,
  )
  return (
    first !== undefined &&
    equal(first, second) &&
    earlier.writer !== undefined &&
    earlier.writer === later.writer &&
    Date.parse(later.time) - Date.parse(earlier.time) < TYPING_PAUSE_MS
  )
}
