// ---- Streaks
// Only a miss ends one: not a rest day, a skipped day, a change of plan, or a day or week still under way.
/** @import { Habit } from './state.js' */
/** @import { Period } from './progress.js' */
import { addDays, memo, startOfWeek } from '#kit'
import { daysFrom, doneDaysOf, isDone, isRestDay, periodOf, planOn } from './progress.js'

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

export const streaksOf = memo(
  /** @type {(habit: Habit, now: string) => { current: Streak, best: Streak }} */
  (habit, now) => {
    /** @type {Streak} */
    const none = { length: 0, unit: periodOf(planOn(habit, now), now)?.unit ?? 'day' }
    const days = doneDaysOf(habit).filter((day) => day <= now)
    let [run, current, best] = [newRun(), none, none]
    for (const [at, day] of days.entries()) {
      const period = periodOf(planOn(habit, day), day)
      // A week counts from the day on which enough of it is done.
      if (!period || (days[at + 1 - timesAsked(habit, period, now)] ?? '') >= period.first) {
        run.day.add(day)
        run.week.add(startOfWeek(day))
        run.month.add(day.slice(0, 7))
        const unit = period?.unit ?? 'day'
        current = { length: run[unit].size, unit }
        if (spanOf(current) > spanOf(best)) best = current
      } else run.day.add(day)
      if (hasLapsed(habit, day, days[at + 1] ?? now)) [run, current] = [newRun(), none]
    }
    return { current, best }
  },
)

/**
 * Where the number was lowered during a week or month, the lower one is enough.
 * @type {(habit: Habit, period: Period, now: string) => number}
 */
function timesAsked(habit, period, now) {
  const [day] = [period.last, now].sort()
  const later = periodOf(planOn(habit, day), day)
  return later?.unit === period.unit ? Math.min(period.times, later.times) : period.times
}
