import { equal, type Json } from '../../../shared/json.ts'
import { merge } from '../../../shared/sync/merge.ts'
import { advance } from '../../../shared/sync/replica.ts'
import type { History } from '../journal/history.ts'
import { type Entry, type FileMark, isEntry, isMarkOf, replay, type Segment } from '../journal/segment.ts'
import { distanceTo } from './distance.ts'

/** The device that history names for a hand edit. */
export const BY_HAND = 'state.json'

/** An earlier version of `state.json`, from which an edited one seems to have been made. */
export interface Origin {
  rev: number
  state: Json
  /** The file is that version, with nothing changed. */
  isSame: boolean
  /** Only hand edits came since. */
  isByHandSince: boolean
}

/** Keeps the search short in a large state's long segment. */
const MOST_VERSIONS_A_SEGMENT = 400
const MOST_MERGED_EDITS = 10
const ROUNDING = 1e-7

/**
 * An editor does not say which version it had open, so this is the one that needs the fewest changes. Undefined if
 * none needs fewer than `current`, the file as of `currentRev`. Of equals it is the oldest, which assumes least.
 */
export function findOrigin(
  history: History,
  edited: Json,
  current: Json,
  currentRev: number,
): Origin | undefined {
  const distanceOf = distanceTo(edited)
  const toBeat = distanceOf(current) - ROUNDING
  let best: { distance: number; rev: number; state: Json } | undefined
  let lastByOthers = 0
  let fruitless = 0
  for (const segment of history.segments(currentRev)) {
    const entries = segment.records.filter(isEntry).filter(({ rev }) => rev <= currentRev)
    lastByOthers ||= entries.findLast(({ device, ops }) => device !== BY_HAND && ops.length)?.rev ?? 0
    const before = best
    for (const { rev, state, ifSkipped } of versionsIn(history, segment, entries)) {
      // `currentRev` counts too: `current` may be that revision with a hand edit on top.
      if (rev > currentRev || before?.distance === 0) continue
      const distance = distanceOf(state)
      // Versions come oldest first, and segments newest first.
      const limit = best ? best.distance + (best === before ? ROUNDING : -ROUNDING) : toBeat
      const isLaterCopy = distance === 0 && toBeat > 0
      if (distance < limit || isLaterCopy)
        best = { distance, ...(distance && ifSkipped ? ifSkipped : { rev, state }) }
    }
    fruitless = best === before ? fruitless + 1 : 0
    if (fruitless === 2 || best?.distance === 0) break
  }
  if (!best) return undefined
  const { rev, state } = best
  return { rev, state, isSame: equal(state, edited), isByHandSince: lastByOthers > 0 && lastByOthers <= rev }
}

/** The journal's record of having held the file with this hash, at whatever time. */
export function findMark(history: History, hash: string): FileMark | undefined {
  for (const { checkpoint, records } of history.segments()) {
    const marks = [checkpoint, ...records].flatMap((record) => [record?.writing, record?.file])
    const mark = marks.findLast((one) => isMarkOf(one, hash))
    if (mark) return mark
  }
  return undefined
}

interface Version {
  rev: number
  state: Json
  /** The version given before this one, if others between them were left out. */
  ifSkipped?: Version
}

/** The states of a segment that `state.json` has held. */
function* versionsIn(history: History, segment: Segment, entries: Entry[]): Generator<Version> {
  yield* revisionsIn(segment, entries)
  // A hand edit that met other edits was never a revision, but its editor may still have it open.
  const marks = entries.flatMap(({ file }) => (file?.ops ? [file] : []))
  for (const { rev, ops = [] } of marks.slice(-MOST_MERGED_EDITS)) {
    const base = history.stateAt(rev)
    if (base !== undefined) yield { rev, state: merge(base, ops).state }
  }
}

function* revisionsIn({ checkpoint, records }: Segment, entries: Entry[]): Generator<Version> {
  if (!checkpoint) return
  const revs = [...new Set(records.flatMap(({ file }) => file?.rev ?? []))].sort((a, b) => a - b)
  const replica = replay(checkpoint, [])
  let last: Version = { rev: replica.rev, state: replica.state }
  if (replica.rev) yield last
  const half = MOST_VERSIONS_A_SEGMENT / 2
  const stride = Math.ceil((revs.length - half) / half)
  let applied = 0
  let skipped = false
  for (const [at, rev] of revs.entries()) {
    const isSkipped: boolean = at < revs.length - half && at % stride !== 0
    if (!isSkipped && rev > replica.rev) {
      const from = applied
      while ((entries[applied]?.rev ?? Infinity) <= rev) applied++
      advance(replica, entries.slice(from, applied))
      const version = { rev: replica.rev, state: replica.state }
      yield { ...version, ifSkipped: skipped ? last : undefined }
      last = version
    }
    skipped = isSkipped
  }
}
