import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { newDevice } from '../support/browser.js'
import { ROOT, serve } from '../support/cli.js'
import {
  addItem,
  idsOf,
  plainPage,
  plainTool,
  stateOf,
  syncAll,
  untilStored,
  update,
} from '../support/plain-tool.js'

const NOTE = 'first line\n'.concat('some more words\n'.repeat(20), 'last line')
const STATE = { note: NOTE, items: [{ id: 'a' }, { byHand: true }], weights: Array(10).fill(70) }

const replaceInNote = (tab, from, to) =>
  update(tab, (state, words) => Object.assign(state, { note: state.note.replace(...words) }), [from, to])

/** Serves today's client beside one as it was released, which lives on in open tabs and in bundles. */
async function serveBoth(release, page) {
  const server = await serve(
    plainTool(page, {
      'released.js': readFileSync(join(ROOT, `test/fixtures/release-${release}/synctool.js`)),
      'released.html': plainPage().replace('synctool.js', 'released.js'),
    }),
  )
  await server.post(STATE)
  return server
}

const forEachRelease = test.each(['0.1.0', '0.2.0'])

forEachRelease(
  "%s's client and today's merge their offline edits to a text and to odd lists",
  async (release) => {
    const server = await serveBoth(release)
    const devices = [await newDevice(server), await newDevice(server)]
    const [old, fresh] = [await devices[0].open('released.html'), await devices[1].open()]
    await syncAll(old, fresh)
    for (const device of devices) device.goOffline()
    for (const [tab, name, word] of [
      [fresh, 'fresh', 'first'],
      [old, 'old', 'last'],
    ]) {
      await replaceInNote(tab, word, name)
      await addItem(tab, name)
      await update(tab, (state) => state.weights.push(71))
    }
    for (const at of [1, 0]) {
      await devices[at].goOnline()
      await syncAll([old, fresh][at])
    }
    const merged = {
      note: NOTE.replace('first', 'fresh').replace('last', 'old'),
      items: [...STATE.items, { id: 'fresh' }, { id: 'old' }],
      weights: [...STATE.weights, 71, 71],
    }
    await syncAll(fresh, old)
    expect([await server.state(), await stateOf(old), await stateOf(fresh)]).toEqual([merged, merged, merged])
    expect(await server.conflicts()).toEqual([])

    // Live, with nobody asking: a splice, a record among odd rows, and a whole text from the old client.
    await replaceInNote(fresh, 'fresh', 'typed')
    await expect.poll(async () => (await stateOf(old)).note).toMatch(/^typed line/)
    await update(fresh, (state) => Object.assign(state.items[0], { done: true }))
    await expect.poll(async () => (await stateOf(old)).items[0]).toEqual({ id: 'a', done: true })
    await replaceInNote(old, 'old', 'again')
    await expect.poll(async () => (await stateOf(fresh)).note).toMatch(/^typed line[\s\S]*again line$/)
  },
)

forEachRelease(
  "a tab of %s and one of today's share a device's storage, and neither loses the other's edits",
  async (release) => {
    const server = await serveBoth(release)
    const device = await newDevice(server, { serviceWorkers: 'block' })
    const [old, fresh] = [await device.open('released.html'), await device.open()]
    await syncAll(old, fresh)
    await device.context.route('**/api/sync*', (route) => route.abort())
    device.network.set('no-websocket')
    await replaceInNote(fresh, 'first', 'f')
    await replaceInNote(fresh, 'f', 'fr')
    await addItem(fresh, 'fresh')
    await addItem(old, 'old')
    await fresh.close()
    await device.context.unrouteAll()
    await syncAll(old)
    await old.close()

    const reopened = await device.open()
    await syncAll(reopened)
    await untilStored(reopened)
    const state = await server.state()
    expect([idsOf(state).sort(), state.note]).toEqual([
      ['a', 'fresh', 'old', undefined],
      NOTE.replace('first', 'fr'),
    ])
    await device.context.route('**/api/sync*', (route) => route.abort())
    expect(await stateOf(await device.open('released.html'))).toEqual(state)
  },
)

forEachRelease("edits and moves follow each other between %s's client and today's", async (release) => {
  const server = await serveBoth(release)
  await server.post({
    items: [
      { id: 'a', n: 1 },
      { id: 'b', n: 2 },
    ],
    done: [],
  })
  const devices = [await newDevice(server), await newDevice(server)]
  const tabs = [await devices[0].open('released.html'), await devices[1].open()]
  await syncAll(...tabs)
  for (const device of devices) device.goOffline()
  for (const [at, tab] of tabs.entries()) {
    await update(tab, (state, own) => Object.assign(state.items[1 - own], { edited: true }), at)
    await update(tab, (state, own) => state.done.push(...state.items.splice(own, 1)), at)
  }
  for (const [at, device] of devices.entries()) {
    await device.goOnline()
    await syncAll(tabs[at])
  }
  await syncAll(...tabs)
  const merged = {
    items: [],
    done: [
      { id: 'a', n: 1, edited: true },
      { id: 'b', n: 2, edited: true },
    ],
  }
  expect([await server.state(), await stateOf(tabs[0]), await server.conflicts()]).toEqual([
    merged,
    merged,
    [],
  ])
})

forEachRelease("what %s left unsent goes through a migration in today's page", async (release) => {
  const migration = '(state) => { state.tasks = state.items; delete state.items }'
  const server = await serveBoth(release, { options: `{ migrations: { 2: ${migration} } }` })
  const device = await newDevice(server, { serviceWorkers: 'block' })
  const old = await device.open('released.html')
  await syncAll(old)
  await untilStored(old)
  device.goOffline()
  await addItem(old, 'old')
  await old.close()
  await device.goOnline()
  await syncAll(await device.open())
  expect([idsOf(await server.state(), 'tasks'), await server.conflicts()]).toEqual([
    ['a', undefined, 'old'],
    [],
  ])
})
