import { join } from 'node:path'
import { Fault } from '../../../shared/fault.ts'
import { freeze } from '../../../shared/json.ts'
import type { Operation } from '../../../shared/sync/operations.ts'
import { advance, type Commit, type Point, type Replica } from '../../../shared/sync/replica.ts'
import type { Disk } from '../../io/disk.ts'
import { hashOf } from '../../io/hash.ts'

export const DATA_FORMAT = 3

/** Which content `state.json` has: the state at `rev`, plus `ops` if a hand edit met other edits. */
export interface FileMark {
  hash: string
  rev: number
  ops?: Operation[]
}

/** `writing` is set from just before a new `state.json` is renamed into place until just after. */
export interface FileMarks {
  file?: FileMark
  writing?: FileMark
}

/** How a revision reads in history. */
export interface Note {
  time: string
  device: string
  summary: string
}

export interface Entry extends Commit, Note, FileMarks {
  epoch: string
  /** Set where `state.json` came with a copy of the journal, and is or may be a later revision of its line. */
  copied?: Point | true
  ops: Operation[]
  /** Set on the revision that holds a page's `initial`. */
  seed?: true
  /** The changes of a device's edit that another device had made already. */
  agreed?: Operation[]
  /** Set if an operation goes into a list with rows that lack an id of their own. */
  odd?: true
}

export interface Checkpoint extends Note, FileMarks {
  format: number
  replica: Replica
}

export type JournalRecord = Entry | FileMarks

/** One file of the journal: a checkpoint on its first line, then the records that followed it. */
export interface Segment {
  path: string
  /** Missing when the first line is damaged. */
  checkpoint?: Checkpoint
  checkpointSize: number
  /** The records before any damage. */
  records: JournalRecord[]
  /** The bytes of whole lines. What lies behind them is a write that a crash cut short. */
  size: number
  damage?: { lines: number[]; intactAfter: JournalRecord[] }
}

/** `<rev>.jsonl`, or `<rev>-<year>-<month>.jsonl` once only its checkpoint is kept. */
const SEGMENT_NAME = /^\d{12,}(-\d{4}-\d\d)?\.jsonl$/
const NEWLINE = 10
const CARRIAGE_RETURN = 13
const PREFIX_LENGTH = '["01234567",'.length

export const isEntry = (record: JournalRecord): record is Entry => 'rev' in record
export const segmentName = (rev: number, suffix = ''): string =>
  `${String(rev).padStart(12, '0')}${suffix}.jsonl`
export const isSegmentName = (name: string): boolean => SEGMENT_NAME.test(name)
export const MARK_HASH_DIGITS = 16
export const markHashOf = (bytes: Buffer): string => hashOf(bytes).slice(0, MARK_HASH_DIGITS)
/** The marks of 0.1.0 hold the whole hash. */
export const isMarkOf = (mark: { hash: string } | undefined, hash: string | undefined): boolean =>
  hash !== undefined && mark?.hash.startsWith(hash) === true
export const firstRevOf = (name: string): number => Number.parseInt(name, 10)

/** The segments' file names, oldest first. */
export function listSegments(disk: Disk, folder: string): string[] {
  return disk.list(folder).filter(isSegmentName)
}

/** A line is `["<checksum>",<record>]`: checked on reading, and still JSON for any other program. */
export function encodeLine(record: JournalRecord | Checkpoint): string {
  const json = JSON.stringify(record)
  return `["${hashOf(json).slice(0, 8)}",${json}]\n`
}

function decodeLine(line: Buffer): unknown {
  const json = line.subarray(PREFIX_LENGTH, -1)
  const intact = line.toString('latin1', 0, PREFIX_LENGTH) === `["${hashOf(json).slice(0, 8)}",`
  return intact && line.toString('latin1', line.length - 1) === ']' ? JSON.parse(json.toString()) : undefined
}

export function readSegment(disk: Disk, folder: string, name: string): Segment {
  const path = join(folder, name)
  return parseSegment(disk.read(path), path)
}

export function parseSegment(bytes: Buffer, path: string): Segment {
  const segment: Segment = { path, records: [], size: 0, checkpointSize: 0 }
  for (let line = 1, end = bytes.indexOf(NEWLINE); end >= 0; line++, end = bytes.indexOf(NEWLINE, end + 1)) {
    // git may have turned the line ends into those of Windows.
    const record = decodeLine(
      bytes.subarray(segment.size, bytes[end - 1] === CARRIAGE_RETURN ? end - 1 : end),
    )
    segment.size = end + 1
    if (record === undefined) {
      segment.damage ??= { lines: [], intactAfter: [] }
      segment.damage.lines.push(line)
    } else if (line === 1) {
      segment.checkpoint = checkFormat(record as Checkpoint, path)
      segment.checkpointSize = segment.size
    } else (segment.damage?.intactAfter ?? segment.records).push(record as JournalRecord)
  }
  // A segment is born whole, so a missing first line is no torn write. Nor is a record with a wrong last byte.
  if (!segment.checkpoint || decodeLine(bytes.subarray(segment.size, -1)) !== undefined) {
    segment.damage ??= { lines: [segment.checkpoint ? segment.records.length + 2 : 1], intactAfter: [] }
  }
  return segment
}

function checkFormat(checkpoint: Checkpoint, path: string): Checkpoint {
  if (checkpoint.format <= DATA_FORMAT) return checkpoint
  const message = `${path} has data format ${checkpoint.format}, from a newer synctool. Update synctool.`
  throw new Fault('format', message, 500)
}

export function describeDamage({ path, damage }: Segment): string {
  const lines = damage?.lines ?? []
  const others = lines.length > 1 ? ` and ${lines.length - 1} more` : ''
  return `The journal is damaged: ${path}, line ${lines[0]}${others}.`
}

/** The replica after a checkpoint and the entries behind it, up to revision `rev`. */
export function replay(checkpoint: Checkpoint, records: JournalRecord[], rev = Infinity): Replica {
  const { lineage, writers, state } = checkpoint.replica
  const replica = {
    ...checkpoint.replica,
    lineage: { ...lineage },
    writers: { ...writers },
    state: freeze(state),
  }
  advance(
    replica,
    records.filter(isEntry).filter((entry) => entry.rev <= rev),
  )
  return replica
}

/** The marks after these records. A `file` mark ends any write that was under way. */
export function marksAfter(marks: FileMarks, records: JournalRecord[]): FileMarks {
  let { file, writing } = marks
  for (const record of records) {
    if (record.file) writing = undefined
    file = record.file ?? file
    writing = record.writing ?? writing
  }
  return { file, writing }
}
