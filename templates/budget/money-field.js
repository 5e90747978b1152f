// ---- Fields of money
import { complain, redraw } from '#kit'
import { html, nothing } from '#synctool'
import { readMoney } from './money.js'
import { currency, money } from './store.js'

/** The fields whose text reads two ways, with the answer once there is one. @type {WeakMap<HTMLInputElement, { typed: string, sizes: number[], answer?: number }>} */
const questions = new WeakMap()
/** @type {HTMLInputElement | undefined} */
let asking

/** A form's fields by name, from an event in it. @param {Event} event @returns {Record<string, HTMLInputElement>} */
export const formFields = (event) => /** @type {any} */ (event.target).closest('form').elements

/** Reads a field of money. Returns undefined after saying what is wrong, or after asking what was meant. @param {HTMLInputElement} field */
export function takeMoney(field) {
  const read = readMoney(field.value, currency())
  if ('problem' in read) return complain(field, read.problem)
  const { sign, sizes } = read
  const asked = questions.get(field)
  const size = sizes.length === 1 ? sizes[0] : asked?.typed === field.value ? asked.answer : undefined
  if (size !== undefined) return { sign, size }
  questions.set(field, { typed: field.value, sizes })
  asking = field
  redraw()
  const shown = field.form?.querySelector('.question')
  if (shown instanceof HTMLElement) shown.focus()
  return undefined
}

/** The same text may mean the other thing next time. @param {HTMLInputElement} field */
export const forgetAnswer = (field) => questions.delete(field)

/** Asks about an amount that reads two ways. Each answer submits the form again. @param {'main' | 'dialog'} place */
export function questionView(place) {
  const question = asking?.isConnected && asking.closest(place) && questions.get(asking)
  if (!question || question.answer !== undefined || question.typed !== asking?.value) return nothing
  /** @param {number} size */
  const choice = (size) => html`
    <button class="soft number" @click=${() => Object.assign(question, { answer: size })}>${money(size)}</button>`
  return html`
    <fieldset class="question" tabindex="-1">
      <legend>“${question.typed.trim()}” can be read two ways. Which did you mean?</legend>
      <div class="pair">${question.sizes.map(choice)}</div>
    </fieldset>`
}
