import { LAUNCHER_QUERY, type LauncherEntry } from '../../../shared/api/listing.ts'
import { element } from '../../dom/element.ts'
import { recall, remember } from '../../dom/remembered.ts'
import { within } from '../../dom/within.ts'
import { fetchListing, refreshCopy } from '../../served-page/device-copy.ts'
import { seenKey } from '../../served-page/memory.ts'
import { watchVersions } from '../../served-page/watch.ts'
import { formerToolIds } from './former-tool.ts'

const PATIENCE_MS = 800

const main = document.querySelector('main') as HTMLElement
const home = new URL('.', location.href).href
const conflictsKey = seenKey(`${home}conflicts`)
const tiles = [...document.querySelectorAll<HTMLElement>('.tools li')].map((item) => ({
  item,
  id: item.dataset.id,
  url: (item.querySelector('a') as HTMLAnchorElement).href,
}))
const copied = new Set<string>()

function showConflicts(tools: LauncherEntry[]): void {
  for (const { item, url } of tiles) {
    const count = tools.find(({ path }) => new URL(path, home).href === url)?.conflicts
    const shown = item.querySelector('.conflicts')
    if (!count) shown?.remove()
    else {
      const link = shown ?? item.appendChild(element('a', { className: 'conflicts', href: `${url}_sync/` }))
      link.textContent = `${count} ${count > 1 ? 'conflicts' : 'conflict'}`
    }
  }
}

type Failure = 'unreachable' | 'blocked'
let shownFailure: Failure | undefined

function showStatus(failure?: Failure): void {
  // A screen reader would announce it again.
  if (failure === shownFailure) return
  shownFailure = failure
  const status = document.querySelector('[role=status]') as HTMLElement
  if (failure === 'blocked')
    status.replaceChildren(element('a', { href: '_sync/pair', textContent: 'Sign in' }))
  else status.textContent = failure ? 'Offline. Conflicts are shown as they were last seen.' : ''
}

/** So that every tile leads somewhere offline, also that of a tool which this device has not opened yet. */
async function copyTools(): Promise<void> {
  for (const { id, url } of tiles) {
    if (!id || copied.has(url)) continue
    copied.add(url)
    const listing = await fetchListing(url)
    if (typeof listing === 'string' || !(await refreshCopy(url, listing))) copied.delete(url)
  }
}

/** Whether a person has just one tool, and so nothing to choose. */
async function hasOnlyOneTool(): Promise<boolean> {
  if (tiles.length !== 1 || main.dataset.limited !== 'true') return false
  // This page may be a copy from before the device was given more.
  const listing = await within(PATIENCE_MS, fetchListing(home))
  return typeof listing !== 'object' || (listing.tools?.length === 1 && listing.tools[0]?.id === tiles[0]?.id)
}

async function start(): Promise<void> {
  // An app that was installed while its tool was alone at this address still starts here, and is still that tool's.
  const isApp = matchMedia('(display-mode: standalone)').matches
  const isAskedFor = location.search === LAUNCHER_QUERY
  const formerIds = isApp && !isAskedFor ? await formerToolIds(home) : []
  const [former, another] = tiles.filter(({ id }) => id && formerIds.includes(id))
  const only = !isAskedFor && (await hasOnlyOneTool()) ? tiles[0] : undefined
  const wanted = former && !another ? former : only
  if (wanted) return location.replace(wanted.url + location.search + location.hash)

  showConflicts(recall<LauncherEntry[]>(conflictsKey) ?? [])
  watchVersions(home, undefined, {
    listed({ tools = [] }) {
      remember(conflictsKey, tools)
      showConflicts(tools)
      showStatus()
      void copyTools()
    },
    failed: showStatus,
    succeeded: (successor) => successor?.open(),
  })
}

// Without its last slash the page is on its way to the right address.
if (location.pathname.endsWith('/')) void start()
