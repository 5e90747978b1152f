import { diff } from '../../sync/diff.ts'
import { type Json, schemaOf } from '../../sync/json.ts'
import type { Migrating } from '../../sync/protocol.ts'
import { covers, type Replica } from '../../sync/replica.ts'
import type { Journal } from '../journal/journal.ts'
import type { Author, Batch } from '../revisions/batch.ts'
import { commonAncestor } from './ancestor.ts'
import { keepReplica } from './kept-replicas.ts'

/** The page that brings a replica back. */
export interface Bringer {
  device: string
  schema: number
  /** Commits the first of the `count` states that the page has migrated and gives them all, if it sent them. */
  takeMigrated(count: number): Json[] | undefined
}

/** Merges in a replica that knows more. If the page must first migrate our side, returns what it is to migrate. */
export function takeBack(batch: Batch, replica: Replica, page: Bringer): Migrating | undefined {
  const found = commonAncestor(batch, replica)
  let ancestor: Json = found === undefined || schemaOf(found) > page.schema ? {} : found
  const isOld = (state: Json): boolean => schemaOf(state) < page.schema
  if (batch.rev > 0 && (isOld(batch.state) || (ancestor === found && isOld(ancestor)))) {
    const migrated = page.takeMigrated(2)
    if (!migrated) return { at: [batch.epoch, batch.rev], states: [batch.state, ancestor] }
    ancestor = migrated[1] as Json
  }
  recover(batch, replica, ancestor, { device: page.device, action: 'Brought back from a device' })
  return undefined
}

/** Merges in the server's own head from before its folder was changed under it. */
export function mergeBack(journal: Journal, stranded: Replica): void {
  const { head } = journal
  // Across a migration only a page can merge, so then it is left to the devices.
  if (covers(head, stranded) || (head.rev > 0 && schemaOf(head.state) !== schemaOf(stranded.state))) return
  const author = { device: 'server', action: 'Brought back newer data' }
  journal.commit((batch) => recover(batch, stranded, commonAncestor(batch, stranded) ?? {}, author))
}

/** Merges in what a replica knows and we do not. Our own values stand: they were made after the loss. */
export function recover(batch: Batch, replica: Replica, ancestor: Json, author: Author): void {
  const { lineage, writers } = replica
  const conflicts = replica.conflicts.filter((conflict) => !batch.covers(conflict))
  // Revision numbers keep rising along every line of descent, which is how the latest ancestor is found.
  const rev = Math.max(batch.rev, replica.rev) + 1
  // A record that both sides changed since gets a second id, so that neither value replaces the other.
  const taken = new Set(batch.conflicts.filter((open) => !covers(replica, open)).map((open) => open.id))
  const brought = conflicts.map((one) => (taken.has(one.id) ? { ...one, id: `${one.id}-${rev}` } : one))
  keepReplica(batch.history, replica, { time: batch.time, device: author.device, summary: '' })
  const operations = diff(ancestor, replica.state, { keyOrder: true })
  batch.apply(operations, author, { rev, lineage, writers, conflicts: brought }, true)
  batch.descendFrom(replica)
}
