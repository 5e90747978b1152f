import { type Operation, placeOf, type SetOperation } from '../../../shared/sync/operations.ts'
import { typeInOneText } from '../../../shared/sync/typing.ts'

/** Two key presses in one text as one edit. Nothing if they are no such thing, or if something came between. */
export function fold(earlier: Operation[], later: Operation[]): Operation[] | undefined {
  if (!typeInOneText(earlier, later)) return undefined
  const folded = new Map((earlier as SetOperation[]).map((operation) => [placeOf(operation.path), operation]))
  for (const operation of later as SetOperation[]) {
    const place = placeOf(operation.path)
    const before = folded.get(place)
    // A change of mind stays an edit of its own: another device may have made the first change too.
    if (before && (before.value !== operation.old || before.old === operation.value)) return undefined
    folded.set(place, { ...(before ?? operation), value: operation.value })
  }
  return [...folded.values()]
}
