import { typeInOneText } from '../../sync/typing.ts'
import type { Entry } from '../journal/segment.ts'

const TYPING_PAUSE_MS = 30_000

/** Whether two revisions belong to one burst of typing in one field. */
export function continuesTyping(earlier: Entry, later: Entry): boolean {
  return (
    earlier.writer !== undefined &&
    earlier.writer === later.writer &&
    Date.parse(later.time) - Date.parse(earlier.time) < TYPING_PAUSE_MS &&
    typeInOneText(earlier.ops, later.ops)
  )
}
