import type { Revision } from '../../../shared/api/owner.ts'
import { Fault, type Warn } from '../../../shared/fault.ts'
import { freeze, type Json } from '../../../shared/json.ts'
import type { Disk } from '../../io/disk.ts'
import { continuesTyping, TYPED_ON } from '../revisions/typing.ts'
import {
  describeDamage,
  type Entry,
  firstRevOf,
  isEntry,
  listSegments,
  readSegment,
  replay,
  type Segment,
} from './segment.ts'

/** The reading end of the journal: past revisions and their states. */
export class History {
  readonly disk: Disk
  readonly folder: string
  /** Where the journal is served now. */
  readonly place: string
  readonly #warn: Warn

  constructor(disk: Disk, folder: string, place: string, warn: Warn) {
    this.disk = disk
    this.folder = folder
    this.place = place
    this.#warn = warn
  }

  /** Revisions below `before`, newest first. A burst of typing in one field is given as its last revision. */
  *revisions(before = Infinity): Generator<Revision> {
    let held: (Revision & { first?: Entry }) | undefined
    for (const { checkpoint, records } of this.segments(before)) {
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
          if (held.summary === TYPED_ON) held.summary = summary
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
    for (const { checkpoint, records } of this.segments(rev)) {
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

  /** The segments that begin at or before `rev`, newest first. */
  *segments(rev = Infinity): Generator<Segment, undefined> {
    for (const name of listSegments(this.disk, this.folder).reverse()) {
      if (firstRevOf(name) > rev) continue
      const segment = readSegment(this.disk, this.folder, name)
      if (segment.damage)
        this.#warn(`${describeDamage(segment)} History leaves out that file's later revisions.`)
      yield segment
    }
  }
}

function revisionOf({ first, ...revision }: Revision & { first?: Entry }, since: number): Revision {
  return first ? { ...revision, since } : revision
}
