import type { Declared } from '../text/cells.ts'
import { type Cell, textCell } from './cell.ts'
import { clockCell, serialCell } from './dates.ts'
import type { Token } from './format-code.ts'
import { type NumberFormat, sectionFor } from './number-format.ts'

/** Excel shows no more, and further digits are the noise of binary fractions. */
const SIGNIFICANT_DIGITS = 15
const NUMBER: Declared = { type: 'number' }
const NO_SUCH_DATE = 'some dates are ones that Excel cannot show. They were read as numbers.'

/** A cell that is stored as a number, which its format may make a date, a time or a code. */
export function numberCell(written: string, format: NumberFormat, epoch: number): Cell {
  const value = Number(written)
  if (!Number.isFinite(value) || /[box]/i.test(written)) return textCell(written)
  const section = sectionFor(format, value)
  if (section.kind === 'number' && section.isPercentage)
    return { text: plainNumber(value, 2), declared: section.declared }
  // Other programs write longer whole numbers, such as ids, and mean every digit.
  const text = /^-?[1-9]\d*$/.test(written) ? written : plainNumber(value)
  if (section.kind === 'clock') return clockCell(value, section.tokens)
  if (section.kind === 'day' || section.kind === 'time')
    return serialCell(value, section, epoch) ?? { text, declared: NUMBER, notice: NO_SUCH_DATE }
  // A mask would round a fraction away, so that stays a number.
  if (section.kind === 'mask' && /^\d+$/.test(text)) return textCell(masked(text, section.tokens))
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER && text !== plainNumber(value)) return textCell(text)
  return { text, declared: section.kind === 'number' ? section.declared : NUMBER }
}

/** Without an exponent. The point is moved `shift` places to the right. */
function plainNumber(value: number, shift = 0): string {
  if (value === 0) return '0'
  const [mantissa = '', exponent] = Math.abs(value)
    .toExponential(SIGNIFICANT_DIGITS - 1)
    .split('e')
  const digits = mantissa.replace('.', '').replace(/0+$/, '')
  const point = Number(exponent) + shift + 1
  const whole = point > 0 ? digits.slice(0, point).padEnd(point, '0') : '0'
  const fraction = point > 0 ? digits.slice(point) : '0'.repeat(-point) + digits
  return `${value < 0 ? '-' : ''}${whole}${fraction && `.${fraction}`}`
}

/** Fills the places from the right. The first takes all digits that are left. */
function masked(number: string, tokens: Token[]): string {
  const isPlace = ({ sign }: Token): boolean => /^[0#?]$/.test(sign)
  const first = tokens.findIndex(isPlace)
  const digits = [...number]
  const shown = tokens.reduceRight((after, token, at) => {
    if (!isPlace(token)) return token.text + after
    const taken = digits.splice(at === first ? 0 : -1).join('')
    return (taken || (token.sign === '0' ? '0' : '')) + after
  }, '')
  return shown.trim()
}
