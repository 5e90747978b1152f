import { IndexeddbPersistence } from 'y-indexeddb'
import { WebsocketProvider } from 'y-websocket'
import * as Y from 'yjs'
import { expose } from './harness.js'

const doc = new Y.Doc()
const records = doc.getMap('records')
const note = doc.getText('note')
let persistence
let provider

expose({
  open(address, changed) {
    records.observeDeep(changed)
    note.observe(changed)
    persistence = new IndexeddbPersistence('bench', doc)
    provider = new WebsocketProvider(address, 'bench', doc)
    return persistence.whenSynced
  },
  seed: (list) =>
    doc.transact(() => {
      for (const { id, ...fields } of list) records.set(id, new Y.Map(Object.entries(fields)))
    }),
  // `size` walks the whole map, but only after the time has been taken.
  count: () => records.size,
  records: () => Object.entries(records.toJSON()).map(([id, fields]) => ({ id, ...fields })),
  isDone: ({ id }) => records.get(id).get('done'),
  toggle(id) {
    const record = records.get(id)
    record.set('done', !record.get('done'))
  },
  text: () => note.toString(),
  type: (at, typed) => note.insert(at, typed),
  // At once, so that no back-off is in the figure.
  reconnect() {
    provider.disconnect()
    provider.connect()
  },
  // A read waits for the writes before it.
  stored: () =>
    new Promise((resolve) => {
      persistence.db.transaction('updates').objectStore('updates').count().onsuccess = () => resolve()
    }),
})
