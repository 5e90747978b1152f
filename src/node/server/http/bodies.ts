import { promisify } from 'node:util'
import { gzip } from 'node:zlib'
import { Fault } from '../../../shared/fault.ts'
import { isObject, type JsonObject } from '../../../shared/json.ts'
import { MAX_BYTES } from '../../../shared/limits.ts'
import { decodeText, parseJson, tooLarge } from '../../io/json-text.ts'
import type { RouteContext } from '../context.ts'
import { Transit, tooMuchAtOnce } from './transit.ts'

const SOURCE = 'The request'
/** A state lies one level down, as in `{"state": ...}`. */
const BODY_WRAPPING = 1
const TEXT_TYPE = /^text\/|json|xml/
/** With `q=0` it is named only to be refused. */
const ACCEPTS_GZIP = /gzip(?!\s*;\s*q=0(\.0*)?\s*(,|$))/
const COMPRESS_FROM_BYTES = 2048
/** The fastest level: it already gives most of the gain on JSON, and a home server has little CPU. */
const GZIP_LEVEL = 1

/** On all that may be cached, since the same address has other CORS headers for another origin. */
export const CONTENT_HEADERS = { Vary: 'Origin, Accept-Encoding', 'X-Content-Type-Options': 'nosniff' }
export const JSON_HEADERS = {
  ...CONTENT_HEADERS,
  'Content-Type': 'application/json',
  'Cache-Control': 'private, no-cache',
}

export const cutOff = (): Fault => new Fault('aborted', 'The request was cut off.')

/** The media type of the request's body, without parameters. Empty if it names none. */
export function bodyTypeOf({ env: { incoming } }: RouteContext): string {
  return (incoming.headers['content-type'] ?? '').replace(/;.*/, '').trim().toLowerCase()
}

/** The request's body. Past the limit it is refused at once, and the rest is read and dropped. */
export function readBody(c: RouteContext, limit = MAX_BYTES): Promise<Buffer> {
  const { incoming } = c.env
  // Before sign-in there is no visitor, and a stranger must not use up the owner's room.
  const transit = new Transit(c.var.visitor ? c.var.visitor.id : 'stranger')
  return new Promise<Buffer>((resolve, reject) => {
    const refusal = (): Fault =>
      limit === MAX_BYTES
        ? tooLarge(SOURCE)
        : new Fault('too-large', `${SOURCE} is larger than ${limit} bytes.`, 413)
    if (Number(incoming.headers['content-length']) > limit) return reject(refusal())
    let chunks: Buffer[] | undefined = []
    incoming.on('data', (chunk: Buffer) => {
      if (!chunks) return
      if (transit.take(chunk.length) && transit.size <= limit) return void chunks.push(chunk)
      chunks = undefined
      reject(transit.size > limit ? refusal() : tooMuchAtOnce())
    })
    incoming.on('end', () => chunks && resolve(Buffer.concat(chunks.splice(0))))
    incoming.on('error', () => reject(cutOff()))
  }).finally(() => transit.release())
}

/** The body as a JSON object, whatever its content type. */
export async function readObject(c: RouteContext, limit = MAX_BYTES): Promise<JsonObject> {
  const body = parseJson(decodeText(await readBody(c, limit), SOURCE), SOURCE, BODY_WRAPPING)
  if (isObject(body)) return body
  throw new Fault('bad-request', 'The request must be a JSON object.')
}

/** Bytes to answer with. Their compressed form is made once, when it is first asked for. */
export class Payload {
  readonly #bytes: Buffer
  #compressed: Buffer | Promise<Buffer> | undefined

  constructor(content: string | Buffer) {
    this.#bytes = typeof content === 'string' ? Buffer.from(content) : content
  }

  respond(c: RouteContext, headers: Record<string, string>): Response | Promise<Response> {
    const compresses =
      this.#bytes.length >= COMPRESS_FROM_BYTES &&
      TEXT_TYPE.test(headers['Content-Type'] ?? '') &&
      ACCEPTS_GZIP.test(c.env.incoming.headers['accept-encoding'] ?? '')
    const sent = { ...headers }
    // A strong tag names the very bytes, and would let a range of the plain form be joined to the compressed one.
    if (compresses && headers.ETag) sent.ETag = `W/${headers.ETag}`
    if (headers.ETag && hasCached(c, headers.ETag)) return new Response(null, { status: 304, headers: sent })
    if (!compresses) return new Response(this.#bytes, { headers: sent })
    const sendCompressed = (bytes: Buffer): Response => {
      this.#compressed = bytes
      return new Response(bytes, { headers: { ...sent, 'Content-Encoding': 'gzip' } })
    }
    this.#compressed ??= promisify(gzip)(this.#bytes, { level: GZIP_LEVEL })
    return Buffer.isBuffer(this.#compressed)
      ? sendCompressed(this.#compressed)
      : this.#compressed.then(sendCompressed)
  }
}

/** Weak tags match too: compressing, here or in a proxy, turns `"7"` into `W/"7"`. */
export function matchesTag(header: string, tag: string): boolean {
  return header.split(',').some((given) => [tag, `W/${tag}`, '*'].includes(given.trim()))
}

export function hasCached({ env: { incoming } }: RouteContext, etag: string): boolean {
  return matchesTag(incoming.headers['if-none-match'] ?? '', etag)
}

export function sendJson(c: RouteContext, value: unknown): Response | Promise<Response> {
  return new Payload(JSON.stringify(value)).respond(c, JSON_HEADERS)
}
