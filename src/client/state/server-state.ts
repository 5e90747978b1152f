import { freeze, type Json, schemaOf } from '../../sync/json.ts'
import { merge } from '../../sync/merge.ts'
import type { Mutation } from '../../sync/protocol.ts'
import {
  advance,
  type Commit,
  covers,
  emptyReplica,
  forDevice,
  type Point,
  type Replica,
  raise,
} from '../../sync/replica.ts'
import type { Database } from '../storage/database.ts'

/** As in 0.1.0, whose tabs and bundles may share this device's snapshots. */
const SNAPSHOT_FORMAT = 1
const SHAPE_PREFIX = 'shape:'

const snapshotKey = ({ epoch, rev }: Point): string => `snapshot:${epoch}:${rev}`

function pointOf(key: string): Point | undefined {
  const [kind, epoch = '', rev] = key.split(':')
  return kind === 'snapshot' ? { epoch, rev: Number(rev) } : undefined
}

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
  readonly #database: Database
  readonly #pageVersion: number
  /** The last state in each earlier shape, as text. An old page's edits are carried over with its help. */
  readonly #shapes = new Map<string, string>()
  readonly #unsavedShapes = new Set<string>()
  #savedKey = snapshotKey(this.replica)

  constructor(database: Database, pageVersion: number) {
    this.#database = database
    this.#pageVersion = pageVersion
  }

  has({ writer, seq }: Pick<Mutation, 'writer' | 'seq'>): boolean {
    return seq <= (this.replica.writers[writer] ?? 0)
  }

  advance(commits: Commit[]): void {
    const { state } = merge(
      this.replica.state,
      commits.flatMap((commit) => commit.ops ?? []),
      { isReplay: true },
    )
    if (this.#mayBecome(state)) advance(this.replica, commits, state)
  }

  /** Returns false for a replica that lacks something we know. */
  adopt(replica: Replica): boolean {
    if (!covers(replica, this.replica)) return false
    if (this.#mayBecome(freeze(replica.state))) {
      raise(this.replica.writers, replica.writers)
      this.replica = { ...replica, writers: this.replica.writers }
    }
    return true
  }

  /** The latest state known here in the shape of this version. */
  stateIn(version: number): Json {
    const { rev, state } = this.replica
    if (rev && schemaOf(state) === version) return state
    return freeze(
      JSON.parse(this.#shapes.get(SHAPE_PREFIX + version) ?? JSON.stringify(version > 1 ? { version } : {})),
    )
  }

  keepShape(state: Json): void {
    const key = SHAPE_PREFIX + schemaOf(state)
    this.#shapes.set(key, JSON.stringify(state))
    this.#unsavedShapes.add(key)
  }

  /** Takes in what other tabs, or earlier visits, have stored. */
  async load(): Promise<void> {
    const snapshots: Replica[] = []
    const isWanted = (key: string): boolean =>
      pointOf(key) ? !this.#covers(key) : key.startsWith(SHAPE_PREFIX)
    for (const [key, text] of await this.#database.read(isWanted)) {
      if (pointOf(key)) {
        const { format, replica } = JSON.parse(text)
        if (format === SNAPSHOT_FORMAT) snapshots.push(replica)
      } else if (!this.#unsavedShapes.has(key)) this.#shapes.set(key, text)
    }
    for (const replica of snapshots.sort((a, b) => b.rev - a.rev)) {
      if (covers(this.replica, replica)) continue
      if (!this.adopt(replica))
        this.stray ??= schemaOf(replica.state) > this.#pageVersion ? undefined : replica
      else if (covers(this.replica, replica)) this.#savedKey = snapshotKey(replica)
    }
  }

  async save(): Promise<void> {
    const key = snapshotKey(this.replica)
    const lineage = { ...this.replica.lineage }
    const shapeKeys = [...this.#unsavedShapes]
    const values = shapeKeys.map((shapeKey): [string, string] => [
      shapeKey,
      this.#shapes.get(shapeKey) as string,
    ])
    if (key !== this.#savedKey)
      values.push([key, JSON.stringify({ format: SNAPSHOT_FORMAT, replica: forDevice(this.replica) })])
    if (!values.length) return
    await this.#database.write(values, (other) => other !== key && this.#covers(other, { lineage }))
    this.#savedKey = key
    for (const shapeKey of shapeKeys) this.#unsavedShapes.delete(shapeKey)
  }

  #covers(key: string, known: Pick<Replica, 'lineage'> = this.replica): boolean {
    const point = pointOf(key)
    return point !== undefined && covers(known, point)
  }

  /** An old page keeps the last state that it can read. */
  #mayBecome(state: Json): boolean {
    const [from, to] = [schemaOf(this.replica.state), schemaOf(state)]
    if (to > from && this.replica.rev) this.keepShape(this.replica.state)
    this.outdated = to > this.#pageVersion
    return !this.outdated
  }
}
