import { element } from '../dom/element.ts'

const ADVICE =
  'Safari erases unsent edits after seven days without a visit, unless the tool is installed. ' +
  'Once these are sent, choose Share, then Add to Home Screen or Add to Dock.'

/** While edits are unsent in a Safari tab, says in the badge's panel why to install the tool. */
export function adviseInstalling(panel: HTMLElement): void {
  // Every browser on an iPhone is Safari inside, and names this vendor.
  const isAtRisk = navigator.vendor.startsWith('Apple') && !matchMedia('(display-mode: standalone)').matches
  const badge = document.querySelector('synctool-badge')?.shadowRoot
  if (!isAtRisk || !badge) return
  const advice = element('p', { textContent: ADVICE })
  function update(): void {
    const hasUnsent = /\d unsent/.test(badge?.querySelector('[part=pill]')?.textContent ?? '')
    if (!hasUnsent) advice.remove()
    // The panel lies in the badge too, so only a change may touch it.
    else if (!advice.parentNode) panel.prepend(advice)
  }
  new MutationObserver(update).observe(badge, { subtree: true, childList: true, characterData: true })
  update()
}
