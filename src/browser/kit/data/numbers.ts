import { formatters, once } from './locale.ts'
import { isolate, withPlainDigits } from './text.ts'

const numberFormat = formatters<Intl.NumberFormatOptions, Intl.NumberFormat>(Intl.NumberFormat)

/** Isolated, since two Arabic numbers with a sign between them would otherwise swap places. */
export const formatNumber = (value: number, options: Intl.NumberFormatOptions = {}): string =>
  isolate(numberFormat(options).format(value))

export const plural = (count: number, one: string, many = `${one}s`): string =>
  `${formatNumber(count)} ${count === 1 ? one : many}`

/** The locale's own first. */
const decimalMarks = once(() => (formatNumber(0.5).includes(',') ? [',', '.'] : ['.', ',']))
/** Groups are of three digits, or of two before the last, as in India. */
const WELL_GROUPED = /^(\d*|[1-9]\d{0,2}([., ])(\d{3}\2)*\d{3}|[1-9]\d?,(\d\d,)+\d{3})$/

export function readings(typed: string): number[] {
  const plain = withPlainDigits(typed.normalize('NFKC'))
    .replace(/\p{Cf}/gu, '')
    // Japanese and Chinese input methods make ー, 。 and 、 of the keys for minus, point and comma.
    .replace(/[−–ー]/, '-')
    .replace(/[٫。]/g, '.')
    .replace(/[،、]/g, ',')
    .replace(/[\s'’٬]+/g, ' ')
  const [, sign, digits] = /^ ?([+-]?) ?([\d., ]*\d[.,]?) ?$/.exec(plain) ?? []
  if (digits === undefined) return []
  const found = decimalMarks().flatMap((mark) => {
    const [whole = '', fraction = '', extra] = digits.split(mark)
    if (!WELL_GROUPED.test(whole) || extra !== undefined || /\D/.test(fraction)) return []
    return Number(`${sign}0${whole.replace(/\D/g, '')}.${fraction}`)
  })
  return [...new Set(found)].filter(Number.isFinite)
}

export const readNumber = (typed: string): number | undefined => readings(typed)[0]
