import { findMoves, type Trail } from '../../../shared/sync/moves.ts'
import type { Move } from '../../../shared/sync/replica.ts'
import type { History } from './history.ts'
import { type Entry, isEntry } from './segment.ts'

/** Before data format 3 only history showed a move. `moved` had those that the operations did not. */
export function movesInHistory(history: History): Move[] {
  const newestFirst: Move[][] = []
  for (const { records } of history.segments()) {
    const entries: (Entry & { moved?: Trail[] })[] = records.filter(isEntry)
    newestFirst.push(
      entries.flatMap(({ epoch, rev, ops, moved }) => {
        const isMigration = ops.some(({ path }) => path[0] === 'version')
        return isMigration ? [] : (moved ?? findMoves(ops)).map(([from, to]) => ({ from, to, epoch, rev }))
      }),
    )
  }
  return newestFirst.reverse().flat()
}
