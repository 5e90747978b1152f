import { Disk } from '../../src/node/io/disk.ts'
import { applyMutations } from '../../src/node/store/revisions/device-edits.ts'
import { Store } from '../../src/node/store/store.ts'
import { diff } from '../../src/shared/sync/diff.ts'
import { MemoryFs } from './memory-fs.js'

/** A started store on a disk in memory, with its data in `/data`. */
export function memoryStore({ fs = new MemoryFs(), ...options } = {}) {
  const warnings = []
  const store = new Store({
    folder: '/data',
    disk: new Disk(fs),
    warn: (message) => warnings.push(message),
    ...options,
  })
  store.flush()
  return {
    fs,
    store,
    warnings,
    set: (state) => store.transact((batch) => batch.replace(state, { device: 'test' })),
  }
}

/** A writer that edits its own copy of `state`, as a device that is offline does. `rev` is that state's revision. */
export function offlineWriter(writer, state, rev) {
  const mutations = []
  let seen = state
  return {
    edit(change) {
      const next = structuredClone(seen)
      change(next)
      mutations.push({
        writer,
        seq: mutations.length + 1,
        seen: rev,
        ahead: [],
        schema: 1,
        ops: diff(seen, next),
      })
      seen = next
      return this
    },
    sendTo: (store) => store.transact((batch) => applyMutations(batch, mutations, writer)),
  }
}
