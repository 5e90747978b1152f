import { element } from '../../dom/element.ts'
import { holdsTyped, saveTypedIn } from '../fields/commit.ts'
import { fitFields } from '../fields/fit.ts'
import { iconButton } from '../views/icons.ts'
import { html } from '../views/lit.ts'
import { type OpenSheet, page } from './app.ts'
import { redraw, reviewDeleted } from './draw.ts'
import { hasJustEdited } from './edit.ts'
import { followSheet } from './sheet-entry.ts'
import { toast, toastArea } from './toast.ts'
import { renderInto } from './translation.ts'

export function sheet<State>(
  title: string | ((state: State) => string),
  view: (state: State) => unknown,
): void {
  const dialog = element('dialog', { className: 'sheet', tabIndex: -1 })
  function close(): void {
    if (page.sheet?.dialog === dialog) dismiss()
  }
  function draw(state: unknown): void {
    const content = view(state as State)
    if (content === undefined) takeDown()
    else renderInto(dialog, html`<div class="stack">${header(state)}${content}</div>`)
  }
  function header(state: unknown): unknown {
    const heading = typeof title === 'function' ? title(state as State) : title
    return html`<div class="header">
      <h2 id="sheet-title">${heading}</h2>${iconButton('close', 'Close', close)}
    </div>`
  }
  dialog.setAttribute('aria-labelledby', 'sheet-title')
  dialog.addEventListener('cancel', (event) => {
    if (event.target === dialog) close()
  })
  // It comes late, when the sheet may have been reopened.
  dialog.addEventListener('close', () => {
    if (!dialog.open) close()
  })
  // A stray tap beside the sheet must not cost what was typed into it.
  dialog.addEventListener('click', (event) => {
    if (event.target === dialog && !holdsTyped(dialog)) close()
  })
  show({ dialog, draw })
}

export function closeSheet(): boolean {
  if (page.sheet && !saveTypedIn(page.sheet.dialog)) return false
  takeDownOfferingReturn()
  return true
}

/** Closes the sheet even if a field complains. */
export function dismiss(): void {
  if (!closeSheet()) takeDownOfferingReturn()
}

function show(opening: OpenSheet): void {
  const { dialog } = opening
  if (page.sheet) dismiss()
  else toast()
  page.sheet = opening
  document.body.append(dialog)
  redraw()
  if (!dialog.isConnected) return
  dialog.append(toastArea())
  dialog.showModal()
  // The browser would focus Close, and some draw a ring around it.
  if (!document.activeElement?.hasAttribute('autofocus')) dialog.focus({ preventScroll: true })
  document.documentElement.toggleAttribute('data-sheet', true)
  fitFields()
  followSheet()
}

function takeDownOfferingReturn(): void {
  const closing = page.sheet
  if (!closing) return
  const dropsText = holdsTyped(closing.dialog) && !hasJustEdited()
  takeDown()
  if (dropsText) toast('Not saved', { label: 'Reopen', run: () => show(closing) })
}

function takeDown(): void {
  const dialog = page.sheet?.dialog
  page.sheet = undefined
  document.documentElement.removeAttribute('data-sheet')
  document.body.append(toastArea())
  dialog?.close()
  dialog?.remove()
  reviewDeleted()
  if (dialog) followSheet()
}
