import type { Json } from '../json.ts'
import type { Operation, Path, SetOperation } from './operations.ts'

/** A value that a merge could not keep in the state. */
export interface LostValue {
  kind: 'overwritten' | 'deleted'
  path: Path
  value: Json
  /** What the value is without the change that lost: the text or row that stood, or the item as it was deleted. */
  without?: Json
  /** For a row without an id, its position in the list at `path`. */
  row?: number
  /** The change that arrived, which may show that its author has since replaced an earlier loss. */
  by?: Pick<SetOperation, 'old' | 'value'>
}

/** An operation whose target lay inside `path`, which is gone. */
export interface Orphan {
  kind: 'orphaned'
  path: Path
  operation: Operation
}

export type Loss = LostValue | Orphan

/** What a merge does where both sides have made a change. */
export interface ClashRules {
  /** Where two values meet, the arriving one stands unless this is set. */
  keepCurrent?: boolean
  /** For a difference of two states, which may hold what the state has already: alike new rows are then one. */
  mayRepeat?: boolean
}
