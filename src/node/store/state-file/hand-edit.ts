import { equal, type Json } from '../../../shared/json.ts'
import { diff } from '../../../shared/sync/diff.ts'
import { merge } from '../../../shared/sync/merge.ts'
import { covers, type Point } from '../../../shared/sync/replica.ts'
import type { Journal } from '../journal/journal.ts'
import type { Entry, FileMark } from '../journal/segment.ts'
import { recordTaken, takenAway } from '../recovery/taken-away.ts'
import { BY_HAND, findMark, findOrigin } from './origin.ts'
import type { Edited } from './state-file.ts'

export interface Circumstances {
  /** The journal was copied here too, so the file may be another moment's and no edit at all. */
  cameWithJournal: boolean
  wasWrittenInPlace: boolean
  /** The revision that the file is, where that is known. */
  point: Point | undefined
  warn(message: string): void
}

/** A revision that only made an older `state.json` the state. */
export interface PutBack {
  entry: Entry
  before: Json
  after: Json
}

/** Takes in a `state.json` that is not as we left it. The file holds, and what it may not have meant to undo is a conflict. */
export function takeInEdit(
  journal: Journal,
  file: Edited,
  circumstances: Circumstances,
): PutBack | undefined {
  const { writer, head, history } = journal
  const { cameWithJournal, wasWrittenInPlace, warn } = circumstances
  const { hash, state } = file
  const { rev = 0, ops = [] } = writer.marks.file ?? {}
  const atMark = rev === head.rev ? head.state : history.stateAt(rev)
  const written = merge(atMark === undefined ? {} : atMark, ops).state
  const operations = diff(written, state, { keyOrder: true })
  if (!operations.length) {
    writer.append([{ file: { ...writer.marks.file, hash, rev } }])
    return undefined
  }
  if (cameWithJournal && head.rev > 0 && takeInCopy(journal, file, circumstances)) return undefined

  const origin = head.rev > 0 ? findOrigin(history, state, written, rev) : undefined
  // `cp` writes into the file. Editors, git and file-sync programs put a new one there, perhaps unasked.
  const isMeant = origin?.isSame && (origin.isByHandSince || wasWrittenInPlace)
  const before = head.state
  const undo = `To undo that: synctool restore ${head.rev}`
  let conflicts = 0
  const entry = journal.commit((batch) => {
    batch.size.allowsAnyBulk = true
    const mayBeOurs = cameWithJournal && batch.rev > 0 && file.isLaidOutAsOurs
    const action = batch.rev ? 'Edited state.json by hand' : 'Took over state.json'
    const entry = batch.apply(operations, { device: BY_HAND, action }, mayBeOurs ? { copied: true } : {})
    if (origin && !isMeant)
      conflicts = recordTaken(
        batch,
        entry,
        before,
        takenAway(written, state, origin.state),
        'an older state.json',
      )
    // On the entry's own line, so that no crash can let the same hand edit count twice.
    entry.file = equal(batch.state, state)
      ? { hash, rev: entry.rev }
      : { hash, rev, ops: [...ops, ...operations] }
    return entry
  })
  if (origin && !origin.isByHandSince) {
    const stale = `state.json seems to have been saved from revision ${origin.rev}, not the latest.`
    if (conflicts) warn(`${stale} What it undid is kept as conflicts.`)
    else if (origin.isSame) warn(`state.json was put back to revision ${origin.rev}. ${undo}`)
  }
  return origin?.isSame ? { entry, before, after: head.state } : undefined
}

/** A backup copies its files at different moments. Returns false unless the file is known to be one that we wrote. */
function takeInCopy(journal: Journal, { hash, state }: Edited, { point, warn }: Circumstances): boolean {
  const known = point && covers(journal.head, point) ? point : undefined
  // A later file can equal an earlier one, so the seal's word counts first.
  const older: Omit<FileMark, 'hash'> | undefined = point ? known : findMark(journal.history, hash)
  if (older) {
    journal.writer.append([{ file: { hash, rev: older.rev, ops: older.ops } }])
    const choice = `If you want the older one: synctool restore ${older.rev}`
    warn(`state.json is older than the history that came with it, so the latest state is served. ${choice}`)
    return true
  }
  // Only a file that lies ahead on the journal's own line can simply take the head's place.
  if (!point || point.epoch !== journal.head.epoch) return false
  journal.commit((batch) => {
    batch.size.allowsAnyBulk = true
    const author = { device: BY_HAND, action: 'Took over a state.json that is newer than its history' }
    const entry = batch.apply(diff(batch.state, state, { keyOrder: true }), author, { copied: point })
    entry.file = { hash, rev: entry.rev }
  })
  return true
}
