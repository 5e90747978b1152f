// ---- Moving a recurring entry and the later ones to another day
//
// The rule stays one rule, with another `start`, and each earlier entry is given its day as a change of its own.
// So however two devices' edits merge, the rent falls due once a month, and an older page reads the same days.
import { addDays, addMonths, asObject } from '#kit'
import { changesOn, daysOfRule, RHYTHMS } from './recurring.js'

/** @import { Rhythm } from './recurring.js' */
/** @import { Stored } from './state.js' */

/** The day `count` turns of a rule after `day`, or the last of a shorter month. @param {Stored} rule @param {string} day @param {number} count */
function turnsAfter(rule, day, count) {
  const { days, months } = RHYTHMS[/** @type {Rhythm} */ (rule.every)]
  if (days) return addDays(day, count * days)
  const month = addMonths(day.slice(0, 7), count * months)
  const last = addDays(`${addMonths(month, 1)}-01`, -1)
  return day.slice(8) < last.slice(8) ? month + day.slice(7) : last
}

/** A whole turn or more would skip an entry, or make one twice. @param {Stored} rule @param {string} due @param {string} day */
export const canMoveRule = (rule, due, day) =>
  turnsAfter(rule, due, -1) < day && day < turnsAfter(rule, due, 1)

/** A rule's days up to `today`, and on to the last that has a change. @param {Stored} rule @param {string} today */
function daysInUse(rule, today) {
  const named = [today, ...Object.keys(asObject(rule.on)), ...Object.keys(asObject(rule.from))]
  const last =
    named
      .filter((key) => /^\d{4}-/.test(key))
      .sort()
      .at(-1) ?? today
  const days = []
  for (const day of daysOfRule(rule)) {
    days.push(day)
    if (day >= last) break
  }
  return days
}

/** Moves the entry due on `due` to `day`, and the later ones likewise. @param {Stored} rule @param {string} due @param {string} day @param {string} today */
export function moveRule(rule, due, day, today) {
  const before = daysInUse(rule, rule.until ?? today)
  const moved = before.indexOf(due)
  if (moved < 0) return
  const after = day === due ? before : before.map((_, at) => turnsAfter(rule, day, at - moved))
  const isDue = (/** @type {string} */ other) =>
    after.includes(other) || other === turnsAfter(rule, day, before.length - moved)

  /** @type {Stored} */
  const on = {}
  before.forEach((old, at) => {
    const { was = old, keptOn, ...changes } = changesOn(rule, old)
    // `keptOn` tells a day that only outlasted a move from one that the owner chose.
    const isChosen = changes.day && changes.day !== keptOn && at !== moved
    if (at < moved && !isChosen) changes.day = changes.keptOn = changes.day ?? old
    else if (!isChosen) delete changes.day
    if (was <= today && !isDue(was)) changes.was = was
    if (Object.keys(changes).length > 0) on[after[at]] = changes
  })
  rule.on = on

  /** @type {Stored} */
  const from = {}
  for (const since of Object.keys(asObject(rule.from)).sort()) {
    const key = after[before.findIndex((old) => old >= since)] ?? since
    from[key] = { ...from[key], ...asObject(rule.from[since]) }
  }
  if (rule.from) rule.from = from

  if (day === due) return
  if (rule.until) rule.until = after.at(-1)
  // A rule for the 31st has to start in a month that has one.
  let back = moved
  while (
    RHYTHMS[/** @type {Rhythm} */ (rule.every)].months &&
    !turnsAfter(rule, day, -back).endsWith(day.slice(7))
  )
    back++
  Object.assign(rule, { start: turnsAfter(rule, day, -back), first: after[0] })
}
