// A cell as a number with its unit. Stricter than a bank's amount, since nothing says that it is one.
import { currencyOf } from '../text/currencies.ts'
import { readDecimal } from '../text/numbers.ts'

export interface Quantity {
  /** With their marks, which only the column can settle. */
  digits: string
  negative: boolean
  unit?: string
  currency?: string
}

const LONGEST = 50
/** What a JSON number is sure to hold. */
const MOST_DIGITS = 15
/** `12E3` is a code, and `1.23457E+15` one that a spreadsheet has cut short. */
const PARTS = /^(\D*?)([.,]?\d(?:[\d.,'’ ]*\d)?(?:[eE](?:-\d\d?|\+0?\d))?)(\D*)$/
/** No single letter that also follows the number of a flat or a seat. */
const UNIT =
  /^(%|‰|°[CF]?|[kmµc]?g|[kmc]?m[²³]?|[mcd]?l|L|mL|lbs?|oz|mi|miles|ft|gal|[kM]?Wh?|kcal|h|hrs?|min|sec|km\/h|mph|mpg|bpm|[kKMGT]B|kr\.?|Ft|元)$/

export function quantityOf(cell: string): Quantity | undefined {
  if (cell.length > LONGEST) return undefined
  const text = cell
    .replace(/[０-９．，－]/g, (wide) => wide.normalize('NFKC'))
    .replace(/\p{Cf}/gu, '')
    .replace(/\s/g, ' ')
    .replace(/[−–]/g, '-')
    .replace(/(\d)[.,]--?(?!\d)/, '$1')
  const [, before = '', digits, after = ''] = PARTS.exec(text) ?? []
  if (!digits || !readDecimal(digits, undefined)) return undefined
  const [signs, label] = [(before + after).replace(/[^-+()]/g, ''), (before + after).replace(/[-+() ]/g, '')]
  const hasCents = /[.,]\d\d$/.test(digits)
  const isInFront = /[^-+() ]/.test(before)
  // Three capitals before a whole number are more often a name, as in "PHP 8".
  const mayBeName = isInFront && !hasCents && /^(?!EUR|USD|GBP|CHF)[A-Z]{3}$/.test(label)
  const currency = mayBeName ? undefined : currencyOf(label)
  if (label && !currency && (isInFront || !UNIT.test(label))) return undefined
  // "(3)" and "3-" are a footnote and a grade, unless they are money.
  const isSignInFront = /^[-+]?$/.test(signs) && !/[-+]/.test(after)
  if (!isSignInFront && !(/^(-|\(\))$/.test(signs) && (hasCents || currency))) return undefined
  return {
    digits,
    negative: /[-(]/.test(signs),
    currency,
    unit: (!currency && label.replace(/^(lb|hr)s$/, '$1')) || undefined,
  }
}

export const isUnit = (label: string): boolean => UNIT.test(label) || currencyOf(label) !== undefined

/** Whether a number would lose part of it: a zero in front, the plus of a phone number, or its last digits. */
export function isCode(written: string): boolean {
  const cell = written.normalize('NFKC')
  if (!/^[-+]?[\d.,' ]+$/.test(cell)) return false
  const isAddress = /^((25[0-5]|2[0-4]\d|1?\d?\d)\.){3}(25[0-5]|2[0-4]\d|1?\d?\d)$/.test(cell)
  const isTooLong = cell.replace(/\D/g, '').replace(/^0+/, '').length > MOST_DIGITS
  // What a program wrote of a fraction comes back digit for digit.
  const isFloat = /[.,]/.test(cell) && String(Number(cell.replace(',', '.'))) === cell.replace(',', '.')
  return /^[-+]?0\d|^\+[\d ]{7,}$/.test(cell) || isAddress || (isTooLong && !isFloat)
}
