// ---- The edits
//
// Each writes only what differs, which keeps state.json short and leaves other devices' edits alone.
import { addDays, addMonths, asArray, asObject, asText, find, listAt, objectAt, remove } from '#kit'
import { id } from '#synctool'
import { currencyOf } from './money.js'
import { moveRule } from './move-rule.js'
import { changesOn, daysDue, nextDay } from './recurring.js'
import { limitRowsOf, readEntry } from './state.js'

/** @import { Kind, Stored } from './state.js' */
/** @typedef {{ kind: Kind, size: number, category: string, note: string, day: string }} TypedEntry */

/** From the first amount on, every device has to mean the same money by it. @param {Stored} state */
function settleCurrency(state) {
  objectAt(state, 'settings').currency = currencyOf(state.settings).code
}

/** The fields in which a form's entry differs from its record. @param {Stored} record @param {TypedEntry} typed @param {number} decimals */
export function fieldsToSave(record, { kind, size, category, note, day }, decimals) {
  const entry = readEntry(record, decimals)
  const amount = kind === 'spending' ? -size : size
  /** @type {Stored} */
  const fields = {}
  if (day !== entry.day) fields.day = day
  if (amount !== entry.amount) Object.assign(fields, { amount, decimals })
  if (note !== entry.note) fields.note = note
  if (kind === 'spending' && category !== asText(record.category)) fields.category = category
  if (kind === 'income' && entry.kind !== 'income' && record.category) fields.category = ''
  if (kind === 'refund' && (entry.kind !== 'refund' || category !== entry.category))
    fields.refundIn = category
  if (kind !== 'refund' && (record.refundIn ?? undefined) !== undefined) fields.refundIn = undefined
  return fields
}

/** Likewise for the fields that not every form has. @param {Stored} record @param {{ account?: string, isTransfer?: boolean }} typed */
export function accountFieldsToSave(record, { account, isTransfer }) {
  /** @type {Stored} */
  const fields = {}
  if (account !== undefined && account !== asText(record.account).trim())
    fields.account = account || undefined
  if (isTransfer !== undefined && isTransfer !== (record.transfer === true))
    fields.transfer = isTransfer || undefined
  return fields
}

/** Today in the present month. In another, its day that is nearest to today. @param {string} month @param {string} day */
export function dayForNewEntry(month, day) {
  if (month === day.slice(0, 7)) return day
  return month > day ? `${month}-01` : addDays(`${addMonths(month, 1)}-01`, -1)
}

/** @param {Stored} state @param {Stored} fields */
export function addEntry(state, fields) {
  listAt(state, 'entries').push({ id: id(), ...fields })
  settleCurrency(state)
}

/** @param {Stored} state @param {string} entryId @param {Stored} fields */
export function changeEntry(state, entryId, fields) {
  Object.assign(find(state.entries, entryId) ?? {}, fields)
  if (fields.amount) settleCurrency(state)
}

/** @param {Stored} state @param {string[]} entryIds @param {string} category */
export function giveCategory(state, entryIds, category) {
  const ids = new Set(entryIds)
  for (const entry of asArray(state.entries)) if (ids.has(entry?.id)) entry.category = category
}

// Recurring entries

/** The first entry falls on `fields.day`. @param {Stored} state @param {string} every @param {Stored} fields */
export function addRule(state, every, { day, ...fields }) {
  listAt(state, 'recurring').push({ id: id(), every, start: day, ...fields })
  settleCurrency(state)
}

/**
 * Repeats an entry from `day` on. The rule takes the entry's id, so two devices that do this make one rule.
 * @param {Stored} state @param {string} entryId @param {string} every @param {string} day
 */
export function repeatEntry(state, entryId, every, day) {
  const entry = find(state.entries, entryId)
  if (!entry || find(state.recurring, entryId)) return
  const { amount, decimals, note, category, refundIn } = entry
  const start = entry.day.slice(0, 10)
  const first = nextDay({ every, start }, start < day ? addDays(day, -1) : start)
  listAt(state, 'recurring').push({
    id: entryId,
    every,
    start,
    first,
    account: entry.account,
    transfer: entry.transfer,
    amount,
    decimals,
    note,
    category,
    refundIn,
  })
}

/** A change lies over the rule's own fields, so it takes a null to remove one. @param {Stored} fields */
const withNulls = (fields) =>
  Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, value ?? null]))

