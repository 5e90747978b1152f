import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { newDevice, storeOpened, untilInstalled, untilStatus } from '../../../support/browser.js'
import { newTool, readStateFile, serve } from '../../../support/cli.js'
import {
  addItem,
  badgeOf,
  idsOf,
  plainSetup,
  plainTool,
  stateOf,
  syncAll,
  untilStored,
  update,
} from '../../../support/plain-tool.js'

const READ = { id: 'read', name: 'Read', days: [] }

test('an edit reaches the other device and state.json without anyone asking', async () => {
  const {
    folder,
    tabs: [a, b],
  } = await plainSetup()
  await addItem(a, 'milk')
  await expect.poll(() => stateOf(b)).toEqual({ items: [{ id: 'milk' }] })
  await expect
    .poll(() => readFileSync(join(folder, 'data/state.json'), 'utf8'))
    .toBe('{\n  "items": [\n    {\n      "id": "milk"\n    }\n  ]\n}\n')
})

test('an offline edit survives closing the tab at once, and reaches the server at the next open', async () => {
  const {
    server,
    devices: [device],
    tabs: [tab],
  } = await plainSetup({ count: 1 })
  device.goOffline()
  await addItem(tab, 'offline')
  await tab.close()
  expect(await server.state()).toEqual({ items: [] })
  await device.goOnline()
  await device.open()
  await expect.poll(server.state).toEqual({ items: [{ id: 'offline' }] })
})

test('once the network is back, the first request holds all that was edited meanwhile', async () => {
  const {
    server,
    devices: [device],
    tabs: [tab],
  } = await plainSetup({ count: 1 })
  device.goOffline()
  await untilStatus(tab, 'offline')
  for (const id of ['milk', 'rice']) await addItem(tab, id)
  const sent = await tab.evaluate(
    () =>
      new Promise((resolve) => {
        const { fetch } = window
        window.fetch = (url, options) => {
          if (url.includes('api/sync')) resolve(JSON.parse(options.body).mutations)
          return fetch(url, options)
        }
        dispatchEvent(new Event('online'))
      }),
  )
  expect(sent.map(({ ops }) => ops[0].value.id)).toEqual(['milk', 'rice'])
  await device.goOnline()
  await expect.poll(server.state).toEqual({ items: [{ id: 'milk' }, { id: 'rice' }] })
})

test('offline, one renames while the other ticks, and both add: all four edits survive on both', async () => {
  const {
    server,
    devices,
    tabs: [a, b],
  } = await plainSetup({ state: { items: [READ] } })
  for (const device of devices) device.goOffline()
  await update(a, (state) => Object.assign(state.items[0], { name: 'Read a book' }))
  await update(b, (state) => state.items[0].days.push('2026-03-01'))
  await addItem(a, 'from-a')
  await addItem(b, 'from-b')
  await devices[0].goOnline()
  await syncAll(a)
  await devices[1].goOnline()
  const expected = {
    items: [{ id: 'read', name: 'Read a book', days: ['2026-03-01'] }, { id: 'from-a' }, { id: 'from-b' }],
  }
  for (const tab of [a, b]) await expect.poll(() => stateOf(tab)).toEqual(expected)
  expect(await server.conflicts()).toEqual([])
})

test('a deleted item stays deleted when a device returns much later with its old copy', async () => {
  const {
    folder,
    server,
    devices,
    tabs: [a, b],
  } = await plainSetup({ state: { items: [READ] } })
  await untilStored(b)
  await b.close()
  await update(a, (state) => state.items.pop())
  await syncAll(a)
  // Enough to push the deletion out of the commits that a server keeps at hand.
  for (let round = 0; round < 4; round++)
    await server.post({ items: [], filler: String(round).repeat(100_000) })
  await server.post({ items: [] })
  await server.stop()
  const again = await serve(folder)
  devices[1].network.targetPort = again.port
  const returned = await devices[1].open()
  await addItem(returned, 'new')
  await syncAll(returned)
  expect(idsOf(await stateOf(returned))).toEqual(['new'])
  expect(idsOf(await again.state())).toEqual(['new'])
})

