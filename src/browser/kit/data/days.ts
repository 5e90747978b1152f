// A day is its 'YYYY-MM-DD' key. Arithmetic runs in UTC, where every day has 24 hours.
import { DAY_MS } from '../../../shared/time.ts'
import { formatters, locale, once } from './locale.ts'
import { isolate } from './text.ts'

/** A year, a month or a day, and any time of day behind it. */
const WRITTEN = /^(\d{4}(?:-\d\d){0,2})(?:$|[T ](\d\d:\d\d(?::\d\d)?)?)/

/** The time as it is written, whatever zone follows, so that its day is the one that `asDay` gives. NaN for no day. */
function timeOf(value: unknown): number {
  if (typeof value === 'number' || value instanceof Date) return Number(value)
  const [, day, clock] = (typeof value === 'string' && WRITTEN.exec(value)) || []
  return Date.parse(clock ? `${day}T${clock}Z` : (day ?? ''))
}

const dayNumberOf = (day: unknown): number => Math.floor(timeOf(day) / DAY_MS)

const yearOf = (day: unknown): number => new Date(timeOf(day)).getUTCFullYear()

// Ten years of streaks ask for the same few thousand keys at every tap, and toJSON is slow.
const dayKeys = new Map<number, string | undefined>()
/** Undefined for no day. Not '', which sorts before every day, so that a loop up to a day would never end. */
function keyOf(time: number): string {
  const dayNumber = Math.floor(time / DAY_MS)
  if (!dayKeys.has(dayNumber)) dayKeys.set(dayNumber, WRITTEN.exec(new Date(time).toJSON())?.[1])
  return dayKeys.get(dayNumber) as string
}

/** A day that every month has needs no calendar. Opening a tool asks about each record's. */
const IN_EVERY_MONTH = /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])$/

export const isDay = (day: unknown): boolean =>
  typeof day === 'string' && (IN_EVERY_MONTH.test(day) || keyOf(timeOf(day)) === day)

export const addDays = (day: string, count: number): string =>
  keyOf((dayNumberOf(day) + Number(count)) * DAY_MS)

/** The 31st becomes the last day of a shorter month. */
export function addMonths(dayOrMonth: string, count: number): string {
  const date = new Date(timeOf(dayOrMonth))
  const dayOfMonth = date.getUTCDate()
  date.setUTCMonth(date.getUTCMonth() + Number(count))
  if (date.getUTCDate() !== dayOfMonth) date.setUTCDate(0)
  const day = keyOf(date.getTime())
  return /^\d{4}-\d\d$/.test(dayOrMonth) ? day?.slice(0, 7) : day
}

export const daysBetween = (from: string, to: string): number => dayNumberOf(to) - dayNumberOf(from)

export const weekday = (day: string): number => new Date(timeOf(day)).getUTCDay()

export function today(startHour = 0): string {
  const now = new Date()
  return keyOf(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate(), now.getHours() - (startHour || 0)))
}

interface Place {
  region?: string
  weekInfo?: { firstDay: number }
  getWeekInfo?: () => { firstDay: number }
}

function firstWeekdayIn(place: Place): number {
  const week = place.getWeekInfo?.() ?? place.weekInfo
  if (week) return week.firstDay % 7
  // Not every browser tells.
  const region = place.region ?? ''
  if (/AF|BH|DZ|EG|IQ|IR|JO|KW|LY|OM|QA|SD|SY/.test(region)) return 6
  return /BR|CA|CO|HK|ID|IL|IN|JP|KR|MX|PE|PH|PK|PT|SA|SG|TH|TW|US|ZA/.test(region) ? 0 : 1
}

export const readersFirstWeekday = once((): number => firstWeekdayIn(new Intl.Locale(locale).maximize()))

/** An object and no number, so that `days.map(startOfWeek)` does not take an index for a weekday. */
export function startOfWeek(day: string, { weekStart = readersFirstWeekday() } = {}): string {
  return addDays(day, -((weekday(day) - weekStart + 7) % 7))
}

const dayFormat = formatters<Intl.DateTimeFormatOptions, Intl.DateTimeFormat>(Intl.DateTimeFormat)

export function formatDay(
  day: string,
  options: Intl.DateTimeFormatOptions = { dateStyle: 'medium' },
): string {
  const time = timeOf(day)
  if (!keyOf(time)) return ''
  return isolate(dayFormat({ ...options, timeZone: 'UTC', calendar: 'gregory' }).format(time))
}

export function nameDay(day: string, now = today()): string {
  const year = yearOf(day) === yearOf(now) ? undefined : 'numeric'
  const near = ['Yesterday', 'Today', 'Tomorrow'][daysBetween(now, day) + 1]
  return near ?? formatDay(day, { weekday: 'short', day: 'numeric', month: 'short', year })
}
