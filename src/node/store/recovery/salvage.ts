import { basename, dirname, join } from 'node:path'
import { Fault } from '../../../shared/fault.ts'
import { freeze } from '../../../shared/json.ts'
import { merge } from '../../../shared/sync/merge.ts'
import { conflictsAfter, emptyReplica, type Replica } from '../../../shared/sync/replica.ts'
import type { Disk } from '../../io/disk.ts'
import { parseJsonFile } from '../../io/json-text.ts'
import {
  describeDamage,
  type FileMarks,
  firstRevOf,
  isEntry,
  isMarkOf,
  listSegments,
  markHashOf,
  marksAfter,
  readSegment,
  replay,
  type Segment,
} from '../journal/segment.ts'

/**
 * The most that can be saved from a damaged newest segment: `state.json` if it is newer than the damage,
 * then every intact entry. The lineage stops before the damage, so devices that know more bring it back.
 */
export function salvage(disk: Disk, damaged: Segment, epoch: string): { replica: Replica; marks: FileMarks } {
  const folder = dirname(damaged.path)
  const sound = damaged.checkpoint ? damaged : previousSegment(disk, damaged)
  const replica = sound?.checkpoint ? replay(sound.checkpoint, sound.records) : emptyReplica()
  const later = damaged.damage?.intactAfter ?? []
  const entries = later.filter(isEntry)
  let marks = marksAfter(sound?.checkpoint ?? {}, sound?.records ?? [])

  const statePath = join(dirname(folder), 'state.json')
  const bytes = disk.stat(statePath) && disk.read(statePath)
  const hash = bytes && markHashOf(bytes)
  const written = later
    .flatMap((record) => [record.writing, record.file])
    .findLast((mark) => isMarkOf(mark, hash))
  let knownUpTo = 0
  if (bytes && (written || !sound?.checkpoint)) {
    replica.state = freeze(parseJsonFile(bytes, statePath))
    knownUpTo = written?.rev ?? 0
    // Its revision can no longer be replayed, so the mark carries the file's content itself.
    marks = {
      file: { hash: hash as string, rev: 0, ops: [{ op: 'set', path: [], value: replica.state, old: {} }] },
    }
  } else if (!sound?.checkpoint) {
    const fix =
      'There is no state.json to fall back on. Restore a backup, or move the data folder away to let devices bring the data back.'
    throw new Fault('damaged', `${describeDamage(damaged)} ${fix}`, 500)
  }

  const operations = entries.filter((entry) => entry.rev > knownUpTo).flatMap((entry) => entry.ops)
  replica.state = merge(replica.state, operations, { mayRepeat: true }).state
  replica.conflicts = conflictsAfter(replica.conflicts, entries)
  const lastRev = Math.max(replica.rev, firstRevOf(basename(damaged.path)), entries.at(-1)?.rev ?? 0)
  replica.epoch = epoch
  replica.rev = lastRev + (damaged.damage?.lines.length ?? 0) + 1
  replica.lineage[epoch] = replica.rev
  return { replica, marks }
}

function previousSegment(disk: Disk, { path }: Segment): Segment | undefined {
  const name = listSegments(disk, dirname(path)).at(-2)
  return name === undefined ? undefined : readSegment(disk, dirname(path), name)
}
