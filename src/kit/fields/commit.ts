// Saves what was typed before it can go out of sight.
import { withoutIsolates } from '../data/text.ts'
import { actingElement } from '../page/app.ts'
import { commit, type Field, isTextField, savedForms, unsavedFields } from './typing.ts'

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
      return savedForms.has(form) || !form.isConnected || !unsavedFields(form).some(holdsNews)
    })
}

/** The forms that hold something not saved, apart from one that is being submitted. */
export function typedFormsIn(area: ParentNode): HTMLFormElement[] {
  return [...area.querySelectorAll('form')].filter(
    (form) => form !== actingElement() && !savedForms.has(form) && unsavedFields(form).some(holdsNews),
  )
}

function holdsNews(field: Field): boolean {
  if (!isTextField(field)) return true
  return field.type !== 'search' && field.value.trim() !== withoutIsolates(field.dataset.value ?? '').trim()
}

/** On iOS a tap on a button leaves the focus in the field, so that no `change` comes. Nor does one when a tab closes. */
export function commitBeforeLeaving(): void {
  const commitAll = (): void => unsavedFields().filter(isTextField).forEach(commit)
  function onClick({ target }: Event): void {
    if (target instanceof Element && target.closest('button, a[href]')) commitAll()
  }
  addEventListener('click', onClick, true)
  addEventListener('pagehide', commitAll, true)
  addEventListener('visibilitychange', () => document.hidden && commitAll(), true)
}
