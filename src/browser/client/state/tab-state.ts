import { ANY_SCHEMA, freeze, isBehind, type Json, schemaOf, sizeOf } from '../../../shared/json.ts'
import { MAX_BYTES, MAX_RECOVERY_BYTES } from '../../../shared/limits.ts'
import { diff, type Successors } from '../../../shared/sync/diff.ts'
import { findMoves, type Trail } from '../../../shared/sync/moves.ts'
import type { Operation } from '../../../shared/sync/operations.ts'
import { type Mutation, runOf } from '../../../shared/sync/protocol.ts'
import { referencesOf } from '../../../shared/sync/references.ts'
import type { Database } from '../storage/database.ts'
import type { Edit, EditQueue } from '../storage/edit-queue.ts'
import { apply } from './apply.ts'
import { edit } from './draft.ts'
import { fold } from './fold.ts'
import { OlderEdits } from './older-edits.ts'
import { defaultsFor, type Schema } from './schema.ts'
import { ServerState } from './server-state.ts'
import { checkSize } from './state-size.ts'
import { toJson } from './to-json.ts'

/** Leaves room for the rest of a request. */
const MAX_EDIT_BYTES = MAX_RECOVERY_BYTES - 4096
const UNDO_DEPTH = 200

/** One tab's state of a tool: the confirmed state plus the queue. It knows no network and no timers. */
export class TabState {
  readonly serverState: ServerState
  readonly queue: EditQueue
  readonly schema: Schema
  readonly olderEdits: OlderEdits
  /** What the page sees. */
  state: Json
  /** The edits that the server has not confirmed, in the page's shape or an older one. */
  outbox: Mutation[] = []
  /** Why the confirmed state cannot be shown in the page's shape. */
  failure: Error | undefined
  /** Whether the last reading of the database failed, or the last writing. */
  loadFailed = false
  saveFailed = false
  /** What the server last said of this device. */
  readOnly = false
  deviceName = ''
  /** The operations of the edits that this tab has put into a request. Nothing is folded into those. */
  readonly sent = new WeakSet<Operation[]>()
  /** Called as soon as a new edit is in the outbox, so that it travels while it is stored. */
  onEdit: () => void = () => {}
  /** Adds what the page knows of an operation. */
  mark = (operation: Operation): Operation => operation
  readonly writer: string
  #seq = 0
  #leftToNewerPage = 0
  #editing = false
  /** `state` without `initial`'s keys. */
  #stored: Json = {}
  /** The runs that the edits in the outbox belong to. */
  #ahead: string[] = []
  /** Whether `state` comes of a migration that this tab made for itself. */
  #isMigratedHere = false
  /** What undoes each edit. It is worked out at the next save, not in the edit's way. */
  #undoable: (() => Operation[])[] = []

  constructor(schema: Schema, queue: EditQueue, database: Database, writer: string) {
    this.schema = schema
    this.queue = queue
    this.serverState = new ServerState(database, schema.version)
    this.olderEdits = new OlderEdits(schema, this.serverState)
    this.writer = writer
    this.state = this.rebuild()
  }

  /** How many of this device's edits the server has not confirmed. */
  get pending(): number {
    return this.outbox.length + this.#leftToNewerPage
  }

  get storageFails(): boolean {
    return this.loadFailed || this.saveFailed
  }

