import { freeze, isObject, type Json } from '../../../shared/json.ts'
import { covers, type Replica } from '../../../shared/sync/replica.ts'
import { type Entry, isEntry, replay } from '../journal/segment.ts'
import { placeOfEpoch } from '../location.ts'
import type { Batch } from '../revisions/batch.ts'
import { keptReplicas } from './kept-replicas.ts'

/** What a replica's changes are measured from. */
export interface Ancestor {
  state: Json
  /** Set where `state` is a guess, to the last state that the replica is sure to descend from. */
  sure?: Json
  /** The replica went on in another copy of the tool, so it is no continuation of ours that we lost. */
  isFork?: boolean
}

/** How the server's own journal relates to a replica. */
interface Shared {
  /** The latest revision of ours that went into it, and the one that we made next. */
  own?: Replica
  next?: Entry
  seed?: Entry
  /** Where this journal has been served since then. */
  places: Set<string | undefined>
}

/**
 * The latest state that both the server and a diverged device descend from: a revision of our own, or a
 * replica that another device brought back. Failing both, the seed, as the device began with one like it.
 */
export function commonAncestor(batch: Batch, device: Replica): Ancestor | undefined {
  const { history } = batch
  const { own, next, seed, places } = findShared(batch, device)
  const kept = latestKept(batch, device, own?.rev ?? 0)
  if (!own) {
    const state = kept ? kept.state : seed && keysAlsoIn(device.state, history.stateAt(seed.rev))
    return state === undefined ? undefined : { state }
  }
  const isFork = Object.entries(device.lineage).some(
    ([epoch, rev]) => isEpoch(epoch) && !places.has(placeOfEpoch(epoch)) && !batch.covers({ epoch, rev }),
  )
  const latest = { state: (kept ?? own).state, isFork }
  // A backup's `state.json` may be from later than its journal, and then the device has passed through it.
  const copied = next?.copied
  const file = next && copied && !isFork ? history.stateAt(next.rev) : undefined
  if (!copied || file === undefined) return latest
  if (copied === true) return kept ? latest : { state: file, sure: own.state }
  if (covers(device, copied)) return copied.rev >= (kept?.rev ?? 0) ? { state: file } : latest
  return device.epoch === copied.epoch ? { state: device.state } : latest
}

/** A lineage also names revocations, and epochs of 0.1.0, of which nothing tells where they were. */
const isEpoch = (name: string): boolean => placeOfEpoch(name) !== undefined

function findShared({ history }: Batch, device: Replica): Shared {
  const found: Shared = { places: new Set([history.place]) }
  for (const { checkpoint, records, damage } of history.segments()) {
    // What lay behind damage was saved too. Without it, a stale device would revive what was deleted there.
    const entries = [...records, ...(damage?.intactAfter ?? [])].filter(isEntry)
    for (const point of [checkpoint?.replica, ...entries])
      if (point) found.places.add(placeOfEpoch(point.epoch))
    found.seed ??= entries.find((entry) => entry.seed)
    const at = entries.findLastIndex((entry) => covers(device, entry))
    const shared = entries[at] ?? checkpoint?.replica
    found.next = entries[at + 1] ?? found.next
    if (!checkpoint || !shared?.rev || !covers(device, shared)) continue
    return { ...found, own: replay(checkpoint, entries, shared.rev) }
  }
  return found
}

function latestKept(batch: Batch, device: Replica, laterThan: number): Replica | undefined {
  for (const replica of keptReplicas(batch.history)) {
    if (replica.rev <= laterThan) break
    // A crash may have come between keeping a replica and merging it.
    if (covers(device, replica) && batch.covers(replica)) return { ...replica, state: freeze(replica.state) }
  }
  return undefined
}

/** A newer page's `initial` may have more keys than the device ever had, and so never deleted. */
function keysAlsoIn(state: Json, seed: Json | undefined): Json | undefined {
  if (!isObject(seed) || !isObject(state)) return seed
  return Object.fromEntries(
    Object.entries(seed).filter(([key]) => key === 'version' || Object.hasOwn(state, key)),
  )
}
