import type { Listing } from '../../shared/api/listing.ts'
import { inSession } from '../dom/remembered.ts'
import { askWorker, fetchListing, refreshCopy } from './device-copy.ts'
import { ListingSource } from './listing-source.ts'
import { LoadedFiles } from './loaded-files.ts'
import { isServingComputer } from './page.ts'

/** What should take this page's place. It is on the device already. */
export interface Successor {
  isSameTool: boolean
  open(): void
}

export interface WatchEvents {
  listed(listing: Listing): void
  failed?(how: 'unreachable' | 'blocked'): void
  /** Called after each look. */
  succeeded(successor: Successor | undefined): void
}

const LOOK_MS = isServingComputer ? 1000 : 5000
const LOOK_AFTER_REFUSAL_MS = 15_000

/** Keeps the device's copy of `home` current, and tells when this page is not. */
export function watchVersions(home: string, id: string | undefined, events: WatchEvents): void {
  const loaded = new LoadedFiles(home)
  const source = new ListingSource(home, id, () => look())
  const reloadKey = `synctool-reloaded:${home}`
  let kept: string | undefined
  let successor: Successor | undefined
  let isBlocked = false
  let isLeaving = false
  let turn = 0
  let timer = 0

  async function successorFor(listing: Listing): Promise<Successor | undefined> {
    const { version, moved } = listing
    // Before the refresh, which on a first visit would overwrite what this reads.
    const isOld = await loaded.differFrom(listing.files)
    const target = moved ? new URL(moved, home).href : undefined
    if (kept !== version + target && (id || listing.tools || navigator.serviceWorker?.controller)) {
      const there = target && (await fetchListing(target))
      if (typeof there === 'string' || (target && there && !(await refreshCopy(target, there))))
        return undefined
      if (!(await refreshCopy(home, listing, loaded.urls)) && !target) return undefined
      kept = version + target
    }
    if (target) {
      const open = (): void => leave(() => location.replace(target + location.href.slice(home.length)))
      return { isSameTool: true, open }
    }
    if (!isOld) inSession((storage) => storage.removeItem(reloadKey))
    // Where a reload has not helped once, as behind a cache that is not ours, it must not go on for ever.
    if (!isOld || inSession((storage) => storage.getItem(reloadKey)) === version) return undefined
    const open = (): void => {
      addEventListener('pagehide', () => inSession((storage) => storage.setItem(reloadKey, version)))
      leave(() => location.reload())
    }
    return { isSameTool: !listing.tools && (!id || listing.id === id), open }
  }

  function leave(navigate: () => void): void {
    isLeaving = true
    // The page is still here if its own `beforeunload` asked, and the answer was to stay.
    setTimeout(() => {
      isLeaving = false
    }, LOOK_AFTER_REFUSAL_MS)
    navigate()
  }

  /** A later look overtakes one that hangs. With a `known` listing it asks the server nothing. */
  async function look(known?: Listing): Promise<void> {
    const ownTurn = ++turn
    clearTimeout(timer)
    if (document.hidden && !isServingComputer && ownTurn > 1) return
    const listing = known ?? (await source.fetch())
    if (ownTurn !== turn) return
    // The worker then lets the next opening through to whatever is in the way, such as a login.
    if (listing === 'blocked' && !isBlocked && navigator.serviceWorker?.controller) void askWorker(home)
    isBlocked = listing === 'blocked'
    if (typeof listing !== 'string') {
      events.listed(listing)
      successor = await successorFor(listing)
    } else {
      events.failed?.(listing)
      // Without a worker, a reload needs the server.
      if (!isSecureContext) successor = undefined
    }
    if (ownTurn !== turn) return
    if (!isLeaving) events.succeeded(successor)
    timer = setTimeout(() => look(source.current), isBlocked ? LOOK_AFTER_REFUSAL_MS : LOOK_MS)
  }

  for (const type of ['online', 'focus']) addEventListener(type, () => look())
  document.addEventListener('visibilitychange', () => look())
  void look()
}
