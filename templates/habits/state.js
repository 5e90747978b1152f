// ---- The state
// Streaks and totals are worked out, never stored.
// To add a field to a habit: name it in Details and readHabit, give it an input in habitFields, and
// name it in saveHabit.
import { asArray, asDay, asNumber, asObject, asText, firstWeekday, isDay, memo, records } from '#kit'

/**
 * @typedef {object} State
 * @property {HabitRecord[]} habits In the order shown.
 * @property {{ dayStartsAt?: number, weekStartsOn?: number, compact?: boolean }} settings
 */

/**
 * What a habit asks for.
 * @typedef {object} Plan
 * @property {'daily' | 'weekdays' | 'weekly' | 'monthly' | 'interval'} schedule
 * @property {number[]} weekdays For 'weekdays'; 0 is Sunday.
 * @property {number} timesAWeek For 'weekly'.
 * @property {number} timesAMonth For 'monthly'.
 * @property {number} everyDays For 'interval'.
 * @property {number} goal The amount that makes a day done.
 * @property {number} goalDays The goal is for the sum of this many days, up to and including the day.
 * @property {string} unit
 * @property {boolean} atMost The goal is a limit.
 * @property {boolean} measured A tap asks for the amount.
 * @property {number} weekStart From the settings: it is not stored with a habit.
 */

/**
 * A day's tick or amount. A tick is `true`, so two devices that tick one day agree. An amount is a sum such as
 * `{ total: 5, k3f9: 1 }`: each tap has a key of its own, so taps on two devices add up, while all that is typed
 * goes to `total`, so two typed amounts never do.
 * @typedef {true | number | Record<string, number>} Mark
 */

/**
 * @typedef {object} Details
 * @property {string} name
 * @property {string} description
 * @property {string} group
 * @property {string} color
 * @property {string} reminder A time of day, as '08:00'.
 * @property {boolean} archived
 * @property {string} [created]
 */

/**
 * What is kept by day, as '2026-03-01'.
 * @typedef {object} Diary
 * @property {Record<string, Mark>} days
 * @property {Record<string, true>} skipped
 * @property {Record<string, string>} notes
 * @property {Record<string, Partial<Plan>>} earlier What the plan's fields were up to and including a day.
 */

/** @typedef {{ id: string } & Partial<Details & Plan & Diary>} HabitRecord A habit as it is stored. */

/**
 * A habit as it is read. `plan` is the latest plan, and `earlierPlans` are those before it, oldest first.
 * @typedef {{ id: string, plan: Plan, earlierPlans: { until: string, plan: Plan }[] }
 *   & Details & Record<'days' | 'skipped' | 'notes', Record<string, unknown>>} Habit
 */

/** @type {State} */
export const INITIAL = { habits: [], settings: { dayStartsAt: 0 } }

export const COLORS = ['green', 'blue', 'violet', 'pink', 'orange', 'teal']
export const SCHEDULES = {
  daily: 'Every day',
  weekdays: 'Chosen days',
  weekly: 'Times a week',
  monthly: 'Times a month',
  interval: 'Every few days',
}
const MONDAY = 1

/** The weekdays in order. @type {(weekStart: number) => number[]} */
export const weekFrom = (weekStart) => [0, 1, 2, 3, 4, 5, 6].map((offset) => (weekStart + offset) % 7)
/** As this device lists them. */
export const WEEK = weekFrom(firstWeekday)

/** @type {(value: unknown, least: number, most: number, fallback: number) => number} */
const asWholeNumber = (value, least, most, fallback) =>
  Math.min(most, Math.max(least, Math.round(asNumber(value, fallback))))

/** @type {(fields: Partial<Plan>) => Plan} */
export function readPlan(fields) {
  const weekStart = fields.weekStart ?? MONDAY
  const weekdays = weekFrom(weekStart).filter((weekday) => asArray(fields.weekdays).includes(weekday))
  const atMost = fields.atMost === true
  const goal = asNumber(fields.goal, 1)
  return {
    schedule:
      fields.schedule && Object.hasOwn(SCHEDULES, asText(fields.schedule)) ? fields.schedule : 'daily',
    weekdays: weekdays.length > 0 ? weekdays : weekFrom(weekStart),
    timesAWeek: asWholeNumber(fields.timesAWeek, 1, 7, 3),
    timesAMonth: asWholeNumber(fields.timesAMonth, 1, 31, 4),
    everyDays: asWholeNumber(fields.everyDays, 2, 365, 2),
    goal: goal > 0 || (atMost && goal === 0) ? goal : 1,
    goalDays: asWholeNumber(fields.goalDays, 1, 365, 1),
    unit: asText(fields.unit),
    atMost,
    measured: fields.measured === true,
    weekStart,
  }
}

/** A record with every field present and sound, whatever a hand edit did to it. */
export const readHabit = memo(
  /** @type {(record: HabitRecord, weekStart?: number) => Habit} */
  (record, weekStart) => {
    const plan = readPlan({ ...record, weekStart })
    const earlier = asObject(record.earlier)
    /** @type {Habit['earlierPlans']} */
    const earlierPlans = []
    for (const until of Object.keys(earlier).filter(isDay).sort().reverse()) {
      const later = earlierPlans[0]?.plan ?? plan
      earlierPlans.unshift({ until, plan: readPlan({ ...later, ...asObject(earlier[until]) }) })
    }
    return {
      id: record.id,
      name: asText(record.name).trim() || 'Untitled',
      description: asText(record.description).trim(),
      group: asText(record.group).trim(),
      color: COLORS.find((color) => color === record.color) ?? 'green',
      reminder: /^([01]\d|2[0-3]):[0-5]\d$/.exec(asText(record.reminder))?.[0] ?? '',
      archived: record.archived === true,
      created: asDay(record.created),
      plan,
      earlierPlans,
      days: asObject(record.days),
      skipped: asObject(record.skipped),
      notes: asObject(record.notes),
    }
  },
)

/** @type {(state: State) => HabitRecord[]} */
export const habitRecords = (state) => records(state.habits)

/** @type {(state: State) => Habit[]} */
export const habitsOf = (state) => habitRecords(state).map((record) => readHabit(record, weekStartOf(state)))

/** @type {(state: State, habitId: string) => HabitRecord | undefined} */
export const recordOf = (state, habitId) => habitRecords(state).find((record) => record.id === habitId)

/** The hour at which a new day begins. @type {(state: State) => number} */
export const dayStartOf = (state) => asWholeNumber(state.settings?.dayStartsAt, 0, 6, 0)

/**
 * The weekday on which a week begins. It decides streaks, so a device's locale has a say only in an empty tool.
 * @type {(state: State) => number}
 */
export const weekStartOf = (state) =>
  asWholeNumber(state.settings?.weekStartsOn, 0, 6, habitRecords(state).length > 0 ? MONDAY : firstWeekday)

/**
 * `[group, habits]` pairs. Groups stand in the order of their first habits.
 * @type {(habits: Habit[]) => [string, Habit[]][]}
 */
export function byGroup(habits) {
  /** @type {Map<string, Habit[]>} */
  const groups = new Map(habits.map((habit) => [habit.group, []]))
  for (const habit of habits) groups.get(habit.group)?.push(habit)
  return [...groups]
}

/**
 * The habits that are not archived, in the order shown.
 * @type {(state: State) => Habit[]}
 */
export const activeHabits = (state) =>
  byGroup(habitsOf(state).filter((habit) => !habit.archived)).flatMap(([, members]) => members)