test('a fresh or cleared browser overwrites nothing, and deleted defaults do not return', async () => {
  const page = { options: "{ initial: { theme: 'light', items: [{ id: 'default' }] } }" }
  const {
    server,
    devices: [device],
    tabs: [tab],
  } = await plainSetup({ count: 1, page })
  expect(await server.state()).toEqual({ theme: 'light', items: [{ id: 'default' }] })
  await update(tab, (state) => Object.assign(state, { theme: 'dark', items: [{ id: 'mine' }] }))
  await syncAll(tab)

  const fresh = await newDevice(server)
  await fresh.context.route('**/api/sync*', (route) => route.abort())
  const freshTab = await fresh.open()
  expect(idsOf(await stateOf(freshTab))).toEqual(['default'])
  await addItem(freshTab, 'before-first-sync')
  await fresh.context.unrouteAll()
  await syncAll(freshTab)

  await tab.goto('about:blank')
  const devtools = await device.context.newCDPSession(tab)
  await devtools.send('Storage.clearDataForOrigin', {
    origin: new URL(device.url).origin,
    storageTypes: 'all',
  })
  const cleared = await device.open()
  await syncAll(cleared)
  const expected = { theme: 'dark', items: [{ id: 'mine' }, { id: 'before-first-sync' }] }
  expect([await server.state(), await stateOf(freshTab), await stateOf(cleared)]).toEqual([
    expected,
    expected,
    expected,
  ])
})

test('when both change one field they agree, and the other value is a conflict', async () => {
  const {
    server,
    devices,
    tabs: [a, b],
  } = await plainSetup({ state: { items: [READ] } })
  devices[1].goOffline()
  await update(a, (state) => Object.assign(state.items[0], { name: 'From A' }))
  for (const name of ['F', 'From', 'From B'])
    await update(b, (state, typed) => Object.assign(state.items[0], { name: typed }), name)
  await syncAll(a)
  await devices[1].goOnline()
  await syncAll(b, a)
  for (const tab of [a, b]) expect((await stateOf(tab)).items[0].name).toBe('From B')
  expect(await server.conflicts()).toMatchObject([
    { path: ['items', ['read'], 'name'], value: 'From A', current: 'From B' },
  ])
  expect(await badgeOf(a)).toBe('Synced · 1 conflict')
})

test('an edit whose acknowledgement is lost applies once when it is sent again', async () => {
  const {
    server,
    devices: [device],
    tabs: [tab],
  } = await plainSetup({ count: 1 })
  device.network.dropAnswers()
  await addItem(tab, 'once')
  await expect.poll(server.state).toEqual({ items: [{ id: 'once' }] })
  // A second application would bring it back.
  await server.post({ items: [] })
  expect(await tab.evaluate(() => store.pending)).toBe(1)
  await device.goOnline()
  await syncAll(tab)
  expect([await server.state(), await stateOf(tab)]).toEqual([{ items: [] }, { items: [] }])
  expect(await tab.evaluate(() => store.pending)).toBe(0)
})

test('serving budget on the port of an open habits tab crosses no data, and the tab keeps its edits', async () => {
  const [habits, budget] = await Promise.all([newTool('habits'), newTool('budget')])
  const first = await serve(habits)
  const device = await newDevice(first)
  const tab = await device.open()
  await untilStatus(tab, 'synced')
  // The store below starts from what the page's own has stored.
  await untilStored(tab, 1)
  await first.stop()
  await tab.evaluate(async () => {
    window.store = await synctool.open({ initial: { habits: [] } })
    store.update((state) => state.habits.push({ id: 'floss', name: 'Floss' }))
  })

  const second = await serve(budget)
  device.network.targetPort = second.port
  expect(await tab.evaluate(() => store.sync())).toBe(false)
  expect(await tab.evaluate(() => [store.status, store.pending])).toEqual(['error', 1])
  expect(await second.state()).toEqual({})
  await untilStatus(await device.open(), 'synced')
  await second.stop()
  expect(readStateFile(budget)).not.toHaveProperty('habits')
  expect(Object.keys(await stateOf(tab))).toEqual(Object.keys(readStateFile(habits)))

  const third = await serve(habits)
  device.network.targetPort = third.port
  await syncAll(tab)
  expect(idsOf(await third.state(), 'habits')).toEqual(['floss'])
})

test('with WebSockets blocked, sync still works in both directions', async () => {
  const server = await serve(plainTool())
  const devices = [await newDevice(server), await newDevice(server)]
  for (const device of devices) device.network.set('no-websocket')
  const [a, b] = await Promise.all(devices.map((device) => device.open()))
  await addItem(a, 'from-a')
  await expect.poll(async () => idsOf(await stateOf(b))).toEqual(['from-a'])
  await addItem(b, 'from-b')
  await expect.poll(async () => idsOf(await stateOf(a))).toEqual(['from-a', 'from-b'])
  expect((await server.get('api/_owner/status')).connected).toBe(0)
})

