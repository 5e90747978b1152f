// ---- The countdown card
/** @import { Card } from './state.js' */
/** @import { FieldEvent } from './pieces.js' */
import { asDay, daysBetween, formatDay, formatNumber, isDay, today } from '#kit'
import { html, live } from '#synctool'
import { openCardSettings } from './cards.js'
import { targetDay } from './figures.js'
import { setCardFields } from './pieces.js'

/** @param {Card} card */
export function countdownView(card) {
  const day = targetDay(card, today())
  if (!day) return html`<button class="edits" @click=${() => openCardSettings(card)}>Choose a day</button>`
  const left = daysBetween(today(), day)
  const days = Math.abs(left)
  const words = `${days === 1 ? 'day' : 'days'} ${left > 0 ? 'to go' : 'ago'}`
  return html`<div>
    <p class="figure">${left ? html`<strong class="number">${formatNumber(days)}</strong> ${words}` : html`<strong>Today</strong>`}</p>
    <p class="small">${formatDay(day, { dateStyle: 'full' })}${card.yearly === true ? ' · every year' : ''}</p>
  </div>`
}

/** @param {Card} card */
export function countdownSettings(card) {
  /** @param {FieldEvent} event */
  const setDay = ({ target }) => isDay(target.value) && setCardFields(card, { day: target.value })
  /** @param {FieldEvent} event */
  const setYearly = ({ target }) => setCardFields(card, { yearly: target.checked })
  return html`<label class="field"><span>Day</span>
      <input type="date" data-value=${asDay(card.day, '')} @change=${setDay}></label>
    <label class="check">
      <input type="checkbox" .checked=${live(card.yearly === true)} @change=${setYearly}>Repeats every year</label>`
}
