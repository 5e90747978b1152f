// synctool-storage.js: makes a page sync that knows only `localStorage`, or only `api/state`.
import { ALL_KEYS, LOCAL_KEYS_TAG } from '../../shared/api/browser-files.ts'
import type { open } from '../client/open.ts'
import { hasStandIn, OWN_STORAGE, ownStorage, recall, remember } from '../dom/remembered.ts'
import { ClassicState } from './classic/classic-state.ts'
import { answerStateRequests } from './classic/requests.ts'
import { DeviceItems } from './device-items.ts'
import { bringIn, copyOf } from './old-data.ts'
import { BadgeParts } from './page/badge-parts.ts'
import { untilFirstSync } from './page/first-sync.ts'
import { holdPage } from './page/held-page.ts'
import { takeOverOfflineCopy } from './page/offline-copy.ts'
import { Reloading } from './page/reloading.ts'
import { addAssistantStorage, replaceLocalStorage } from './page/storage-object.ts'
import { PageItems } from './page-items.ts'
import { renumberItems, type Store } from './stored-items.ts'
import { markRising } from './values/stamps.ts'

/** A page has finished loading once it has written nothing for this long after `load`. */
const LOADING_PAUSE_MS = 250
const LONGEST_LOADING_MS = 2000
const NO_CLIENT =
  'This page cannot sync: <script src="synctool.js"></script> must come right after synctool-storage.js.'

const tagsIn = (root: Document, name: string): string[] =>
  [...root.querySelectorAll<HTMLMetaElement>(`meta[name="${name}"]`)].map(({ content }) => content)

async function start(): Promise<void> {
  const page = await holdPage()
  let store: Store
  try {
    if (!('synctool' in window)) throw new Error(NO_CLIENT)
    store = await (synctool.open as typeof open)({}, markRising)
  } catch (error) {
    // The page itself would go on writing where nothing syncs, with no sign of it.
    document.write('<body>')
    document.body.textContent = (error as Error).message
    return document.close()
  }
  const [toolId = ''] = tagsIn(document, 'synctool-id')
  const isServed = location.protocol !== 'file:' && !tagsIn(document, 'synctool-bundle').length
  const hasServer = isServed || tagsIn(document, 'synctool-server').length > 0
  if (hasServer) await untilFirstSync(store, toolId)

  const items = new PageItems(store, new DeviceItems(ownStorage(), toolId), localKeysOf(page.source))
  connect(store, items, toolId, hasServer)
  if (isServed) takeOverOfflineCopy()
  page.release()
}

function localKeysOf(source: string): (key: string) => boolean {
  const roots = [document]
  if (source.includes(LOCAL_KEYS_TAG)) roots.push(new DOMParser().parseFromString(source, 'text/html'))
  const keys = roots
    .flatMap((root) => tagsIn(root, LOCAL_KEYS_TAG))
    .flatMap((list) => list.trim().split(/\s*,\s*/))
  return (key) => keys.includes(key) || keys.includes(ALL_KEYS)
}

function connect(store: Store, items: PageItems, toolId: string, hasServer: boolean): void {
  const classic = new ClassicState(store, items, toolId)
  answerStateRequests(classic)
  addAssistantStorage(items)
  const announce = replaceLocalStorage(items, ownStorage())
  const badge = new BadgeParts({
    reload: () => reloading.reloadNow(),
    bringIn: (pasted) => bringIn(items, pasted),
    copy: hasServer ? undefined : () => copyOf(items),
  })
  /** Two devices that each wrote at every load would reload each other for ever. So those writes wait for a touch. */
  let waitsForTouch = false
  const reloading = new Reloading(() => store.state, {
    touched() {
      waitsForTouch = false
      endLoading()
    },
    leavingUntouched() {
      endLoading()
      items.isLoading = waitsForTouch = true
    },
    waiting: (isWaiting) => badge.showOffer(isWaiting),
  })
  waitsForTouch = reloading.wasAutomatic

  let loadedAt = Infinity
  let pause = 0
  function endLoading(): void {
    clearTimeout(pause)
    items.isLoading = false
    if (!waitsForTouch) items.flush()
  }
  function endLoadingSoon(): void {
    if (!items.isLoading || loadedAt === Infinity || performance.now() - loadedAt > LONGEST_LOADING_MS) return
    clearTimeout(pause)
    pause = setTimeout(endLoading, LOADING_PAUSE_MS)
  }
  items.onWrite = (key, text) => {
    classic.noticeWrite(key, text)
    endLoadingSoon()
  }
  addEventListener('load', () => {
    loadedAt = performance.now()
    endLoadingSoon()
    // Behind the page's own controls, for the Tab key.
    document.documentElement.append(...document.getElementsByTagName('synctool-badge'))
  })
  addEventListener('pagehide', () => waitsForTouch || endLoading())

  const notesKey = `synctool-notes:${toolId}`
  function renumber(): void {
    const notes = [...(recall<string[]>(notesKey) ?? []), ...renumberItems(store)]
    if (notes.length) remember(notesKey, notes)
    badge.showNotes(notes, () => remember(notesKey, []))
  }
  let isLookDue = false
  function lookForNews(): void {
    isLookDue = false
    renumber()
    reloading.setDue(items.announceNews(announce) || classic.isOld)
  }
  renumber()
  store.subscribe(() => {
    badge.showReadOnly(store.readOnly)
    if (!isLookDue) setTimeout(lookForNews)
    isLookDue = true
  })
}

// An assistant that rewrites the page may repeat our lines.
if (!hasStandIn()) {
  Reflect.set(window, OWN_STORAGE, ownStorage())
  void start()
}
