// The server cannot run a page's migrations. So what is still in an old shape is first merged in that shape, and
// then the page is asked what that change comes to in the new one. Asking changes nothing, and is simply done again.
import { Fault } from '../../../shared/fault.ts'
import { equal, isContainer, type Json, schemaOf, sizeOf } from '../../../shared/json.ts'
import { recordUnapplied } from '../../../shared/sync/conflicts.ts'
import { diff } from '../../../shared/sync/diff.ts'
import { merge } from '../../../shared/sync/merge.ts'
import { sidesOf } from '../../../shared/sync/moves.ts'
import { type Operation, placeOf } from '../../../shared/sync/operations.ts'
import {
  type CarriedChange,
  type Carrying,
  MIGRATING_BYTES,
  type Mutation,
  type SyncReply,
  type SyncRequest,
} from '../../../shared/sync/protocol.ts'
import { removedInUse } from '../../../shared/sync/references.ts'
import { type Conflict, covers, type Move } from '../../../shared/sync/replica.ts'
import { restoreConflict } from '../../../shared/sync/restore-conflict.ts'
import { compact } from '../../../shared/sync/splice.ts'
import { hashOf } from '../../io/hash.ts'
import type { Batch } from '../revisions/batch.ts'
import { applyMutations, viewOf } from '../revisions/device-edits.ts'
import { Shapes } from './shapes.ts'

type Question = Pick<SyncReply, 'migrate' | 'carry'>

/** Makes one revision of a run of edits in one old shape, or else returns what the page must answer first. */
export function carryEdits(
  batch: Batch,
  edits: Mutation[],
  request: SyncRequest,
  device: string,
): Question | undefined {
  const { schema } = edits[0] as Mutation
  const shapes = new Shapes(batch)
  const migrate = makeSkippedShape(batch, schema, request)
  if (migrate) return { migrate }

  const shape = shapes.read(schema)
  const run = shape ? edits : firstChain(edits)
  const last = run.at(-1) as Mutation
  const { writer, seq } = last
  const branch = shape && batch.branch(shape)
  if (branch) applyMutations(branch, run, device, { wholeUpTo: request.wholeUpTo })
  const sent = run.flatMap(({ ops }) => ops)
  const defaults = sent.filter(({ op }) => op === 'default')
  const change =
    shape && branch ? [...defaults, ...diff(merge(shape.state, defaults).state, branch.state)] : sent
  // The device's later edits may be in a shape between, and build on these.
  const between = shapes.versions.filter((version) => version > schema && version < schemaOf(batch.state))
  const carry = questionOf(schema, shape?.state, [change], [...between, schemaOf(batch.state)])
  const [answer] = answerTo(carry, request) ?? []
  if (!answer) return { carry }

  const knew = (move: Move): boolean => (shape ? covers(shape, move) : viewOf(last).knew(move))
  const originOf = (at: number) => ({ view: { ...viewOf(last), knew }, refers: answer.shapes.at(at)?.refers })
  const merged = batch.mergeIn(answer.shapes.at(-1)?.ops ?? [], originOf(-1), () => ({}))
  merged.losses.push(...removedInUse(merged.effects, merged.state))
  const stamp = batch.stamp(device)
  const clashes = (branch?.conflicts ?? []).map((conflict, at) => ({
    ...conflict,
    ...stamp,
    id: `${stamp.epoch}-${stamp.rev}-c${at}`,
  }))
  const setAside = (ops: Operation[], reason: string): Conflict[] =>
    ops.length ? [recordUnapplied({ schema, ops }, reason, stamp)] : []
  const writers = Object.fromEntries(run.map((edit) => [edit.writer, edit.seq]))
  const author = { device, action: `Carried over from version ${schema}` }
  const conflicts = [...clashes, ...setAside(answer.dropped, "it does not fit the state's new shape")]
  if (!batch.commit(merged, author, { writer, seq, writers, conflicts })) {
    batch.apply([], author, {
      writer,
      seq,
      writers,
      conflicts: setAside(sent, 'it would make the state larger than 16 MiB'),
    })
    return undefined
  }
  if (branch) shapes.keep(branch.asShape())
  for (const [at, version] of between.entries()) {
    const kept = shapes.read(version)
    const later = kept && batch.branch(kept)
    if (
      later?.commit(
        later.mergeIn(answer.shapes[at]?.ops ?? [], originOf(at), () => ({})),
        author,
        { writer, seq },
      )
    )
      shapes.keep(later.asShape())
  }
  return undefined
}