test('tabs see each other offline, keep all of 600 racing edits, and any of them sends the queue', async () => {
  const {
    server,
    devices: [device],
    tabs: [first],
  } = await plainSetup({ count: 1 })
  const second = await device.open()
  device.goOffline()
  const addMany = (tab, name) =>
    tab.evaluate(async (prefix) => {
      for (let number = 0; number < 300; number++) {
        store.update((state) => state.items.push({ id: prefix + number }))
        if (number % 20 === 0) await new Promise((resolve) => setTimeout(resolve))
      }
    }, name)
  await Promise.all([addMany(first, 'a'), addMany(second, 'b')])
  for (const tab of [first, second])
    await expect.poll(() => tab.evaluate(() => store.state.items.length)).toBe(600)
  await update(second, (state) =>
    Object.assign(
      state.items.find(({ id }) => id === 'a299'),
      { seen: true },
    ),
  )
  await expect.poll(() => first.evaluate(() => store.pending)).toBe(601)
  await second.close()
  await device.goOnline()
  await syncAll(first)
  const { items } = await server.state()
  expect([items.length, items.filter((item) => item.seen)]).toEqual([600, [{ id: 'a299', seen: true }]])
  await untilStored(first)
})

test('a device reconnects by itself, and at once when it becomes visible', async () => {
  const {
    server,
    devices: [device],
    tabs: [tab],
  } = await plainSetup({ count: 1 })
  device.goOffline()
  await addItem(tab, 'by-itself')
  await untilStatus(tab, 'offline')
  device.network.set('online')
  await expect.poll(server.state).toEqual({ items: [{ id: 'by-itself' }] })

  // With its timers stopped, only an event can make it try.
  await tab.clock.install()
  await tab.clock.pauseAt(Date.now() + 60_000)
  for (const [id, wake] of [
    ['visible', () => document.dispatchEvent(new Event('visibilitychange'))],
    ['online', () => dispatchEvent(new Event('online'))],
  ]) {
    device.goOffline()
    await addItem(tab, id)
    expect(await tab.evaluate(() => store.sync())).toBe(false)
    device.network.set('online')
    await tab.evaluate(wake)
    await expect.poll(async () => idsOf(await server.state())).toContain(id)
  }
})

test('a device whose clock is an hour off either way changes nothing', async () => {
  const { server, devices, tabs } = await plainSetup({ state: { items: [READ] } })
  await Promise.all(
    devices.map((device, at) => device.context.clock.setSystemTime(Date.now() + (at ? -1 : 1) * 3_600_000)),
  )
  await Promise.all(tabs.map((tab) => tab.reload().then(() => storeOpened(tab))))
  for (const [first, last] of [
    [0, 1],
    [1, 0],
  ]) {
    for (const device of devices) device.goOffline()
    for (const at of [last, first])
      await update(tabs[at], (state, name) => Object.assign(state.items[0], { name }), `${first}:${at}`)
    for (const at of [first, last]) {
      await devices[at].goOnline()
      await syncAll(tabs[at])
    }
    await syncAll(...tabs)
    for (const tab of tabs) expect((await stateOf(tab)).items[0].name).toBe(`${first}:${last}`)
  }
  expect((await server.conflicts()).map(({ value }) => value)).toEqual(['0:0', '1:1'])
})

test('the badge tells offline from a server error, and counts unsent edits', async () => {
  const {
    devices: [device],
    tabs: [tab],
  } = await plainSetup({ count: 1 })
  await untilInstalled(tab)
  expect(await badgeOf(tab)).toBe('Synced')
  device.goOffline()
  await addItem(tab, 'one')
  await addItem(tab, 'two')
  await expect.poll(() => badgeOf(tab)).toBe('Offline · 2 unsent')
  await tab.route('**/api/sync*', (route) => route.fulfill({ status: 500, body: 'oops' }))
  await tab.evaluate(() => store.sync())
  expect(await badgeOf(tab)).toBe('Server error · 2 unsent')

  await tab.getByRole('button', { name: /Server error/ }).click()
  const [download] = await Promise.all([
    tab.waitForEvent('download'),
    tab.getByRole('button', { name: /Export/ }).click(),
  ])
  expect(idsOf(JSON.parse(readFileSync(await download.path(), 'utf8')))).toEqual(['one', 'two'])

  await tab.addStyleTag({ content: 'synctool-badge::part(pill) { background: rgb(1, 2, 3) }' })
  expect(await tab.locator('[part=pill]').evaluate((pill) => getComputedStyle(pill).backgroundColor)).toBe(
    'rgb(1, 2, 3)',
  )
  await tab.addStyleTag({ content: 'synctool-badge { display: none }' })
  expect(await tab.locator('[part=pill]').isVisible()).toBe(false)
})
