import { quote, type Report } from '../report.ts'
import { type Decimal, decimalMarkOf, hasTwoReadings, type Mark, readDecimal } from '../text/numbers.ts'

export interface Money extends Decimal {
  /** Whether a plus, a minus, brackets or a letter gave the sign. */
  isSigned: boolean
  /** Whether that was a letter, such as CR, which leaves no doubt about the direction. */
  isMarked: boolean
  currency?: string
}

export type MoneyReader = (text: string) => Money | undefined

/** The most decimals that an entry may have. */
export const MAX_DECIMALS = 4

/** An amount to give `moneyReader` where the format itself says that the mark is a point. */
export const SHOWS_DECIMAL_POINT = '0.5'

const CODES = new Set(Intl.supportedValuesOf('currency'))
const SIGN =
  /^(\p{Lu}{0,2}\p{Sc}|kr|zł|kč|ft|lei|лв|руб|грн|s?fr|tl|kn|din|rs|rp|r|rm|円|元|원|บาท|\\|р|ש"?ח|\p{Script=Arabic}[\p{Script=Arabic}.]{0,5}|euros?)\.?$/iu
const LONGEST = 60
const ZERO_CENTS = /[.,][-–]{1,2}$/

/** Whether it is written like a code, such as EUR, and not like a sign. */
export function isCode(currency: string): boolean {
  return /^[A-Z]{3}$/.test(currency)
}

/** The currency that a word or sign names. */
export function currencyIn(text: string): string | undefined {
  if (CODES.has(text.toUpperCase())) return text.toUpperCase()
  return /^(€|euros?)$/i.test(text) ? 'EUR' : SIGN.test(text) ? text : undefined
}

export function decimalsOf(currency: string | undefined): number {
  if (!currency || !isCode(currency)) return 2
  return (
    new Intl.NumberFormat('en', { style: 'currency', currency }).resolvedOptions().maximumFractionDigits ?? 2
  )
}

/** Whether a file's code or sign may stand for this currency. */
export function isCurrency(written: string, code: string): boolean {
  if (isCode(written)) return written === code
  const format = new Intl.NumberFormat('en', {
    style: 'currency',
    currency: code,
    currencyDisplay: 'narrowSymbol',
  })
  const sign = format.formatToParts(0).find((part) => part.type === 'currency')?.value ?? ''
  // Letters before a sign name its country: R$ is not a dollar, and US$ is.
  const country = written.toLowerCase().split(sign.toLowerCase())[0]?.toUpperCase() ?? ''
  const hasSign = written.toLowerCase().includes(sign.toLowerCase()) && code.startsWith(country)
  return hasSign || (code === 'CHF' && /fr/i.test(written))
}

/**
 * Reads the amounts of one file, with the decimal mark that they show together. If none shows it, `1,234` has
 * thousands, as money rarely has three decimals.
 */
export function moneyReader(texts: string[], report?: Report, currency?: string): MoneyReader {
  const mark = decimalMarkOf(digitsOfEach(texts))
  const hasThousandths = decimalsOf(currency) === 3
  const likelyMark = (digits: string): Mark => {
    if (digits.includes(',')) return hasThousandths ? ',' : '.'
    return hasThousandths ? '.' : ','
  }
  return (text) => {
    const parts = split(text)
    if (!parts) return undefined
    const isOpen = !mark && hasTwoReadings(parts.digits)
    const decimal = readDecimal(parts.digits, isOpen ? likelyMark(parts.digits) : mark)
    if (!decimal) return undefined
    if (isOpen && report && ![...report.notices].some((notice) => notice.startsWith('No amount shows'))) {
      const value = decimal.fraction ? `${decimal.whole}.${decimal.fraction}` : decimal.whole
      report.notices.add(`No amount shows the decimal mark. ${quote(parts.digits)} was read as ${value}.`)
    }
    const { negative, isSigned, isMarked } = parts
    return { ...withoutNoise(decimal), negative, isSigned, isMarked, currency: parts.currency }
  }
}

/** In units of the last of `decimals` places, which must be enough for it. */
export function minorUnits({ negative, whole, fraction }: Decimal, decimals: number): bigint {
  return BigInt(`${negative ? '-' : ''}${whole}${fraction.padEnd(decimals, '0').slice(0, decimals)}`)
}

/** A plain decimal with its sign: -1250 with 2 decimals is `-12.50`. */
export function writeMoney(units: bigint, decimals: number): string {
  const digits = String(units < 0n ? -units : units).padStart(decimals + 1, '0')
  const point = digits.length - decimals
  return `${units < 0n ? '-' : ''}${digits.slice(0, point)}${decimals ? '.' : ''}${digits.slice(point)}`
}

export function isZero({ whole, fraction }: Decimal): boolean {
  return whole === '0' && !fraction
}

function* digitsOfEach(texts: string[]): Generator<string> {
  for (const text of texts) yield split(text)?.digits ?? ''
}

/** Parts the digits from what stands before and after them. Undefined if some of that is not understood. */
function split(written: string): (Omit<Money, 'whole' | 'fraction'> & { digits: string }) | undefined {
  if (written.length > LONGEST) return undefined
  if (/^-?\d[\d.,]*$/.test(written)) {
    const negative = written.startsWith('-')
    return { digits: negative ? written.slice(1) : written, negative, isSigned: negative, isMarked: false }
  }
  const text = written
    .normalize('NFKC')
    .replace(/\p{Cf}|^['=]|"/gu, '')
    .replace(/[−–—]/g, '-')
    .replace(ZERO_CENTS, '')
  // The stop of "Fr.5" is the currency's, and that of ".5" the number's.
  const [, before = '', digits, after = ''] =
    /^(\D*\p{L}[.,](?=\d)|\D*?)([.,]?\d(?:.*\d)?)(\D*)$/u.exec(text) ?? []
  if (!digits) return undefined
  const parts = {
    digits,
    negative: false,
    isSigned: false,
    isMarked: false,
    currency: undefined as string | undefined,
  }
  for (const token of `${before} ${after}`.match(/[-+()]|[^-+()\s]+/g) ?? []) {
    const isOut = /^(dr|db|d|s|af)\.?$/i.test(token)
    const isMark = isOut || /^(cr|c|h|bij)\.?$/i.test(token)
    if (isMark || /[-+()]/.test(token)) {
      // A letter is surer than a minus, with which cards write their credits.
      if (isMark) parts.negative = isOut
      else if (!parts.isMarked) parts.negative ||= /[-(]/.test(token)
      parts.isSigned = true
      parts.isMarked ||= isMark
    } else {
      parts.currency = currencyIn(token)
      if (!parts.currency) return undefined
    }
  }
  return parts
}

/** A spreadsheet may write 12.3 as 12.299999999999999. */
function withoutNoise(decimal: Decimal): Decimal {
  const tail = decimal.fraction.slice(MAX_DECIMALS)
  if (!/^(0{4}|9{4})/.test(tail)) return decimal
  const units = minorUnits({ ...decimal, negative: false }, MAX_DECIMALS) + (tail.startsWith('9') ? 1n : 0n)
  return readDecimal(writeMoney(units, MAX_DECIMALS), '.') ?? decimal
}