/** Without the server's state to merge them in, edits add up only while each replaces what the one before it left. */
function firstChain(edits: Mutation[]): Mutation[] {
  const left = new Map<string, Json | undefined>()
  const end = edits.findIndex(
    ({ seen, ops }) =>
      seen !== edits[0]?.seen ||
      ops.some((operation) => {
        if (operation.op !== 'set' && operation.op !== 'remove') return false
        const [place, [old, value]] = [placeOf(operation.path), sidesOf(operation)]
        const isBreak = left.has(place) && !equal(left.get(place), old)
        left.set(place, value)
        return isBreak
      }),
  )
  return end < 0 ? edits : edits.slice(0, Math.max(1, end))
}

/** Where the state went past a version in one step, the page makes that shape from the one before. */
function makeSkippedShape(batch: Batch, version: number, { migrated }: SyncRequest): SyncReply['migrate'] {
  const shapes = new Shapes(batch)
  const from = shapes.versions.findLast((kept) => kept <= version)
  const older = from === undefined || from === version ? undefined : shapes.read(from)
  if (!older) return undefined
  const [state] = migrated?.to === version && batch.isAt(migrated.at) ? migrated.states : []
  if (state === undefined || schemaOf(state) !== version)
    return { at: [batch.epoch, batch.rev], states: [older.state], to: version }
  shapes.keep({ ...older, state })
  return undefined
}

/** Brings open conflicts into the state's shape, so that they can be restored. Returns what the page must answer next. */
export function carryConflicts(batch: Batch, request: SyncRequest, device: string): Question | undefined {
  const version = schemaOf(batch.state)
  const isDue = ({ schema, triedIn }: Conflict): boolean => schema < version && triedIn !== version
  for (let first = batch.conflicts.find(isDue); first; first = batch.conflicts.find(isDue)) {
    const { schema, rev } = first
    const shape = new Shapes(batch).read(schema)
    const state = shape ? shape.state : batch.history.stateAt(rev)
    const due = batch.conflicts
      .filter((conflict) => isDue(conflict) && conflict.schema === schema && (shape || conflict.rev === rev))
      .slice(0, Math.ceil(MIGRATING_BYTES / sizeOf(state ?? null)))
    const changes = due.map((conflict) => restoringOf(batch, state, conflict))
    const carry = questionOf(schema, state, changes, [version])
    const answers = changes.some((change) => change.length) ? answerTo(carry, request) : []
    if (!answers) return { carry }
    const { epoch, rev: now } = batch.stamp(device)
    const conflicts = due.map((conflict, at) => ({
      ...inNewShape(conflict, answers[at], version),
      epoch,
      rev: now,
    }))
    batch.apply([], { device, action: `Carried conflicts over from version ${schema}` }, { conflicts })
  }
  return undefined
}

/** What puts a conflict's value into a state of its own shape. */
function restoringOf(batch: Batch, state: Json | undefined, conflict: Conflict): Operation[] {
  if (state === undefined) return []
  // All of a value that was overwritten, so that the conflict goes on holding all of it.
  const whole = conflict.kind === 'overwritten' ? { ...conflict, without: undefined } : conflict
  try {
    return diff(state, restoreConflict(state, whole, 'restore', batch.deletions.findDeleted))
  } catch (error) {
    if (error instanceof Fault) return []
    throw error
  }
}

/** One that the migration would drop, even in part, stays as it is. */
function inNewShape(conflict: Conflict, answer: CarriedChange | undefined, schema: number): Conflict {
  const operations = answer?.shapes[0]?.ops ?? []
  const [only, another] = operations
  if (!only || answer?.dropped.length) return { ...conflict, triedIn: schema }
  const { id, epoch, rev, time, device, reason = 'a migration has changed it since' } = conflict
  const about = { id, epoch, rev, time, device, schema }
  if (another || only.op !== 'set')
    return { ...about, kind: 'unapplied', path: [], value: operations as Json, reason }
  const { path, value, old } = only
  if (equal(value, conflict.value) && !conflict.row) return { ...conflict, schema, path }
  if (old === undefined) return { ...about, kind: 'deleted', path, value }
  const hasParts = typeof value === typeof old && (typeof value === 'string' || isContainer(value))
  return {
    ...about,
    kind: 'overwritten',
    path,
    value,
    ...(hasParts && { without: diff(value, old).map(compact) }),
  }
}

function questionOf(schema: number, state: Json | undefined, changes: Operation[][], to: number[]): Carrying {
  const question = { schema, to, changes, state }
  return { name: hashOf(JSON.stringify(question)).slice(0, 16), ...question }
}

function answerTo({ name, changes, to }: Carrying, { carried }: SyncRequest): CarriedChange[] | undefined {
  const isWhole =
    carried?.changes.length === changes.length &&
    carried.changes.every(({ shapes }) => shapes.length === to.length)
  return carried?.name === name && isWhole ? carried.changes : undefined
}
