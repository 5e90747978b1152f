import { groupBy } from '../../../shared/collections.ts'
import { freeze, type Json, schemaOf } from '../../../shared/json.ts'
import { diff } from '../../../shared/sync/diff.ts'
import { merge } from '../../../shared/sync/merge.ts'
import type { Operation } from '../../../shared/sync/operations.ts'
import type { Carrying, Mutation, SyncRequest } from '../../../shared/sync/protocol.ts'
import { carry, takeBack } from './carry.ts'
import type { Schema } from './schema.ts'
import type { ServerState } from './server-state.ts'

const operationsOf = (edits: Mutation[]): Operation[] => edits.flatMap(({ ops }) => ops)

/** The edits that an older page has left unsent. They stay in its shape until the server has merged them there. */
export class OlderEdits {
  readonly #schema: Schema
  readonly #serverState: ServerState
  #shown: { confirmed: Json; edits: Mutation[]; state: Json } | undefined

  constructor(schema: Schema, serverState: ServerState) {
    this.#schema = schema
    this.#serverState = serverState
  }

  /** The confirmed state in the page's shape, with these edits as far as this device can tell. */
  shownIn(confirmed: Json, edits: Mutation[]): Json {
    if (!edits.length) return this.#schema.migrate(confirmed)
    const last = this.#shown
    const isSame = last?.confirmed === confirmed && last.edits.length === edits.length
    if (isSame && edits.every((edit, at) => edit === last.edits[at])) return last.state
    let state: Json
    try {
      state = this.#withEdits(confirmed, edits)
    } catch {
      // The server will keep what the migration cannot take as a conflict.
      state = this.#schema.migrate(confirmed)
    }
    this.#shown = { confirmed, edits, state }
    return state
  }

  /** Answers the server's question. `outbox` has the edits that it is about. */
  carry({ name, schema, state, changes, to }: Carrying, outbox: Mutation[]): SyncRequest['carried'] {
    const base = state === undefined ? this.#ownBase(schema, outbox) : freeze(state)
    const carried = changes.map((operations) => carry(this.#schema, base, operations, to))
    // The rest of a long queue builds on these.
    if (state === undefined) this.#serverState.keepShape(merge(base, changes.flat()).state)
    return { name, changes: carried }
  }

  #withEdits(confirmed: Json, edits: Mutation[]): Json {
    const runs = [...groupBy(edits, ({ schema }) => schema)].sort(([a], [b]) => a - b)
    const oldest = runs[0]?.[0] ?? 1
    const isBehind = this.#serverState.replica.rev > 0 && schemaOf(confirmed) <= oldest
    const base = isBehind ? confirmed : this.#ownBase(oldest, edits)
    const edited = runs.reduce(
      (state, [version, run]) => merge(this.#schema.migrate(state, version), operationsOf(run)).state,
      base,
    )
    if (isBehind) return this.#schema.migrate(edited)
    const shown = this.#schema.migrate(confirmed)
    const isOneChain = runs.length > 1 || !merge(base, operationsOf(edits)).losses.length
    if (isOneChain) return this.#withChange(shown, base, edited)
    // Others' edits have come between these, and must not count as theirs.
    let last = base
    return [...groupBy(edits, ({ seen }) => seen).values()].map(operationsOf).reduce((state, operations) => {
      const start = takeBack(last, operations)
      last = merge(start, operations).state
      return this.#withChange(state, start, last)
    }, shown)
  }

  #withChange(shown: Json, before: Json, after: Json): Json {
    return merge(shown, diff(this.#schema.migrate(before), this.#schema.migrate(after))).state
  }

  /** This device's last state in a shape, without the edits: one that an old page stored has them already. */
  #ownBase(version: number, edits: Mutation[]): Json {
    const state = this.#schema.migrate(this.#serverState.stateIn(version), version)
    return takeBack(state, operationsOf(edits.filter(({ schema }) => schema === version)))
  }
}
