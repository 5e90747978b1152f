import { memoryStore, offlineWriter } from './memory-store.js'

/** What `store.update` does with `undefined`: it removes the key. */
const asUpdate = (change) => (state) => {
  change(state)
  Object.assign(state, JSON.parse(JSON.stringify(state)))
}

/** The state after one device has made each of `changes`. */
export function afterEdits(state, ...changes) {
  const next = structuredClone(state)
  for (const change of changes) asUpdate(change)(next)
  return next
}

/** Each device makes its edits on `state` while offline. Then they reach the real store, in the order given. */
export function afterOffline(state, ...devices) {
  const { store, set } = memoryStore()
  set(structuredClone(state))
  for (const [index, changes] of devices.entries()) {
    const device = offlineWriter(`device-${index}`, state)
    for (const change of [changes].flat()) device.edit(asUpdate(change))
    device.sendTo(store)
  }
  return { state: store.head.state, conflicts: store.head.conflicts }
}

/** The outcomes of `afterOffline` for two devices, whichever comes back first. */
export const inEitherOrder = (state, one, other) => [
  afterOffline(state, one, other),
  afterOffline(state, other, one),
]
