import { element } from '../../dom/element.ts'
import { app, page } from './app.ts'

/** What only changes the view stays in use: a search, and all within the class `browses`. */
const BROWSING = 'search, [role=search], [type=search], .browses'
const CONTROLS = 'input, textarea, select, .edits-in-place'
const TYPED_INTO =
  'textarea, input:not([type=checkbox], [type=radio], [type=range], [type=color], [type=file])'

type Lock = 'readonly' | 'disabled'

const locked = new Map<Element, Lock>()
let notice: HTMLElement | undefined

/** On a read-only device: says so, and locks the fields. The style sheet hides the buttons that edit. */
export function showReadOnly(): void {
  const { store, main } = app()
  page.readOnly = store.readOnly
  document.documentElement.toggleAttribute('data-read-only', store.readOnly)
  for (const [control, lock] of locked) {
    if (store.readOnly && control.isConnected) continue
    control.removeAttribute(lock)
    locked.delete(control)
  }
  if (!store.readOnly) {
    notice?.remove()
    return
  }
  notice ??= element('p', {
    className: 'read-only',
    textContent: 'This device is read-only.',
  })
  notice.setAttribute('role', 'status')
  if (!notice.isConnected) main.before(notice)
  for (const control of document.querySelectorAll(CONTROLS)) {
    // Text stays selectable.
    const lock = control.matches(TYPED_INTO) ? 'readonly' : 'disabled'
    if (control.closest(BROWSING) || control.hasAttribute(lock)) continue
    control.setAttribute(lock, '')
    locked.set(control, lock)
  }
}
