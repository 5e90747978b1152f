import { codeOf, Fault } from '../../../shared/fault.ts'
import { equal, isBehind, type Json, schemaOf } from '../../../shared/json.ts'
import { diff } from '../../../shared/sync/diff.ts'
import { findMoves } from '../../../shared/sync/moves.ts'
import { type Operation, placeOf, valueAt } from '../../../shared/sync/operations.ts'
import type { Migrating } from '../../../shared/sync/protocol.ts'
import { covers, type Move, type Replica } from '../../../shared/sync/replica.ts'
import type { Journal } from '../journal/journal.ts'
import { Shapes } from '../migrations/shapes.ts'
import type { Author, Batch } from '../revisions/batch.ts'
import { requireRoomForConflicts, TOO_LARGE } from '../revisions/size-limit.ts'
import { type Ancestor, commonAncestor } from './ancestor.ts'
import { keepReplica } from './kept-replicas.ts'
import { addConflicts, type ConflictDraft, recordTaken, type Taken, takenAway } from './taken-away.ts'

export const BRINGING_BACK: Author = { device: 'server', action: 'Brought back newer data' }

/** Further than any tool counts, and than it gets between a backup and its restoring. */
const HIGHEST_LIKELY_REV = 1e9
const LONGEST_LEAP = 1e6

/** The page that brings a replica back. */
export interface Bringer {
  device: string
  schema: number
  /** Commits the first of the `count` states that the page has migrated and gives them all, if it sent them. */
  takeMigrated(count: number): Json[] | undefined
}

/** Merges in a replica that knows more. If the page must first migrate our side, returns what it is to migrate. */
export function takeBack(batch: Batch, replica: Replica, page: Bringer): Migrating | undefined {
  // The count goes on from the replica's, and must stay within the digits of a segment's name.
  const highest = Math.max(batch.rev, HIGHEST_LIKELY_REV) + LONGEST_LEAP
  if ([replica.rev, ...Object.values(replica.lineage)].some((rev) => rev > highest))
    throw new Fault('bad-request', 'No server has made a revision with so high a number.')
  requireRoomForConflicts(
    batch.conflicts,
    replica.conflicts.filter((conflict) => !batch.covers(conflict)),
  )
  const common = commonAncestor(batch, replica)
  let ancestor = common && schemaOf(common.state) <= page.schema ? common : undefined
  const isOld = (state: Json): boolean => isBehind(state, page.schema)
  if (batch.rev > 0 && (isOld(batch.state) || (ancestor && isOld(ancestor.state)))) {
    const migrated = page.takeMigrated(2)
    if (!migrated)
      return { at: [batch.epoch, batch.rev], states: [batch.state, ancestor ? ancestor.state : {}] }
    ancestor = { ...ancestor, state: migrated[1] as Json }
  }
  recover(batch, replica, ancestor, { device: page.device, action: 'Brought back from a device' })
  return undefined
}

/** Merges in the server's own head from before its folder was changed under it. */
export function mergeBack(journal: Journal, stranded: Replica): void {
  const { head } = journal
  if (covers(head, stranded)) return
  // Across a migration only a page can merge. So if both sides have gone on, it is left to the devices.
  const isWhollyBehind = covers(stranded, head)
  if (!isWhollyBehind && schemaOf(head.state) !== schemaOf(stranded.state)) return
  journal.commit((batch) => {
    const ancestor = isWhollyBehind ? { state: head.state } : commonAncestor(batch, stranded)
    recover(batch, stranded, ancestor && { ...ancestor, isFork: false }, BRINGING_BACK)
  })
}

/** Merges in what a replica knows and we do not. Our own values stand: they were made after the loss. */
export function recover(
  batch: Batch,
  replica: Replica,
  ancestor: Ancestor | undefined,
  author: Author,
): void {
  const { lineage, writers } = replica
  const conflicts = replica.conflicts.filter((conflict) => !batch.covers(conflict))
  // Revision numbers keep rising along every line of descent, which is how the latest ancestor is found.
  const rev = Math.max(batch.rev, replica.rev) + 1
  // A record that both sides changed since gets a second id, so that neither value replaces the other.
  const taken = new Set(batch.conflicts.filter((open) => !covers(replica, open)).map((open) => open.id))
  const brought = conflicts.map((one) => (taken.has(one.id) ? { ...one, id: `${one.id}-${rev}` } : one))
  keepReplica(batch.history, replica, { time: batch.time, device: author.device, summary: '' })
  const operations = diff(ancestor ? ancestor.state : {}, replica.state, { keyOrder: true })
  const moves = replica.moves?.filter((move) => !batch.covers(move)) ?? []
  const extra = { rev, lineage, writers, conflicts: brought, moves }
  const view = { knew: (move: Move) => covers(replica, move), made: () => true }
  new Shapes(batch).forgetFrom(0)
  const before = batch.state
  try {
    const action = ancestor?.isFork ? 'Merged edits from another copy of this tool' : author.action
    const entry = batch.apply(operations, { ...author, action }, extra, true, { view })
    recordTaken(batch, entry, before, takenInDoubt(before, batch.state, ancestor), 'a device')
    removeDoubles(batch, before, replica, author.device)
  } catch (error) {
    if (codeOf(error) !== 'too-large') throw error
    // Refusing would leave the device stuck for good.
    requireRoomForConflicts(batch.conflicts, operations)
    const reason = TOO_LARGE
    const entry = batch.apply(
      [],
      { ...author, action: `Kept a device's data as a conflict: ${reason}` },
      extra,
    )
    const value = operations as unknown as Json
    addConflicts(batch, entry, schemaOf(replica.state), [{ kind: 'unapplied', path: [], value, reason }])
  }
  batch.descendFrom(replica)
}

/** What a merge took away although it may not have been meant for this data. */
function takenInDoubt(before: Json, after: Json, ancestor: Ancestor | undefined): Taken[] {
  if (!ancestor?.isFork && ancestor?.sure === undefined) return []
  return takenAway(before, after, ancestor.sure).filter(({ value }) => value !== undefined)
}

/** A record that the two sides had in different lists is now in both, unless their ancestor had it. */
function removeDoubles(batch: Batch, ours: Json, theirs: Replica, device: string): void {
  const lastMoveTo = new Map(batch.asShape().moves?.map((move) => [placeOf(move.to), move]))
  const removals: Operation[] = []
  const setAside: ConflictDraft[] = []
  for (const [ourPlace, theirPlace] of findMoves(diff(ours, theirs.state))) {
    const [ourMove, theirMove] = [ourPlace, theirPlace].map((place) => lastMoveTo.get(placeOf(place)))
    const weMoved = ourMove !== undefined && !covers(theirs, ourMove)
    const theyMoved = theirMove !== undefined && !batch.isOnDisk(theirMove)
    const [stays, goes] = theyMoved && !weMoved ? [theirPlace, ourPlace] : [ourPlace, theirPlace]
    const [kept, value] = [valueAt(batch.state, stays), valueAt(batch.state, goes)]
    if (kept === undefined || value === undefined) continue
    removals.push({ op: 'remove', path: goes, old: value })
    if (!equal(kept, value) || !(weMoved || theyMoved)) setAside.push({ kind: 'deleted', path: goes, value })
  }
  if (!removals.length) return
  const entry = batch.apply(removals, { device, action: 'Kept moved records in one list' })
  addConflicts(batch, entry, schemaOf(batch.state), setAside)
}
