// ---- Money: the currency, and amounts as they are shown and typed
import { asText, formatNumber, locale, readings } from '#kit'

/** @typedef {{ code: string, symbol: string, decimals: number }} Currency */

export const CURRENCIES = Intl.supportedValuesOf('currency')

/** Until the owner chooses. A currency's code mostly begins with its country's. */
function likelyCurrency() {
  const { region = 'US' } = new Intl.Locale(locale).maximize()
  if (/AT|BE|BG|CY|DE|EE|ES|FI|FR|GR|HR|IE|IT|LT|LU|LV|MT|NL|PT|SI|SK/.test(region)) return 'EUR'
  const common = `AED ARS AUD BDT BRL CAD CHF CLP CNY COP CZK DKK EGP GBP HKD HUF IDR ILS INR ISK JPY KES KRW KWD
    MXN MYR NGN NOK NZD PEN PHP PKR PLN RON RUB SAR SEK SGD THB TRY TWD UAH VND ZAR`
  return common.split(/\s+/).find((code) => code.startsWith(region)) ?? 'USD'
}

/** @type {Map<string, Currency>} */
const currenciesSeen = new Map()

/** The currency that the state's `settings` name. @param {any} settings @returns {Currency} */
export function currencyOf(settings) {
  const chosen = asText(settings?.currency).toUpperCase()
  const seen = currenciesSeen.get(chosen)
  if (seen) return seen
  const code = /^[A-Z]{3}$/.test(chosen) ? chosen : likelyCurrency()
  const format = new Intl.NumberFormat(locale, {
    style: 'currency',
    currency: code,
    currencyDisplay: 'narrowSymbol',
  })
  const symbol = format.formatToParts(0).find((part) => part.type === 'currency')?.value ?? code
  const currency = { code, symbol, decimals: format.resolvedOptions().maximumFractionDigits ?? 2 }
  currenciesSeen.set(chosen, currency)
  return currency
}

/** @param {number} amount @param {Currency} currency @param {Intl.NumberFormatOptions} [options] */
export const formatMoney = (amount, { code, decimals }, options) =>
  formatNumber(amount / 10 ** decimals || 0, { style: 'currency', currency: code, ...options })

/** An amount as its owner would type it. @param {number} amount @param {Currency} currency */
export function typedForm(amount, { decimals }) {
  const options = { useGrouping: false, minimumFractionDigits: decimals, numberingSystem: 'latn' }
  return formatNumber(Math.abs(amount) / 10 ** decimals, options)
}

/** -1 or 1 if the text has a sign before its first digit, else 0. @param {string} typed */
export function signOf(typed) {
  const sign = /^\P{Nd}*?([-+−–])/u.exec(typed.normalize('NFKC'))?.[1]
  return sign === '+' ? 1 : sign ? -1 : 0
}

/**
 * Reads typed money into minor units. Two sizes mean: ask.
 * @param {string} typed @param {Currency} currency @returns {{ problem: string } | { sign: number, sizes: number[] }}
 */
export function readMoney(typed, currency) {
  const { code, symbol, decimals } = currency
  const isCurrency = (/** @type {string} */ word) =>
    CURRENCIES.includes(word.toUpperCase()) || symbol.toLowerCase().replace(/\.$/, '') === word.toLowerCase()
  const withoutCurrency = (/** @type {string} */ text) =>
    text
      .replace(symbol, '')
      .replace(/[A-Z]{0,2}\p{Sc}|[円元]/u, '')
      .replace(/(\p{L}+)\.?/u, (match, word) => (isCurrency(word) ? '' : match))
  // A currency may stand before or after the digits. Between them, as in 12€50, dropping it would make 1250.
  const bare = typed.normalize('NFKC').replace(/^\P{Nd}+|\P{Nd}+$/gu, withoutCurrency)
  const numbers = readings(bare)
  if (numbers.length === 0) return { problem: `Enter an amount, such as ${typedForm(1250, currency)}.` }
  const exact = numbers.map((number) => Number((Math.abs(number) * 10 ** decimals).toPrecision(15)))
  if (exact.some((size) => size >= 1e14)) return { problem: 'That amount is too large.' }
  if (!exact.some(Number.isInteger)) {
    return { problem: `${code} has ${decimals > 0 ? `only ${decimals}` : 'no'} decimal places.` }
  }
  // Where there are no decimals, the mark in 1,234 can only part the thousands.
  const sizes = decimals === 0 ? [Math.max(...exact)] : exact.map(Math.round)
  return { sign: signOf(bare), sizes }
}
