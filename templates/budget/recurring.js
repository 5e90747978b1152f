// ---- Recurring entries
//
// They are worked out from their rule and never written into `entries`. So however many devices are offline
// when the rent falls due, it is there once, and none can bring back one that another has changed or deleted.
// Import and export use this module too, so it needs nothing but the language.

/**
 * @typedef {Record<string, any>} Fields
 * @typedef {keyof typeof RHYTHMS} Rhythm
 */

export const RHYTHMS = {
  week: { label: 'Every week', days: 7, months: 0 },
  fortnight: { label: 'Every two weeks', days: 14, months: 0 },
  month: { label: 'Every month', days: 0, months: 1 },
  quarter: { label: 'Every three months', days: 0, months: 3 },
  year: { label: 'Every year', days: 0, months: 12 },
}

/** @param {unknown} value @returns {Fields} */
const fieldsOf = (value) => (typeof value === 'object' && value !== null ? value : {})

/** @param {unknown} value @returns {value is string} */
const isDate = (value) =>
  typeof value === 'string' && /^\d{4}-\d\d-\d\d$/.test(value) && !Number.isNaN(Date.parse(value))

/** Whether a record of `recurring` says on which days it falls. @param {any} rule */
export const isRule = (rule) =>
  ['string', 'number'].includes(typeof rule?.id) &&
  typeof rule.every === 'string' &&
  Object.hasOwn(RHYTHMS, rule.every) &&
  isDate(rule.start)

/** A rule's days, in order. The 31st is the last day of a shorter month. @param {Fields} rule */
export function* daysOfRule(rule) {
  const { days, months } = RHYTHMS[/** @type {Rhythm} */ (rule.every)]
  for (let count = 0; ; count++) {
    const date = new Date(rule.start)
    const dayOfMonth = date.getUTCDate()
    date.setUTCMonth(date.getUTCMonth() + count * months)
    if (date.getUTCDate() !== dayOfMonth) date.setUTCDate(0)
    date.setUTCDate(date.getUTCDate() + count * days)
    const day = date.toISOString().slice(0, 10)
    if (!isDate(day) || (isDate(rule.until) && day > rule.until)) return
    if (!isDate(rule.first) || day >= rule.first) yield day
  }
}

/** The first of a rule's days after `today`, unless it has stopped. @param {Fields} rule @param {string} today */
export function nextDay(rule, today) {
  for (const day of daysOfRule(rule)) if (day > today) return day
  return undefined
}

/**
 * The changes to one day's entry. A device that had not heard of a move wrote its own under the day it `was` due.
 * @param {Fields} rule @param {string} day @returns {Fields}
 */
export function changesOn(rule, day) {
  const changes = fieldsOf(fieldsOf(rule.on)[day])
  return isDate(changes.was) ? { ...fieldsOf(rule.on[changes.was]), ...changes } : changes
}

/**
 * The entry that a rule makes on a day: its own fields, then each change up to that day, then that day's alone.
 * @param {Fields} rule @param {string} day @returns {Fields}
 */
export function entryOfRule(rule, day) {
  const { amount, decimals, note, category, refundIn } = rule
  const changes = Object.keys(fieldsOf(rule.from))
    .filter((since) => since <= day)
    .sort()
    .map((since) => fieldsOf(rule.from[since]))
  const own = { amount, decimals, note, category, refundIn, day }
  const { account, transfer } = rule
  const { was, keptOn, ...once } = changesOn(rule, day)
  return Object.assign(own, { account, transfer }, ...changes, once, {
    id: `${rule.id}@${isDate(was) ? was : day}`,
    rule: rule.id,
    due: day,
  })
}

/** The days up to `today` on which a rule has made an entry. @param {Fields} rule @param {string} today */
export function daysDue(rule, today) {
  const due = []
  for (const day of daysOfRule(rule)) {
    if (day > today) break
    if (!changesOn(rule, day).deleted) due.push(day)
  }
  return due
}

/** All that the rules have made up to `today`, shaped like `entries`. @param {unknown} rules @param {string} today */
export const recurringEntries = (rules, today) =>
  (Array.isArray(rules) ? rules : [])
    .filter(isRule)
    .flatMap((rule) => daysDue(rule, today).map((day) => entryOfRule(rule, day)))

/** The next entry of each rule that has not stopped, the soonest first. @param {unknown} rules @param {string} today */
export const comingEntries = (rules, today) =>
  (Array.isArray(rules) ? rules : [])
    .filter(isRule)
    .flatMap((rule) => {
      const day = nextDay(rule, today)
      return day ? [{ rule, day, record: entryOfRule(rule, day) }] : []
    })
    .sort((one, other) => one.day.localeCompare(other.day))
