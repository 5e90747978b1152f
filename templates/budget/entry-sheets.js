// ---- The sheets of entries, single and recurring
import {
  asText,
  closeSheet,
  complain,
  edit,
  formatDay,
  icon,
  isolate,
  picker,
  records,
  remove,
  sheet,
  today,
} from '#kit'
import { html, nothing, repeat } from '#synctool'
import {
  addRule,
  changeAndMoveOnward,
  changeEntry,
  changeOnce,
  changeOnward,
  repeatEntry,
  resumeRule,
  stopRule,
} from './edits.js'
import { entryLine } from './entries-view.js'
import { entryFields, takeEntry } from './entry-form.js'
import { ledgerOf } from './ledger.js'
import { likeEntriesField, takeLikeEntries } from './like-entries.js'
import { formFields } from './money-field.js'
import { canMoveRule } from './move-rule.js'
import { comingEntries, entryOfRule, isRule, nextDay, RHYTHMS } from './recurring.js'
import { readEntry } from './state.js'
import { currency, store } from './store.js'

/** @import { Rhythm } from './recurring.js' */
/** @import { Entry, Stored } from './state.js' */

/** @param {unknown} list @param {unknown} key */
export const recordIn = (list, key) => records(list).find((record) => record.id === key)

/** Makes a sheet's edit, and closes it. @param {(state: Stored) => void} change @param {string} [message] */
export function finish(change, message) {
  edit(change, message)
  closeSheet()
}

const rhythmOf = (/** @type {Stored} */ rule) => RHYTHMS[/** @type {Rhythm} */ (rule.every)].label
/** @param {Stored} rule @param {string} next */
const scheduleOf = (rule, next) =>
  `${rhythmOf(rule)} · next ${formatDay(next, { day: 'numeric', month: 'short' })}`
const nameOf = (/** @type {Stored} */ record) => isolate(asText(record.note, 'the entry'))

/** @param {string} chosen */
const rhythmField = (chosen) => html`
  <label class="field">
    <span>Repeat</span>
    <select name="every">
      ${chosen ? nothing : html`<option value="">Never</option>`}
      ${Object.entries(RHYTHMS).map(([key, { label }]) => html`<option value=${key} ?selected=${key === chosen}>${label}</option>`)}
    </select>
  </label>`

/** It is saved as soon as it is chosen. @param {Stored} record @param {(state: Stored, fields: Stored) => void} change */
const receiptField = (record, change) =>
  picker({
    label: 'Receipt',
    accept: 'image/*,application/pdf',
    // A till receipt is long, and its print is small.
    maxSide: 2400,
    value: record.receipt,
    onChange: (receipt) =>
      edit((state) => change(state, { receipt }), receipt ? 'Receipt saved' : 'Receipt removed'),
  })

/** @param {Entry} entry */
export function openEntry({ record }) {
  const isMade = record.rule !== undefined && !recordIn(store.state.entries, record.id)
  sheet('Edit entry', (state) =>
    isMade ? madeEntryForm(state, record.rule, record.due) : entryForm(state, record.id),
  )
}

/** @param {Stored} state @param {string} entryId */
function entryForm(state, entryId) {
  const record = recordIn(state.entries, entryId)
  if (!record) return undefined
  const rule = recordIn(state.recurring, entryId)

  /** @param {Event} event */
  function save(event) {
    const fields = takeEntry(event, record ?? {})
    const every = formFields(event).every?.value
    if (!fields) return
    const alike = takeLikeEntries(event, record ?? {}, fields)
    finish(
      (draft) => {
        changeEntry(draft, entryId, fields)
        alike.change(draft)
        if (every) repeatEntry(draft, entryId, every, today())
      },
      every ? `Repeats ${rhythmOf({ every }).toLowerCase()} from now on` : alike.saved,
    )
  }
  const deleteIt = () => finish((draft) => remove(draft.entries, entryId), `Deleted ${nameOf(record)}`)
  return html`
    <form class="stack" data-record=${entryId} novalidate @submit=${save}>
      ${entryFields(record, ledgerOf(state, today()), { day: readEntry(record, currency().decimals).day, belowCategories: likeEntriesField(state, record) })}
      ${rule ? ruleButton(rule) : rhythmField('')}
      ${receiptField(record, (draft, fields) => changeEntry(draft, entryId, fields))}
      <button type="button" class="danger" @click=${deleteIt}>Delete</button>
    </form>`
}

