import { typeInOneText } from '../../../shared/sync/typing.ts'
import type { Entry } from '../journal/segment.ts'

const TYPING_PAUSE_MS = 30_000
/** The summary of a further key press in a long text. The burst's first revision says where. */
export const TYPED_ON = 'Typed'

/** Whether two revisions belong to one burst of typing in one field. */
export function continuesTyping(earlier: Entry, later: Pick<Entry, 'writer' | 'time' | 'ops'>): boolean {
  return (
    earlier.writer !== undefined &&
    earlier.writer === later.writer &&
    Date.parse(later.time) - Date.parse(earlier.time) < TYPING_PAUSE_MS &&
    typeInOneText(earlier.ops, later.ops)
  )
}
