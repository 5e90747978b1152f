import { DAY_MS } from '../../time.ts'
import type { Declared } from '../text/cells.ts'
import { type Cell, textCell } from './cell.ts'
import type { Token } from './format-code.ts'
import type { Section } from './number-format.ts'

/** The days from which workbooks count. The first holds from March 1900 on. */
export const EPOCH_1900 = Date.UTC(1899, 11, 30)
export const EPOCH_1904 = Date.UTC(1904, 0, 1)

const UNIT_MS = { h: 3_600_000, m: 60_000, s: 1000 }
const YEAR_10000 = Date.UTC(10_000, 0, 1)
/** Excel counts a 29 February 1900, which never was. */
const FALSE_LEAP_DAY = 60
const ISO_DATE = /^(\d{4}-\d\d-\d\d)?T?(\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?Z?$/
const DAY: Declared = { type: 'day' }
const TIME: Declared = { type: 'time' }
const HIDDEN_PART = 'some times hold a date or more hours than they show. They were read as shown.'

/** A date that is stored as a count of days. Undefined if there is no such date. */
export function serialCell(days: number, section: Section, epoch: number): Cell | undefined {
  const isEarly = epoch === EPOCH_1900 && days < FALSE_LEAP_DAY + 1
  if (days < 0 || (isEarly && (days < 1 || days >= FALSE_LEAP_DAY))) return undefined
  return dateCell(epoch + (isEarly ? days + 1 : days) * DAY_MS, section)
}

/** A date or time that is written out, as in strict workbooks. */
export function isoCell(written: string, section: Section, epoch: number): Cell {
  const [, day, time] = ISO_DATE.exec(written) ?? []
  const moment = Date.parse(`${day ?? '1970-01-01'}T${time ?? '00:00'}Z`)
  if (!(day || time) || Number.isNaN(moment)) return textCell(written)
  // Some engines take 30 February for a day in March.
  if (day && !new Date(moment).toISOString().startsWith(day)) return textCell(written)
  if (section.kind !== 'clock') return (day && dateCell(moment, section)) || textCell(written)
  const days = (moment - (day ? epoch : 0)) / DAY_MS
  const isEarly = epoch === EPOCH_1900 && days >= 1 && days < FALSE_LEAP_DAY + 1
  return clockCell(day && isEarly ? days - 1 : days, section.tokens)
}

function dateCell(moment: number, { kind, tokens }: Section): Cell | undefined {
  const rounded = roundedAsShown(moment, tokens)
  if (rounded >= YEAR_10000) return undefined
  const iso = new Date(rounded).toISOString().slice(0, -1)
  if (kind !== 'time' && rounded % DAY_MS === 0) return { text: iso.slice(0, 10), declared: DAY }
  // A declared time has no room for parts of a second.
  if (rounded % UNIT_MS.s) return textCell(iso)
  return { text: iso.slice(0, rounded % UNIT_MS.m ? 19 : 16), declared: TIME }
}

/** A time of day or a duration, as it is shown. */
export function clockCell(days: number, tokens: Token[]): Cell {
  const total = roundedAsShown(Math.abs(days) * DAY_MS, tokens)
  if (!Number.isSafeInteger(total)) return textCell(String(days))
  const has = (pattern: RegExp): boolean => tokens.some(({ sign }) => pattern.test(sign))
  const hoursOnDial = has(/\/p/) ? 12 : 24
  const isMorning = total % DAY_MS < DAY_MS / 2
  const thousandths = [...String(total % UNIT_MS.s).padStart(3, '0')]
  const shown = tokens.map(({ sign, text }) => {
    if (sign === '0') return thousandths.shift() ?? '0'
    if (sign.includes('/p')) return text.split('/')[isMorning ? 0 : 1]
    const [, isElapsed, letters] = /^(\[?)([hms]+)/.exec(sign) ?? []
    if (!letters) return text
    const unit = letters[0] as keyof typeof UNIT_MS
    let count = Math.floor(total / UNIT_MS[unit])
    if (!isElapsed) count %= unit === 'h' ? hoursOnDial : 60
    if (unit === 'h' && hoursOnDial === 12) count ||= 12
    return String(count).padStart(Math.min(2, letters.length), '0')
  })
  const hidesPart = !has(/^\[/) && total >= (has(/^h/) ? DAY_MS : UNIT_MS.h)
  return textCell((days < 0 && total ? '-' : '') + shown.join('').trim(), hidesPart ? HIDDEN_PART : undefined)
}

/** To the second, or to the part of one that the format shows. */
function roundedAsShown(milliseconds: number, tokens: Token[]): number {
  const places = tokens.filter(({ sign }) => sign === '0').length
  const step = 10 ** Math.max(0, 3 - places)
  return Math.round(milliseconds / step) * step
}
