import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { Session } from '../../../../src/browser/client/network/session.ts'
import { Schema } from '../../../../src/browser/client/state/schema.ts'
import { ServerState } from '../../../../src/browser/client/state/server-state.ts'
import { TabState } from '../../../../src/browser/client/state/tab-state.ts'
import { EditQueue } from '../../../../src/browser/client/storage/edit-queue.ts'
import { bytesIn, freeze } from '../../../../src/shared/json.ts'
import { MAX_BYTES } from '../../../../src/shared/limits.ts'
import { diff } from '../../../../src/shared/sync/diff.ts'
import { emptyReplica } from '../../../../src/shared/sync/replica.ts'
import { fixture } from '../../../support/fixtures.js'
import { memoryDatabase } from '../../../support/memory-database.js'

const rows = (count) => Array.from({ length: count }, (_, n) => ({ id: `r${n}`, text: `Row ${n}` }))
const replicaOf = (state, epoch = 'e', rev = 1) => ({
  ...emptyReplica(),
  epoch,
  rev,
  lineage: { [epoch]: rev },
  state: freeze(state),
})

class Device {
  stored = new Map()
  database = memoryDatabase(() => this.stored)

  get keys() {
    return [...this.stored.keys()].sort()
  }

  async open(state) {
    const confirmed = new ServerState(this.database, 1)
    await confirmed.load()
    if (state) confirmed.adopt(replicaOf(state))
    return confirmed
  }

  async openTab(state) {
    await (await this.open(state)).save()
    const storage = { setItem() {}, removeItem() {} }
    const tab = new TabState(new Schema(), new EditQueue(storage, this.database, 't'), this.database, 'w')
    await tab.load()
    return tab
  }
}

/** The server's next revision reaches these tabs. */
function commit(tabs, fields) {
  const { state, rev } = tabs[0].replica
  const ops = diff(state, { ...state, ...fields }, { keyOrder: true })
  for (const tab of tabs) tab.advance([{ rev: rev + 1, ops }])
}

test('a save stores only what changed since the whole snapshot, until that is much', async () => {
  const device = new Device()
  const tab = await device.open({ rows: rows(500) })
  await tab.save()
  for (const count of [1, 2]) {
    commit([tab], { count })
    await tab.save()
  }
  expect(device.keys).toEqual(['snapshot:whole:at:e:1', 'snapshot:whole:at:e:1:e:3'])
  expect(device.stored.get(device.keys[1]).length).toBeLessThan(400)
  expect((await device.open()).replica).toEqual(tab.replica)

  commit([tab], { more: rows(400) })
  await tab.save()
  expect(device.keys).toEqual(['snapshot:whole:at:e:4'])
  expect((await device.open()).replica).toEqual(tab.replica)
})

test("format 2's snapshot with changes opens whole", async () => {
  const device = new Device()
  device.stored = new Map(Object.entries(fixture('format-2').read('snapshot-with-changes.json')))
  const { rev, writers, state } = (await device.open()).replica
  expect([rev, writers, Object.keys(state)]).toEqual([2, { w: 1 }, ['note', 'rows']])
  expect(state).toEqual({
    note: `${'Long. '.repeat(20)}More.`,
    rows: [{ id: 'new' }, ...rows(60).slice(0, -1)],
  })
})

test('whichever tabs save and load, and also at once, the device opens with the newest that was saved', async () => {
  const tabs = fc.subarray([0, 1, 2], { minLength: 1 })
  const step = fc.record({ size: fc.constantFrom(0, 1, 1, 60), saving: tabs, loading: fc.nat(5) })
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 12 }), async (steps) => {
      const device = new Device()
      const open = await Promise.all([0, 1, 2].map(() => device.open({ rows: rows(100) })))
      for (const [n, { size, saving, loading }] of steps.entries()) {
        if (size) commit(open, { [`list${n % 3}`]: rows(size + n) })
        await Promise.all([...saving.map((at) => open[at].save()), open[loading]?.load()])
        expect(JSON.stringify((await device.open()).replica)).toBe(JSON.stringify(open[0].replica))
        expect(device.keys.length).toBeLessThanOrEqual(6)
      }
    }),
    { numRuns: 300 },
  )
})

test('changes whose whole snapshot is gone are stored whole again', async () => {
  const device = new Device()
  const tab = await device.open({ rows: rows(500) })
  await tab.save()
  device.stored.clear()
  commit([tab], { count: 1 })
  await tab.save()
  expect((await device.open()).replica).toEqual(tab.replica)
})

test('a snapshot that 0.1.0 stored gives way only to a whole one, which 0.1.0 can read', async () => {
  const device = new Device()
  const tab = await device.open({ rows: rows(500) })
  await tab.save()
  commit([tab], { count: 1 })
  device.stored.set('snapshot:e:2', JSON.stringify({ format: 1, replica: tab.replica }))
  commit([tab], { count: 2 })
  await tab.save()
  expect(device.keys).toContain('snapshot:e:2')
  commit([tab], { more: rows(400) })
  await tab.save()
  expect(device.keys).toEqual(['snapshot:whole:at:e:4'])
})

