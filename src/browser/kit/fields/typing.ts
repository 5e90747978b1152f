// What has been typed into which field, and how far it has got.
import { page } from '../page/app.ts'

export type Field = synctool.kit.Field
export type TextField = HTMLInputElement | HTMLTextAreaElement

/** Fields that the browser still owes a `change` event, and those for which the kit has sent it. */
const changes = new WeakMap<EventTarget, 'owed' | 'sent'>()
/** Forms whose text has been saved, and not changed since. */
export const savedForms = new WeakSet<HTMLFormElement>()
let composition: { field: EventTarget | null; ending?: number } | undefined

export const isField = (target: unknown): target is Field =>
  target instanceof Element && target.matches('input, textarea, select')

export const isTextField = (target: unknown): target is TextField =>
  isField(target) &&
  target.matches('textarea, input:not([type=checkbox], [type=radio], [type=file], [type=range])')

export const touched = (field: Element): boolean => field.hasAttribute('data-unsaved')

export const markSaved = (field: Element): void => field.removeAttribute('data-unsaved')

export const unsavedFields = (area: ParentNode = document): Field[] => [
  ...area.querySelectorAll<Field>('[data-unsaved]'),
]

/** Whether an input method is putting a word together in it. Changing its text would break that off. */
export const isComposing = (field: Field): boolean => composition?.field === field

export function complain(field: Field, message: string): undefined {
  field.setCustomValidity(message)
  field.reportValidity()
}

export const hasComplaint = (field: Field): boolean => field.validity.customError

/** Sends a field's `change` event now, if one is owed. */
export function commit(field: Field): void {
  if (changes.get(field) !== 'owed') return
  field.dispatchEvent(new Event('change', { bubbles: true }))
  changes.set(field, 'sent')
}

/** `catchUp` is called when a field may be free to follow the state again. */
export function watchTyping(catchUp: () => void): void {
  onField('input', (field) => {
    if (field.type === 'file') return
    field.setCustomValidity('')
    field.toggleAttribute('data-unsaved', true)
    changes.set(field, 'owed')
    if (field.form) savedForms.delete(field.form)
  })
  onField('change', (field, event) => {
    if (changes.get(field) === 'sent') event.stopPropagation()
    changes.delete(field)
  })
  onField('focusout', (field) => {
    // A browser forgets to send `change` for a field whose row has moved.
    commit(field)
    if (!field.form && !hasComplaint(field)) markSaved(field)
    composition = undefined
    catchUp()
  })
  onField('compositionstart', (field) => {
    clearTimeout(composition?.ending)
    composition = { field }
  })
  onField('compositionend', () => {
    if (!composition) return
    // Firefox sends the last `input` after this event.
    composition.ending = setTimeout(() => {
      composition = undefined
      catchUp()
    })
  })
  function onReset({ target: form }: Event): void {
    for (const field of [...(form as HTMLFormElement).elements].filter(isField)) {
      markSaved(field)
      changes.delete(field)
      field.setCustomValidity('')
    }
    setTimeout(catchUp) // The fields are emptied after this event.
  }
  addEventListener('reset', onReset, true)
}

function onField(type: string, listener: (field: Field, event: Event) => void): void {
  function hear(event: Event): void {
    // What a redraw sets off is not the owner's doing, so no handler hears of it.
    if (page.isDrawing && type !== 'compositionend') event.stopPropagation()
    else if (isField(event.target)) listener(event.target, event)
  }
  addEventListener(type, hear, true)
}
