import type { Json } from '../../shared/json.ts'
import { FileShelf } from './files/file-shelf.ts'
import { Files } from './files/files.ts'
import { Server } from './network/server.ts'
import { Syncer } from './network/syncer.ts'
import { home, servedPage } from './served-page-link.ts'
import { randomId } from './state/ids.ts'
import { type Migrations, Schema } from './state/schema.ts'
import { TabState } from './state/tab-state.ts'
import { indexedDatabase } from './storage/database.ts'
import { EditQueue } from './storage/edit-queue.ts'
import { type BadgeReport, mountBadge } from './ui/badge.ts'

interface Options {
  initial?: unknown
  migrations?: Migrations
  server?: string
}

const SAVE_DELAY_MS = 200
/** An edit that the server has confirmed by then reaches this device's disk with the next snapshot. */
const FLUSH_DELAY_MS = 40
const DATABASE_RETRY_MS = 2000

const metaContent = (name: string): string | undefined =>
  document.querySelector<HTMLMetaElement>(`meta[name="synctool-${name}"]`)?.content

export async function open(options: Options = {}): Promise<synctool.Store<Json>> {
  const toolId = metaContent('id')
  if (!toolId) {
    throw new Error(
      `Add this line to the page's <head>: <meta name="synctool-id" content="tool-${randomId().slice(0, 6)}">`,
    )
  }
  const storage = localStorageIfAllowed()
  const address = options.server ?? metaContent('server') ?? home
  const server = address ? new Server(address, storage) : undefined
  const database = indexedDatabase(`synctool:${toolId}`)
  const queue = new EditQueue(storage, database, toolId)
  const copy = new TabState(new Schema(options.initial, options.migrations), queue, database, randomId())
  const syncer = new Syncer(copy, server, toolId, synced)
  // A database of their own, because tabs of 0.1.0 share the other one and read all its keys.
  const files = new Files(new FileShelf(indexedDatabase(`synctool-files:${toolId}`)), server, toolId, tell)
  const readOnlyKey = `synctool-read-only:${toolId}`
  copy.readOnly = !!storage?.getItem(readOnlyKey)
  const listeners = new Set<(state: Json) => void>()
  let told: unknown[] = []
  let saveTimer = 0
  let reloadTimer = 0
  let flushTimer = 0
  let askedToPersist = false
  /** The run of the server that this tab is in step with, if any. */
  let joinedEpoch: string | undefined

  function report(): BadgeReport {
    const { serverState, outbox, failure } = copy
    const unconfirmed = outbox.length > 0 || files.unsent.size > 0 || !syncer.isCurrent
    const syncFailure = syncer.failure ?? files.failure
    const blocked = serverState.outdated ? 'outdated' : failure ? 'error' : syncFailure?.status
    return {
      status: blocked ?? (unconfirmed ? 'syncing' : 'synced'),
      message: (failure ?? syncFailure)?.message,
      pending: copy.pending + files.unsent.size,
      pageFails: failure !== undefined,
      conflicts: serverState.replica.conflicts.length,
      storageFails: copy.loadFailed || copy.saveFailed,
    }
  }

  function hasUnsavedEdits(): boolean {
    return queue.unsaved.some((edit) => !copy.serverState.has(edit))
  }

  function changed(): void {
    saveTimer ||= setTimeout(save, SAVE_DELAY_MS)
    tell()
  }

  /** A server that was away, or is in another run, may lack files. */
  function synced(): void {
    const epoch = syncer.failure ? undefined : copy.serverState.replica.epoch
    if (epoch && epoch !== joinedEpoch) files.sync()
    joinedEpoch = epoch
    try {
      if (copy.readOnly) storage?.setItem(readOnlyKey, '1')
      else if (!syncer.failure) storage?.removeItem(readOnlyKey)
    } catch {
      // With storage full, each visit learns it from the server.
    }
    changed()
  }

  function reconnect(): void {
    joinedEpoch = undefined
    syncer.reconnect()
  }

  async function sync(): Promise<boolean> {
    // Files come last: the edits may name one that the server has lost.
    return (await syncer.now()) && (await files.sync()) && !copy.serverState.outdated
  }

  function tell(): void {
    const now = report()
    showBadge(now)
    const news = [copy.state, now.status, now.pending, copy.readOnly]
    if (news.every((part, at) => part === told[at])) return
    told = news
    for (const listener of [...listeners]) {
      try {
        if (listeners.has(listener)) listener(copy.state)
      } catch (error) {
        reportError(error)
      }
    }
  }

  async function save(): Promise<void> {
    clearTimeout(saveTimer)
    saveTimer = 0
    // The page may be closing, and gone before a snapshot is stored.
    flush()
    await copy.save()
    tell()
    if (copy.loadFailed || copy.saveFailed) reloadAfter(DATABASE_RETRY_MS)
  }

  function flush(): void {
    flushTimer = 0
    if (copy.pending) queue.flush()
  }

  function edited(didChange: boolean): boolean {
    if (!didChange) return false
    if (document.hidden) flush()
    else if (!flushTimer) flushTimer = setTimeout(flush, FLUSH_DELAY_MS)
    changed()
    // Not before there is something to keep: some browsers ask the owner.
    if (!askedToPersist) navigator.storage?.persist?.().catch(() => {})
    askedToPersist = true
    return true
  }

  async function reload(): Promise<void> {
    await copy.load()
    changed()
    if (copy.outbox.length) syncer.soon()
  }

  function reloadAfter(delayMs: number): void {
    clearTimeout(reloadTimer)
    reloadTimer = setTimeout(reload, delayMs)
  }

  function onStorage({ key, newValue }: StorageEvent): void {
    if (!key || !queue.owns(key)) return
    if (newValue && queue.take([[key, newValue]]).length) {
      copy.rebuild()
      changed()
      // Its own tab sends it first, if that is still open.
      if (copy.outbox.length) syncer.soon()
    } else if (copy.outbox.some(({ writer, seq }) => key.endsWith(`:${writer}:${seq}`))) {
      // Another tab has stored a snapshot and drops the edits in it, often many at once.
      reloadAfter(SAVE_DELAY_MS)
    }
  }

  const showBadge = mountBadge(server, { state: () => copy.state, retry: reconnect })
  copy.onEdit = () => syncer.edited()
  addEventListener('storage', onStorage)
  await Promise.all([copy.load(), files.load()])
  tell()
  if (copy.loadFailed) reloadAfter(DATABASE_RETRY_MS)
  addEventListener('online', reconnect)
  addEventListener('offline', reconnect)
  addEventListener('pagehide', save)
  addEventListener('beforeunload', (event) => hasUnsavedEdits() && event.preventDefault())
  document.addEventListener('visibilitychange', () => (document.hidden ? save() : reload().then(sync)))
  syncer.now()
  servedPage.state = () => copy.state
  servedPage.onOpen?.()

  return {
    get state() {
      return copy.state
    },
    get status() {
      return report().status
    },
    get pending() {
      return report().pending
    },
    get readOnly() {
      return copy.readOnly
    },
    update(recipe, seen?: Json) {
      const before = seen ?? copy.state
      const after = copy.update(recipe, before)
      edited(after !== before)
      return (seen && after) as never
    },
    undo: () => edited(copy.undo()),
    sync,
    async attach(blob) {
      copy.requireWritable()
      return files.attach(blob)
    },
    read: (reference) => files.read(reference),
    subscribe(listener) {
      // Its own function, so that one listener may subscribe twice.
      const subscription = (state: Json): void => listener(state)
      listeners.add(subscription)
      listener(copy.state)
      return () => void listeners.delete(subscription)
    },
  }
}

function localStorageIfAllowed(): Storage | undefined {
  try {
    return localStorage
  } catch {
    return undefined
  }
}
