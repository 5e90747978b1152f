import { Fault } from '../../../shared/fault.ts'
import { ANY_SCHEMA, isBehind, type Json, schemaOf } from '../../../shared/json.ts'
import type { Migrating, SyncReply, SyncRequest } from '../../../shared/sync/protocol.ts'
import { withoutRevocations } from '../../access/revocations.ts'
import type { Entry } from '../../store/journal/segment.ts'
import { carryConflicts } from '../../store/migrations/carry-conflicts.ts'
import { carryEdits } from '../../store/migrations/carry-edits.ts'
import { Shapes } from '../../store/migrations/shapes.ts'
import { takeBack } from '../../store/recovery/bring-back.ts'
import type { Batch } from '../../store/revisions/batch.ts'
import { applyMutations } from '../../store/revisions/device-edits.ts'
import { readOnly } from '../auth/rights.ts'

const FIRST_PROTOCOL_THAT_CARRIES = 3
/** How long one request's edits may hold up every tool, beyond the one that is under way. */
const TURN_MS = 2000
const GAP = {
  code: 'gap',
  message: 'An earlier edit of this device has not arrived, so the later ones wait for it.',
}

export interface Caller {
  device: string
  /** The schema version of the caller's page. */
  schema: number
  readOnly?: boolean
  /** Not one of the owner's devices. */
  isLimited?: boolean
}

export interface Outcome {
  reply: Omit<SyncReply, 'v' | 'id' | 'from' | 'commits' | 'snapshot'>
  /** The entries whose operations are exactly those that the caller sent. */
  verbatim?: Set<Entry>
}

/** What a sync request does to the state. Each step must be done before the next can make sense. */
export function exchange(batch: Batch, request: SyncRequest, caller: Caller): Outcome {
  if (schemaOf(batch.state) > caller.schema) {
    throw new Fault('outdated', 'A newer version of this page has changed the data. Reload the page.', 409)
  }
  if (caller.readOnly) return { reply: replyToReader(batch, request) }
  const { at, recover, seed } = request
  let migrate: Migrating | undefined
  if (recover && !batch.covers(recover)) {
    const takeMigrated = (count: number) => migrateState(batch, request, caller, count)
    migrate = takeBack(batch, caller.isLimited ? withoutRevocations(recover) : recover, {
      ...caller,
      takeMigrated,
    })
  }
  if (!batch.covers({ epoch: at[0], rev: at[1] })) return { reply: { diverged: true, migrate } }
  if (migrate) return { reply: { migrate } }

  if (batch.rev === 0 && seed !== undefined)
    batch.replace(seed, { device: caller.device, action: 'Started' }, { seed: true })
  if (isBehind(batch.state, caller.schema)) {
    const shape = batch.asShape()
    if (!migrateState(batch, request, caller, 1))
      return { reply: { migrate: { at: [batch.epoch, batch.rev], states: [batch.state] } } }
    const shapes = new Shapes(batch)
    shapes.forgetFrom(schemaOf(shape.state))
    shapes.keep(shape)
  }
  return takeEdits(batch, request, caller)
}

function takeEdits(batch: Batch, request: SyncRequest, { device, schema }: Caller): Outcome {
  const carries = request.v >= FIRST_PROTOCOL_THAT_CARRIES && schema !== ANY_SCHEMA
  const end = performance.now() + TURN_MS
  const sender = { carries, wholeUpTo: request.wholeUpTo, isOutOfTime: () => performance.now() > end }
  for (;;) {
    const { verbatim, older, ...reply } = applyMutations(batch, request.mutations ?? [], device, sender)
    if (reply.gap) return { reply: { ...reply, error: GAP }, verbatim }
    const question = older
      ? carryEdits(batch, older, request, device)
      : sender.carries && carryConflicts(batch, request, device)
    if (question || !older) return { reply: { ...reply, ...question }, verbatim }
  }
}

/** What would change the state is refused. The reply holds the news all the same, so the device keeps receiving. */
function replyToReader(batch: Batch, request: SyncRequest): Outcome['reply'] {
  const { at, mutations, recover, migrated, seed } = request
  const reply: Outcome['reply'] = { readOnly: true }
  if (!batch.covers({ epoch: at[0], rev: at[1] })) reply.diverged = true
  // Every new device offers a seed, which only an empty server would take.
  if (mutations?.length || recover || migrated || (seed !== undefined && batch.rev === 0)) {
    const { code, message } = readOnly()
    reply.error = { code, message }
  }
  return reply
}

/** Takes the page's migrated states, if they were made from the very state that we have. So it happens once. */
function migrateState(
  batch: Batch,
  { migrated }: SyncRequest,
  caller: Caller,
  count: number,
): Json[] | undefined {
  const isCurrent = migrated && batch.isAt(migrated.at) && migrated.states.length === count
  if (!isCurrent || migrated.states.some((state) => schemaOf(state) !== caller.schema)) return undefined
  batch.replace(migrated.states[0] as Json, {
    device: caller.device,
    action: `Migrated to version ${caller.schema}`,
  })
  return migrated.states
}
