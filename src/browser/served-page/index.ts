// synctool-companion.js: installing, following new versions, and showing errors. `synctool.js` loads it.

import type { ServedPageLink } from '../client/served-page-link.ts'
import { element } from '../dom/element.ts'
import { hasStandIn, recall, remember } from '../dom/remembered.ts'
import { within } from '../dom/within.ts'
import { showLauncherLink, showOffer } from './badge-parts.ts'
import { adviseInstalling } from './install-advice.ts'
import { addLinks } from './links.ts'
import { type Seen, seenKey } from './memory.ts'
import { isServingComputer, whenParsed } from './page.ts'
import { showScriptErrors } from './script-errors.ts'
import { TypedText } from './typed-text.ts'
import { type Successor, watchVersions } from './watch.ts'

/** A reload between two keys would send the rest of the sentence nowhere. */
const TYPING_PAUSE_MS = 1500
/** A page with a syntax error never draws, and must hear of its next version all the same. */
const DRAWING_PATIENCE_MS = 1000
/** For a frame to reach the screen of a slow phone. */
const FRAME_MS = 250

const script = document.currentScript as HTMLScriptElement & { companion: ServedPageLink }
const { companion: servedPage } = script
const { early = [] } = servedPage
delete servedPage.early
const home = new URL('.', script.src).href
const typed = new TypedText(() => servedPage.state?.())
let isTouched = false
/** Whether the page has been open before another tool took its address, rather than opened in that one's place. */
let wasHereFirst = false
let lastKeyAt = -Infinity
let successor: Successor | undefined

function notice(event: Event): void {
  if (['error', 'unhandledrejection'].includes(event.type)) return
  isTouched = true
  if (event.type === 'input') typed.notice(event)
  if (['input', 'keydown'].includes(event.type)) lastKeyAt = performance.now()
}

function mayReloadUnasked({ isSameTool }: Successor): boolean {
  if (isSameTool ? isTouched && !isServingComputer : isTouched || wasHereFirst) return false
  if (performance.now() - lastKeyAt < TYPING_PAUSE_MS || typed.isUnsaved()) return false
  // The page's own way to say that it holds something, and the store's when storage is full.
  return dispatchEvent(new Event('beforeunload', { cancelable: true }))
}

servedPage.reload = () => {
  // Not left to `beforeunload`, for which an iPhone shows nothing.
  if (typed.isUnsaved() && !confirm('Some text on this page is not saved yet. Reload and lose it?')) return
  if (successor) successor.open()
  else location.reload()
}

async function start(): Promise<void> {
  // The first screen comes first. But only a worker can still tell later which version the page has loaded.
  const later = navigator.serviceWorker?.controller ? within(DRAWING_PATIENCE_MS, drawn) : Promise.resolve()
  const id = document.querySelector<HTMLMetaElement>('meta[name="synctool-id"]')?.content
  const seen = recall<Seen>(seenKey(home))
  const showIcon = id ? addLinks(home, seen?.id === id ? seen.icon : undefined, later) : undefined
  showLauncherLink(servedPage.panel, seen?.hasLauncher ? `${home}../` : undefined)
  await later
  watchVersions(home, id, {
    listed({ id: servedId, hasLauncher, tools, icon }) {
      wasHereFirst ||= servedId === id
      if (id && servedId === id) {
        remember(seenKey(home), { id, hasLauncher, icon } satisfies Seen)
        showIcon?.(icon)
      }
      showLauncherLink(servedPage.panel, tools ? home : hasLauncher ? `${home}../` : undefined)
    },
    failed() {
      wasHereFirst = true
    },
    succeeded(next) {
      successor = next
      if (next && mayReloadUnasked(next)) next.open()
      else showOffer(servedPage.pill, next, servedPage.reload)
    },
  })
}

/** Resolves behind the first frame after the store has opened. */
const drawn = new Promise<void>((resolve) => {
  servedPage.onOpen = () => {
    advise()
    requestAnimationFrame(() => setTimeout(resolve, FRAME_MS))
  }
})

function advise(): void {
  adviseInstalling(servedPage.panel)
  // On http://localhost there is no certificate, and nothing is missing.
  if (!isSecureContext || home.startsWith('https'))
    document.head.append(element('script', { src: `${home}synctool-connection.js` }))
}

if (servedPage.state) servedPage.onOpen?.()
for (const event of early) notice(event)
for (const type of ['input', 'keydown', 'click', 'pointerdown', 'wheel', 'drop']) {
  addEventListener(type, notice, { capture: true, passive: true })
}
// A page that came as it was may throw errors that have never harmed it.
if (isServingComputer && !hasStandIn()) showScriptErrors(home, early)
whenParsed(start)
