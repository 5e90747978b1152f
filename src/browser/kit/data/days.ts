// A day is its 'YYYY-MM-DD' key. Arithmetic runs in UTC, where every day has 24 hours.
import { DAY_MS } from '../../../shared/time.ts'
import { formatters, locale } from './locale.ts'
import { isolate } from './text.ts'

// Ten years of streaks ask for the same few thousand keys at every tap, and toISOString is slow.
const dayKeys = new Map<number, string>()
function keyOf(time: number): string {
  const dayNumber = Math.floor(time / DAY_MS)
  if (!dayKeys.has(dayNumber)) dayKeys.set(dayNumber, new Date(time).toISOString().slice(0, 10))
  return dayKeys.get(dayNumber) as string
}

export const isDay = (day: unknown): boolean =>
  typeof day === 'string' && /^\d{4}-\d\d-\d\d$/.test(day) && keyOf(Date.parse(day) || 0) === day

export const addDays = (day: string, count: number): string => keyOf(Date.parse(day) + count * DAY_MS)

export const addMonths = (month: string, count: number): string =>
  keyOf(new Date(month).setUTCMonth(Number(month.slice(5)) - 1 + count)).slice(0, 7)

export const daysBetween = (from: string, to: string): number => (Date.parse(to) - Date.parse(from)) / DAY_MS

export const weekday = (day: string): number => new Date(day).getUTCDay()

export function today(startHour = 0): string {
  const now = new Date()
  return keyOf(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate(), now.getHours() - startHour))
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

export const firstWeekday: number = firstWeekdayIn(new Intl.Locale(locale).maximize())

export const startOfWeek = (day: string): string => addDays(day, -((weekday(day) - firstWeekday + 7) % 7))

const dayFormat = formatters<Intl.DateTimeFormatOptions, Intl.DateTimeFormat>(Intl.DateTimeFormat)

export const formatDay = (
  day: string,
  options: Intl.DateTimeFormatOptions = { dateStyle: 'medium' },
): string => isolate(dayFormat({ ...options, timeZone: 'UTC', calendar: 'gregory' }).format(new Date(day)))

export function nameDay(day: string, now = today()): string {
  const year = day.slice(0, 4) === now.slice(0, 4) ? undefined : 'numeric'
  const near = ['Yesterday', 'Today', 'Tomorrow'][daysBetween(now, day) + 1]
  return near ?? formatDay(day, { weekday: 'short', day: 'numeric', month: 'short', year })
}
