import { closeSync, fstatSync, openSync, readSync } from 'node:fs'
import { ID_COLUMN } from '../../shared/formats/text/csv-writer.ts'
import { isObject, type Json } from '../../shared/json.ts'
import { MAX_LOOKED_AT_BYTES, unpackerFor } from './packed-files.ts'
import { decodePage } from './page-tags.ts'
import { rememberByFile } from './remember-by-file.ts'

/** What a file's content says of it, and of the files that are packed in it. */
export interface Signs {
  /** No page's asset looks like this. */
  isSurelyData: boolean
  /** A state or an export looks like this, but so may a page's sample data. */
  isLikelyData: boolean
  /** The top-level keys of each piece of JSON, or a CSV's columns, to compare with a state's. */
  shapes: string[][]
  /** The columns that an export of its lists would have. */
  columns: string[]
}

const HEAD_BYTES = 16 * 1024
/** As in a gzipped tar inside a ZIP. */
const MAX_DEPTH = 3
const JSON_START = /^\s*[{[]/
const EXPORTED_HEADER = /^([^\n<{[]{1,2000})\r\n/
/** As `id()` and the importers make them. No word has a digit before a letter. */
const MADE_ID = /((?=[a-z\d]{0,10}\d[a-z])[a-z\d]{12}|[ir]-[a-z\d]{10})/.source

const SURE = Object.values({
  journal: /^\["[\da-f]{8}",\{"/m,
  seal: /^\{"folder":"[^"]*","older":/,
  device: /^\{"id":"[\da-f]{8}",.*"tokenHash":/,
  certificates: /^\{.*"-----BEGIN [A-Z ]*PRIVATE KEY-----/,
  key: /^-----BEGIN [A-Z ]*PRIVATE KEY-----\r?$/m,
  deployment: /^# Written by synctool deploy-config/m,
})
const LIKELY = Object.values({
  records: new RegExp(`^\\s*[{[][^]*"id": ?"${MADE_ID}"`),
  conflicts: /^\s*[{[][\s\S]*"epoch": ?"[^"]*",\s*"rev":/,
  templateCsv: new RegExp(`^[^\\n<]*[,;]${ID_COLUMN}\\b`),
  otherCsv: new RegExp(`^(\\w+,)*id(,\\w+)*\\r\\n(.*,)?${MADE_ID}[,\\r]`),
  bookmarks: /^<!DOCTYPE NETSCAPE-Bookmark[\s\S]* SHELF="/,
})
/** xz, bzip2, Zstandard, 7z and RAR, which cannot be looked into. */
const CLOSED_ARCHIVE = /^(fd377a585a|425a683.314159|28b52ffd|377abcaf|526172211a)/
const DATA_MEMBER = /(^|\/)(data\/state\.json|history\/\d{12}\.jsonl|files\/file-[a-z\d]{12}\.\w+)$/

export const signsIn = rememberByFile((path): Signs => {
  const head = readStart(path, HEAD_BYTES)
  const needsAll = unpackerFor(head) || JSON_START.test(decodePage(head))
  const signs: Signs = { isSurelyData: false, isLikelyData: false, shapes: [], columns: [] }
  gather(needsAll ? readStart(path, MAX_LOOKED_AT_BYTES) : head, signs, MAX_DEPTH)
  return signs
})

function gather(bytes: Buffer, signs: Signs, depth: number): void {
  const unpack = depth > 0 && unpackerFor(bytes)
  if (unpack) {
    for (const { name, content } of unpack(bytes)) {
      signs.isSurelyData ||= DATA_MEMBER.test(name)
      if (signs.isSurelyData) return
      gather(content, signs, depth - 1)
    }
    return
  }
  const head = decodePage(bytes.subarray(0, HEAD_BYTES))
  signs.isSurelyData ||= SURE.some((sign) => sign.test(head))
  signs.isLikelyData ||=
    LIKELY.some((sign) => sign.test(head)) || CLOSED_ARCHIVE.test(bytes.toString('hex', 0, 8))
  const header = EXPORTED_HEADER.exec(head)?.[1]
  if (header) signs.shapes.push(header.split(',').map(asColumn))
  if (JSON_START.test(head)) gatherKeys(decodePage(bytes), signs)
}

const asColumn = (key: string): string => `column ${key}`

function gatherKeys(text: string, signs: Signs): void {
  try {
    const value: Json = JSON.parse(text)
    const lists = (isObject(value) ? Object.values(value) : [value]).filter(Array.isArray)
    signs.shapes.push(keysOf(value))
    signs.columns.push(...lists.flatMap(keysOf).map(asColumn))
  } catch {
    // Cut short or half edited, but laid out as state.json is.
    signs.shapes.push(Array.from(text.matchAll(/^ {2}"(.*?)":/gm), ([, key]) => key as string))
  }
}

/** A list goes by its first record, or else by its first values. */
function keysOf(value: Json): string[] {
  if (!Array.isArray(value)) return isObject(value) ? Object.keys(value) : []
  return isObject(value[0]) ? Object.keys(value[0]) : value.slice(0, 20).map((item) => JSON.stringify(item))
}

function readStart(path: string, length: number): Buffer {
  const file = openSync(path, 'r')
  try {
    const bytes = Buffer.allocUnsafe(Math.min(length, fstatSync(file).size))
    return bytes.subarray(0, readSync(file, bytes))
  } finally {
    closeSync(file)
  }
}
