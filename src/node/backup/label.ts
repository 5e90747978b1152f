// What an archive says of itself. Names and file times prove nothing: the owner and the clock can make them anything.
import { closeSync, openSync, readSync } from 'node:fs'
import { constants, gunzipSync } from 'node:zlib'
import { codeOf } from '../../shared/fault.ts'

/** Only an archive that we named has all three. */
export interface Label {
  /** Which tool it is of. */
  series?: string
  /** Higher than that of each archive of the series that was in the folder before it. */
  number?: number
  name?: string
}

const BLOCK_BYTES = 512
const START_BYTES = 16 * BLOCK_BYTES
const GZIP_MAGIC = '1f8b'
const PAX_TYPE = 'x'
const ARCHIVE_NAME = /\.(tar|tar\.gz|tgz)$/i
const LABEL_RECORD = /^\d+ comment=synctool (\{.*\})$/m
/** The first three members of an archive from before there were labels. */
const UNLABELLED_START = /^([^/]+)\/\n\1\/data\/\n\1\/data\/(state\.json|history\/|access\/)$/

/** For the first member's extended header. Every tar passes over a comment. */
export const paxRecordsOf = (label: Label): Record<string, string> => ({
  comment: `synctool ${JSON.stringify(label)}`,
})

/** Nothing for a file that is no backup of a tool. */
export function readLabel(path: string): Label | undefined {
  try {
    const members = [...membersIn(startOf(path))]
    const text = members[0]?.type === PAX_TYPE && LABEL_RECORD.exec(members[0].content)?.[1]
    if (text) return JSON.parse(text)
    const names = members.filter(({ type }) => type !== PAX_TYPE).map(({ name }) => name)
    return UNLABELLED_START.test(names.slice(0, 3).join('\n')) ? {} : undefined
  } catch (error) {
    // Archives are private, so one that was made under sudo can be known only by its name.
    return codeOf(error) === 'EACCES' && ARCHIVE_NAME.test(path) ? {} : undefined
  }
}

export const isArchive = (path: string): boolean => readLabel(path) !== undefined

function startOf(path: string): Buffer {
  const start = Buffer.alloc(START_BYTES)
  const file = openSync(path, 'r')
  try {
    const bytes = start.subarray(0, readSync(file, start))
    const isGzipped = bytes.toString('hex', 0, 2) === GZIP_MAGIC
    const tar = isGzipped ? gunzipSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH }) : bytes
    return tar.subarray(0, START_BYTES)
  } finally {
    closeSync(file)
  }
}

function* membersIn(tar: Buffer): Generator<{ name: string; type: string; content: string }> {
  let at = 0
  const field = (offset: number, length: number): string =>
    tar.toString('utf8', at + offset, at + offset + length).replace(/\0.*/s, '')
  while (field(257, 5) === 'ustar') {
    const size = Math.max(0, Number.parseInt(field(124, 12), 8) || 0)
    yield { name: field(0, 100), type: field(156, 1), content: field(BLOCK_BYTES, size) }
    at += BLOCK_BYTES * (1 + Math.ceil(size / BLOCK_BYTES))
  }
}
