import { element } from '../../dom/element.ts'
import { isolateWithin } from '../data/text.ts'
import { html } from '../views/lit.ts'
import { frontArea } from './app.ts'
import { renderInto } from './translation.ts'

const SHOWN_MS = 10_000

let area: HTMLElement | undefined
let timer: number | undefined

/** One element for good, since a screen reader announces only changes to a region that it knows. */
export function toastArea(): HTMLElement {
  if (!area) {
    area = element('div', { className: 'toast' })
    area.setAttribute('role', 'status')
  }
  return area
}

export function toast(message?: string, action?: { label: string; run: () => void }): void {
  const { nothing } = synctool
  const hasFocus = (): boolean => toastArea().contains(document.activeElement)
  clearTimeout(timer)
  if (hasFocus()) frontArea().focus({ preventScroll: true })
  const button = action ? html`<button @click=${action.run}>${action.label}</button>` : nothing
  renderInto(
    toastArea(),
    message ? html`<div><span>${isolateWithin(message)}</span>${button}</div>` : nothing,
  )
  function hideLater(): void {
    timer = setTimeout(() => (hasFocus() ? hideLater() : toast()), SHOWN_MS)
  }
  if (message) hideLater()
}
