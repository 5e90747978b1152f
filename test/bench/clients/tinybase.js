import { createMergeableStore } from 'tinybase/mergeable-store'
import { createIndexedDbPersister } from 'tinybase/persisters/persister-indexed-db'
import { createWsSynchronizer } from 'tinybase/synchronizers/synchronizer-ws-client'
import { expose } from './harness.js'

/** The default of one second gives up on a large store. */
const REQUEST_TIMEOUT_SECONDS = 60

const store = createMergeableStore()
const persister = createIndexedDbPersister(store, 'bench')
let url
let synchronizer
let connected

async function connect() {
  await synchronizer?.destroy()
  synchronizer = await createWsSynchronizer(store, new WebSocket(url), REQUEST_TIMEOUT_SECONDS)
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
  isDone: (id) => store.getCell('records', id, 'done'),
  toggle: (id) => store.setCell('records', id, 'done', (done) => !done),
  reconnect: connect,
  async stored() {
    await persister.save()
  },
})
