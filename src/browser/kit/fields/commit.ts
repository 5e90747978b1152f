// Saves what was typed before it can go out of sight.
import { withoutIsolates } from '../data/text.ts'
import { actingElement } from '../page/app.ts'
import {
  commit,
  type Field,
  hasComplaint,
  isTextField,
  savedForms,
  type TextField,
  touched,
  unsavedFields,
} from './typing.ts'

export const saveTyped = (): boolean => saveTypedIn(document)

/** False if a field complains. */
export function saveTypedIn(area: ParentNode): boolean {
  const loose = unsavedFields(area).filter((field) => !field.form)
  unsavedFields(area).forEach(commit)
  if (!loose.every((field) => !field.isConnected || field.reportValidity())) return false
  return typedFormsIn(area)
    .filter((form) => form.hasAttribute('data-autosave'))
    .every((form) => {
      form.requestSubmit()
      return !form.isConnected || !isTypedIn(form)
    })
}

/** The forms that hold something not saved, apart from one that is being submitted. */
function typedFormsIn(area: ParentNode): HTMLFormElement[] {
  return [...area.querySelectorAll('form')].filter((form) => form !== actingElement() && isTypedIn(form))
}

const isTypedIn = (form: HTMLFormElement): boolean =>
  !savedForms.has(form) && unsavedFields(form).some(holdsNews)

/** Whether text would be lost with this area: a form's, or one that a field has complained of. */
export const holdsTyped = (area: ParentNode): boolean =>
  typedFormsIn(area).length > 0 || unsavedFields(area).some((field) => !field.form && hasComplaint(field))

function holdsNews(field: Field): boolean {
  if (!isTextField(field)) return true
  return field.type !== 'search' && field.value.trim() !== withoutIsolates(field.dataset.value ?? '').trim()
}

/** On iOS a tap on a button leaves the focus in the field, so that no `change` comes. Nor does one when a tab closes. */
export function commitBeforeLeaving(): void {
  const commitAll = (): void => unsavedFields().filter(isTextField).forEach(commit)
  let held: TextField | undefined
  // A field that saved at the press could move the button away before the release, and the click would be lost.
  function onPress(event: Event): void {
    const field = document.activeElement
    held = isButton(event.target) && isTextField(field) && touched(field) && !field.form ? field : undefined
    if (held) event.preventDefault()
  }
  function onClick({ target }: Event): void {
    if (!isButton(target)) return
    commitAll()
    if (held && !hasComplaint(held)) held.blur()
    held = undefined
  }
  addEventListener('mousedown', onPress, true)
  addEventListener('click', onClick, true)
  addEventListener('pagehide', commitAll, true)
  addEventListener('visibilitychange', () => document.hidden && commitAll(), true)
}

/** Or anything else that works by a click, such as a checkbox and its label. */
function isButton(target: EventTarget | null): boolean {
  const found =
    target instanceof Element &&
    target.closest('button, a[href], summary, [type=checkbox], [type=radio], label')
  const control = found instanceof HTMLLabelElement ? found.control : found
  return Boolean(control) && !isTextField(control) && !(control instanceof HTMLSelectElement)
}
