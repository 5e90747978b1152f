import { ANY_SCHEMA, freeze, type Json, schemaOf, sizeOf } from '../../../shared/json.ts'
import type { Mutation } from '../../../shared/sync/protocol.ts'
import {
  advanceTo,
  type Commit,
  covers,
  emptyReplica,
  operationsOf,
  type Replica,
  raise,
} from '../../../shared/sync/replica.ts'
import type { Database } from '../storage/database.ts'
import {
  holdsNews,
  isSnapshot,
  parseSnapshots,
  type Snapshot,
  storeSnapshot,
  takeSnapshot,
} from '../storage/snapshots.ts'
import { apply } from './apply.ts'

const SHAPE_PREFIX = 'shape:'

/**
 * What the server has confirmed to this tab. It only ever moves to a replica that covers it, and a stored
 * snapshot is only ever removed for one that covers it. So a server that went backwards takes nothing away.
 */
export class ServerState {
  replica = emptyReplica()
  /** A replica that knows something the server may not. */
  stray: Replica | undefined
  /** Whether a state in a shape newer than the page's has been seen. */
  outdated = false
  /** At least the size of the state. */
  bytes = 0
  readonly #database: Database
  readonly #pageVersion: number
  /** The last state in each earlier shape, as text. An old page's edits are shown with its help. */
  readonly #shapes = new Map<string, string>()
  readonly #unsavedShapes = new Set<string>()
  /** The last snapshot that was read or stored. */
  #saved: Snapshot | undefined

  constructor(database: Database, pageVersion: number) {
    this.#database = database
    this.#pageVersion = pageVersion
  }

  has({ writer, seq }: Pick<Mutation, 'writer' | 'seq'>): boolean {
    return seq <= (this.replica.writers[writer] ?? 0)
  }

  advance(commits: Commit[]): void {
    const operations = operationsOf(commits)
    const state = apply(this.replica.state, operations)
    this.bytes += sizeOf(operations)
    if (this.#mayBecome(state)) advanceTo(this.replica, commits, state)
  }

  /** Returns false for a replica that lacks something we know. */
  adopt(replica: Replica): boolean {
    if (!covers(replica, this.replica)) return false
    if (this.#mayBecome(freeze(replica.state))) {
      raise(this.replica.writers, replica.writers)
      this.replica = { ...replica, lineage: { ...replica.lineage }, writers: this.replica.writers }
      // They share no parts, so comparing them would be slow.
      this.#saved = undefined
      this.bytes = Infinity
    }
    return true
  }

  /** The latest state known here in the shape of this version, or else of the nearest before it. */
  stateIn(version: number): Json {
    const { rev, state } = this.replica
    if (rev && schemaOf(state) === version) return state
    const kept = [...this.#shapes.keys()].map((key) => Number(key.slice(SHAPE_PREFIX.length)))
    const text = this.#shapes.get(SHAPE_PREFIX + Math.max(...kept.filter((one) => one <= version)))
    return freeze(text ? JSON.parse(text) : version > 1 ? { version } : {})
  }

  keepShape(state: Json): void {
    const key = SHAPE_PREFIX + schemaOf(state)
    this.#shapes.set(key, JSON.stringify(state))
    this.#unsavedShapes.add(key)
  }

  /** Takes in what other tabs, or earlier visits, have stored. */
  async load(): Promise<void> {
    const stored = await this.#database.read(
      (key, keys) => key.startsWith(SHAPE_PREFIX) || holdsNews(key, keys, this.replica),
    )
    for (const [key, text] of stored)
      if (key.startsWith(SHAPE_PREFIX) && !this.#unsavedShapes.has(key)) this.#shapes.set(key, text)
    for (const snapshot of parseSnapshots(stored.filter(([key]) => isSnapshot(key)))) {
      const { replica } = snapshot
      if (covers(this.replica, replica)) continue
      if (!this.adopt(replica))
        this.stray ??= schemaOf(replica.state) > this.#pageVersion ? undefined : replica
      else if (covers(this.replica, replica)) {
        this.#saved = snapshot
        this.bytes = snapshot.bytes
      }
    }
  }

  async save(): Promise<void> {
    const values = [...this.#shapes].filter(([key]) => this.#unsavedShapes.has(key))
    if (!covers(this.#saved?.replica ?? emptyReplica(), this.replica)) {
      const [snapshot, text] = takeSnapshot(this.replica, this.#saved)
      this.bytes = snapshot.bytes
      const isReadable = await storeSnapshot(this.#database, snapshot, [...values, [snapshot.key, text]])
      this.#saved = isReadable ? snapshot : undefined
      if (!isReadable) return this.save()
    } else if (values.length) await this.#database.write(values)
    for (const [key] of values) this.#unsavedShapes.delete(key)
  }

  /** An old page keeps the last state that it can read. */
  #mayBecome(state: Json): boolean {
    const [from, to] = [schemaOf(this.replica.state), schemaOf(state)]
    if (to > from && this.replica.rev && this.#pageVersion !== ANY_SCHEMA) this.keepShape(this.replica.state)
    this.outdated = to > this.#pageVersion
    return !this.outdated
  }
}
