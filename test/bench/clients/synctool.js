import { expose } from './harness.js'

let store
const hasQueuedEdits = () => Object.keys(localStorage).some((key) => key.includes(':edit:'))
const resultOf = (request) =>
  new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)))

async function hasSnapshot() {
  const database = await resultOf(indexedDB.open('synctool:bench-1'))
  const keys = await resultOf(database.transaction('shelf').objectStore('shelf').getAllKeys())
  database.close()
  return keys.some((key) => key.startsWith('snapshot:'))
}

expose({
  async open(_address, changed) {
    store = await synctool.open({ initial: { records: [] } })
    store.subscribe(changed)
  },
  count: () => store?.state.records.length,
  records: () => store.state.records,
  isDone: ({ index }) => store.state.records[index].done,
  toggle: (id) =>
    store.update((state) => {
      const record = state.records.find((one) => one.id === id)
      record.done = !record.done
    }),
  text: () => store.state.note ?? '',
  type: (at, typed) =>
    store.update((state) => {
      const { note = '' } = state
      state.note = note.slice(0, at) + typed + note.slice(at)
    }),
  reconnect: () => dispatchEvent(new Event('online')),
  async stored() {
    // An edit that waits for the server is stored already; any other leaves the queue with a snapshot.
    while (!(await hasSnapshot()) || (!store.pending && hasQueuedEdits()))
      await new Promise((resolve) => setTimeout(resolve, 25))
  },
})
