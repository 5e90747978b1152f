// ---- The tracker card
/** @import { Card } from './state.js' */
/** @import { Point } from './figures.js' */
/** @import { FieldEvent } from './pieces.js' */
import {
  asNumber,
  asObject,
  asText,
  chart,
  complain,
  formatDay,
  formatNumber,
  icon,
  iconButton,
  isDay,
  isolate,
  memo,
  nameDay,
  readNumber,
  today,
} from '#kit'
import { html, nothing, repeat } from '#synctool'
import { setFields, setUnit, setValue } from './edits.js'
import { pointsOf, RANGES, rangeOf, trendOf, unitOn } from './figures.js'
import { onSubmit, pagerFor, setCardFields } from './pieces.js'
import { titleOf } from './state.js'
import { changeCard } from './store.js'

/** @type {(value: number, options?: Intl.NumberFormatOptions) => string} */
const formatValue = (value, options) => formatNumber(value, { maximumFractionDigits: 6, ...options })

/** The change over the card's range, and its chart. */
const trendView = memo(
  /** @param {Card} card */
  (card) => {
    const shown = trendOf(card)
    if (shown.length < 2) return nothing
    const [first, latest] = [shown[0], shown[shown.length - 1]]
    const change = latest.value - first.value
    const direction = change > 0 ? 'rising' : change < 0 ? 'falling' : 'minus'
    const amount = `${formatValue(change, { signDisplay: 'always' })} ${isolate(unitOn(card, latest.day))}`
    const points = shown.map(({ day, value }) => ({
      x: Date.parse(day),
      value,
      // Of thousands of points only a few are named, so each is named on demand.
      get label() {
        return formatDay(day)
      },
    }))
    const tabs = Object.entries(RANGES).map(
      ([range, { label }]) =>
        html`<button class="edits-in-place" aria-pressed=${range === rangeOf(card)} @click=${() => setCardFields(card, { range })}>${label}</button>`,
    )
    return html`<p class="trend small muted">
        <span class="tag">${icon(direction)} ${change ? amount : 'No change'}</span> since ${formatDay(first.day)}
      </p>
      ${chart({ label: titleOf(card), points, format: formatValue })}
      <div class="tabs">${tabs}</div>`
  },
)

/** @param {Card} card */
export function trackerView(card) {
  const latest = trendOf(card).at(-1)
  const figure = latest
    ? html`<p class="figure latest">
        <span><strong class="number">${formatValue(latest.value)}</strong> ${isolate(unitOn(card, latest.day))}</span>
        <small class="muted">${nameDay(latest.day)}</small></p>`
    : html`<p class="muted">Log a value now and then, and the trend shows here.</p>`
  return html`${figure}${trendView(card)}
    <form class="row wrap entry edits" novalidate @submit=${onSubmit((form) => logValue(card, today(), form.number))}>
      <input name="number" aria-label="Today’s value" placeholder="Today’s value" inputmode="decimal" autocomplete="off">
      <button class="soft">Log</button>
    </form>`
}

/**
 * Returns true if the field held a number.
 * @type {(card: Card, day: string, field: HTMLInputElement) => true | void}
 */
function logValue(card, day, field) {
  const value = readNumber(field.value)
  if (value === undefined) return complain(field, `Type a number, such as ${formatNumber(72.5)}.`)
  const before = asNumber(asObject(card.values)[day])
  const replacing = before === undefined || before === value ? '' : ` in place of ${formatValue(before)}`
  changeCard(card, (record) => setValue(record, day, value), `Logged ${formatValue(value)}${replacing}`)
  return true
}

/** @param {Card} card */
export function trackerSettings(card) {
  const add = onSubmit((form) => {
    // A day that was chosen for nothing is no reason to keep the sheet open.
    if (!form.number.value.trim()) return form.reset()
    if (!isDay(form.day.value)) return complain(form.day, 'Choose the day of this value.')
    return logValue(card, form.day.value, form.number)
  })
  // Many phones' number pads have no minus sign, so this form asks for the whole keyboard.
  return html`${unitSettings(card)}
    <form class="past edits" novalidate data-autosave @submit=${add}>
      <label class="field"><span>Day</span><input name="day" type="date" data-value=${today()}></label>
      <label class="field"><span>Value</span><input name="number" autocomplete="off"></label>
      <button class="soft">Log</button>
    </form>
    ${valuesEditor(card)}`
}

/** @param {Card} card */
function unitSettings(card) {
  const unit = asText(card.unit)
  const other = [...pointsOf(card)].find(({ day }) => unitOn(card, day) !== unit)
  /** @param {FieldEvent} event */
  const save = ({ target }) => changeCard(card, (record) => setUnit(record, target.value.trim(), today()))
  const relabel = () =>
    changeCard(card, (record) => setFields(record, { earlierUnits: undefined }), 'All values have one unit')
  return html`<label class="field"><span>Unit</span>
      <input placeholder="kg, km, €" autocapitalize="off" data-value=${unit} @change=${save}></label>
    ${
      other
        ? html`<div class="row wrap">
            <p class="small muted">Values up to ${formatDay(other.day)} stay in ${isolate(unitOn(card, other.day))}.</p>
            <button class="small edits" @click=${relabel}>Use this unit for all</button></div>`
        : nothing
    }`
}

/**
 * The value being edited. Its row stays even if another device deletes it.
 * @type {Point | undefined}
 */
let heldPoint

/** @param {Card} card */
function valuesEditor(card) {
  const points = [...pointsOf(card)]
  if (heldPoint && !points.some(({ day }) => day === heldPoint?.day)) points.push(heldPoint)
  points.sort((one, other) => (one.day < other.day ? 1 : -1))
  const pages = pagerFor(card, 'settings', 7)
  /** @param {Point} [point] */
  const hold = (point) => () => {
    heldPoint = point
  }
  /** @param {Point} point */
  function row(point) {
    const { day, value } = point
    /** @param {FieldEvent} event */
    const save = ({ target }) => logValue(card, day, target)
    const deleteValue = () => {
      heldPoint = undefined
      changeCard(card, (record) => setValue(record, day, undefined), 'Value deleted')
    }
    return html`<li class="row wrap">
      <span class="grow day">${nameDay(day)}</span>
      <input class="value number" aria-label="Value of ${formatDay(day)}" inputmode="decimal"
        data-value=${formatValue(value, { useGrouping: false })} @change=${save} @focus=${hold(point)} @blur=${hold()}>
      ${iconButton('trash', `Delete the value of ${formatDay(day)}`, deleteValue, 'quiet edits')}
    </li>`
  }
  if (points.length === 0) return nothing
  return html`<div>
    <ul class="list">${repeat(pages.take(points), ({ day }) => day, row)}</ul>
    ${pages.controls(points)}
  </div>`
}

/** Call it when a card's settings open: a sheet that is taken down need not send `blur`. */
export function releaseHeldPoint() {
  heldPoint = undefined
}
