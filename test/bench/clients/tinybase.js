import { createMergeableStore } from 'tinybase/mergeable-store'
import { createIndexedDbPersister } from 'tinybase/persisters/persister-indexed-db'
import { createWsSynchronizer } from 'tinybase/synchronizers/synchronizer-ws-client'
import { expose } from './harness.js'

/** The default of one second gives up on a large store. */
const REQUEST_TIMEOUT_SECONDS = 60
/** TinyBase's error for a message that is larger than its buffer. */
const OVERFLOW = /^tinybase:15:(socket|server)/

const store = createMergeableStore()
const persister = createIndexedDbPersister(store, 'bench')
let url
let synchronizer
let connected

async function connect() {
  await synchronizer?.destroy()
  const socket = new WebSocket(url)
  const watch = (message) => OVERFLOW.test(message) && refuse('exceeds its 16 MiB limit')
  socket.addEventListener('close', ({ reason }) => watch(reason))
  const onError = (error) => watch(error?.message)
  synchronizer = await createWsSynchronizer(
    store,
    socket,
    REQUEST_TIMEOUT_SECONDS,
    undefined,
    undefined,
    onError,
  )
  await synchronizer.startSync()
}

expose({
  async open(address, changed) {
    url = `${address}/bench`
    store.addTableListener('records', changed)
    // No auto-load: it would read the whole database every second, to hear from tabs that are not there.
    await persister.load()
    await persister.startAutoSave()
    // With the link cut this fails, as it should.
    connected = connect().catch(() => {})
  },
  async seed(list) {
    await connected
    store.setTable('records', Object.fromEntries(list.map(({ id, ...fields }) => [id, fields])))
  },
  count: () => store.getRowCount('records'),
  records: () => Object.entries(store.getTable('records')).map(([id, fields]) => ({ id, ...fields })),
  isDone: ({ id }) => store.getCell('records', id, 'done'),
  toggle: (id) => store.setCell('records', id, 'done', (done) => !done),
  // One by one, a thousand edits would queue a thousand saves of the whole store.
  together: (edits) => store.transaction(edits),
  reconnect: connect,
  async stored() {
    await persister.save()
  },
})
