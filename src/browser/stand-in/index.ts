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
import { Loading } from './page/loading.ts'
import { takeOverOfflineCopy } from './page/offline-copy.ts'
import { Reloading } from './page/reloading.ts'
import { addAssistantStorage, replaceLocalStorage } from './page/storage-object.ts'
import { PageItems } from './page-items.ts'
import { renumberItems, type Store } from './stored-items.ts'
import { markRising } from './values/stamps.ts'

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
  const reloading = new Reloading(() => store.state, {
    touched: () => loading.noticeTouch(),
    leavingUntouched: () => loading.leaveUntouched(),
    waiting: (isWaiting) => badge.showOffer(isWaiting),
  })
  const loading = new Loading(items, reloading.wasAutomatic)
  items.onWrite = (key) => {
    classic.noticeWrite(key)
    loading.noticeWrite(key)
  }
  // Behind the page's own controls, for the Tab key.
  addEventListener('load', () =>
    document.documentElement.append(...document.querySelectorAll('synctool-badge')),
  )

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