  /** Makes an edit of `before`, which may be a state from earlier. Returns `before` with the edit made. */
  update(recipe: (draft: never) => unknown, before = this.state): Json {
    this.requireWritable()
    if (this.#editing) throw new TypeError('An edit cannot begin inside another.')
    let after: Json
    const successors: Successors = new Map()
    try {
      this.#editing = true
      after = edit(freeze(before), recipe, { successors })
    } finally {
      this.#editing = false
    }
    if (schemaOf(after) !== schemaOf(before) && this.schema.version !== ANY_SCHEMA)
      throw new TypeError('state.version changes through migrations only.')
    const operations = diff(before, after, { successors }).map(withOwnValue).map(this.mark)
    if (!operations.length) return before
    const shown = this.state
    this.#enqueue(
      operations,
      findMoves(operations, (record) => successors.has(record)),
    )
    const edited = before === shown ? this.state : apply(before, operations)
    if (this.#undoable.push(() => diff(edited, before)) > UNDO_DEPTH) this.#undoable.shift()
    return edited
  }

  requireWritable(): void {
    if (this.readOnly) throw new Error('This device is read-only.')
  }

  undo(): boolean {
    const operations = this.#undoable.at(-1)?.()
    if (!operations) return false
    this.#enqueue(operations, findMoves(operations))
    this.#undoable.pop()
    return true
  }

  /** Takes in what is stored. The queue comes first: an edit leaves it only after a snapshot has covered it. */
  async load(): Promise<void> {
    this.loadFailed = !(await succeeds(this.queue.load().then(() => this.serverState.load())))
    this.rebuild()
  }

  /** Stores the confirmed state, and only then drops the edits in it. */
  async save(): Promise<void> {
    const { serverState, queue } = this
    this.#undoable = this.#undoable.map(workedOut)
    const covered = queue.edits.filter((edit) => serverState.has(edit))
    // No stored snapshot shows the shape that these edits were made in.
    if (this.#seq && (serverState.outdated || !serverState.replica.rev)) serverState.keepShape(this.state)
    const isStored = await succeeds(serverState.save())
    // Where an edit finds no room at all, those that the server has must give way.
    if (isStored || queue.unsaved.length) queue.drop(covered)
    this.saveFailed = !(await queue.flush()) || !isStored
  }

  /** Works out `outbox` and `state` again, after the confirmed state or the queue has changed. */
  rebuild(): Json {
    const { serverState, schema } = this
    const unconfirmed = this.queue.edits.filter((edit) => !serverState.has(edit))
    // A newer page's edits are for that page to send.
    const waiting = unconfirmed.filter((edit) => edit.schema <= schema.version)
    this.#leftToNewerPage = unconfirmed.length - waiting.length
    this.outbox = waiting.map(onTheWire)
    this.#ahead = [...new Set(waiting.map(runOf))]
    const base = this.#base(waiting.filter((edit) => edit.schema < schema.version))
    // Where another tab has sent the first of some folded key presses, merging them all would show those twice.
    const operations = this.outbox
      .filter((edit) => edit.schema === schema.version)
      .flatMap(({ writer, first, ops }) =>
        first && serverState.has({ writer, seq: first })
          ? ops.map((each) => ({ ...each, old: undefined }) as Operation)
          : ops,
      )
    // Without a snapshot, edits of what the server had still show, in `initial`'s lists.
    const defaults = serverState.replica.rev ? [] : defaultsFor(operations, base, schema.withDefaults(base))
    this.#show(apply(base, [...defaults, ...operations]))
    return this.state
  }

  /** The confirmed state in the page's shape, with an older page's edits. */
  #base(older: Edit[]): Json {
    const { replica, outdated } = this.serverState
    const state = outdated && !replica.rev ? this.serverState.stateIn(this.schema.version) : replica.state
    this.#isMigratedHere = older.length > 0 || isBehind(state, this.schema.version)
    this.failure = undefined
    try {
      return this.olderEdits.shownIn(state, older)
    } catch (error) {
      this.failure = error as Error
      return state
    }
  }

  #enqueue(operations: Operation[], moves: Trail[]): void {
    if (this.failure) throw this.failure
    const ops = [...defaultsFor(operations, this.#stored, this.state), ...operations]
    // Mostly the edit can leave before this is worked out. `apply` remembers its last result.
    const stored = (): Json => apply(this.#stored, ops)
    const bytes = sizeOf(ops)
    // Measuring the state is slow, and it is no larger than all that it was made of.
    if (this.serverState.bytes + this.queue.bytes + bytes > MAX_BYTES) checkSize(this.#stored, stored())
    if (bytes > MAX_EDIT_BYTES) throw new RangeError('This edit is larger than the limit of 128 MiB.')
    const refers = this.#isMigratedHere ? referencesOf(operations, stored()) : []
    const mutation: Mutation = {
      writer: this.writer,
      seq: ++this.#seq,
      seen: this.serverState.replica.rev,
      ahead: this.#ahead,
      schema: this.schema.version,
      ops,
    }
    if (moves.length) mutation.moves = moves
    if (refers.length) mutation.refers = refers
    this.#foldIntoLast(mutation)
    this.outbox.push(mutation)
    this.onEdit()
    this.queue.add(mutation)
    this.#show(stored())
  }

  /** So that a day of typing offline takes the room of one edit. */
  #foldIntoLast(mutation: Mutation): void {
    const last = this.queue.edits.at(-1)
    if (last?.writer !== this.writer || this.sent.has(last.ops)) return
    const { first = last.seq, seen, ahead, refers } = last
    // Another tab may have sent it. If that is not known yet, the server sorts it out.
    const ops = !this.serverState.has({ ...last, seq: first }) && fold(last.ops, mutation.ops)
    if (!ops || refers || sizeOf(ops) > MAX_EDIT_BYTES) return
    Object.assign(mutation, { first, seen, ahead, ops })
    this.outbox = this.outbox.filter((other) => other.ops !== last.ops)
  }

  #show(stored: Json): void {
    if (stored !== this.#stored) this.state = this.schema.withDefaults(stored)
    this.#stored = stored
  }
}

function onTheWire({ format, order, ...mutation }: Edit): Mutation {
  return mutation
}

function succeeds(work: Promise<unknown>): Promise<boolean> {
  return work.then(
    () => true,
    () => false,
  )
}

/** A copy, checked throughout: no part of the state lies in two places, or is an object that the page holds. */
function withOwnValue(operation: Operation): Operation {
  return operation.op === 'set'
    ? { ...operation, value: toJson(operation.value, operation.path.map(String)) }
    : operation
}

/** Lets go of the two states that an undo was to be worked out from. */
function workedOut(undo: () => Operation[]): () => Operation[] {
  const operations = undo()
  return () => operations
}
