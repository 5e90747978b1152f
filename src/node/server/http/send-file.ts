import { isUtf8 } from 'node:buffer'
import { createReadStream, readFileSync, statSync } from 'node:fs'
import { Readable } from 'node:stream'
import { type ByteRange, byteRange } from '../../../shared/api/byte-range.ts'
import { TAG_HEADER } from '../../../shared/api/listing.ts'
import { OWN_ANSWER_HEADER } from '../../../shared/sync/protocol.ts'
import { mediaTypeOf, UNKNOWN_TYPE } from '../../io/media-types.ts'
import { isCode, tagOf } from '../../tools/tool-version.ts'
import type { RouteContext } from '../context.ts'
import { CONTENT_HEADERS, hasCached, Payload } from './bodies.ts'
import { statusFault } from './errors.ts'

export type Headers = Record<string, string>

const STREAM_FROM_BYTES = 2 * 1024 * 1024
/** Left to itself, `toWeb` may count chunks against a limit that is meant in bytes, and so read the whole file. */
const ONE_CHUNK_AHEAD = { strategy: { highWaterMark: 1 } }

export function sendFile(c: RouteContext, path: string, extra: Headers = {}): Response | Promise<Response> {
  const { size } = statSync(path)
  // Code is part of a version, and so needs the tag of its content.
  if (size < STREAM_FROM_BYTES || isCode(path, size)) return sendBytes(c, readFileSync(path), path, extra)
  return streamFile(c, path, extra)
}

export function streamFile(c: RouteContext, path: string, extra: Headers): Response {
  const { size, ino, mtimeMs } = statSync(path)
  const etag = `"${tagOf(`${ino} ${size} ${mtimeMs}`)}"`
  const headers: Headers = { ...headersFor(path), ETag: etag, ...extra }
  if (hasCached(c, etag)) return new Response(null, { status: 304, headers })
  const range = rangeAskedFor(c, size, etag)
  const body =
    c.req.method === 'HEAD'
      ? null
      : (Readable.toWeb(createReadStream(path, range), ONE_CHUNK_AHEAD) as ReadableStream)
  return range
    ? partial(body, range, size, headers)
    : new Response(body, { headers: { ...headers, 'Content-Length': String(size) } })
}

export function sendBytes(
  c: RouteContext,
  bytes: Buffer,
  name: string,
  extra: Headers = {},
): Response | Promise<Response> {
  const tag = tagOf(bytes)
  const etag = `"${tag}"`
  const headers = { ...headersFor(name), ETag: etag, [TAG_HEADER]: tag, ...extra }
  // A page in a legacy encoding names it in its own markup, which a charset here would overrule.
  if (!isUtf8(bytes)) headers['Content-Type'] = headers['Content-Type'].replace(/;.*/, '')
  const range = !hasCached(c, etag) && rangeAskedFor(c, bytes.length, etag)
  return range
    ? partial(bytes.subarray(range.start, range.end + 1), range, bytes.length, headers)
    : new Payload(bytes).respond(c, headers)
}

/** A part of another version must not be joined to what the browser has, so that gets the whole file. */
function rangeAskedFor({ env }: RouteContext, size: number, etag: string): ByteRange | undefined {
  const { range: header, 'if-range': known = etag } = env.incoming.headers
  const range = known === etag ? byteRange(header, size) : undefined
  if (range !== 'unsatisfiable') return range
  env.outgoing.setHeader('Content-Range', `bytes */${size}`)
  throw statusFault(416, `The range lies outside the file, which has ${size} bytes.`)
}

function partial(
  body: Buffer | ReadableStream | null,
  { start, end }: ByteRange,
  size: number,
  headers: Headers,
): Response {
  const part = { 'Content-Range': `bytes ${start}-${end}/${size}`, 'Content-Length': String(end - start + 1) }
  return new Response(body, { status: 206, headers: { ...headers, ...part } })
}

function headersFor(path: string): { 'Content-Type': string } & Headers {
  return {
    ...CONTENT_HEADERS,
    'Cache-Control': 'private, no-cache',
    'Content-Type': mediaTypeOf(path) ?? UNKNOWN_TYPE,
    'Accept-Ranges': 'bytes',
    [OWN_ANSWER_HEADER]: 'file',
  }
}
