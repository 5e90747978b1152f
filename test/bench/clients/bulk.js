let store

function timed(work) {
  const started = performance.now()
  work()
  return performance.now() - started
}

const migrations = {
  2(state) {
    for (const record of state.records) {
      record.finished = record.done
      delete record.done
    }
  },
}

const countRenamed = () =>
  store.state.records.filter((one) => 'finished' in one && one.text.startsWith('Renamed')).length

window.bench = {
  async open() {
    store = await synctool.open({ initial: { records: [] } })
    await store.sync()
  },
  sync: () => store.sync(),
  sort: () => timed(() => store.update((state) => state.records.sort((a, b) => (a.id < b.id ? -1 : 1)))),
  clear: () => void store.update((state) => Object.assign(state, { records: [] })),
  undo: () => timed(store.undo),
  rename(count) {
    for (let at = 0; at < count; at++)
      store.update((state) => Object.assign(state.records[at], { text: `Renamed ${at}` }))
  },
  async openMigrated() {
    const started = performance.now()
    store = await synctool.open({ initial: { records: [] }, migrations })
    return { ms: performance.now() - started, renamed: countRenamed() }
  },
  async syncMigrated() {
    const started = performance.now()
    const isSynced = await store.sync()
    return { ms: performance.now() - started, renamed: isSynced && countRenamed() }
  },
}
