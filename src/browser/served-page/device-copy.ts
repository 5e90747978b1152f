import {
  LISTING_PATH,
  type Listing,
  nameOf,
  type Outcome,
  PAGE,
  TAG_HEADER,
  tagIn,
  urlOf,
} from '../../shared/api/listing.ts'
import { within } from '../dom/within.ts'

/** Long enough for a version over a slow link. What takes longer goes on, and is asked about again. */
const WORKER_PATIENCE_MS = 30_000
const LISTING_PATIENCE_MS = 10_000

/** What is served at `home` now, or how the asking failed. */
export async function fetchListing(
  home: string,
  id?: string,
): Promise<Listing | Exclude<Outcome, 'current'>> {
  const url = home + LISTING_PATH + (id ? `?${new URLSearchParams({ tool: id })}` : '')
  // Given up on, not aborted: that would close the browser's basic-auth dialog.
  const answered = fetch(url, { cache: 'no-store', redirect: 'manual' }).catch(() => undefined)
  const response = await within(LISTING_PATIENCE_MS, answered)
  if (!response || response.status >= 500) return 'unreachable'
  const answer = await within(
    LISTING_PATIENCE_MS,
    response.json().catch(() => undefined),
  )
  return answer?.version && answer.files ? answer : 'blocked'
}

/** The tag of the copy that the device gives this page. Null for an answer that is none of our files. */
export async function tagOnDevice(url: string, cache: RequestCache = 'force-cache'): Promise<string | null> {
  const response = await fetch(url, { cache, redirect: 'manual' })
  const tag = response.headers.get(TAG_HEADER)
  // The HTTP cache keeps only what is read to its end.
  if (tag) await response.blob()
  else void response.body?.cancel()
  return tag
}

/** Resolves `true` once opening `home` would give the listed version. `used` are the addresses that the page has loaded. */
export function refreshCopy(home: string, listing: Listing, used: string[] = []): Promise<boolean> {
  return isSecureContext ? askWorker(home, used) : refreshHttpCache(home, listing, used).catch(() => false)
}

export async function askWorker(home: string, used: string[] = []): Promise<boolean> {
  const workers: ServiceWorkerContainer | undefined = navigator.serviceWorker
  if (!workers) return true
  const asked = async (): Promise<boolean> => {
    const worker = await newestWorker(workers, home)
    if (!worker) return true
    const { port1, port2 } = new MessageChannel()
    worker.postMessage(used, [port2])
    return new Promise((resolve) => {
      port1.onmessage = ({ data }: MessageEvent<Outcome>) => resolve(data !== 'unreachable')
    })
  }
  return (await within(WORKER_PATIENCE_MS, asked())) ?? false
}

async function newestWorker(
  workers: ServiceWorkerContainer,
  home: string,
): Promise<ServiceWorker | undefined> {
  let registration = await workers.getRegistration(home).catch(() => undefined)
  // Both fail while signed out, and where the browser allows no worker.
  const isOurs = (registration?.active ?? registration?.installing)?.scriptURL === `${home}synctool-worker.js`
  if (isOurs) await registration?.update().catch(() => {})
  else registration = await workers.register(`${home}synctool-worker.js`).catch(() => undefined)
  const coming = registration?.installing ?? registration?.waiting
  while (coming && !['activated', 'redundant'].includes(coming.state)) {
    await new Promise((resolve) => coming.addEventListener('statechange', resolve, { once: true }))
  }
  return registration?.active ?? undefined
}

/** Plain HTTP has no service worker. The server lets a version's files be cached for long, and this replaces them. */
async function refreshHttpCache(home: string, { files }: Listing, used: string[]): Promise<boolean> {
  const urls = [...new Set([...Object.keys(files).map((name) => urlOf(name, home)), ...used])]
  async function refresh(url: string): Promise<boolean> {
    const tag = tagIn(files, nameOf(url, home) ?? '')
    if (!tag || (await tagOnDevice(url)) === tag) return true
    return [tag, null].includes(await tagOnDevice(url, 'no-cache'))
  }
  const refreshAll = async (some: string[]): Promise<boolean> =>
    (await Promise.all(some.map(refresh))).every(Boolean)
  const pages = urls.filter((url) => nameOf(url, home) === PAGE)
  // The page comes last, so that it never names a file which the device lacks.
  return (await refreshAll(urls.filter((url) => !pages.includes(url)))) && refreshAll(pages)
}
