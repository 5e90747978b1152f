import { element } from '../dom/element.ts'

/** What `synctool.js` shares with `synctool-companion.js`, which does all that only a served page needs. */
export interface ServedPageLink {
  /** What happened before that script was there to see it. It takes the list away. */
  early?: Event[]
  /** Places in the badge. A slot has no box of its own, so an empty one takes no room. */
  pill: HTMLElement
  panel: HTMLElement
  /** Set once the store is open. */
  state?(): unknown
  onOpen?(): void
  reload(): void
}

const badgePlace = (): HTMLElement => element('slot', { name: 'own' })

export const servedPage: ServedPageLink = {
  early: [],
  pill: badgePlace(),
  panel: badgePlace(),
  reload: () => location.reload(),
}

const scriptUrl = (document.currentScript as HTMLScriptElement | null)?.src

/** Where this script came from is where its server is. A bundle and a double-clicked page have none. */
export const home =
  scriptUrl?.startsWith('http') && !document.querySelector('meta[name="synctool-bundle"]')
    ? new URL('.', scriptUrl).href
    : undefined

/** Runs with `synctool.js`, not with `open`: a page with a syntax error never gets that far. */
export function loadServedPageScript(): void {
  if (!home?.startsWith(`${location.origin}/`)) return
  for (const type of ['error', 'unhandledrejection', 'input', 'pointerdown'])
    addEventListener(type, (event) => servedPage.early?.push(event), true)
  const onerror = (): boolean => delete servedPage.early
  const script = { src: `${home}synctool-companion.js`, companion: servedPage, onerror }
  document.head.append(element('script', script))
}
