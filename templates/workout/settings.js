// ---- View: settings
/** @import { Exercise } from './state.js' */
import { addDays, edit, firstWeekday, formatDay, sheet, transfer } from '#kit'
import { html, live, nothing } from '#synctool'
import { setRestOf, showWeightsIn } from './edits.js'
import { formatTime } from './quantities.js'
import { WEEKDAYS } from './state.js'
import { log, store } from './store.js'

/** Import and export. It also lets a file be dropped anywhere on the page. */
export const ownData = transfer('workout')

const USUAL_RESTS = [0, 60, 90, 120, 180, 300]
const OWN_RESTS = [0, 15, 30, 45, 60, 75, 90, 120, 150, 180, 240, 300]

/** @param {number} seconds */
const restName = (seconds) => (seconds ? formatTime(seconds) : 'Off')

/**
 * A row of choices, of which one holds.
 * @template Value
 * @param {string} legend
 * @param {Value[]} values
 * @param {Value} current
 * @param {(value: Value) => void} choose
 * @param {(value: Value) => string} format
 */
export function choicesView(legend, values, current, choose, format = String) {
  /** @param {Value} value */
  const choice = (value) => html`<label>
    <input type="radio" name=${legend} .checked=${live(value === current)} @change=${() => choose(value)}>${format(value)}</label>`
  return html`<fieldset><legend>${legend}</legend><div class="tabs wrap">${values.map(choice)}</div></fieldset>`
}

/** @param {Exercise} exercise */
export function ownRestView(exercise) {
  const own = exercise.restSeconds
  const offered = [...new Set([...OWN_RESTS, own ?? 0])].sort((one, other) => one - other)
  /** @param {{ target: HTMLSelectElement }} event */
  const choose = ({ target: { value } }) =>
    edit((state) => setRestOf(state, exercise, value ? +value : undefined))
  return html`<label class="field"><span>Rest after each set</span>
    <select data-value=${own ?? ''} @change=${choose}>
      <option value="">As usual (${restName(log.restSeconds)})</option>
      ${offered.map((seconds) => html`<option value=${seconds}>${restName(seconds)}</option>`)}
    </select></label>`
}

const A_SUNDAY = '2024-01-07'

/** @param {number} day */
const weekdayName = (day) => formatDay(addDays(A_SUNDAY, day), { weekday: 'long' })

/** @param {number} day */
const setWeekStart = (day) =>
  edit((state) => {
    state.weekStartsOn = day
  })

/** Asked where no start of the week is chosen, and this device is used to another. */
export function weekQuestion() {
  if (store.state.weekStartsOn !== undefined || log.weekStart === firstWeekday) return nothing
  return html`<div class="stack tight edits"><p>When does your week start?</p>
    <div class="row wrap">${[firstWeekday, log.weekStart].map((day) => html`<button @click=${() => setWeekStart(day)}>${weekdayName(day)}</button>`)}</div></div>`
}

export function openSettings() {
  /** @param {{ target: HTMLSelectElement }} event */
  const chooseWeekStart = ({ target }) => setWeekStart(Number(target.value))
  /** @param {string} name */
  const setting = (name) => (/** @type {unknown} */ value) =>
    edit((state) => {
      state[name] = value
    })
  /** @param {string} unit */
  const chooseUnit = (unit) => edit((state) => showWeightsIn(state, unit))
  sheet(
    'Settings',
    () => html`<div class="pair">
        ${choicesView('Weights', ['kg', 'lb'], log.units.weight, chooseUnit)}
        ${choicesView('Distances', ['km', 'mi'], log.units.distance, setting('distanceUnit'))}
      </div>
      ${choicesView('Usual rest after each set', USUAL_RESTS, log.restSeconds, setting('restSeconds'), restName)}
      <label class="field"><span>A week starts on</span>
        <select data-value=${log.weekStart} @change=${chooseWeekStart}>
          ${WEEKDAYS.map((day) => html`<option value=${day}>${weekdayName(day)}</option>`)}
        </select></label>
      ${ownData.section()}`,
  )
}
