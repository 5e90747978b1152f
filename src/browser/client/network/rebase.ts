import { merge } from '../../../shared/sync/merge.ts'
import type { Operation } from '../../../shared/sync/operations.ts'
import type { Mutation } from '../../../shared/sync/protocol.ts'
import { isLong } from '../../../shared/sync/splice.ts'
import type { TabState } from '../state/tab-state.ts'

/**
 * Gives the operations to send for each edit of the outbox in turn. Where it merges cleanly, an edit of a long
 * text is made again on the server's version, so that the server need not ask for its base.
 */
export function rebaser({ serverState, writer: ourWriter }: TabState): (mutation: Mutation) => Operation[] {
  let { state } = serverState.replica
  let passed: Operation[][] = []
  return ({ writer, seq, first = seq, ops }) => {
    // What another tab may send a part of stays as it was made, for the server to compare.
    const isOursAlone = writer === ourWriter && !serverState.has({ writer, seq: first })
    if (!isOursAlone || !ops.some((operation) => operation.op === 'set' && isLong(operation.old))) {
      passed.push(ops)
      return ops
    }
    const merged = merge(merge(state, passed.flat()).state, ops)
    state = merged.state
    passed = []
    return merged.losses.length || merged.agreed.length || merged.effects.length !== ops.length
      ? ops
      : merged.effects
  }
}
