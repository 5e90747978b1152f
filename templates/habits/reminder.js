// ---- Reminders
// A repeating calendar event with an alarm (RFC 5545), so it rings with no server and no open page.
/** @import { Habit, Plan } from './state.js' */
import { addDays } from '#kit'
import { daysFrom, isRestDay } from './progress.js'

const WEEKDAY_CODES = ['SU', 'MO', 'TU', 'WE', 'TH', 'FR', 'SA']
const MOST_LINE_BYTES = 75

/**
 * A habit for any days of the week or month is brought to mind every day.
 * @type {(plan: Plan, daysLater: number) => string}
 */
function repetitionOf({ schedule, weekdays, everyDays }, daysLater) {
  if (schedule === 'weekdays')
    return `FREQ=WEEKLY;BYDAY=${weekdays.map((weekday) => WEEKDAY_CODES[(weekday + daysLater) % 7])}`
  return schedule === 'interval' ? `FREQ=DAILY;INTERVAL=${everyDays}` : 'FREQ=DAILY'
}

/** @type {(text: string) => string} */
const asCalendarText = (text) =>
  text
    .replace(/[\\;,]/g, '\\$&')
    .replace(/\r\n?|\n/g, '\\n')
    .replace(/\p{Cc}/gu, ' ')

/**
 * Breaks a long line, never inside a character.
 * @type {(line: string) => string}
 */
function foldLine(line) {
  const encoder = new TextEncoder()
  let [folded, bytes] = ['', 0]
  for (const character of line) {
    const size = encoder.encode(character).length
    if (bytes + size > MOST_LINE_BYTES) [folded, bytes] = [`${folded}\r\n `, 1]
    folded += character
    bytes += size
  }
  return folded
}

/**
 * The text of an .ics file. `time` is as '08:00', and `dayStart` the hour at which the owner's day begins.
 * @type {(habit: Habit, time: string, now: string, moment: Date, dayStart?: number) => string}
 */
export function reminderFile(habit, time, now, moment, dayStart = 0) {
  // For someone whose day ends at 4, Monday's 01:00 is on the calendar's Tuesday.
  const daysLater = Number(time.slice(0, 2)) < dayStart ? 1 : 0
  // The first event has to be one of the repetitions.
  const latest = { ...habit, plan: { ...habit.plan, goalDays: 1 }, earlierPlans: [] }
  const firstDay = daysFrom(now, addDays(now, 365)).find((day) => !isRestDay(latest, day)) ?? now
  const lines = [
    'BEGIN:VCALENDAR',
    'VERSION:2.0',
    'PRODID:-//synctool//habits//EN',
    'BEGIN:VEVENT',
    // The same UID with a higher SEQUENCE asks a calendar to replace the event that it has.
    `UID:synctool-habit-${asCalendarText(String(habit.id))}`,
    `SEQUENCE:${Math.floor(moment.getTime() / 60_000)}`,
    `DTSTAMP:${moment.toISOString().replace(/[-:]|\.\d+/g, '')}`,
    // Without a time zone, the time is that of the wall clock wherever its owner is.
    `DTSTART:${`${addDays(firstDay, daysLater)}T${time}00`.replace(/[-:]/g, '')}`,
    'DURATION:PT5M',
    `RRULE:${repetitionOf(habit.plan, daysLater)}`,
    `SUMMARY:${asCalendarText(habit.name)}`,
    'TRANSP:TRANSPARENT',
    'BEGIN:VALARM',
    'ACTION:DISPLAY',
    `DESCRIPTION:${asCalendarText(habit.name)}`,
    'TRIGGER:PT0S',
    'END:VALARM',
    'END:VEVENT',
    'END:VCALENDAR',
  ]
  return lines.map((line) => `${foldLine(line)}\r\n`).join('')
}
