import { isUtf8 } from 'node:buffer'
import { createRequire } from 'node:module'
import { Fault } from '../../shared/fault.ts'
import type { Json } from '../../shared/json.ts'
import { MAX_BYTES, MAX_DEPTH } from '../../shared/limits.ts'
import { CONTAINER_BULK, MAX_BULK, type Size, VALUE_BULK } from './bulk.ts'

/** A file may be this large, since indentation and UTF-16 take several times the room of compact JSON. */
export const MAX_FILE_BYTES = 8 * MAX_BYTES

const ONE_STATE: Size = { bytes: MAX_BYTES, bulk: MAX_BULK }
/** An earlier release may have written it. */
const STORED_STATE: Size = { bytes: MAX_BYTES, bulk: Infinity }

const NUMBER = /\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y
const QUOTE = '"'.charCodeAt(0)
const BACKSLASH = '\\'.charCodeAt(0)
const COMMA = ','.charCodeAt(0)
const SPACE = ' '.charCodeAt(0)
const ZERO = '0'.charCodeAt(0)
const NINE = '9'.charCodeAt(0)
const OPEN_ARRAY = '['.charCodeAt(0)
const CLOSE_ARRAY = ']'.charCodeAt(0)
const OPEN_OBJECT = '{'.charCodeAt(0)
const CLOSE_OBJECT = '}'.charCodeAt(0)

/**
 * Parses JSON from outside. It refuses, before building anything, what is too deep or too large, and any
 * number that parsing would change. `wrapping` is how deep the state lies inside the text.
 */
export function parseJson(text: string, source: string, wrapping = 0, limit = ONE_STATE): Json {
  checkLimits(text, source, MAX_DEPTH + wrapping, limit)
  try {
    return JSON.parse(text)
  } catch {
    checkSyntax(text, source)
    throw new Fault('bad-json', `${source} is not valid JSON.`)
  }
}

/** Parses JSON as people save it. Unlike `JSON.parse`, it does not let a repeated key drop a value. */
export function parseJsonFile(bytes: Buffer, source: string): Json {
  const text = decodeText(bytes, source)
  const value = parseJson(text, source, 0, STORED_STATE)
  checkSyntax(text, source)
  if (Buffer.byteLength(JSON.stringify(value)) > MAX_BYTES) throw tooLarge(source)
  return value
}

export function tooLarge(source: string): Fault {
  return new Fault('too-large', `${source} is larger than the limit of 16 MiB.`, 413)
}

// A text's first four bytes, in hex: a byte-order mark, or the zeros beside an ASCII character.
const NEEDS_DECODER = /^(efbbbf|(..)?00)/
const UTF_32 = /^(fffe0000|0000feff|..000000|000000..)/
const UTF_16_LE = /^(fffe|..00)/
const UTF_16_BE = /^(feff|00)/

/** UTF-8 or UTF-16, with or without a byte-order mark. A code page cannot be told from its bytes. */
export function decodeText(bytes: Buffer, source: string): string {
  const start = bytes.toString('hex', 0, 4)
  // Nearly all text is this, and takes a fraction of a decoder's time.
  if (!NEEDS_DECODER.test(start) && isUtf8(bytes)) return bytes.toString()
  if (UTF_32.test(start)) {
    throw new Fault('bad-encoding', `${source} is UTF-32 or not text at all. Save it as UTF-8.`)
  }
  const encoding = UTF_16_LE.test(start) ? 'utf-16le' : UTF_16_BE.test(start) ? 'utf-16be' : 'utf-8'
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    const text = new TextDecoder(encoding).decode(bytes)
    const problem = `not ${encoding.toUpperCase()}; perhaps a legacy code page such as Windows-1252. Save it as UTF-8`
    throw faultAt(text, text.indexOf('\ufffd'), source, problem, 'bad-encoding')
  }
}

function faultAt(text: string, offset: number, source: string, problem: string, code = 'bad-json'): Fault {
  let line = 1
  let lineStart = 0
  for (const { index, 0: lineEnd } of text.slice(0, offset).matchAll(/\r\n?|\n/g)) {
    line++
    lineStart = index + lineEnd.length
  }
  return new Fault(code, `${source}, line ${line}, column ${offset - lineStart + 1}: ${problem}.`)
}

