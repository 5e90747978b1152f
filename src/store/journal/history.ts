import { join } from 'node:path'
import type { Disk } from '../../io/disk.ts'
import type { FindDeleted } from '../../sync/conflicts.ts'
import { Fault } from '../../sync/fault.ts'
import { equal, freeze, isContainer, isObject, type Json } from '../../sync/json.ts'
import { type Path, startsWith, valueAt } from '../../sync/operations.ts'
import { covers, type Point, type Replica } from '../../sync/replica.ts'
import {
  DATA_FORMAT,
  describeDamage,
  type Entry,
  encodeLine,
  firstRevOf,
  isEntry,
  listSegments,
  type Note,
  readSegment,
  replay,
  type Segment,
} from './segment.ts'

export interface Revision extends Note {
  rev: number
  /** The revision before this one, or before the burst of typing that it ends. Unknown for a snapshot. */
  since?: number
}

const TYPING_PAUSE_MS = 30_000
const RECOVERED_PREFIX = 'recovered-'
const RECOVERED_KEPT = 10

/** The reading end of the journal: past revisions and their states. */
export class History {
  readonly #disk: Disk
  readonly #folder: string
  readonly #warn: (message: string) => void

  constructor(disk: Disk, folder: string, warn: (message: string) => void) {
    this.#disk = disk
    this.#folder = folder
    this.#warn = warn
  }

  /** Revisions below `before`, newest first. A burst of typing in one field is given as its last revision. */
  *revisions(before = Infinity): Generator<Revision> {
    let held: (Revision & { first?: Entry }) | undefined
    for (const { checkpoint, records } of this.#segments(before)) {
      const steps = [
        ...(checkpoint?.replica.rev
          ? [{ ...checkpoint, rev: checkpoint.replica.rev, entry: undefined }]
          : []),
        ...records.filter(isEntry).map((entry) => ({ ...entry, entry })),
      ]
      for (const { rev, time, device, summary, entry } of steps.reverse()) {
        if (rev >= before) continue
        if (held && !held.first && held.rev === rev) {
          // A checkpoint repeats the last entry of the segment before it.
          held.first = entry
        } else if (held?.first && entry && continuesTyping(entry, held.first)) {
          held.first = entry
        } else {
          if (held) yield revisionOf(held, rev)
          held = { rev, time, device, summary, first: entry }
        }
      }
    }
    if (held) yield revisionOf(held, 0)
  }

  stateAt(rev: number): Json | undefined {
    if (rev === 0) return freeze({})
    for (const { checkpoint, records } of this.#segments(rev)) {
      if (!checkpoint) continue
      const replica = replay(checkpoint, records, rev)
      return replica.rev === rev ? replica.state : undefined
    }
    return undefined
  }

  /** Like `stateAt`, for a revision that the owner named. */
  requireStateAt(rev: number): Json {
    const state = Number.isSafeInteger(rev) && rev > 0 ? this.stateAt(rev) : undefined
    if (state !== undefined) return state
    throw new Fault('no-revision', `There is no revision ${rev}. "synctool history" lists them.`, 404)
  }

  /** A look-up of deleted values that reads each segment once at most. `staged` are entries not yet written. */
  deletedValues(staged: Entry[]): FindDeleted {
    const read: Segment[] = []
    const unread = this.#segments()
    return (path) => {
      let found = lastContainerIn(staged, path)
      for (let at = 0; found === undefined; at++) {
        const segment: Segment | undefined = read[at] ?? unread.next().value
        if (!segment) break
        read[at] = segment
        found =
          lastContainerIn(segment.records.filter(isEntry), path) ??
          containerAt(segment.checkpoint?.replica.state, path)
      }
      return found
    }
  }

