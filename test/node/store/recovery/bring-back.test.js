import { expect, test } from 'vitest'
import { commonAncestor } from '../../../../src/node/store/recovery/ancestor.ts'
import { recover } from '../../../../src/node/store/recovery/bring-back.ts'
import { memoryStore } from '../../../support/memory-store.js'

const SEGMENT = '/data/history/000000000000.jsonl'
const bringBack = (store, replica) =>
  store.transact((batch) => recover(batch, replica, commonAncestor(batch, replica), { device: 'test' }))

test('after damage to the journal, a stale device revives nothing that was deleted behind the damage', () => {
  const { fs, store, set } = memoryStore()
  set({ items: [] })
  set({ items: [], note: 'unreadable' })
  set({ items: ['deleted later'], note: 'unreadable' })
  const stale = structuredClone(store.head)
  set({ items: [], note: 'unreadable' })
  fs.save(SEGMENT, String(fs.readFileSync(SEGMENT)).replace('unreadable', 'unreadab1e'))
  const { store: repaired } = memoryStore({ fs })
  bringBack(repaired, stale)
  expect(repaired.head.state).toEqual({ items: [], note: 'unreadable' })
})

test("after a wipe, an old device does not delete a collection that a newer page's initial added", () => {
  const old = memoryStore()
  old.set({ items: ['mine'] })
  const { store, set } = memoryStore()
  store.transact((batch) =>
    batch.replace({ items: ['default'], tags: [] }, { device: 'test' }, { seed: true }),
  )
  set({ items: ['default'], tags: ['new'] })
  bringBack(store, old.store.head)
  expect([store.head.state, store.head.conflicts]).toEqual([{ items: ['mine'], tags: ['new'] }, []])
})

test('a field changed on both sides of a restore keeps its newer value, and the other is a conflict', () => {
  const { fs, store, set } = memoryStore()
  set({ title: 'backup' })
  const backup = fs.backUp('/data')
  set({ title: 'lost week' })
  fs.restore('/data', backup)
  const restored = memoryStore({ fs })
  restored.set({ title: 'since the restore' })
  bringBack(restored.store, store.head)
  const { state, conflicts } = restored.store.head
  expect([state.title, conflicts.map(({ value }) => value)]).toEqual(['since the restore', ['lost week']])
})
