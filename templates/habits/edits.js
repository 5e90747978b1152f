// ---- The edits
// Each changes a draft of the state, and is given the habit as its owner saw it.
/** @import { Details, Habit, HabitRecord, Plan, State } from './state.js' */
import { addDays, asNumber, asObject, find, listAt, objectAt } from '#kit'
import { id } from '#synctool'
import { amountOn, isDone, meets, planOn, rounded, totalOn } from './progress.js'
import { COLORS, habitRecords, weekStartOf } from './state.js'

/** @type {(state: State) => string} */
export const nextColor = (state) => COLORS[habitRecords(state).length % COLORS.length] ?? 'green'

/** @type {(state: State, fields: Partial<HabitRecord>, now: string) => void} */
export function addHabit(state, fields, now) {
  // The first habit settles the week's start for all devices.
  if (habitRecords(state).length === 0) changeSettings(state, { weekStartsOn: weekStartOf(state) })
  listAt(state, 'habits').push({ id: id(), created: now, days: {}, ...fields })
}

/**
 * The habit's record, to change. If it was deleted a moment ago, the change goes nowhere.
 * @type {(state: State, habit: Habit) => HabitRecord}
 */
const draftOf = (state, habit) => find(state.habits, habit.id) ?? { id: habit.id }

/**
 * An empty value removes its field.
 * @type {(state: State, habit: Habit, fields: Partial<Details>) => void}
 */
export function setDetails(state, habit, fields) {
  for (const [name, value] of Object.entries(fields))
    Object.assign(draftOf(state, habit), { [name]: value || undefined })
}

// Days. Doing a day, or some of it, takes back its skip.

/** @type {(state: State, habit: Habit, day: string, isSkipped: boolean) => void} */
export function setSkipped(state, habit, day, isSkipped) {
  const record = draftOf(state, habit)
  if (isSkipped) objectAt(record, 'skipped')[day] = true
  else if (day in habit.skipped) delete asObject(record.skipped)[day]
}

/** @type {(state: State, habit: Habit, day: string, isTicked: boolean) => void} */
export function setTicked(state, habit, day, isTicked) {
  objectAt(draftOf(state, habit), 'days')[day] = isTicked || undefined
  if (isTicked) setSkipped(state, habit, day, false)
}

/**
 * The parts of a day's amount. Once there, they stay, so taps made elsewhere are not lost.
 * @type {(state: State, habit: Habit, day: string) => Record<string, unknown>}
 */
function partsOf(state, habit, day) {
  const days = objectAt(draftOf(state, habit), 'days')
  if (typeof days[day] !== 'object') days[day] = { total: amountOn(habit, day) }
  return objectAt(days, day)
}

/** @type {(state: State, habit: Habit, day: string) => void} */
export function addOne(state, habit, day) {
  partsOf(state, habit, day)[id()] = 1
  setSkipped(state, habit, day, false)
}

/**
 * Takes back a tap, or else one of what was typed.
 * @type {(state: State, habit: Habit, day: string) => void}
 */
export function takeOne(state, habit, day) {
  const parts = partsOf(state, habit, day)
  const keys = Object.keys(parts).filter((key) => asNumber(parts[key], 0) > 0)
  const key = keys.filter((key) => key !== 'total').sort()[0] ?? 'total'
  parts[key] = Math.max(0, rounded(asNumber(parts[key], 0) - 1)) || undefined
  // Under a limit, down to none is still a day kept.
  if (planOn(habit, day).atMost && (amountOn(habit, day) ?? 0) <= 1) parts.total = 0
}

/**
 * Puts a typed amount, or none, in place of all that this device has seen.
 * @type {(state: State, habit: Habit, day: string, total: number | undefined) => void}
 */
export function setAmount(state, habit, day, total) {
  if (total === amountOn(habit, day)) return
  const parts = partsOf(state, habit, day)
  for (const key of Object.keys(parts)) if (key !== 'total') delete parts[key]
  parts.total = total
  if (total !== undefined) setSkipped(state, habit, day, false)
}

/** @type {(state: State, habit: Habit, day: string, text: string) => void} */
export function setNote(state, habit, day, text) {
  objectAt(draftOf(state, habit), 'notes')[day] = text || undefined
}

// Plans

/**
 * The first day of a changed plan: today, unless that would undo a day already done.
 * @type {(habit: Habit, changes: Partial<Plan>, now: string) => string}
 */
export function startOfChange(habit, changes, now) {
  const amount = totalOn(habit, now, changes.goalDays ?? habit.plan.goalDays)
  const staysDone = habit.days[now] === true || meets({ ...habit.plan, ...changes }, amount)
  return isDone(habit, now) && !staysDone ? addDays(now, 1) : now
}

/**
 * Changes the plan from the day `from` on; without one, for all days. Only the changed fields are kept in
 * `earlier`, so that two devices can each change another.
 * @type {(state: State, habit: Habit, changes: Partial<Plan>, from?: string) => void}
 */
export function changePlan(state, habit, changes, from) {
  const record = draftOf(state, habit)
  const until = from ? addDays(from, -1) : ''
  for (const name of /** @type {(keyof Plan)[]} */ (Object.keys(changes))) {
    for (const [day, fields] of Object.entries(asObject(record.earlier)))
      if (day > until) delete asObject(fields)[name]
    if (until) objectAt(objectAt(record, 'earlier'), until)[name] = planOn(habit, until)[name]
    Object.assign(record, { [name]: changes[name] === false ? undefined : changes[name] })
  }
}

/** @type {(state: State, settings: State['settings']) => void} */
export function changeSettings(state, settings) {
  Object.assign(objectAt(state, 'settings'), settings)
}