  /**
   * The latest state that both the server and a diverged device descend from: a revision of our own, or a
   * replica that another device brought back. Failing both, the seed, as the device began with one like it.
   */
  commonAncestor(device: Replica, serverCovers: (point: Point) => boolean): Json | undefined {
    let seed: Entry | undefined
    let own: Replica | undefined
    for (const { checkpoint, records, damage } of this.#segments()) {
      // What lay behind damage was saved too. Without it, a stale device would revive what was deleted there.
      const entries = [...records, ...(damage?.intactAfter ?? [])].filter(isEntry)
      seed ??= entries.find((entry) => entry.seed)
      const shared = entries.findLast((entry) => covers(device, entry)) ?? checkpoint?.replica
      if (!checkpoint || !shared?.rev || !covers(device, shared)) continue
      own = replay(checkpoint, entries, shared.rev)
      break
    }
    for (const name of this.#recoveredNames().reverse()) {
      const replica = readSegment(this.#disk, this.#folder, name).checkpoint?.replica
      // A crash may have come between keeping a replica and merging it.
      const isShared = replica && covers(device, replica) && serverCovers(replica)
      if (isShared && replica.rev > (own?.rev ?? 0)) return freeze(replica.state)
    }
    return own ? own.state : seed && keysAlsoIn(device.state, this.stateAt(seed.rev))
  }

  /** Keeps a device's replica as a possible ancestor for the next device that diverged. */
  keepRecovered(replica: Replica, note: Note): void {
    const name = `${RECOVERED_PREFIX}${String(replica.rev).padStart(12, '0')}-${replica.epoch}.jsonl`
    for (const old of this.#recoveredNames().slice(0, 1 - RECOVERED_KEPT))
      this.#disk.remove(join(this.#folder, old))
    this.#disk.replace(
      join(this.#folder, name),
      Buffer.from(encodeLine({ format: DATA_FORMAT, ...note, replica })),
    )
  }

  #recoveredNames(): string[] {
    return this.#disk
      .list(this.#folder)
      .filter((name) => name.startsWith(RECOVERED_PREFIX) && name.endsWith('.jsonl'))
  }

  /** The segments that begin at or before `rev`, newest first. */
  *#segments(rev = Infinity): Generator<Segment, undefined> {
    for (const name of listSegments(this.#disk, this.#folder).reverse()) {
      if (firstRevOf(name) > rev) continue
      const segment = readSegment(this.#disk, this.#folder, name)
      if (segment.damage)
        this.#warn(`${describeDamage(segment)} History leaves out that file's later revisions.`)
      yield segment
    }
  }
}

function revisionOf({ first, ...revision }: Revision & { first?: Entry }, since: number): Revision {
  return first ? { ...revision, since } : revision
}

function continuesTyping(earlier: Entry, later: Entry): boolean {
  const [first, second] = [earlier, later].map(({ ops: [operation, another] }) =>
    operation?.op === 'set' && typeof operation.value === 'string' && !another ? operation.path : undefined,
  )
  return (
    first !== undefined &&
    equal(first, second) &&
    earlier.writer !== undefined &&
    earlier.writer === later.writer &&
    Date.parse(later.time) - Date.parse(earlier.time) < TYPING_PAUSE_MS
  )
}

/** A newer page's `initial` may have more keys than the device ever had, and so never deleted. */
function keysAlsoIn(state: Json, seed: Json | undefined): Json | undefined {
  if (!isObject(seed) || !isObject(state)) return seed
  return Object.fromEntries(
    Object.entries(seed).filter(([key]) => key === 'version' || Object.hasOwn(state, key)),
  )
}

function containerAt(value: Json | undefined, path: Path): Json | undefined {
  const found = valueAt(value, path)
  return isContainer(found) ? found : undefined
}

function lastContainerIn(entries: Entry[], path: Path): Json | undefined {
  for (const { ops } of entries.toReversed()) {
    for (const operation of ops.toReversed()) {
      if (!('old' in operation) || !startsWith(path, operation.path)) continue
      const found = containerAt(operation.old, path.slice(operation.path.length))
      if (found) return found
    }
  }
  return undefined
}
