import { LAUNCHER_QUERY } from '../../shared/api/listing.ts'
import { element } from '../dom/element.ts'
import type { Successor } from './watch.ts'

/** An outdated page's badge says "Reload to update" already. */
const OFFER_STYLE = '.offer { font-weight: 600 } :host([status="outdated"]) .offer { display: none }'

export function showOffer(slot: HTMLElement, successor: Successor | undefined, reload: () => void): void {
  if (!successor) {
    slot.replaceChildren()
    return
  }
  const label = successor.isSameTool ? 'Load new version' : 'Load what is here now'
  if (slot.firstChild?.textContent === label) return
  const offer = element('button', { className: 'offer', textContent: label, onclick: reload })
  slot.replaceChildren(offer, element('style', { textContent: OFFER_STYLE }))
}

export function showLauncherLink(slot: HTMLElement, launcher: string | undefined): void {
  const shown = slot.querySelector<HTMLAnchorElement>('.launcher')
  if (!launcher) {
    shown?.remove()
    return
  }
  const link = shown ?? slot.appendChild(element('a', { className: 'launcher', textContent: 'All tools' }))
  link.href = new URL(LAUNCHER_QUERY, launcher).href
}
