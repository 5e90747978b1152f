import { decodeAs, guessCodePage } from './code-pages.ts'

export interface Decoded {
  /** Its lines end with \n alone. */
  text: string
  /** The code page, if nothing in the file names it. */
  guessed?: string
}

const UTF8 = new TextDecoder('utf-8', { ignoreBOM: true })
const DECLARED =
  /(?:<\?xml[^>]{0,100}encoding|<meta[^>]{0,100}charset)\s*=\s*["']?([\w-]+)|^CHARSET:\s*([\w-]+)/im
// biome-ignore lint/suspicious/noControlCharactersInRegex: the mark that DOS puts at the end of a file
const END_OF_FILE = /\u001a\n?$/

/** A file's text, whatever it was saved as. */
export function decodeText(bytes: Uint8Array): Decoded {
  const { text, guessed } = decode(bytes)
  return {
    text: text
      .replace(/\r\r?\n|\r/g, '\n')
      .replaceAll('\ufeff', '')
      .replace(END_OF_FILE, ''),
    guessed,
  }
}

function decode(bytes: Uint8Array): Decoded {
  const wide = utf16Of(bytes)
  if (wide) return { text: decodeAs(wide, bytes) }
  // Valid UTF-8 is hardly ever an accident, and declarations often outlive a conversion.
  const text = UTF8.decode(bytes)
  if (isUtf8(bytes, text)) return { text }
  if (isMostlyUtf8(bytes)) return { text: mendUtf8(bytes), guessed: 'UTF-8 mixed with windows-1252' }
  const declared = declaredEncoding(text.slice(0, 2048))
  if (declared) return { text: decodeAs(declared, bytes) }
  const guessed = guessCodePage(bytes)
  return { text: decodeAs(guessed, bytes), guessed }
}

/** By its byte-order mark, or by the zero that goes with each ASCII character. */
function utf16Of(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  const start = bytes.subarray(0, 400)
  const zeros = (parity: number): number => start.filter((byte, at) => !byte && at % 2 === parity).length
  if (zeros(1) > start.length / 4) return 'utf-16le'
  return zeros(0) > start.length / 4 ? 'utf-16be' : undefined
}

/** Whether decoding loses nothing: a replacement character may stand in the file itself. */
function isUtf8(bytes: Uint8Array, text = UTF8.decode(bytes)): boolean {
  if (!text.includes('\ufffd')) return true
  // That character takes three bytes, so most runs of high bytes are settled without encoding.
  if (bytes.length < 3) return false
  const again = new TextEncoder().encode(text)
  return again.length === bytes.length && bytes.every((byte, at) => byte === again[at])
}

function declaredEncoding(start: string): string | undefined {
  const [, inMarkup, inOfx] = DECLARED.exec(start) ?? []
  const label = (inMarkup ?? inOfx ?? '').replace(/^(?=125\d$)/, 'windows-').replace(/^(?=8859)/, 'iso-')
  try {
    const { encoding } = new TextDecoder(label)
    return encoding.startsWith('utf') ? undefined : encoding
  } catch {
    return undefined
  }
}

/** Each run of bytes above ASCII, as where it starts and ends. */
function* highRuns(bytes: Uint8Array): Generator<[number, number]> {
  for (let at = 0; at < bytes.length; at++) {
    const start = at
    while ((bytes[at] ?? 0) >= 0x80) at++
    if (at > start) yield [start, at]
  }
}

/** As when lines from two programs were joined. */
function isMostlyUtf8(bytes: Uint8Array): boolean {
  let [runs, sound] = [0, 0]
  for (const [start, end] of highRuns(bytes)) {
    if (isUtf8(bytes.subarray(start, end))) sound++
    if (++runs === 1000) break
  }
  return sound * 2 >= runs
}

/** Reads each run of high bytes as UTF-8 where it is that, and else as Windows' Western code page. */
function mendUtf8(bytes: Uint8Array): string {
  const parts: string[] = []
  let soundFrom = 0
  for (const [start, end] of highRuns(bytes)) {
    if (isUtf8(bytes.subarray(start, end))) continue
    parts.push(
      UTF8.decode(bytes.subarray(soundFrom, start)),
      decodeAs('windows-1252', bytes.subarray(start, end)),
    )
    soundFrom = end
  }
  return parts.join('') + UTF8.decode(bytes.subarray(soundFrom))
}
