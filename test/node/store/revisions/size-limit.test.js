import { expect, test } from 'vitest'
import { takeBack } from '../../../../src/node/store/recovery/bring-back.ts'
import { applyMutations } from '../../../../src/node/store/revisions/device-edits.ts'
import { nameOf } from '../../../../src/shared/sync/splice.ts'
import { MemoryFs } from '../../../support/memory-fs.js'
import { memoryStore } from '../../../support/memory-store.js'

/** 1.2 MB, and a hundred times that with indentation. */
const DEEP = `{"deep":${'['.repeat(98)}${'0,'.repeat(600_000)}0${']'.repeat(98)}}`
const put = (key, value) => ({ op: 'set', path: [key], value })
const send = (store, edits, sender) => {
  const mutations = edits.map((ops, at) => ({ writer: 'w', seq: at + 1, schema: 1, ops }))
  return store.transact((batch) => applyMutations(batch, mutations, 'phone', sender))
}

test('a state that indentation would blow up is refused, and such an edit is a conflict', () => {
  const { store, set } = memoryStore()
  expect(() => set(JSON.parse(DEEP))).toThrow('too many parts')
  send(store, [[put('deep', JSON.parse(DEEP).deep)], [put('next', 1)]])
  expect([store.head.state, store.head.conflicts.length]).toEqual([{ next: 1 }, 1])
})

test('one that is on the disk already opens, takes edits and is written without indentation', () => {
  const fs = new MemoryFs()
  fs.mkdirSync('/data')
  fs.save('/data/state.json', DEEP)
  memoryStore({ fs })
  const { store } = memoryStore({ fs })
  send(store, [[put('next', 1)]])
  store.flush()
  expect(String(fs.readFileSync('/data/state.json')) === `${DEEP.slice(0, -1)},"next":1}\n`).toBe(true)
})

test('an edit too large even for a conflict is not counted as taken', () => {
  const { store } = memoryStore()
  expect(() => send(store, [[put('text', 'x'.repeat(2 ** 26))]])).toThrow('stays on the device')
  expect(store.head.writers).toEqual({})
})

test('an edit that comes to one place over and over is a conflict', () => {
  const { store } = memoryStore()
  send(store, [Array(100).fill({ op: 'order', path: [], keys: [] })])
  expect(store.head.conflicts).toMatchObject([{ reason: expect.stringContaining('over and over') }])
})

test('splices that multiply one base must come in full', () => {
  const { store, set } = memoryStore()
  const text = 'x'.repeat(2 ** 20)
  set({ text })
  set({ text: `${text}!` })
  const splice = { op: 'splice', base: nameOf(text), changes: [] }
  const ops = Array.from({ length: 20 }, (_, at) => ({ ...splice, path: [`copy${at}`] }))
  expect(send(store, [ops]).needsBase).toBe(true)
})

test('a request that is out of time still gets one edit further', () => {
  const { store } = memoryStore()
  const edits = [[put('a', 1)], [put('b', 2)]]
  for (const state of [{ a: 1 }, { a: 1, b: 2 }]) {
    send(store, edits, { isOutOfTime: () => true })
    expect(store.head.state).toEqual(state)
  }
})

test.each([{ rev: 2 ** 53 - 1 }, { lineage: { lost: 1e12 } }])('a replica with %j is refused', (part) => {
  const { store } = memoryStore()
  const replica = { epoch: 'lost', rev: 3, lineage: {}, writers: {}, conflicts: [], state: {}, ...part }
  expect(() => store.transact((batch) => takeBack(batch, replica, { schema: 1 }))).toThrow('so high')
})
