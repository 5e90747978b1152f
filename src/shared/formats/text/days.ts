import { range } from '../../collections.ts'
import { DAY_MS } from '../../time.ts'
import { quote, type Report } from '../report.ts'
import { cached, wordsOf } from './words.ts'

/** Gives `YYYY-MM-DD`, or undefined for a text that is no date. */
export type DayReader = (text: string) => string | undefined

/** The days that a text can mean. `sure` is set where its spelling leaves no choice. */
interface Readings {
  sure?: string
  dmy?: string
  mdy?: string
  /** With a year of two digits first. */
  ymd?: string
}

/** A spreadsheet counts days from the end of 1899. This is its number for 1 January 1970. */
const SERIAL_OF_1970 = 25_569
const LONGEST = 60
const TIME =
  /(?:T|\b)(\d\d?):(\d\d)(?::\d\d(?:[.,]\d+)?)?\s?(?:([ap])\.? ?m\b\.?)?\s?(?:Z|UTC|GMT)?\s?(?:[-+]\d\d:?\d\d)?/i
const THREE_NUMBERS =
  /^(?:\p{L}{2,10}\.?,? )?(\d{1,4}) ?[-/.年년] ?(\d\d?) ?[-/.'月월] ?(\d{1,4})[.日일]?(?: \d\d?\.\d\d(?:\.\d\d)?)?$/u
const ORDINAL = /(\d)(?:st|nd|rd|th|er)\b/gi
const FILLER = /^(of|de|del|den|г|р|r|年|月|日)$/
const LANGUAGES = 'en de fr es it pt nl sv da nb pl cs sk hu ro tr fi ru uk el'.split(' ')

/**
 * Reads the dates of one file. The order of day and month is the one that its rows show. Where none does,
 * and it matters, it is asked.
 */
export function dayReader(
  texts: Iterable<string>,
  report: Report,
  witnesses: Iterable<string> = [],
): DayReader {
  const readings = cached(readingsOf)
  const own = [...new Set(texts)]
  const order = orderOf(own, [...new Set(witnesses)], readings, report)
  return (text) => readings(text).sure ?? readings(text)[order]
}

/** Whether a text is written like a date. A bare number is not, though a column of dates may hold one. */
export function looksLikeDay(text: string): boolean {
  return !/^\d{5}([.,]\d+)?$|^\d{10,13}$/.test(text) && mayBeDay(text)
}

/** For a column that is titled as dates, where a bare number is a spreadsheet's day or a Unix time. */
export const mayBeDay = (text: string): boolean => Object.values(readingsOf(text)).some(Boolean)

/** Whether a text is a date and nothing more, so that reading it drops no word and no number. */
export function isOnlyDay(text: string): boolean {
  const numbers = text.match(/\d+/g)?.length ?? 0
  if (numbers < 2 || numbers > 3 || /[:']/.test(text) || !looksLikeDay(text)) return false
  const words = wordsOf(text.replace(ORDINAL, '$1')).match(/\p{L}+/gu) ?? []
  const others = words.filter((word) => !FILLER.test(word) && !weekdayNames().has(word))
  return others.length <= 3 - numbers && others.every((word) => monthNames().has(word))
}

/** The minutes since midnight that a date's text also gives. */
export function minuteOf(text: string): number {
  const serial = /^\d{5}[.,](\d+)$/.exec(text)
  if (serial) return Math.floor(Number(`0.${serial[1]}`) * 1440 + 0.001)
  const [, hours = '0', minutes = '0', half] =
    TIME.exec(text.normalize('NFKC')) ?? / (\d\d?)\.(\d\d)(?:\.\d\d)?$/.exec(text) ?? []
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours)
  return hour * 60 + Number(minutes)
}

/** The day of a Unix time in seconds, or in any finer unit. In UTC, so that all devices agree. */
export function dayOfUnixTime(text: string): string | undefined {
  if (!/^[1-9]\d{8,18}$/.test(text)) return undefined
  // Seconds had nine digits until 2001, and each finer unit adds three.
  const digitsOfSeconds = text.length % 3 === 0 ? 9 : 10
  return utcDay(Number(text.slice(0, digitsOfSeconds)) * 1000)
}

function utcDay(time: number): string {
  return new Date(time).toISOString().slice(0, 10)
}

/** A date that begins with its year, as machines write it. */
export function isoDay(text: string): string | undefined {
  const [, year, month, day] = /^(\d{4})[-/]?(\d\d)[-/]?(\d\d)/.exec(text) ?? []
  return dayOf(year, month, day)
}

export function lacksYear(text: string): boolean {
  const withYear = /月/.test(text)
    ? `2000年${text}`
    : /\p{L}/u.test(text)
      ? `${text} 2000`
      : `${text.replace(/\.$/, '')}/2000`
  return /^\d\d?(\/\d\d?|\.\d\d?\.)$|\p{L}/u.test(text) && !looksLikeDay(text) && looksLikeDay(withYear)
}

export function whyNoDay(text: string): string {
  if (lacksYear(text)) return `${quote(text)} has no year. Add it to the dates in a spreadsheet.`
  return text ? `${quote(text)} is not a date.` : 'It has no date.'
}

/** For sorting, the earliest first. */
export function compareDays(day: string, other: string): number {
  if (day === other) return 0
  return day < other ? -1 : 1
}

function orderOf(
  texts: string[],
  witnesses: string[],
  readings: (text: string) => Readings,
  report: Report,
): 'dmy' | 'mdy' | 'ymd' {
  const unsure = texts.filter((text) => !readings(text).sure && Object.values(readings(text)).some(Boolean))
  if (!report.answers.dates && beginsWithYear(unsure, readings)) {
    report.notices.add(`Dates such as ${quote(unsure[0] ?? '')} were read as year, month, day.`)
    return 'ymd'
  }
  const showsOrder = unsure.some((text) => !readings(text).dmy !== !readings(text).mdy)
  const all = [...unsure, ...(showsOrder ? [] : witnesses)].map(readings)
  const showsDmy = all.some(({ dmy, mdy }) => dmy && !mdy)
  const showsMdy = all.some(({ dmy, mdy }) => mdy && !dmy)
  if (showsDmy !== showsMdy) {
    const shown = showsDmy ? 'dmy' : 'mdy'
    if (report.answers.dates && report.answers.dates !== shown)
      report.notices.add(
        `The dates can only be read with the ${showsDmy ? 'day' : 'month'} first, so they were.`,
      )
    return shown
  }
  const differs = (text: string): boolean => readings(text).dmy !== readings(text).mdy
  const example =
    unsure.find((text) => differs(text) && readings(text).dmy && readings(text).mdy) ?? unsure.find(differs)
  if (!example) return 'dmy'
  const { dmy, mdy } = readings(example)
  return report.choose({
    name: 'dates',
    question: showsDmy
      ? 'Some dates have the day first, and some the month. Which are right?'
      : `Which day is ${quote(example)}?`,
    options: [
      { value: 'dmy', label: `Day first${showsDmy ? '' : `: ${spell(dmy)}`}` },
      { value: 'mdy', label: `Month first${showsDmy ? '' : `: ${spell(mdy)}`}` },
    ],
    // No country puts the month first and parts it with full stops.
    answer: !showsDmy && /^\d\d?\. ?\d\d?\./.test(example) ? 'dmy' : undefined,
  })
}

/** In `24-01-15`, the year is the end that changes less: read the other way, the rows would span decades. */
function beginsWithYear(texts: string[], readings: (text: string) => Readings): boolean {
  if (texts.length < 2 || !texts.every((text) => readings(text).ymd)) return false
  const span = (order: (found: Readings) => string | undefined): number => {
    const years = [...new Set(texts.map((text) => Number(order(readings(text))?.slice(0, 4) ?? 0)))]
    return Math.max(...years) - Math.min(...years)
  }
  const dayFirst = span(({ dmy, mdy }) => dmy ?? mdy)
  return dayFirst > 2 && span(({ ymd }) => ymd) * 3 < dayFirst
}

function spell(day = ''): string {
  return new Date(day).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' })
}

function readingsOf(written: string): Readings {
  if (written.length > LONGEST || !/[\d０-９]/.test(written)) return {}
  const text = written
    .normalize('NFKC')
    .replace(/^'|^\[(.*)\]$/, '$1')
    // As OFX has it: a fraction of a second, and a zone.
    .replace(/^(\d{14})(\.\d+)?(\[.*\])?$/, '$1')
    .replace(TIME, ' ')
    .replace(/[\s,]+$/, '')
    .trim()
  if (/^(19|20)\d{6}(\d{6})?$/.test(text) && isoDay(text)) return { sure: isoDay(text) }
  if (/^\d{10}(\d{3})?$/.test(text)) return { sure: dayOfUnixTime(text) }
  if (/^[2-6]\d{4}([.,]\d+)?$/.test(text))
    return { sure: utcDay((Number.parseInt(text, 10) - SERIAL_OF_1970) * DAY_MS) }
  const [, first, second, third] = THREE_NUMBERS.exec(text) ?? /^(\d\d)(\d\d)(20\d\d)$/.exec(text) ?? []
  if (!first || !third) return { sure: dayWithMonthName(text) }
  if (first.length > 2) return { sure: dayOf(first, second, third) }
  // Quicken writes 2004 as '4.
  const year = text.includes("'") ? third.padStart(2, '0') : third
  const ymd = third.length === 2 ? dayOf(first, second, third) : undefined
  return { dmy: dayOf(year, second, first), mdy: dayOf(year, first, second), ymd }
}

function dayWithMonthName(text: string): string | undefined {
  const words = wordsOf(text.replace(ORDINAL, '$1')).match(/\d+|\p{L}+/gu) ?? []
  const [first, second, extra] = words.filter((word) => /\d/.test(word))
  if (!first || !second || extra || words.length > 6) return undefined
  // The last one: "mar." may be a Tuesday before it.
  const month = words.map((word) => monthNames().get(word)).findLast(Boolean)
  return first.length === 4 ? dayOf(first, month, second) : dayOf(second, month, first)
}

let months: Map<string, string> | undefined

function monthNames(): Map<string, string> {
  if (months) return months
  months = new Map([
    ['sep', '9'],
    ['sept', '9'],
    ['mrz', '3'],
    ['janner', '1'],
  ])
  for (const language of LANGUAGES) {
    for (const month of ['long', 'short'] as const) {
      const format = new Intl.DateTimeFormat(language, { day: 'numeric', month, timeZone: 'UTC' })
      for (let number = 1; number <= 12; number++) {
        const parts = format.formatToParts(Date.UTC(2000, number - 1))
        const name = wordsOf(parts.find((part) => part.type === 'month')?.value ?? '')
        if (/^\p{L}{3,}$/u.test(name) && !months.has(name)) months.set(name, String(number))
      }
    }
  }
  return months
}

let weekdays: Set<string> | undefined

function weekdayNames(): Set<string> {
  weekdays ??= new Set(
    LANGUAGES.flatMap((language) =>
      (['long', 'short'] as const).flatMap((weekday) => {
        const format = new Intl.DateTimeFormat(language, { weekday, timeZone: 'UTC' })
        return range(0, 7).flatMap((day) => wordsOf(format.format(day * DAY_MS)).split(' '))
      }),
    ),
  )
  return weekdays
}

function dayOf(yearText = '', month = '', day = ''): string | undefined {
  const year = yearText.length === 2 ? `${yearText < '70' ? 20 : 19}${yearText}` : yearText
  const key = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`
  const time = /^(19|2[01])\d\d-\d\d-\d\d$/.test(key) ? Date.parse(key) : Number.NaN
  return !Number.isNaN(time) && new Date(time).getUTCDate() === Number(day) ? key : undefined
}
