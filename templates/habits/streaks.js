// ---- Streaks
// Only a miss ends one: not a rest day, a skipped day, a change of plan, or a day or week still under way.
/** @import { Habit } from './state.js' */
/** @import { Period } from './progress.js' */
import { addDays, memo, startOfWeek } from '#kit'
import { daysFrom, doneDaysOf, doneInPastYear, isDone, isRestDay, periodOf, planOn } from './progress.js'

/** @typedef {{ length: number, unit: 'day' | 'week' | 'month' }} Streak */

const DAYS_IN = { day: 1, week: 7, month: 30 }

/** @type {(streak: Streak) => number} */
const spanOf = ({ length, unit }) => length * DAYS_IN[unit]

/**
 * A week or month is missed if its done and skipped days are too few.
 * @type {(habit: Habit, period: Period) => boolean}
 */
function isMissed(habit, period) {
  const atStart = periodOf(planOn(habit, period.first), period.first)
  if (atStart?.unit !== period.unit || atStart.times !== period.times) return false
  const days = daysFrom(period.first, period.last)
  return days.filter((day) => habit.skipped[day] === true || isDone(habit, day)).length < period.times
}

/**
 * Whether something was missed from the done day `from` until the day `to` began.
 * @type {(habit: Habit, from: string, to: string) => boolean}
 */
function hasLapsed(habit, from, to) {
  let waited = 0
  for (let day = from; day < to; day = addDays(day, 1)) {
    const plan = planOn(habit, day)
    const period = periodOf(plan, day)
    if (period) {
      if (day === period.last && isMissed(habit, period)) return true
    } else if (day !== from && habit.skipped[day] !== true) {
      if (plan.schedule === 'interval' ? ++waited >= plan.everyDays : !isRestDay(habit, day)) return true
    }
  }
  return false
}

/** A run is counted in all three units, so that it carries on when the schedule changes. */
const newRun = () => ({ day: new Set(), week: new Set(), month: new Set() })

/**
 * The streaks among some done days, oldest first, and the day on which the current one began.
 * @type {(habit: Habit, days: string[], now: string) => { current: Streak, best: Streak, since?: string }}
 */
function streaksAmong(habit, days, now) {
  /** @type {Streak} */
  const none = { length: 0, unit: periodOf(planOn(habit, now), now)?.unit ?? 'day' }
  let [run, current, best, since] = [newRun(), none, none, days[0]]
  for (const [at, day] of days.entries()) {
    const period = periodOf(planOn(habit, day), day)
    run.day.add(day)
    // A week counts from the day on which enough of it is done.
    if (!period || (days[at + 1 - timesAsked(habit, period, now)] ?? '') >= period.first) {
      run.week.add(startOfWeek(day, habit.plan))
      run.month.add(day.slice(0, 7))
      const unit = period?.unit ?? 'day'
      current = { length: run[unit].size, unit }
      if (spanOf(current) > spanOf(best)) best = current
    }
    const next = days[at + 1] ?? now
    if (hasLapsed(habit, day, next)) [run, current, since] = [newRun(), none, next]
  }
  return { current, best, since }
}

export const streaksOf = memo(
  /** @type {(habit: Habit, now: string) => { current: Streak, best: Streak }} */
  (habit, now) =>
    streaksAmong(
      habit,
      doneDaysOf(habit).filter((day) => day <= now),
      now,
    ),
)

/**
 * Each tap asks for this, so it reads further back than a year only for a streak that may be older.
 * @type {(habit: Habit, now: string) => Streak}
 */
export function currentStreak(habit, now) {
  const days = doneInPastYear(habit, now)
  const { current, since } = streaksAmong(habit, days, now)
  const isWhole = since && since > days[0] && since > addDays(now, -330)
  return isWhole ? current : streaksOf(habit, now).current
}

/**
 * Where the number was lowered during a week or month, the lower one is enough.
 * @type {(habit: Habit, period: Period, now: string) => number}
 */
function timesAsked(habit, period, now) {
  const [day] = [period.last, now].sort()
  const later = periodOf(planOn(habit, day), day)
  return later?.unit === period.unit ? Math.min(period.times, later.times) : period.times
}
