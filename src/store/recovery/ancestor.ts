import { freeze, isObject, type Json } from '../../sync/json.ts'
import { covers, type Replica } from '../../sync/replica.ts'
import { type Entry, isEntry, replay } from '../journal/segment.ts'
import type { Batch } from '../revisions/batch.ts'
import { keptReplicas } from './kept-replicas.ts'

/**
 * The latest state that both the server and a diverged device descend from: a revision of our own, or a
 * replica that another device brought back. Failing both, the seed, as the device began with one like it.
 */
export function commonAncestor(batch: Batch, device: Replica): Json | undefined {
  const { history } = batch
  let seed: Entry | undefined
  let own: Replica | undefined
  for (const { checkpoint, records, damage } of history.segments()) {
    // What lay behind damage was saved too. Without it, a stale device would revive what was deleted there.
    const entries = [...records, ...(damage?.intactAfter ?? [])].filter(isEntry)
    seed ??= entries.find((entry) => entry.seed)
    const shared = entries.findLast((entry) => covers(device, entry)) ?? checkpoint?.replica
    if (!checkpoint || !shared?.rev || !covers(device, shared)) continue
    own = replay(checkpoint, entries, shared.rev)
    break
  }
  for (const replica of keptReplicas(history)) {
    // A crash may have come between keeping a replica and merging it.
    const isShared = covers(device, replica) && batch.covers(replica)
    if (isShared && replica.rev > (own?.rev ?? 0)) return freeze(replica.state)
  }
  return own ? own.state : seed && keysAlsoIn(device.state, history.stateAt(seed.rev))
}

/** A newer page's `initial` may have more keys than the device ever had, and so never deleted. */
function keysAlsoIn(state: Json, seed: Json | undefined): Json | undefined {
  if (!isObject(seed) || !isObject(state)) return seed
  return Object.fromEntries(
    Object.entries(seed).filter(([key]) => key === 'version' || Object.hasOwn(state, key)),
  )
}