test('a snapshot and its changes stay while a tab follows a server that lacks them', async () => {
  const device = new Device()
  const [tab, other] = [await device.open({ rows: rows(500) }), await device.open()]
  await tab.save()
  commit([tab], { count: 1 })
  await tab.save()
  other.adopt(replicaOf({ rows: [] }, 'restored', 5))
  await other.save()
  const reopened = await device.open()
  expect([reopened.replica.epoch, reopened.stray]).toEqual(['restored', tab.replica])
})

test('an edit that the server confirms leaves the page with the very same state', async () => {
  const tab = await new Device().openTab({ rows: rows(3) })
  const edited = tab.update((state) => state.rows.push({ id: 'new' }))
  const { writer, seq, ops } = tab.outbox[0]
  tab.serverState.advance([{ rev: 2, writer, seq, ops }])
  expect(tab.rebuild()).toBe(edited)
  expect(tab.pending).toBe(0)
})

test('edits are undone in turn, whether or not a save came between', async () => {
  const tab = await new Device().openTab({ rows: rows(3) })
  const states = [tab.state, tab.update((state) => state.rows.shift())]
  await tab.save()
  tab.update((state) => state.rows.reverse())
  for (const state of states.reverse()) expect([tab.undo(), tab.state]).toEqual([true, state])
  expect(tab.undo()).toBe(false)
})

test('an edit past the limit throws and names attach, and one that shrinks passes', async () => {
  const tab = await new Device().openTab({ text: 'é'.repeat((MAX_BYTES - 20) / 2) })
  const put = (fields) => () => tab.update((state) => Object.assign(state, fields))
  put({ a: 'xx' })()
  expect(put({ a: 'xxx' })).toThrow(/16 MiB\. If it holds files, keep them with store\.attach\.$/)
  expect(put({ photo: `data:image/png;base64,${'A'.repeat(20_000)}` })).toThrow('store.attach')
  tab.serverState.advance([{ rev: 2, ops: [{ op: 'set', path: ['over'], value: 'full' }] }])
  tab.rebuild()
  expect(put({ a: 'x' })()).toMatchObject({ a: 'x' })
})

test('queued edits count towards the limit, and an ordinary one does not measure the state', async () => {
  const tab = await new Device().openTab({ text: 'x'.repeat(MAX_BYTES - 100_000), count: 0 })
  const stringify = vi.spyOn(JSON, 'stringify')
  for (let count = 0; count < 200; count++) tab.update((state) => state.count++)
  const measured = stringify.mock.calls.filter(([value]) => value?.text)
  stringify.mockRestore()
  expect(measured.length).toBe(0)
  const add = (key) => () => tab.update((state) => Object.assign(state, { [key]: 'x'.repeat(60_000) }))
  add('a')()
  expect(add('b')).toThrow('16 MiB')
})

test.each([
  ['a snapshot', (confirmed, text) => confirmed.adopt(replicaOf({ text }, 'e', 2))],
  ['commits', (confirmed, text) => commit([confirmed], { text })],
])('what has come as %s counts towards the limit before it is stored', async (_, receive) => {
  const tab = await new Device().openTab({ text: '' })
  receive(tab.serverState, 'x'.repeat(MAX_BYTES - 1000))
  tab.rebuild()
  expect(() => tab.update((state) => Object.assign(state, { more: 'x'.repeat(2000) }))).toThrow('16 MiB')
})

test('a text is measured in UTF-8', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => {
      expect(bytesIn(text)).toBe(Buffer.byteLength(text))
    }),
  )
})

test('an edit leaves before it is stored, and is kept under its number when localStorage refuses it', async () => {
  const device = new Device()
  await (await device.open({ count: 0 })).save()
  const steps = []
  const storage = {
    setItem(key) {
      steps.push(`store ${key}`)
      throw new Error('Full.')
    },
  }
  const tab = new TabState(new Schema(), new EditQueue(storage, device.database, 't'), device.database, 'w')
  await tab.load()
  tab.onEdit = () => steps.push(`send ${new Session(tab).request().mutations.map(({ seq }) => seq)}`)

  tab.update((state) => state.count++)
  tab.update((state) => state.count++)
  const [first, second] = ['synctool:t:edit:w:1', 'synctool:t:edit:w:2']
  expect(steps).toEqual(['send 1', `store ${first}`, 'send 1,2', `store ${first}`])
  expect(tab.state).toEqual({ count: 2 })
  await tab.queue.flush()
  expect(device.keys).toEqual(expect.arrayContaining([first, second]))
})
