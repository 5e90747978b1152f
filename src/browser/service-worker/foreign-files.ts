// Scripts, styles and fonts from other hosts. Only those are kept that a page names, and only the stand-in names any.
import { within } from '../dom/within.ts'

declare const self: ServiceWorkerGlobalScope

const CACHE = `synctool-foreign:${self.registration.scope}`
const PARTS: RequestDestination[] = ['script', 'style', 'font']
/** A page is blank until its scripts have come. */
const PATIENCE_MS = 1500

export const isForeign = (url: string): boolean => !url.startsWith(`${self.location.origin}/`)

export const isForeignPart = ({ url, destination }: Request): boolean =>
  PARTS.includes(destination) && isForeign(url)

export async function loadForeign(request: Request): Promise<Response> {
  const answered = fetch(request)
  const tried = answered.catch(() => undefined)
  const copy = await caches.match(request.url, { cacheName: CACHE, ignoreVary: true }).catch(() => undefined)
  return copy ? ((await within(PATIENCE_MS, tried)) ?? copy) : answered
}

/** The browser's own cache still has what the page has just loaded. */
export async function keepForeign(url: string): Promise<void> {
  const load = (mode: RequestMode) => fetch(url, { mode, cache: 'force-cache', credentials: 'omit' })
  const response = await load('cors').catch(() => load('no-cors'))
  if (response.ok || response.type === 'opaque') await (await caches.open(CACHE)).put(url, response)
}