/** The entry that a rule made on the day `due`. @param {Stored} state @param {string} ruleId @param {string} due */
function madeEntryForm(state, ruleId, due) {
  const rule = recordIn(state.recurring, ruleId)
  if (!rule) return undefined
  const record = entryOfRule(rule, due)

  /** @param {Event} event */
  function save(event) {
    const fields = takeEntry(event, record)
    if (!fields || !rule) return
    const { onward, day } = formFields(event)
    // With nothing else to pass on, it is the day that this one was moved to before.
    if (onward.checked && Object.keys(fields).length === 0 && day.value !== due) fields.day = day.value
    const moves = onward.checked && fields.day
    if (moves && !canMoveRule(rule, due, fields.day))
      return complain(day, 'To move the later ones too, choose a day between the entry before and the next.')
    const change = onward.checked ? changeAndMoveOnward : changeOnce
    const alike = takeLikeEntries(event, record, fields)
    finish(
      (draft) => {
        change(draft, ruleId, due, fields, today())
        alike.change(draft)
      },
      moves ? `Moved to ${formatDay(fields.day)}, with the later ones` : alike.saved,
    )
  }
  const deleteIt = () =>
    finish((draft) => changeOnce(draft, ruleId, due, { deleted: true }), `Deleted ${nameOf(record)}`)
  return html`
    <form class="stack" data-record=${ruleId} novalidate @submit=${save}>
      ${record.deleted ? html`<p class="error" role="alert">Deleted on another device. Saving brings it back.</p>` : nothing}
      ${entryFields(record, ledgerOf(state, today()), { day: readEntry(record, currency().decimals).day, belowCategories: likeEntriesField(state, record) })}
      <label class="check"><input type="checkbox" name="onward">Change the later ones too</label>
      ${ruleButton(rule)}
      ${receiptField(record, (draft, fields) => changeOnce(draft, ruleId, due, fields))}
      <button type="button" class="danger" @click=${deleteIt}>Delete this one</button>
    </form>`
}

/** @param {Stored} rule */
function ruleButton(rule) {
  const next = isRule(rule) && nextDay(rule, today())
  if (!next) return html`<p class="small muted">This no longer repeats.</p>`
  return html`<button type="button" class="soft" @click=${() => openRule(rule.id)}>
    ${icon('repeat')}${scheduleOf(rule, next)}</button>`
}

/** @param {string} ruleId */
const openRule = (ruleId) => sheet('Recurring entry', (state) => ruleForm(state, ruleId))

/** @param {Stored} state @param {string} ruleId */
function ruleForm(state, ruleId) {
  const rule = recordIn(state.recurring, ruleId)
  // Stopped on another device, it stays open with what was typed.
  const next = rule && isRule(rule) && nextDay({ ...rule, until: undefined }, today())
  if (!next) return undefined
  const record = entryOfRule(rule, next)
  const stopped = !nextDay(rule, today())

  /** @param {Event} event */
  function save(event) {
    const fields = takeEntry(event, record)
    if (!fields || !next) return
    finish((draft) => {
      changeOnward(draft, ruleId, next, fields)
      if (stopped) resumeRule(draft, ruleId)
    }, 'Saved for the coming entries')
  }
  const stop = () =>
    finish((draft) => stopRule(draft, ruleId, today()), `Stopped repeating ${nameOf(record)}`)
  return html`
    <form class="stack" data-record=${ruleId} novalidate @submit=${save}>
      ${stopped ? html`<p class="error" role="alert">Stopped on another device. Saving starts it again.</p>` : nothing}
      <p class="small muted">${scheduleOf(rule, next)}. Earlier entries stay as they are.</p>
      ${entryFields(record, ledgerOf(state, today()), {})}
      <button type="button" class="danger" @click=${stop}>Stop repeating</button>
    </form>`
}

function openNewRule() {
  /** @param {Event} event */
  function save(event) {
    const fields = takeEntry(event, {})
    const every = formFields(event).every.value
    if (fields)
      finish((draft) => addRule(draft, every, fields), `Repeats ${rhythmOf({ every }).toLowerCase()}`)
  }
  sheet(
    'New recurring entry',
    (state) => html`
      <form class="stack" novalidate @submit=${save}>
        ${entryFields({}, ledgerOf(state, today()), { day: today() })}
        ${rhythmField('month')}
        <p class="small muted">The date is that of the first entry.</p>
      </form>`,
  )
}

export function openRecurring() {
  sheet('Recurring', (state) => {
    const { categories } = ledgerOf(state, today())
    const coming = comingEntries(state.recurring, today())
    /** @param {(typeof coming)[number]} item */
    const line = ({ rule, day, record }) =>
      html`<li>${entryLine(
        readEntry(record, currency().decimals),
        categories,
        () => openRule(rule.id),
        scheduleOf(rule, day),
      )}</li>`
    return html`
      <p class="muted" ?hidden=${coming.length > 0}>Rent, pay and subscriptions can enter themselves when they fall due.</p>
      <ul class="list" ?hidden=${coming.length === 0}>${repeat(coming, ({ rule }) => rule.id, line)}</ul>
      <button class="soft edits" @click=${openNewRule}>${icon('plus')}New recurring entry</button>`
  })
}
