// A field with `data-value` follows the state, except while it holds text that is not saved or an input method
// is at work in it. Then it falls behind, and its edits are made against the state that it last showed.
import { withoutIsolates } from '../data/text.ts'
import { actingElement } from '../page/app.ts'
import { replaceText } from './caret.ts'
import { fitFields } from './fit.ts'
import { isNumberField } from './numbers.ts'
import { type Field, isComposing, isField, markSaved, savedForms, touched } from './typing.ts'

interface Lag {
  seen: unknown
}

/** Each field's `data-value` at the last drawing. */
const drawnValues = new WeakMap<Field, string>()
/** What the page made of the text that it saved from a field, say by trimming. The field keeps it as typed. */
const echoes = new WeakMap<Field, string>()
const lags = new WeakMap<Field, Lag>()

/** `shownBefore` is the state of the drawing before, if this follows one. */
export function showValues(shownBefore?: unknown): void {
  const acting = actingFields()
  for (const field of document.querySelectorAll<Field>(':is(input, textarea, select)[data-value]')) {
    const value = valueFor(field)
    const isNews = value !== drawnValues.get(field) && !acting.includes(field)
    drawnValues.set(field, value)
    if (field.value === value) {
      lags.delete(field)
      if (!field.form) markSaved(field)
    } else if (touched(field) || isComposing(field)) {
      if (isNews && shownBefore && !lags.has(field)) lags.set(field, { seen: shownBefore })
    } else if (field !== document.activeElement || echoes.get(field) !== value) {
      lags.delete(field)
      echoes.delete(field)
      replaceText(field, value)
    }
  }
  fitFields()
}

/** Set if the field or form that is being saved has not shown a change to it. */
export function fieldsBehind(): Lag | undefined {
  return actingFields()
    .map((field) => lags.get(field))
    .find(Boolean)
}

/** An edit was made. If a field's or a form's event led to it, their text is saved. */
export function noteEdit(): void {
  const acting = actingElement()
  if (acting instanceof HTMLFormElement) savedForms.add(acting)
  for (const field of actingFields()) {
    if (field.form && (field !== acting || field.value !== valueFor(field))) continue
    markSaved(field)
    if (!lags.has(field)) echoes.set(field, valueFor(field))
    else if (!isComposing(field)) queueMicrotask(showValues)
  }
}

function actingFields(): Field[] {
  const acting = actingElement()
  if (acting instanceof HTMLFormElement) return [...acting.elements].filter(isField)
  return isField(acting) && /^(input|change)$/.test(window.event?.type ?? '') ? [acting] : []
}

/** `data-value` as the field would hold it. */
function valueFor(field: Field): string {
  const value = field.dataset.value ?? ''
  if (field instanceof HTMLTextAreaElement) return value.replace(/\r\n?/g, '\n')
  if (field instanceof HTMLSelectElement) return value
  return (isNumberField(field) ? withoutIsolates(value) : value).replace(/[\r\n]/g, '')
}
