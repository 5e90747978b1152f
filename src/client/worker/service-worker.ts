import { BROWSER_FILES } from '../../site/browser-files.ts'
import { OWN_ANSWER_HEADER } from '../../sync/protocol.ts'

declare const self: ServiceWorkerGlobalScope

const { scope } = self.registration
const CACHE = `synctool:${scope}`
/** How long a server gets before the cached copy is shown. */
const PATIENCE_MS = 800
/** Once a page came from the cache, its files do too for this long, so that the waits do not add up. */
const SLOW_SPELL_MS = 3000

let slowUntil = 0

self.addEventListener('install', (event) => {
  const urls = ['', ...BROWSER_FILES].map((name) => scope + name)
  event.waitUntil(Promise.all(urls.map(keep)).then(() => self.skipWaiting()))
})

self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()))

self.addEventListener('message', (event) => {
  event.waitUntil(Promise.allSettled((event.data as string[]).filter(isToolFile).map(keep)))
})

self.addEventListener('fetch', (event) => {
  if (event.request.method === 'GET' && isToolFile(event.request.url)) event.respondWith(networkFirst(event))
})

function isToolFile(url: string): boolean {
  return url.startsWith(scope) && !/^(api|_sync)\//.test(url.slice(scope.length))
}

/** One copy of a file, whatever the query: a page opened from the share sheet is still the page. */
function cacheKey(url: string): string {
  return url.replace(/[?#].*/, '').replace(/\/index\.html$/, '/')
}

async function keep(url: string): Promise<void> {
  await store(url, await fetch(url, { cache: 'no-cache' }))
}

/** Only what our server marked as one of the tool's files: never a login or error page. */
async function store(url: string, response: Response): Promise<void> {
  if (response.status !== 200 || response.redirected || response.headers.get(OWN_ANSWER_HEADER) !== 'file')
    return
  const copy = response.clone()
  await (await caches.open(CACHE)).put(cacheKey(url), copy)
}

async function networkFirst(event: FetchEvent): Promise<Response> {
  const { request } = event
  const isPage = request.mode === 'navigate'
  const network = isPage ? fetch(request) : fetch(request, { cache: 'no-cache' })
  event.waitUntil(network.then((response) => store(request.url, response)).catch(() => {}))
  const cached = await caches
    .match(cacheKey(request.url), { cacheName: CACHE, ignoreVary: true })
    .catch(() => undefined)
  if (!cached) return network
  if (!isPage && Date.now() < slowUntil) return cached

  const timeout = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS))
  const response = await Promise.race([network.catch(() => undefined), timeout])
  const isUsable = response !== undefined && shouldShow(response, isPage)
  if (isPage) slowUntil = isUsable ? 0 : Date.now() + SLOW_SPELL_MS
  return isUsable ? response : cached
}

/**
 * Signed out by us, the tool still opens and its badge leads to pairing. A proxy's login page or redirect is
 * shown, as it is the only way in.
 */
function shouldShow({ status, headers }: Response, isPage: boolean): boolean {
  const isOurs = headers.has(OWN_ANSWER_HEADER)
  return status < 500 && (isOurs ? status !== 401 : isPage)
}
