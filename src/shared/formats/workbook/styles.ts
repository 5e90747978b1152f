import { cached } from '../text/words.ts'
import { type NumberFormat, parseFormat } from './number-format.ts'
import { type Attributes, isOn, type Parts } from './parts.ts'

export interface Style {
  format: NumberFormat
  /** Whether a string was entered as text on purpose. */
  isText: boolean
}

export const PLAIN_STYLE: Style = { format: parseFormat('General'), isText: false }

/**
 * The formats that a file names by number alone, as far as they matter here. The currency of 5 to 8 is
 * that of whoever opens the file, so none is given.
 */
const BUILT_IN: [code: string, ids: number[]][] = [
  ['0', [1, 3, 5, 6, 37, 38, 41, 42, 59, 61]],
  ['0.00', [2, 4, 7, 8, 39, 40, 43, 44, 60, 62]],
  ['0%', [9, 67]],
  ['0.00%', [10, 68]],
  ['yyyy-mm-dd', [14, 15, 16, 17, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58, 71, 72, 73, 74, 81]],
  ['yyyy-mm-dd h:mm', [22, 77]],
  // A time of day in Chinese, and a date in Japanese or Korean.
  ['[<1]h:mm;yyyy-mm-dd', [34, 52, 55]],
  ['[<1]h:mm:ss;yyyy-mm-dd', [35, 53, 56]],
  ['h:mm AM/PM', [18]],
  ['h:mm:ss AM/PM', [19]],
  ['h:mm', [20, 32, 75]],
  ['h:mm:ss', [21, 33, 76]],
  ['mm:ss', [45, 78]],
  ['[h]:mm:ss', [46, 79]],
  ['mm:ss.0', [47, 80]],
  ['@', [49]],
]

/** The styles that cells refer to by number. */
export function readStyles(parts: Parts, part: string): Style[] {
  const codes = new Map(BUILT_IN.flatMap(([code, ids]) => ids.map((id) => [String(id), code])))
  const styles: { id: string; isQuoted: boolean }[] = []
  const open = (name: string, attributes: Attributes): void => {
    const id = attributes.get('numfmtid') ?? '0'
    if (name === 'numfmt') codes.set(id, attributes.get('formatcode') ?? '')
    if (name === 'xf') styles.push({ id, isQuoted: isOn(attributes.get('quoteprefix')) })
  }
  if (parts.has(part)) parts.scan(part, { open })
  const formatOf = cached(parseFormat)
  return styles.map(({ id, isQuoted }) => {
    const format = formatOf(codes.get(id) ?? 'General')
    return { format, isText: isQuoted || format[0].kind === 'text' }
  })
}