function checkLimits(text: string, source: string, maxDepth: number, limit: Size): void {
  let depth = 0
  let blanks = 0
  let bulk = 0
  for (let at = 0; at < text.length && bulk <= limit.bulk; at++) {
    const code = text.charCodeAt(at)
    if (code === QUOTE) at = endOfString(text, at)
    else if (code <= SPACE) blanks++
    else if (code === COMMA) bulk += VALUE_BULK
    else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) depth--
    else if (code === OPEN_ARRAY || code === OPEN_OBJECT) {
      bulk += CONTAINER_BULK
      if (++depth > maxDepth)
        throw faultAt(text, at, source, `nested more than ${MAX_DEPTH} deep`, 'too-deep')
    } else if (code >= ZERO && code <= NINE) {
      NUMBER.lastIndex = at
      const number = NUMBER.exec(text)?.[0] ?? '0'
      if (!isExact(number)) {
        const problem = `JavaScript cannot hold the number ${number.slice(0, 40)} exactly. Put it in quotes, or round it`
        throw faultAt(text, at, source, problem, 'inexact-number')
      }
      at += number.length - 1
    }
  }
  if (bulk > limit.bulk) throw new Fault('too-large', `${source} has too many parts.`, 413)
  if (text.length - blanks > limit.bytes) throw tooLarge(source)
}

function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let backslashes = 0
    while (text.charCodeAt(end - backslashes - 1) === BACKSLASH) backslashes++
    if (backslashes % 2 === 0) return end
  }
  return text.length
}

/** Whether the number reads the same after parsing and printing. Up to 15 digits always do. */
function isExact(number: string): boolean {
  if (number.length <= 15 && !/e/i.test(number)) return true
  return Number.isFinite(Number(number)) && canonical(number) === canonical(String(Number(number)))
}

/** The significant digits and the exponent, so that `1.50e3` and `1500` give the same. */
function canonical(number: string): string {
  const [mantissa = '', exponent = '0'] = number.toLowerCase().split('e')
  const [whole = '', fraction = ''] = mantissa.split('.')
  const digits = whole + fraction
  const first = digits.search(/[1-9]/)
  if (first < 0) return '0'
  let end = digits.length
  while (digits[end - 1] === '0') end--
  return `${digits.slice(first, end)}e${Number(exponent) + whole.length - first}`
}

const SYNTAX_PROBLEMS: Record<string, string> = {
  PropertyNameExpected: 'expected a key in double quotes; look for a comma too many',
  InvalidCommentToken: 'JSON has no comments',
  UnexpectedEndOfString: 'this string has no closing quote',
  InvalidCharacter: 'a string holds a tab or another control character; write it as an escape',
}

/** Loaded on demand: most starts read no file but their own. */
export function loadSyntaxChecker(): typeof import('jsonc-parser') {
  return createRequire(import.meta.url)('jsonc-parser')
}

/** Throws the first syntax error or repeated key with its place, which `JSON.parse` does not always give. */
export function checkSyntax(text: string, source: string): void {
  const parser = loadSyntaxChecker()
  if (!text.trim()) throw new Fault('bad-json', `${source} is empty.`)
  const keysByDepth: Set<string>[] = []
  const visitor: import('jsonc-parser').JSONVisitor = {
    onObjectBegin: () => void keysByDepth.push(new Set()),
    onObjectEnd: () => void keysByDepth.pop(),
    onObjectProperty(key, offset) {
      const keys = keysByDepth.at(-1)
      if (keys?.has(key))
        throw faultAt(text, offset, source, `the key ${JSON.stringify(key.slice(0, 40))} appears twice`)
      keys?.add(key)
    },
    onError(code, offset, length) {
      const found = text.slice(offset, offset + Math.min(length, 20))
      throw faultAt(text, offset, source, describeSyntaxError(parser.printParseErrorCode(code), found))
    },
  }
  parser.visit(text, visitor, { disallowComments: true })
}

function describeSyntaxError(name: string, found: string): string {
  if (!found) return 'the text ends too early'
  if (name === 'InvalidSymbol')
    return `${found} is not JSON; if it is a key or a string, put it in straight double quotes`
  return SYNTAX_PROBLEMS[name] ?? name.replace(/\B[A-Z]/g, ' $&').toLowerCase()
}
