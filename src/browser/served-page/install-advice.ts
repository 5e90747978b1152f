import { element } from '../dom/element.ts'

const ADVICE =
  'Safari erases unsent edits after seven days without a visit, unless the tool is installed. ' +
  'Once these are sent, choose Share, then Add to Home Screen or Add to Dock.'

/** While edits are unsent in a Safari tab, says in the badge's panel why to install the tool. */
export function adviseInstalling(panel: HTMLElement): void {
  // Every browser on an iPhone is Safari inside, and names this vendor.
  const isAtRisk = navigator.vendor.startsWith('Apple') && !matchMedia('(display-mode: standalone)').matches
  const pill = document.querySelector('synctool-badge')?.shadowRoot?.querySelector('[part=pill]')
  if (!isAtRisk || !pill) return
  const advice = element('p', { textContent: ADVICE })
  function update(): void {
    if (/\d unsent/.test(pill?.textContent ?? '')) panel.prepend(advice)
    else advice.remove()
  }
  new MutationObserver(update).observe(pill, { subtree: true, childList: true, characterData: true })
  update()
}
