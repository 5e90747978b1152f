// A cell as a day, with its time if it has one. Only a cell that is nothing else is one.
import { isDay, isTime } from '../../table/values.ts'
import { isOnlyDay } from '../text/days.ts'

export interface Moment {
  /** As it is written, since only the column shows the order of its parts. */
  day: string
  /** Such as `14:30`, `14:30:05` or `14:30Z`. */
  clock?: string
}

const LONGEST = 70
const WITH_CLOCK =
  /^(.+?)(?:T|,? (?:at |um )?)(\d\d?):([0-5]\d)(:[0-5]\d(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?|Uhr)? ?(Z|UTC|GMT|[+-][01]\d:?[0-5]\d)?$/i

export function momentOf(cell: string): Moment | undefined {
  if (cell.length > LONGEST) return undefined
  const text = cell.replace(/\s+/g, ' ')
  const [, day = text, hours, minutes, seconds = '', half, zone = ''] = WITH_CLOCK.exec(text) ?? []
  if (!isDay(day) && !isOnlyDay(day)) return undefined
  if (!hours) return { day }
  if (half && Number(hours) > 12) return undefined
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours)
  const rest = /[1-9]/.test(seconds) ? seconds.replace(',', '.') : ''
  const offset = /^[+-]/.test(zone) ? `${zone.slice(0, 3)}:${zone.slice(-2)}` : zone && 'Z'
  const clock = `${String(hour).padStart(2, '0')}:${minutes}${rest}${offset}`
  return isTime(`2000-01-01T${clock}`) ? { day, clock } : undefined
}

/** Programs write a day as its midnight. */
export const hasTime = ({ clock }: Moment): boolean => clock !== undefined && clock !== '00:00'

/** A spreadsheet's count of days, or 20260803. Only a header or a field can say that it is a day. */
export const isDayNumber = (cell: string): boolean => /^([2-6]\d{4}|(19|20)\d{6})$/.test(cell)
