import { showValues } from '../fields/values.ts'
import { app, frontArea, page } from './app.ts'
import { isKeepingDeleted, markDeleted, withDeleted } from './deleted.ts'
import { showReadOnly } from './read-only.ts'
import { renderInto } from './translation.ts'

export function redraw(): void {
  const { store, view, main } = app()
  const focused = document.activeElement as HTMLElement | null
  const shownBefore = page.shown
  page.shown = withDeleted(store.state)
  page.stored = store.state
  page.deviceName = store.device.name
  page.isDrawing = true
  try {
    renderInto(main, view(page.shown))
    page.sheet?.draw(page.shown)
    // A row that moves loses the focus, and one that goes takes the focus with it.
    if (focused && focused !== document.activeElement && document.activeElement === document.body) {
      const heir = focused.isConnected ? focused : heirOf(focused)
      heir.focus({ preventScroll: true })
    }
  } finally {
    page.isDrawing = false
  }
  showValues(shownBefore)
  markDeleted()
  showReadOnly()
}

/** A deleted record stays only while it is in use, which is known once the focus has settled. */
export function reviewDeleted(): void {
  if (isKeepingDeleted()) setTimeout(redraw)
}

/** A button that was drawn anew elsewhere, say in another group, is known by its label. */
function heirOf(gone: HTMLElement): HTMLElement {
  const [namesake, ...others] = [...frontArea().querySelectorAll<HTMLElement>('button[aria-label]')].filter(
    (button) => button.getAttribute('aria-label') === gone.getAttribute('aria-label'),
  )
  return namesake && others.length === 0 ? namesake : frontArea()
}
