import { expect, test } from 'vitest'
import { storeOpened, untilInstalled } from '../../../support/browser.js'
import {
  addItem,
  badgeOf,
  idsOf,
  plainSetup,
  stateOf,
  syncAll,
  untilStored,
} from '../../../support/plain-tool.js'

const NOTE = 'A line of a long note, in plain words.\n'.repeat(1300)

/** Makes each key press an edit of its own, at the middle of the note. */
const type = (tab, text) =>
  tab.evaluate(async (keys) => {
    const middle = Math.floor(store.state.note.length / 2)
    for (const [at, key] of [...keys].entries()) {
      store.update((state) => {
        state.note = state.note.slice(0, middle + at) + key + state.note.slice(middle + at)
      })
      if (at % 50 === 0) await new Promise((resolve) => setTimeout(resolve))
    }
  }, text)

/** Waits until the database holds the edit with this number. */
const untilOnDisk = (tab, seq) =>
  expect
    .poll(() =>
      tab.evaluate(async () => {
        const result = (request) =>
          new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)))
        const database = await result(indexedDB.open('synctool:plain-1'))
        const keys = await result(database.transaction('shelf').objectStore('shelf').getAllKeys())
        database.close()
        return keys.filter((key) => key.includes(':edit:')).map((key) => Number(key.split(':').at(-1)))
      }),
    )
    .toContain(seq)

test('3,000 key presses offline in a 50 KB note take the room of a few edits, and outlive the tab', async () => {
  const { server, devices, tabs } = await plainSetup({ count: 1, state: { note: NOTE } })
  await untilStored(tabs[0])
  devices[0].goOffline()
  await type(tabs[0], 'typed away '.repeat(273))
  const { note } = await stateOf(tabs[0])
  expect(note.length).toBe(NOTE.length + 3003)
  const keys = await tabs[0].evaluate(() => Object.keys(localStorage))
  expect(keys.filter((key) => key.includes(':edit:')).length).toBeLessThanOrEqual(2)

  await devices[0].context.route('**/api/sync*', (route) => route.abort())
  devices[0].network.set('online')
  await server.post({ note: `Changed elsewhere.\n${NOTE}` })
  await tabs[0].reload()
  await storeOpened(tabs[0])
  expect((await stateOf(tabs[0])).note).toBe(note)
  await devices[0].context.unrouteAll()
  await syncAll(tabs[0])
  expect([(await server.state()).note, await server.conflicts()]).toEqual([`Changed elsewhere.\n${note}`, []])
})

test('with localStorage full, edits are kept in IndexedDB, in their order', async () => {
  const { server, devices, tabs } = await plainSetup({ count: 1 })
  await devices[0].context.route('**/api/sync*', (route) => route.abort())
  devices[0].network.set('no-websocket')
  await addItem(tabs[0], 'first')
  await tabs[0].evaluate(() =>
    store.update((state) => state.items.push({ id: 'large', text: 'x'.repeat(6_000_000) })),
  )
  await addItem(tabs[0], 'small')
  await untilOnDisk(tabs[0], 3)
  await expect.poll(() => badgeOf(tabs[0])).toBe('Offline · 3 unsent')
  await tabs[0].close()

  const reopened = await devices[0].open()
  expect(await reopened.evaluate(() => store.state.items.map(({ id }) => id))).toEqual([
    'first',
    'large',
    'small',
  ])
  await devices[0].context.unrouteAll()
  await syncAll(reopened)
  expect(idsOf(await server.state())).toEqual(['first', 'large', 'small'])
})

test.each(['before', 'after'])(
  'an edit just %s the page hides reaches the disk with no timer',
  async (when) => {
    const { devices, tabs } = await plainSetup({ count: 1 })
    await untilStored(tabs[0])
    devices[0].goOffline()
    await tabs[0].evaluate((isBefore) => {
      window.setTimeout = () => 0
      const add = () => store.update((state) => state.items.push({ id: 'last' }))
      if (isBefore) add()
      Object.defineProperty(document, 'hidden', { value: true })
      if (isBefore) document.dispatchEvent(new Event('visibilitychange'))
      else add()
    }, when === 'before')
    await untilOnDisk(tabs[0], 1)
  },
)

test('while IndexedDB fails, sent edits stay in the queue; when it mends, the page reconnects', async () => {
  const { devices, tabs } = await plainSetup({ count: 1, state: { items: [{ id: 'stored' }] } })
  await untilStored(tabs[0])
  await devices[0].context.addInitScript(() => {
    const { transaction } = IDBDatabase.prototype
    IDBDatabase.prototype.transaction = function (...args) {
      if (localStorage.failing)
        throw new DOMException('Connection to Indexed Database server lost', 'UnknownError')
      return transaction.apply(this, args)
    }
  })
  await tabs[0].reload()
  await storeOpened(tabs[0])
  await tabs[0].evaluate(() => localStorage.setItem('failing', 'yes'))
  await addItem(tabs[0], 'sent')
  await expect.poll(() => badgeOf(tabs[0])).toBe('Synced · storage full or blocked')
  await tabs[0].close()

  await devices[0].context.route('**/api/sync*', (route) => route.abort())
  const reopened = await devices[0].open()
  expect(idsOf(await stateOf(reopened))).toEqual(['sent'])
  await reopened.evaluate(() => localStorage.removeItem('failing'))
  await expect.poll(async () => idsOf(await stateOf(reopened))).toEqual(['stored', 'sent'])
  await expect.poll(() => badgeOf(reopened)).not.toContain('storage')
})

test('a page opens while another tab holds the database, and takes in what is stored once that lets go', async () => {
  const { server, devices, tabs } = await plainSetup({ count: 1, state: { items: [{ id: 'stored' }] } })
  const [[device], [holder]] = [devices, tabs]
  await untilInstalled(holder)
  await untilStored(holder)
  device.goOffline()
  // As a tab does that the browser freezes in the middle of a transaction.
  await holder.evaluate(async () => {
    window.isHolding = true
    for (const name of ['synctool:plain-1', 'synctool-files:plain-1']) {
      const { target } = await new Promise((resolve) =>
        indexedDB.open(name).addEventListener('success', resolve),
      )
      const shelf = target.result.transaction('shelf', 'readwrite').objectStore('shelf')
      const hold = () => window.isHolding && shelf.get('').addEventListener('success', hold)
      hold()
    }
  })
  const tab = await device.open()
  await addItem(tab, 'meanwhile')
  expect(await badgeOf(tab)).toContain('storage full or blocked')
  await holder.evaluate(() => Object.assign(window, { isHolding: false }) && undefined)
  await expect.poll(async () => idsOf(await stateOf(tab))).toEqual(['stored', 'meanwhile'])
  await device.goOnline()
  await expect.poll(async () => idsOf(await server.state())).toEqual(['stored', 'meanwhile'])
})
