import type { FindDeleted } from '../../sync/conflicts.ts'
import { isContainer, type Json } from '../../sync/json.ts'
import { type Path, startsWith, valueAt } from '../../sync/operations.ts'
import type { History } from '../journal/history.ts'
import { type Entry, isEntry, type Segment } from '../journal/segment.ts'

/** A look-up of deleted values that reads each segment once at most. `staged` are entries not yet written. */
export function deletedValues(history: History, staged: Entry[]): FindDeleted {
  const read: Segment[] = []
  const unread = history.segments()
  return (path) => {
    let found = lastContainerIn(staged, path)
    for (let at = 0; found === undefined; at++) {
      const segment: Segment | undefined = read[at] ?? unread.next().value
      if (!segment) break
      read[at] = segment
      found =
        lastContainerIn(segment.records.filter(isEntry), path) ??
        containerAt(segment.checkpoint?.replica.state, path)
    }
    return found
  }
}

function containerAt(value: Json | undefined, path: Path): Json | undefined {
  const found = valueAt(value, path)
  return isContainer(found) ? found : undefined
}

function lastContainerIn(entries: Entry[], path: Path): Json | undefined {
  for (const { ops } of entries.toReversed()) {
    for (const operation of ops.toReversed()) {
      if (!('old' in operation) || !startsWith(path, operation.path)) continue
      const found = containerAt(operation.old, path.slice(operation.path.length))
      if (found) return found
    }
  }
  return undefined
}
