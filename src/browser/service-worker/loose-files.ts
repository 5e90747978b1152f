// Files that are too large or too many to be part of a version. Each is kept by itself once a page has used it.
import { OWN_ANSWER_HEADER } from '../../shared/sync/protocol.ts'

declare const self: ServiceWorkerGlobalScope

/** The cache in which 0.1.0 kept every file, so those stay on the device. */
const CACHE = `synctool:${self.registration.scope}`

/** One copy of a file, whatever the query. */
function keyOf(url: string): string {
  return url.replace(/[?#].*/, '').replace(/\/index\.html$/, '/')
}

export function findLoose(url: string): Promise<Response | undefined> {
  return caches.match(keyOf(url), { cacheName: CACHE, ignoreVary: true }).catch(() => undefined)
}

/** Only what our server marked as one of the tool's files may be kept: never a login or error page. */
export function isOwnFile({ status, redirected, headers }: Response): boolean {
  return status === 200 && !redirected && headers.get(OWN_ANSWER_HEADER) === 'file'
}

/** Drops the files that the server no longer gives out, such as those that have turned out to be private. */
export async function dropWithdrawn(): Promise<void> {
  if (!(await caches.has(CACHE))) return
  const cache = await caches.open(CACHE)
  for (const request of await cache.keys()) {
    // The page that 0.1.0 kept tells the launcher whose app this is.
    if (request.url === self.registration.scope) continue
    const { status } = await fetch(request.url, { method: 'HEAD', cache: 'no-store', redirect: 'manual' })
    if (status === 404) await cache.delete(request, { ignoreVary: true })
  }
}

export async function keepLoose(url: string, response: Response): Promise<void> {
  await (await caches.open(CACHE)).put(keyOf(url), response)
}
