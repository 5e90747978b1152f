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
import { Saver } from './storage/saver.ts'
import { Subscribers } from './subscribers.ts'
import { mountBadge } from './ui/badge.ts'

interface Options {
  initial?: unknown
  migrations?: Migrations
  server?: string
}

/** What the device holds is drawn before the server is asked. */
const HEAD_START_MS = 50

const metaContent = (name: string): string | undefined =>
  document.querySelector<HTMLMetaElement>(`meta[name="synctool-${name}"]`)?.content

/** `mark` is for the stand-in for `localStorage`, whose page has no schema. It is no part of the public API. */
export async function open(options: Options = {}, mark?: TabState['mark']): Promise<synctool.Store<Json>> {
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
  const schema = new Schema(options.initial, options.migrations, !mark)
  const tab = new TabState(schema, new EditQueue(storage, database, toolId), database, randomId())
  const syncer = new Syncer(tab, server, toolId, synced)
  const saver = new Saver(tab, { changed: tell, foundUnsent: () => syncer.soon() })
  // A database of their own, because tabs of 0.1.0 share the other one and read all its keys.
  const files = new Files(new FileShelf(indexedDatabase(`synctool-files:${toolId}`)), server, toolId, tell)
  const subscribers = new Subscribers(() => tab.state)
  const showBadge = mountBadge(server, { state: () => tab.state, retry: reconnect })
  const readOnlyKey = `synctool-read-only:${toolId}`
  const deviceKey = `synctool-device:${toolId}`
  /** The run of the server that this tab is in step with, if any. */
  let joinedEpoch: string | undefined

  function status(): synctool.Status {
    if (tab.serverState.outdated) return 'outdated'
    if (tab.failure) return 'error'
    const failure = syncer.failure ?? files.failure
    if (failure) return failure.status
    return tab.outbox.length || files.unsent.size || !syncer.isCurrent ? 'syncing' : 'synced'
  }

  const pending = (): number => tab.pending + files.unsent.size

  function tell(): void {
    subscribers.tell(status(), pending(), tab.readOnly, tab.deviceName)
    showBadge({
      status: status(),
      message: (tab.failure ?? syncer.failure ?? files.failure)?.message,
      pending: pending(),
      pageFails: tab.failure !== undefined,
      conflicts: tab.serverState.replica.conflicts.length,
      storageFails: tab.storageFails,
    })
  }

  function edited(): void {
    saver.edited()
    tell()
  }

  function synced(): void {
    const epoch = syncer.failure ? undefined : tab.serverState.replica.epoch
    // A server that was away, or is in another run, may lack files.
    if (epoch && epoch !== joinedEpoch) void files.sync()
    joinedEpoch = epoch
    tell()
    rememberDevice()
    saver.soon()
  }

  function rememberDevice(): void {
    try {
      if (tab.readOnly) storage?.setItem(readOnlyKey, '1')
      else if (!syncer.failure) storage?.removeItem(readOnlyKey)
      if (tab.deviceName) storage?.setItem(deviceKey, tab.deviceName)
    } catch {
      // With storage full, each visit learns it from the server.
    }
  }

  function reconnect(): void {
    joinedEpoch = undefined
    syncer.reconnect()
  }

  async function sync(): Promise<boolean> {
    // Files come last: the edits may name one that the server has lost.
    return (await syncer.now()) && (await files.sync()) && !tab.serverState.outdated
  }

  tab.readOnly = Boolean(storage?.getItem(readOnlyKey))
  tab.deviceName = storage?.getItem(deviceKey) ?? ''
  if (mark) tab.mark = mark
  tab.onEdit = () => syncer.edited()
  await Promise.all([saver.start(), files.load()])
  tell()
  addEventListener('online', reconnect)
  addEventListener('offline', reconnect)
  addEventListener('pagehide', () => saver.now())
  addEventListener('beforeunload', (event) => {
    if (saver.hasUnsavedEdits) event.preventDefault()
  })
  document.addEventListener('visibilitychange', () =>
    document.hidden ? saver.now() : saver.reload().then(sync),
  )
  if (tab.serverState.replica.rev) syncer.soon(HEAD_START_MS)
  else void syncer.now()
  servedPage.state = () => tab.state
  servedPage.onOpen?.()

  function update(recipe: (draft: never) => unknown, seen?: Json): Json | undefined {
    const before = seen ?? tab.state
    const after = tab.update(recipe, before)
    if (after !== before) edited()
    return seen && after
  }

  return {
    get state() {
      return tab.state
    },
    get status() {
      return status()
    },
    get pending() {
      return pending()
    },
    get readOnly() {
      return tab.readOnly
    },
    get device() {
      return { name: tab.deviceName }
    },
    update: update as synctool.Store<Json>['update'],
    undo() {
      const didUndo = tab.undo()
      if (didUndo) edited()
      return didUndo
    },
    sync,
    async attach(blob) {
      tab.requireWritable()
      return files.attach(blob)
    },
    read: (reference) => files.read(reference),
    subscribe: (listener) => subscribers.add(listener),
  }
}

function localStorageIfAllowed(): Storage | undefined {
  try {
    return localStorage
  } catch {
    return undefined
  }
}
