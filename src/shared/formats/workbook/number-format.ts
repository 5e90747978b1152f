import type { Declared } from '../text/cells.ts'
import { currencyOf } from '../text/currencies.ts'
import { type CodeSection, splitCode, type Token } from './format-code.ts'

type Meaning =
  | { kind: 'number'; declared: Declared & { type: 'number' }; isPercentage?: boolean }
  /** A `mask` pads or splits digits, as of a postcode. A `clock` is a time of day or a duration. */
  | { kind: 'mask' | 'clock' | 'day' | 'time' | 'text' }

export type Section = CodeSection & Meaning
export type NumberFormat = [Section, ...Section[]]

const DIGIT = /^[0#?]$/
const NUMERAL = /^([0#?]|general|\/\d+)$/
const TIME_SIGN = /^(\[|h|s|a.*\/)/
const DATE_SIGN = /^([ydb]|e+$|g+$|mmm|aaa)/
/** Such as `# ##0`, in which the thousands are set apart by hand. */
const GROUPED = /^[#?]+([\s,.'’][#?]+)*[\s,.'’]##0$/

export function parseFormat(code: string): NumberFormat {
  return splitCode(code).map((section) => ({ ...section, ...meaningOf(section) })) as NumberFormat
}

/** The section that says what a value is. One that only dresses up a zero or a minus does not. */
export function sectionFor(format: NumberFormat, value: number): Section {
  const [first, second] = format
  if (first.condition) return format.find(({ condition }) => condition?.(value) ?? true) ?? first
  return value < 0 && second && hasUnit(first) && hasUnit(second) ? second : first
}

function hasUnit(section: Section): boolean {
  return section.kind === 'number' && section.declared.unit !== undefined
}

function meaningOf(section: CodeSection): Meaning {
  const has = (pattern: RegExp): boolean => section.tokens.some(({ sign }) => pattern.test(sign))
  const signs = section.tokens.map(({ sign }) => sign).join('')
  // Beside digits, letters are a unit without its quotes. Only seconds have digits of their own.
  if (/[0#?]|general/.test(signs.replace(/s\]?[.,]0+/, ''))) return numberMeaning(section)
  if (has(DATE_SIGN)) return { kind: has(TIME_SIGN) ? 'time' : 'day' }
  if (has(TIME_SIGN)) return { kind: 'clock' }
  if (has(/^m/)) return { kind: 'day' }
  return has(/@/) ? { kind: 'text' } : { kind: 'number', declared: { type: 'number' } }
}

function numberMeaning({ tokens, locale }: CodeSection): Meaning {
  const start = tokens.findIndex(({ sign }) => NUMERAL.test(sign) || sign === '.')
  let end = tokens.findLastIndex(({ sign }) => NUMERAL.test(sign)) + 1
  while (/[.,]/.test(tokens[end]?.sign ?? '')) end++
  const numeral = tokens.slice(start, end)
  const signs = numeral.map(({ sign }) => sign).join('')
  // A comma at the end shows thousands. The value is kept whole, so a unit such as "k" would be wrong.
  const isScaled = /,(\.|$)/.test(signs)
  const hasFixedDecimals = !isScaled && /^[0#?,]*(\.0*)?$/.test(signs)
  const decimals = hasFixedDecimals ? { decimals: signs.split('.')[1]?.length ?? 0 } : {}
  if (tokens.some(({ sign }) => sign === '%'))
    return { kind: 'number', declared: { type: 'number', unit: '%', ...decimals }, isPercentage: true }

  const labels = [tokens.slice(0, start), tokens.slice(end)].map(labelOf).filter(Boolean)
  const currency = labels.map((label) => currencyOf(label, locale)).find(Boolean)
  if (!currency && isMask(numeral)) return { kind: 'mask' }
  const unit = isScaled ? '' : labels.filter((label) => !currencyOf(label, locale)).join(' ')
  const declared = { ...(unit && { unit }), ...(currency && { currency }), ...decimals }
  return { kind: 'number', declared: { type: 'number', ...declared } }
}

function isMask(numeral: Token[]): boolean {
  const signs = numeral.filter(({ sign }) => sign && !DIGIT.test(sign)).map(({ sign }) => sign)
  // One point is the decimal point, but several split the digits.
  if (signs.length === 1 || signs.some((sign) => sign !== '.')) return false
  const shape = numeral.map(({ text }) => text).join('')
  return /0.*0|[^0#?]/.test(shape) && !GROUPED.test(shape)
}

/** The text on one side of the digits, without what only marks a value as negative. */
function labelOf(tokens: Token[]): string {
  const texts = tokens.map(({ text }) => text).filter((text) => !/^[()@]$/.test(text))
  return texts.join('').replace(/^[\s\u200e\u200f+−-]+|[\s\u200e\u200f+−-]+$/g, '')
}
