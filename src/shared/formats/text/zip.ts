import { Inflate } from 'fflate'
import { Fault } from '../../fault.ts'
import { fileTooLarge, MAX_IMPORT_BYTES } from '../limits.ts'

export interface Member {
  name: string
  bytes: Uint8Array
}

interface Listed {
  name: string
  isPacked: boolean
  checksum: number
  size: number
  data: Uint8Array
}

/** `.rels` is no hidden file: it says where a workbook begins. */
const FOLDER_OR_HIDDEN = /\/$|(^|\/)(__MACOSX\/|\.(?!rels$))/
const END_OF_DIRECTORY = 0x06054b50
const DIRECTORY_ENTRY = 0x02014b50
const STORED = 0
const DEFLATED = 8
/** Stands for a size that only ZIP64 can give. */
const ZIP64_SIZE = 0xffffffff
/** Deflate grows at most a thousandfold, so a member that lies about its size is caught within 16 MB. */
const CHUNK_BYTES = 16_384
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let sum = byte
  for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0)
  return sum
})

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && (bytes[2] === 3 || bytes[2] === 5)
}

/** A ZIP's files. fflate's own reader checks no sums and trusts sizes, so it only inflates here. */
export function readZip(bytes: Uint8Array): Member[] {
  try {
    const listed = directoryOf(bytes).filter(({ name }) => !FOLDER_OR_HIDDEN.test(name))
    const total = listed.reduce((sum, { size, data }) => sum + Math.max(size, data.length), 0)
    if (total > MAX_IMPORT_BYTES) throw fileTooLarge()
    return listed.map((member) => ({ name: member.name, bytes: unpack(member) }))
  } catch (error) {
    throw error instanceof Fault ? error : damaged()
  }
}

function damaged(): Fault {
  return new Fault('damaged', 'It is a ZIP that is damaged or cut short. Export it again.')
}

function directoryOf(bytes: Uint8Array): Listed[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const short = (at: number): number => view.getUint16(at, true)
  const long = (at: number): number => view.getUint32(at, true)
  let end = bytes.length - 22
  while (long(end) !== END_OF_DIRECTORY) end--
  let at = long(end + 16)
  return Array.from({ length: short(end + 10) }, () => {
    const entry = at
    if (long(entry) !== DIRECTORY_ENTRY) throw damaged()
    const [isLocked, method, size] = [short(entry + 8) & 1, short(entry + 10), long(entry + 24)]
    if (isLocked || (method !== STORED && method !== DEFLATED) || size === ZIP64_SIZE)
      throw new Fault('unknown-format', 'It is a ZIP with a password, or of a rare kind. Unpack it first.')
    const nameEnd = entry + 46 + short(entry + 28)
    at = nameEnd + short(entry + 30) + short(entry + 32)
    const header = long(entry + 42)
    const start = header + 30 + short(header + 26) + short(header + 28)
    return {
      name: new TextDecoder().decode(bytes.subarray(entry + 46, nameEnd)).replaceAll('\\', '/'),
      isPacked: method === DEFLATED,
      checksum: long(entry + 16),
      size,
      data: bytes.subarray(start, start + long(entry + 20)),
    }
  })
}

function unpack({ isPacked, checksum, size, data }: Listed): Uint8Array {
  const bytes = isPacked ? inflate(data, size) : data
  let sum = -1
  for (const byte of bytes) sum = (sum >>> 8) ^ (CRC_TABLE[(sum ^ byte) & 0xff] as number)
  if (~sum >>> 0 !== checksum) throw damaged()
  return bytes
}

function inflate(data: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size)
  let filled = 0
  const stream = new Inflate((chunk) => {
    if (filled + chunk.length > size) throw damaged()
    bytes.set(chunk, filled)
    filled += chunk.length
  })
  for (let at = 0; at < data.length; at += CHUNK_BYTES)
    stream.push(data.subarray(at, at + CHUNK_BYTES), at + CHUNK_BYTES >= data.length)
  return bytes
}
