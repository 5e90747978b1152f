// Days, money and measures as their owner knows them. The server's language is English, and history keeps these words.
import { isObject, type Json } from '../../../shared/json.ts'
import { isDay, isTime } from '../../../shared/table/values.ts'
import type { Spot } from './spot.ts'

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ')
const WEEKDAYS = 'Sun Mon Tue Wed Thu Fri Sat'.split(' ')
/** Fields that are whole minor units where their record has `decimals`. */
const MONEY_FIELDS = ['amount', 'limit']
/** Fields that their record's `unit` measures. */
const MEASURED_FIELDS = ['weight', 'goal', 'amount', 'quantity', 'value']

/** A day, or a day and time, in words. A time stays in the zone that it names. */
export function showDay(text: string): string | undefined {
  const isDayAlone = isDay(text)
  if (!isDayAlone && !isTime(text)) return undefined
  const day = `${Number(text.slice(8, 10))} ${showMonth(text.slice(0, 7))}`
  if (isDayAlone) return day
  const zone = /(Z|[+-]\d\d:\d\d)$/.exec(text.slice(10))?.[0]
  return `${day}, ${text.slice(11, 16)}${zone ? ` UTC${zone.replace('Z', '')}` : ''}`
}

export function showMonth(text: string): string | undefined {
  const month = /^[12]\d{3}-\d\d$/.test(text) && MONTHS[Number(text.slice(5)) - 1]
  return month ? `${month} ${text.slice(0, 4)}` : undefined
}

export function showNumber(number: number, spot: Spot): string {
  const { state, key = '', holder = {}, field } = spot
  if (field)
    return field.currency ? showMoney(number, field.currency, field.decimals) : withUnit(number, field.unit)
  if (isMinorUnits(spot)) {
    const decimals = Number(holder.decimals)
    const settings = isObject(state) && isObject(state.settings) ? state.settings : {}
    return showMoney(number / 10 ** decimals, holder.currency ?? settings.currency, decimals)
  }
  if (key === 'weekdays' && holder.schedule === 'weekdays') return WEEKDAYS[number % 7] ?? String(number)
  if (/^seconds$|Seconds$/.test(key) && Number.isInteger(number) && number >= 0) return showDuration(number)
  return withUnit(number, holder[`${key}Unit`] ?? (MEASURED_FIELDS.includes(key) ? holder.unit : undefined))
}

export const isMinorUnits = ({ value, key = '', holder, field }: Spot): boolean =>
  !field &&
  MONEY_FIELDS.includes(key) &&
  Number.isInteger(value) &&
  [0, 1, 2, 3, 4].includes(holder?.decimals as number)

const withUnit = (number: number, unit: Json | undefined): string =>
  typeof unit === 'string' && unit ? `${number} ${unit}` : String(number)

function showDuration(seconds: number): string {
  const parts = { h: Math.floor(seconds / 3600), min: Math.floor(seconds / 60) % 60, s: seconds % 60 }
  const named = Object.entries(parts).flatMap(([unit, count]) => (count ? `${count} ${unit}` : []))
  return named.join(' ') || '0 s'
}

/** Making a format takes longer than an edit does. */
const moneyFormats = new Map<string, Intl.NumberFormat>()

/** No digit is rounded away: two amounts that differ must look different. */
function showMoney(amount: number, currency: Json | undefined, decimals: number | undefined): string {
  const sign = typeof currency === 'string' ? currency : ''
  const code = /^[A-Z]{3}$/.test(sign) ? sign : undefined
  const key = `${code} ${decimals}`
  const format =
    moneyFormats.get(key) ??
    new Intl.NumberFormat('en', {
      ...(code && { style: 'currency', currency: code, currencyDisplay: 'narrowSymbol' }),
      minimumFractionDigits: decimals ?? (code ? undefined : 2),
      maximumFractionDigits: 20,
    })
  moneyFormats.set(key, format)
  return code || !sign ? format.format(amount) : `${format.format(amount)} ${sign}`
}
