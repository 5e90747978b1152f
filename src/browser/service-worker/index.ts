// Opens a page from the device's copy, and gives it the files of that same version for as long as it lives.

import { KIT } from '../../shared/api/browser-files.ts'
import { byteRange } from '../../shared/api/byte-range.ts'
import { nameOf, type Tags, tagIn } from '../../shared/api/listing.ts'
import { within } from '../dom/within.ts'
import { isForeign, isForeignPart, keepForeign, loadForeign } from './foreign-files.ts'
import { findLoose, isOwnFile, keepLoose } from './loose-files.ts'
import { setAsksFirst, update } from './update.ts'
import { findCopy, holdings } from './versions.ts'

declare const self: ServiceWorkerGlobalScope

const { scope } = self.registration
/** How long the server gets, in the few cases in which it is asked before the copy is used. */
const PATIENCE_MS = 800
/** How long a page that opens from its copy has the device to itself. */
const HEAD_START_MS = 1000
/** How long a page's first files take to be answered from the copy. */
const ANSWERING_MS = 25
const ASKS_FOR_FRESH: RequestCache[] = ['no-store', 'no-cache', 'reload']

self.addEventListener('install', (event) => event.waitUntil(install()))
self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()))

// A page names what it has loaded, which on a first visit did not pass through here, and hears how the update went.
self.addEventListener('message', (event) => {
  const answered = update().then((outcome) => event.ports[0]?.postMessage(outcome))
  event.waitUntil(answered.then(() => Promise.allSettled((event.data as string[]).map(keepIfLoose))))
})

self.addEventListener('fetch', (event) => {
  const { method, url, mode } = event.request
  const name = method === 'GET' && nameOf(url, scope)
  if (name) event.respondWith(mode === 'navigate' ? openPage(event, name) : loadFile(event, name))
  else if (isForeignPart(event.request)) event.respondWith(loadForeign(event.request))
  if (name === KIT) setTimeout(loadLocaleData, ANSWERING_MS)
})

/** The first use of `Intl` in a process is slow. Here it holds nothing up, and in Chromium the page shares the process. */
function loadLocaleData(): void {
  new Date().toLocaleDateString()
}

async function install(): Promise<void> {
  // Failing leaves the worker before this one in charge, with its copy.
  if ((await update()) !== 'current') throw new Error('The tool could not be copied to this device.')
  await self.skipWaiting()
}

async function openPage(event: FetchEvent, name: string): Promise<Response> {
  const held = await holdings()
  const pinned = (response: Response, files?: Tags): Response => {
    if (event.resultingClientId) held.pins[event.resultingClientId] = { files, at: Date.now() }
    return response
  }
  let files = held.listing?.files
  let copy = await findCopy(files, name)
  if (!copy) {
    const response = await serverFirst(event, await findLoose(event.request.url))
    return pinned(response, held.asksFirst ? undefined : files)
  }

  const asksFirst = held.asksFirst || !(held.listing?.tools || (await loadsClient(copy)))
  // Before the update, which may end at any moment and would then drop this version's files.
  pinned(copy, files)
  const updated = asksFirst ? update() : new Promise((later) => setTimeout(later, HEAD_START_MS)).then(update)
  event.waitUntil(updated)
  if (!asksFirst) return copy

  const outcome = await within(PATIENCE_MS, updated)
  if (!outcome) event.waitUntil(setAsksFirst(false))
  // A proxy's login page or redirect is shown, as it is the only way in.
  const shown = outcome === 'blocked' && (await fetch(event.request).catch(() => undefined))
  if (shown) return pinned(shown)
  files = held.listing?.files
  copy = await findCopy(files, name)
  return pinned(copy ?? (await fetch(event.request)), files)
}

/** A page without the client would never notice that it is old. */
async function loadsClient(page: Response): Promise<boolean> {
  return (await page.clone().text()).includes('synctool.js')
}

async function loadFile(event: FetchEvent, name: string): Promise<Response> {
  const { request, clientId, resultingClientId } = event
  const { pins, listing } = await holdings()
  const pin = pins[clientId] ?? { files: listing?.files, at: Date.now() }
  if (resultingClientId) pins[resultingClientId] = { ...pin, at: Date.now() }
  if (!pin.files) return fetch(request)

  const listed = await findCopy(pin.files, name)
  const copy = listed ?? (await findLoose(request.url))
  if (request.headers.has('range')) return listed ? partOf(listed, request) : partFromServer(request, copy)
  if (!copy || (!request.destination && ASKS_FOR_FRESH.includes(request.cache)))
    return serverFirst(event, copy)
  if (!listed) event.waitUntil(refreshLoose(request.url).catch(() => {}))
  return copy
}

async function serverFirst(event: FetchEvent, copy: Response | undefined): Promise<Response> {
  const { request } = event
  const answered = fetch(request)
  event.waitUntil(
    answered.then((response) => keepUnlessListed(request.url, response.clone())).catch(() => {}),
  )
  if (!copy) return answered
  const response = await within(
    PATIENCE_MS,
    answered.catch(() => undefined),
  )
  return response && response.status < 500 ? response : copy
}

async function isLoose(url: string): Promise<boolean> {
  const { listing } = await holdings()
  const name = nameOf(url, scope)
  // Below a launcher, each tool has a worker of its own.
  return Boolean(name && listing && !listing.tools && !tagIn(listing.files, name))
}

async function keepUnlessListed(url: string, response: Response): Promise<void> {
  if (isOwnFile(response) && (await isLoose(url))) await keepLoose(url, response)
  else void response.body?.cancel()
}

async function keepIfLoose(url: string): Promise<void> {
  if (isForeign(url)) await keepForeign(url)
  else if (!(await findLoose(url))) await refreshLoose(url)
}

async function refreshLoose(url: string): Promise<void> {
  if (await isLoose(url)) await keepUnlessListed(url, await fetch(url, { cache: 'no-cache' }))
}

/** Nothing refreshes a loose copy that is only ever played, so it stands in only for a server that fails. */
async function partFromServer(request: Request, copy: Response | undefined): Promise<Response> {
  if (!copy) return fetch(request)
  const response = await within(
    PATIENCE_MS,
    fetch(request).catch(() => undefined),
  )
  return response && response.status < 500 ? response : partOf(copy, request)
}

async function partOf(copy: Response, request: Request): Promise<Response> {
  const whole = await copy.blob()
  const range = byteRange(request.headers.get('range'), whole.size)
  if (!range) return new Response(whole)
  if (range === 'unsatisfiable') return new Response(null, { status: 416 })
  const headers = { 'Content-Range': `bytes ${range.start}-${range.end}/${whole.size}` }
  return new Response(whole.slice(range.start, range.end + 1, whole.type), { status: 206, headers })
}