/** Changes the entry that a rule made on `due`, and no other. @param {Stored} state @param {string} ruleId @param {string} due @param {Stored} fields */
export function changeOnce(state, ruleId, due, fields) {
  const rule = find(state.recurring, ruleId)
  if (!rule) return
  if (rule.on?.[due]?.deleted) rule.on[due].deleted = undefined
  if (Object.keys(fields).length > 0) Object.assign(objectAt(objectAt(rule, 'on'), due), withNulls(fields))
}

/** Changes and moves the entry due on `due` and those after it. @param {Stored} state @param {string} ruleId @param {string} due @param {Stored} fields @param {string} today */
export function changeAndMoveOnward(state, ruleId, due, fields, today) {
  changeOnward(state, ruleId, due, fields)
  const rule = find(state.recurring, ruleId)
  if (rule && fields.day) moveRule(rule, due, fields.day, today)
}

/** Changes the entry due on `due` and those after it. @param {Stored} state @param {string} ruleId @param {string} due @param {Stored} fields */
export function changeOnward(state, ruleId, due, { day, ...typed }) {
  changeOnce(state, ruleId, due, day ? { day } : {})
  const rule = find(state.recurring, ruleId)
  // What was changed before, for this entry alone, goes on too.
  const { was, keptOn, ...earlier } = changesOn(rule ?? {}, due)
  const fields = { ...earlier, ...typed }
  delete fields.day
  delete fields.receipt
  if (!rule || Object.keys(fields).length === 0) return
  const changes = objectAt(rule, 'from')
  const later = Object.keys(changes).filter((since) => since > due)
  for (const outdone of [rule.on?.[due], rule.on?.[was], ...later.map((since) => changes[since])]) {
    for (const name of Object.keys(fields)) delete asObject(outdone)[name]
  }
  Object.assign(objectAt(changes, due), withNulls(fields))
}

/** What a rule has made up to `day` stays. @param {Stored} state @param {string} ruleId @param {string} day */
export function stopRule(state, ruleId, day) {
  const rule = find(state.recurring, ruleId)
  if (rule && (rule.on || daysDue(rule, day).length > 0)) rule.until = day
  else remove(state.recurring, ruleId)
}

/** @param {Stored} state @param {string} ruleId */
export function resumeRule(state, ruleId) {
  Object.assign(find(state.recurring, ruleId) ?? {}, { until: undefined })
}

// Categories and their limits

/** Returns the category's record. Without a `categoryId`, it is new. @param {Stored} state @param {string | undefined} categoryId @param {Stored} fields */
export function saveCategory(state, categoryId, fields) {
  const key = categoryId ?? id()
  if (categoryId === undefined) listAt(state, 'categories').push({ id: key })
  return Object.assign(find(state.categories, key) ?? {}, fields)
}

/** Its id is its content, so rows from two devices never collide. @param {string} from @param {Stored} holder */
const limitRow = (from, { limit, decimals }) =>
  limit ? { id: `${from} ${limit}`, from, limit, decimals } : { id: `${from} none`, from }

/**
 * Sets the monthly limit from `month` on, and leaves earlier months as they are. 0 is no limit.
 * @param {Stored} state @param {Stored} category @param {string} month @param {number} limit
 */
export function setLimit(state, category, month, limit) {
  const { decimals } = currencyOf(state.settings)
  if (limit === (category.limit ?? 0) && (!limit || decimals === category.decimals)) return
  const since = limitRowsOf(category).at(-1)?.from
  // The limit that ends is `limit`, whatever the rows of its time say.
  const ending = limitRow(since ?? '0000-01', category)
  const kept = asArray(category.limits).filter((row) => row?.from < month && row.from !== since)
  const earlier = (since || category.limit) && ending.from < month ? [...kept, ending] : kept
  category.limits = [...earlier, limitRow(month, { limit, decimals })]
  category.limit = limit || undefined
  if (limit) category.decimals = decimals
  settleCurrency(state)
}

/** Without a `limit`, the month has the usual one again. @param {Stored} state @param {Stored} category @param {string} month @param {number} [limit] */
export function setMonthLimit(state, category, month, limit) {
  const { decimals } = currencyOf(state.settings)
  if (limit === undefined) delete asObject(category.monthLimits)[month]
  else objectAt(category, 'monthLimits')[month] = { limit, decimals }
  settleCurrency(state)
}

/** Switches rollover on or off from `month` on. @param {Stored} category @param {string} month @param {boolean} on */
export function setRollover(category, month, on) {
  objectAt(category, 'rollover')[month] = on
}
