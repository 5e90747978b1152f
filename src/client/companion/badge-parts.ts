import { LAUNCHER_QUERY } from '../../site/listing.ts'
import { element } from './page.ts'

/** An outdated page's badge says "Reload to update" already. */
const OFFER_STYLE = '.offer { font-weight: 600 } :host([status="outdated"]) .offer { display: none }'

export function showOffer(slot: HTMLElement, reload: (() => void) | undefined): void {
  const shown = slot.querySelector('.offer')
  if (!reload) shown?.remove()
  if (!reload || shown) return
  const offer = element('button', { className: 'offer', textContent: 'Load new version', onclick: reload })
  offer.append(element('style', { textContent: OFFER_STYLE }))
  slot.append(offer)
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
