import { equal, type Json, schemaOf } from '../../../shared/json.ts'
import { recordUnapplied } from '../../../shared/sync/conflicts.ts'
import { diff } from '../../../shared/sync/diff.ts'
import { merge } from '../../../shared/sync/merge.ts'
import { sidesOf } from '../../../shared/sync/moves.ts'
import { type Operation, placeOf } from '../../../shared/sync/operations.ts'
import type { Mutation, SyncReply, SyncRequest } from '../../../shared/sync/protocol.ts'
import { removedInUse } from '../../../shared/sync/references.ts'
import { type Conflict, covers, type Move, type Replica } from '../../../shared/sync/replica.ts'
import { isAddition } from '../revisions/additions.ts'
import type { Batch, Placed } from '../revisions/batch.ts'
import { applyMutations, viewOf } from '../revisions/device-edits.ts'
import { TOO_LARGE } from '../revisions/size-limit.ts'
import { answerTo, type Question, questionOf } from './questions.ts'
import { Shapes } from './shapes.ts'

/** A run of edits in one old shape, merged there. */
interface MergedRun {
  run: Mutation[]
  /** The server's last state of that shape, if it has one, and a branch of it that holds the run. */
  shape?: Replica
  branch?: Batch
  change: Operation[]
}

/** Makes one revision of a run of edits in one old shape, or else returns what the page must answer first. */
export function carryEdits(
  batch: Batch,
  edits: Mutation[],
  request: SyncRequest,
  device: string,
): Question | undefined {
  const { schema } = edits[0] as Mutation
  const migrate = makeSkippedShape(batch, schema, request)
  if (migrate) return { migrate }

  const shapes = new Shapes(batch)
  const { run, shape, branch, change } = mergeInOwnShape(batch, edits, request, device)
  // The device's later edits may be in a shape between, and build on these.
  const between = shapes.versions.filter((version) => version > schema && version < schemaOf(batch.state))
  const carry = questionOf(schema, shape?.state, [change], [...between, schemaOf(batch.state)])
  const [answer] = answerTo(carry, request) ?? []
  if (!answer) return { carry }

  const last = run.at(-1) as Mutation
  const view = shape ? { ...viewOf(last), knew: (move: Move) => covers(shape, move) } : viewOf(last)
  const mergeInto = (target: Batch, at: number): Placed => {
    const { ops = [], refers } = answer.shapes.at(at) ?? {}
    return target.mergeIn(ops, { view, refers }, () => ({}))
  }
  const author = { device, action: `Carried over from version ${schema}` }
  const writers = Object.fromEntries(run.map((edit) => [edit.writer, edit.seq]))
  const from = { writer: last.writer, seq: last.seq, writers }
  const stamp = batch.stamp(device)
  const setAside = (ops: Operation[], reason: string): Conflict[] =>
    ops.length ? [recordUnapplied({ schema, ops }, reason, stamp)] : []

  const merged = mergeInto(batch, -1)
  merged.losses.push(...removedInUse(merged.effects, merged.state))
  const conflicts = [
    ...(branch?.conflicts ?? []).map((clash, at) => ({
      ...clash,
      ...stamp,
      id: `${stamp.epoch}-${stamp.rev}-c${at}`,
    })),
    ...setAside(answer.dropped, "it does not fit the state's new shape"),
  ]
  if (!batch.commit(merged, author, { ...from, conflicts })) {
    const sent = run.flatMap(({ ops }) => ops)
    batch.apply([], author, {
      ...from,
      conflicts: setAside(sent, TOO_LARGE),
    })
    return undefined
  }
  if (branch) shapes.keep(branch.asShape())
  for (const [at, version] of between.entries()) {
    const kept = shapes.read(version)
    const later = kept && batch.branch(kept)
    if (later?.commit(mergeInto(later, at), author, from)) shapes.keep(later.asShape())
  }
  return undefined
}

function mergeInOwnShape(
  batch: Batch,
  edits: Mutation[],
  { wholeUpTo }: SyncRequest,
  device: string,
): MergedRun {
  const shape = new Shapes(batch).read((edits[0] as Mutation).schema)
  if (!shape) {
    const run = firstChain(edits)
    return { run, change: run.flatMap(({ ops }) => ops) }
  }
  const run = untilNewRecordMoves(edits)
  const branch = batch.branch(shape)
  applyMutations(branch, run, device, { wholeUpTo })
  // A default stays one, so that it gives way in the new shape too.
  const defaults = run.flatMap(({ ops }) => ops).filter(({ op }) => op === 'default')
  return {
    run,
    shape,
    branch,
    change: [...defaults, ...diff(merge(shape.state, defaults).state, branch.state)],
  }
}

/** The sum of making a record and moving it shows no move, which an edit from between the two must follow. */
function untilNewRecordMoves(edits: Mutation[]): Mutation[] {
  const made = new Set<string>()
  const end = edits.findIndex(({ ops, moves = [] }) => {
    if (moves.some(([from]) => made.has(placeOf(from)))) return true
    for (const operation of ops) if (isAddition(operation)) made.add(placeOf(operation.path))
    return false
  })
  return end < 0 ? edits : edits.slice(0, end)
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
