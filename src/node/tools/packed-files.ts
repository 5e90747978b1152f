import { constants, gunzipSync, inflateRawSync } from 'node:zlib'

/** A file inside another. Its content may be cut short. */
export interface Packed {
  name: string
  content: Buffer
}

export const MAX_LOOKED_AT_BYTES = 16 * 1024 * 1024
/** Deflate packs about a thousand to one at best, so this much always fits. */
const SAFE_PACKED_BYTES = 8 * 1024
const TAR_BLOCK = 512
const ZIP_ENTRY = 'PK\x03\x04'
const ZIP_HEADER_BYTES = 30

/** How to open a file that begins so, if it holds others: a gzip, tar or ZIP archive, or a bundle. */
export function unpackerFor(head: Buffer): ((bytes: Buffer) => Iterable<Packed>) | undefined {
  const start = head.toString('latin1', 0, 1024)
  if (start.startsWith('\x1f\x8b')) return (bytes) => [{ name: '', content: inflated(gunzipSync, bytes) }]
  if (start.startsWith('ustar', 257)) return inTar
  if (start.startsWith(ZIP_ENTRY)) return inZip
  return start.includes('<meta name="synctool-bundle"') ? inBundle : undefined
}

function* inTar(bytes: Buffer): Generator<Packed> {
  for (let at = 0; bytes[at]; ) {
    const name = bytes.toString('latin1', at, at + 100).replace(/\0.*/s, '')
    const size = Math.abs(Number.parseInt(bytes.toString('latin1', at + 124, at + 136), 8)) || 0
    at += TAR_BLOCK
    yield { name, content: bytes.subarray(at, at + size) }
    at += Math.ceil(size / TAR_BLOCK) * TAR_BLOCK
  }
}

/** By each entry's own header, since the directory at the end of a large archive is not read. */
function* inZip(bytes: Buffer): Generator<Packed> {
  for (let at = 0; at + ZIP_HEADER_BYTES < bytes.length; ) {
    const nameEnd = at + ZIP_HEADER_BYTES + bytes.readUInt16LE(at + 26)
    const start = nameEnd + bytes.readUInt16LE(at + 28)
    // An entry that was written as a stream gives 0.
    const size = bytes.readUInt32LE(at + 18)
    const next = bytes.indexOf(ZIP_ENTRY, start + size, 'latin1')
    const end = next === -1 ? bytes.length : next
    const stored = bytes.subarray(start, size ? start + size : end)
    yield {
      name: bytes.toString('latin1', at + ZIP_HEADER_BYTES, nameEnd),
      content: bytes.readUInt16LE(at + 8) ? inflated(inflateRawSync, stored) : stored,
    }
    at = end
  }
}

function* inBundle(bytes: Buffer): Generator<Packed> {
  for (const [, base64 = ''] of bytes.toString('latin1').matchAll(/;base64,([\w+/]+)/g))
    yield { name: '', content: Buffer.from(base64, 'base64') }
}

/** All of it, or else its beginning, or else nothing. */
function inflated(inflate: typeof gunzipSync, bytes: Buffer): Buffer {
  for (const part of [bytes, bytes.subarray(0, SAFE_PACKED_BYTES)]) {
    try {
      return inflate(part, { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: MAX_LOOKED_AT_BYTES })
    } catch {
      // Too large, or damaged.
    }
  }
  return Buffer.alloc(0)
}
