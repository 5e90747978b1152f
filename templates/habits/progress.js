// ---- What a day amounts to
// Each day is judged by the plan that held on it.
/** @import { Habit, Plan } from './state.js' */
import {
  addDays,
  addMonths,
  asNumber,
  asObject,
  asText,
  daysBetween,
  isDay,
  memo,
  startOfWeek,
  weekday,
} from '#kit'

/** Up to this goal a tap adds one. Above it, a tap asks for the amount. */
const MOST_TAPS = 20

/** @type {(habit: Habit, day: string) => Plan} */
export const planOn = (habit, day) => habit.earlierPlans.find(({ until }) => day <= until)?.plan ?? habit.plan

/**
 * Whether a day holds an amount rather than a tick.
 * @type {(plan: Plan) => boolean}
 */
export const hasAmounts = (plan) => plan.goal !== 1 || plan.atMost || plan.measured || plan.goalDays > 1

/**
 * Whether amounts are counted up tap by tap rather than typed.
 * @type {(plan: Plan) => boolean}
 */
export const isTapped = (plan) =>
  hasAmounts(plan) && !plan.measured && Number.isInteger(plan.goal) && plan.goal <= MOST_TAPS

/**
 * Without this, 0.7 + 0.1 would fall short of a goal of 0.8.
 * @type {(amount: number) => number}
 */
export const rounded = (amount) => (Number.isInteger(amount) ? amount : Number(amount.toFixed(6)))

/**
 * Undefined if nothing is logged, which under a limit is not the same as 0.
 * @type {(habit: Habit, day: string) => number | undefined}
 */
export function amountOn(habit, day) {
  const mark = habit.days[day]
  if (mark === true) return planOn(habit, day).goal
  const parts = (typeof mark === 'object' ? Object.values(asObject(mark)) : [mark]).flatMap(
    (part) => asNumber(part) ?? [],
  )
  return parts.length > 0 ? Math.max(0, rounded(parts.reduce((sum, part) => sum + part))) : undefined
}

/**
 * What is held against the goal: the sum of the goal's days, which end with `day`.
 * @type {(habit: Habit, day: string, goalDays?: number) => number}
 */
export function totalOn(habit, day, goalDays = planOn(habit, day).goalDays) {
  let total = amountOn(habit, day) ?? 0
  for (let back = 1; back < goalDays; back++) total += amountOn(habit, addDays(day, -back)) ?? 0
  return rounded(total)
}

/** @type {(plan: Plan, amount: number | undefined) => boolean} */
export const meets = (plan, amount) =>
  amount !== undefined && (plan.atMost ? amount <= plan.goal : amount >= plan.goal)

/** @type {(habit: Habit, day: string) => boolean} */
export const isDone = (habit, day) =>
  amountOn(habit, day) !== undefined && meets(planOn(habit, day), totalOn(habit, day))

/**
 * A day that one device skipped and another did is done.
 * @type {(habit: Habit, day: string) => boolean}
 */
export const isSkipped = (habit, day) => habit.skipped[day] === true && !isDone(habit, day)

/** @type {(habit: Habit, day: string) => boolean} */
export const isOverLimit = (habit, day) =>
  planOn(habit, day).atMost && totalOn(habit, day) > planOn(habit, day).goal

/**
 * From 0 to 1: how near the day is to being done.
 * @type {(habit: Habit, day: string) => number}
 */
export function partOn(habit, day) {
  const plan = planOn(habit, day)
  if (amountOn(habit, day) === undefined) return 0
  return plan.atMost ? Number(isDone(habit, day)) : Math.min(1, totalOn(habit, day) / plan.goal)
}

/** @type {(habit: Habit, day: string) => string} */
export const noteOn = (habit, day) => asText(habit.notes[day])

/** Oldest first. */
export const doneDaysOf = memo(
  /** @type {(habit: Habit) => string[]} */
  (habit) =>
    Object.keys(habit.days)
      .filter((day) => isDay(day) && isDone(habit, day))
      .sort(),
)

/**
 * The days from `first` to `last`.
 * @type {(first: string, last: string) => string[]}
 */
export const daysFrom = (first, last) =>
  Array.from({ length: daysBetween(first, last) + 1 }, (_, at) => addDays(first, at))

/** The 365 days that end with `lastDay`. Every habit asks for the same, so the last answer is kept. */
let year = ['']

/** @type {(lastDay: string) => string[]} */
export function yearUpTo(lastDay) {
  if (year.at(-1) !== lastDay) year = daysFrom(addDays(lastDay, -364), lastDay)
  return year
}

export const doneInPastYear = memo(
  /** @type {(habit: Habit, now: string) => string[]} */
  (habit, now) => yearUpTo(now).filter((day) => day in habit.days && isDone(habit, day)),
)

/** @type {(month: string) => string} */
export const lastDayOf = (month) => addDays(`${addMonths(month, 1)}-01`, -1)

/** @typedef {{ unit: 'week' | 'month', first: string, last: string, times: number }} Period */

/**
 * The week or month around a day, if the plan asks for a number of days in it.
 * @type {(plan: Plan, day: string) => Period | undefined}
 */
export function periodOf(plan, day) {
  if (plan.schedule === 'weekly') {
    const first = startOfWeek(day, plan)
    return { unit: 'week', first, last: addDays(first, 6), times: plan.timesAWeek }
  }
  if (plan.schedule !== 'monthly') return undefined
  const last = lastDayOf(day.slice(0, 7))
  const times = Math.min(plan.timesAMonth, Number(last.slice(8)))
  return { unit: 'month', first: `${day.slice(0, 7)}-01`, last, times }
}

/** @type {(habit: Habit, period: Period) => number} */
export const doneIn = (habit, { first, last }) =>
  daysFrom(first, last).filter((day) => isDone(habit, day)).length

/**
 * A day on which the schedule asks for nothing, or on which a goal for several days is met as it is.
 * @type {(habit: Habit, day: string) => boolean}
 */
export function isRestDay(habit, day) {
  const { schedule, weekdays, everyDays, goalDays } = planOn(habit, day)
  if (goalDays > 1 && meets(planOn(habit, day), totalOn(habit, day))) return true
  if (schedule === 'weekdays') return !weekdays.includes(weekday(day))
  if (schedule !== 'interval') return false
  return daysFrom(addDays(day, 1 - everyDays), addDays(day, -1)).some((before) => isDone(habit, before))
}

/**
 * Whether the day's summary counts this habit.
 * @type {(habit: Habit, day: string) => boolean}
 */
export function isOnChecklist(habit, day) {
  if (isDone(habit, day)) return true
  if (isSkipped(habit, day)) return false
  const period = periodOf(planOn(habit, day), day)
  return period ? doneIn(habit, period) < period.times : !isRestDay(habit, day)
}

/**
 * Whether there are days that a change of plan should leave as they are.
 * @type {(habit: Habit, now: string) => boolean}
 */
export const hasPast = (habit, now) =>
  (habit.created ?? now) < now || Object.keys(habit.days).some((day) => day < now)
