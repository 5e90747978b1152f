import { BROWSER_FILES } from '../../shared/api/browser-files.ts'
import { type Listing, PAGE, TAG_HEADER, type Tags, tagIn, urlOf } from '../../shared/api/listing.ts'
import { dropWithdrawn } from './loose-files.ts'

declare const self: ServiceWorkerGlobalScope

const { scope } = self.registration
const CACHE = `synctool-versions:${scope}`
const RECORD_KEY = `${scope}_sync/versions`
/** A page that is still on its way is not among the worker's clients yet. */
const ARRIVAL_MS = 60_000

/** What a page was opened with. Without `files`, it came from the network. */
interface Pin {
  files?: Tags
  at: number
}

/** What the device holds. It is stored in one write, so a version is there whole or not at all. */
export interface Holdings {
  listing?: Listing
  /** By client id. */
  pins: Record<string, Pin>
  /** Set while the last look at the server was blocked. */
  asksFirst?: boolean
}

export class Unreachable extends Error {}

let loaded: Promise<Holdings> | undefined
let downloads = 0

export function holdings(): Promise<Holdings> {
  loaded ??= caches
    .match(RECORD_KEY, { cacheName: CACHE })
    .then((stored) => stored?.json())
    .catch(() => undefined)
    .then((stored) => stored ?? { pins: {} })
  return loaded
}

export async function saveHoldings(): Promise<void> {
  const [cache, held] = await Promise.all([caches.open(CACHE), holdings()])
  await cache.put(RECORD_KEY, new Response(JSON.stringify(held)))
}

export async function findCopy(files: Tags | undefined, name: string): Promise<Response | undefined> {
  const tag = files && tagIn(files, name)
  if (!tag) return undefined
  return caches.match(keyOf(name, tag), { cacheName: CACHE, ignoreVary: true }).catch(() => undefined)
}

/** Gets all of a version, and makes it the one that pages open with unless a later one has come meanwhile. */
export async function takeVersion(listing: Listing, isOvertaken: () => boolean): Promise<void> {
  const [cache, held] = await Promise.all([caches.open(CACHE), holdings()])
  downloads++
  try {
    await Promise.all(Object.entries(listing.files).map(([name, tag]) => download(cache, name, tag)))
    const open = (await self.clients.matchAll({ type: 'all' })).map(({ id }) => id)
    if (isOvertaken()) return
    const isNew = held.listing?.version !== listing.version
    const closed = Object.entries(held.pins).filter(
      ([id, { at }]) => !open.includes(id) && Date.now() - at > ARRIVAL_MS,
    )
    for (const [id] of closed) delete held.pins[id]
    // What only a page that has closed still needed must not wait for yet another version.
    if (!isNew) return closed.length ? await dropUnused(cache, held) : undefined
    if (held.listing) for (const id of open) held.pins[id] ??= { files: held.listing.files, at: 0 }
    held.listing = listing
    await saveHoldings()
    await dropUnused(cache, held)
    dropWithdrawn().catch(() => {})
  } finally {
    downloads--
  }
}

/** A file is stored under its tag, so versions share what did not change and never overwrite each other. */
function keyOf(name: string, tag: string): string {
  return `${scope}${encodeURIComponent(name)}?${tag}`
}

async function download(cache: Cache, name: string, tag: string): Promise<void> {
  if (await cache.match(keyOf(name, tag), { ignoreVary: true })) return
  const lost = (): never => {
    throw new Unreachable()
  }
  const response = await fetch(urlOf(name, scope), { cache: 'no-cache', redirect: 'manual' }).catch(lost)
  const { status, headers } = response
  // A proxy may refuse some kinds of file. The page could not load those either.
  if (name !== PAGE && status >= 402 && status < 500) return
  // Chromium keeps a script's compiled code only for an answer that is stored as it came. The page's own files are
  // not: they would take on its address, and lose the query that they are asked for with.
  const asItCame = BROWSER_FILES.includes(name) ? response.clone() : undefined
  // Read here, so that a link that breaks is not taken for storage that is full.
  const body = await response.blob().catch(lost)
  if (status >= 500) lost()
  if (!headers.has(TAG_HEADER)) throw new Error(`Something else answers for ${name}.`)
  // Saved again since it was listed.
  if (headers.get(TAG_HEADER) !== tag) lost()
  const kept = new Headers(headers)
  for (const header of ['content-encoding', 'content-length']) kept.delete(header)
  await cache.put(keyOf(name, tag), asItCame ?? new Response(body, { headers: kept }))
}

async function dropUnused(cache: Cache, { listing, pins }: Holdings): Promise<void> {
  const stored = await cache.keys()
  // The worker that is being replaced still needs its files, and another download those that it has got so far.
  if (self.registration.installing || downloads > 1) return
  const versions = [listing, ...Object.values(pins)].flatMap((version) =>
    Object.entries(version?.files ?? {}),
  )
  const used = new Set([RECORD_KEY, ...versions.map(([name, tag]) => new URL(keyOf(name, tag)).href)])
  await Promise.all(
    stored.filter(({ url }) => !used.has(url)).map((request) => cache.delete(request, { ignoreVary: true })),
  )
}
