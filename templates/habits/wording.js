// ---- Days, amounts and plans in words
/** @import { Habit } from './state.js' */
import { addDays, formatDay, formatNumber, isolate, plural } from '#kit'
import { amountOn, doneIn, hasAmounts, isSkipped, periodOf, planOn, totalOn } from './progress.js'

const A_SUNDAY = '2024-01-07'

/** @type {(dayOfWeek: number, style: 'narrow' | 'short' | 'long') => string} */
export const nameWeekday = (dayOfWeek, style) => formatDay(addDays(A_SUNDAY, dayOfWeek), { weekday: style })

/** @type {(day: string) => string} */
export const longDay = (day) => formatDay(day, { weekday: 'long', day: 'numeric', month: 'long' })

/** @type {(time: string) => string} */
export const nameTime = (time) => formatDay(`${A_SUNDAY}T${time}Z`, { timeStyle: 'short' })

/**
 * An amount as it stands in a field.
 * @type {(amount: number | undefined) => string}
 */
export const amountToType = (amount) =>
  amount === undefined ? '' : formatNumber(amount, { useGrouping: false, maximumFractionDigits: 6 })

/**
 * As "5 of 8 glasses", "1 of at most 2 cups", or "3 of at most 12 beers in 30 days".
 * @type {(habit: Habit, day: string) => string}
 */
export function describeAmount(habit, day) {
  const [plan, amount] = [planOn(habit, day), amountOn(habit, day)]
  const goal = `${formatNumber(plan.goal)} ${isolate(plan.unit)}`.trim()
  if (plan.goalDays > 1)
    return `${formatNumber(totalOn(habit, day))} of ${plan.atMost ? 'at most ' : ''}${goal} in ${plural(plan.goalDays, 'day')}`
  if (plan.goal === 0 && !amount) return amount === 0 ? 'None' : 'Aim: none'
  if (plan.atMost && amount === undefined) return `At most ${goal}`
  return `${formatNumber(amount ?? 0)} of ${plan.atMost ? 'at most ' : ''}${goal}`
}

/**
 * The line under a habit's name.
 * @type {(habit: Habit, now: string) => string}
 */
export function describePlan(habit, now) {
  if (isSkipped(habit, now)) return 'Skipped today'
  const plan = planOn(habit, now)
  const parts = hasAmounts(plan) ? [describeAmount(habit, now)] : []
  const period = periodOf(plan, now)
  if (period)
    parts.push(`${formatNumber(doneIn(habit, period))} of ${formatNumber(period.times)} this ${period.unit}`)
  if (plan.schedule === 'weekdays')
    parts.push(plan.weekdays.map((day) => nameWeekday(day, 'short')).join(', '))
  if (plan.schedule === 'interval') parts.push(`Every ${plural(plan.everyDays, 'day')}`)
  return parts.join(' · ') || 'Every day'
}
