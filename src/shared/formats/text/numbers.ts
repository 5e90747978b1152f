export type Mark = '.' | ','

/** A number as its digits, so that money never passes through floating point. */
export interface Decimal {
  negative: boolean
  whole: string
  /** Without zeros at its end. */
  fraction: string
}

const GROUPED = /^[1-9]\d{0,2}([., ])(\d{3}\1)*\d{3}$|^[1-9]\d?,(\d\d,)+\d{3}$/
const LONGEST = 40

/** Digits with their marks, such as `1.234,5`. Where only `1,234` is to be seen, `mark` decides. */
export function readDecimal(text: string, mark: Mark | undefined): Decimal | undefined {
  const readings = readingsOf(text)
  return (mark && readings[mark]) || readings['.'] || readings[',']
}

export function readNumber(text: string, mark: Mark | undefined): number | undefined {
  const decimal = readDecimal(text, mark)
  return decimal && Number(`${decimal.negative ? '-' : ''}${decimal.whole}.${decimal.fraction}`)
}

/** The decimal mark that most of the telling numbers have. Undefined if none tells. */
export function decimalMarkOf(texts: Iterable<string>): Mark | undefined {
  let lead = 0
  for (const text of texts) {
    if (!/[.,]/.test(text)) continue
    const readings = readingsOf(text)
    if (readings['.']) lead++
    if (readings[',']) lead--
    if (Math.abs(lead) > 100) break
  }
  return lead > 0 ? '.' : lead < 0 ? ',' : undefined
}

/** Each decimal mark that some number shows. */
export function marksOf(texts: string[]): Mark[] {
  return [...new Set([...new Set(texts)].flatMap((text) => decimalMarkOf([text]) ?? []))]
}

/** True for `1,234` and `1.234`, which are two numbers each. */
export function hasTwoReadings(text: string): boolean {
  return /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/.test(text)
}

/** A number whose mark is known to be a point, written so that no reader takes it for thousands. */
export function withClearMark(text: string): string {
  return text.replace(/^-?[1-9]\d{0,2}\.\d{3}(?!\d)/, '$&0')
}

/** What the text means with each decimal mark. */
function readingsOf(text: string): Partial<Record<Mark, Decimal>> {
  if (text.length > LONGEST) return {}
  const plain = /^[-\d.,]*$/.test(text) ? text : plainDigits(text)
  const [, sign, digits, exponent = '0'] = /^([-+]?) ?([\d., ]*\d[.,]?)(?:e([-+]?\d\d?))?$/i.exec(plain) ?? []
  if (!digits) return {}
  const read = (mark: Mark): Decimal | undefined => {
    const [whole = '', fraction = '', extra] = digits.split(mark)
    if (extra !== undefined || /\D/.test(fraction) || (/\D/.test(whole) && !GROUPED.test(whole)))
      return undefined
    return shifted(sign === '-', whole.replace(/\D/g, ''), fraction, Number(exponent))
  }
  return { '.': read('.'), ',': read(',') }
}

function plainDigits(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/[−–—]/, '-')
    .replace(/[\s'’]+/g, ' ')
    .trim()
}

function shifted(negative: boolean, whole: string, fraction: string, exponent: number): Decimal {
  const point = whole.length + exponent
  const digits = '0'.repeat(Math.max(0, -point)) + (whole + fraction).padEnd(point, '0')
  const at = Math.max(0, point)
  return {
    negative,
    whole: digits.slice(0, at).replace(/^0+/, '') || '0',
    fraction: digits.slice(at).replace(/0+$/, ''),
  }
}
