import { copyFileSync, cpSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { holdPage, newDevice, untilPageHas, untilStatus } from '../../../support/browser.js'
import { readStateFile, serve, synctool, tempFolder } from '../../../support/cli.js'
import {
  addItem,
  badgeOf,
  idsOf,
  plainPage,
  plainSetup,
  stateOf,
  syncAll,
  untilStored,
  update,
} from '../../../support/plain-tool.js'

const RENAMING_PAGE = plainPage({
  options: `{ initial: { tasks: [], tags: [] }, migrations: { 2: (state) => {
    state.tasks = state.items ?? []
    delete state.items
    state.migrated = (state.migrated ?? 0) + 1
  } } }`,
})
const rename = (tab, id, name) =>
  update(
    tab,
    (state, to) =>
      Object.assign(
        state.items.find((item) => item.id === to.id),
        to,
      ),
    { id, name },
  )

/** Stops the server, changes its data folder, and starts another that the devices will find. */
async function restart({ folder, server, devices }, changeData) {
  await server.stop()
  changeData(join(folder, 'data'))
  const next = await serve(folder)
  for (const device of devices) device.network.targetPort = next.port
  return next
}

function backUp(folder) {
  const backup = tempFolder()
  cpSync(join(folder, 'data'), backup, { recursive: true, filter: (path) => !path.endsWith('.tmp') })
  return (data) => {
    rmSync(data, { recursive: true })
    cpSync(backup, data, { recursive: true })
  }
}

test("last week's backup gets a new edit before the laptop returns: the week's edits and the new one survive", async () => {
  const setup = await plainSetup({
    count: 1,
    state: { items: [{ id: 'old', name: 'Old' }, { id: 'deleted' }] },
  })
  const {
    folder,
    devices: [laptop],
    tabs: [tab],
  } = setup
  const putBack = backUp(folder)
  await rename(tab, 'old', 'Renamed')
  await update(tab, (state) => state.items.splice(1, 1, { id: 'week' }))
  await syncAll(tab)
  await untilStored(tab)
  await tab.close()

  const server = await restart(setup, putBack)
  const phone = await (await newDevice(server)).open()
  // More revisions than the laptop has seen, so that their numbers alone would hide the loss.
  for (const id of ['new1', 'new2', 'new3']) await addItem(phone, id)
  await syncAll(phone)
  const returned = await laptop.open()
  await syncAll(returned, phone)
  const expected = {
    items: [{ id: 'old', name: 'Renamed' }, ...['new1', 'new2', 'new3', 'week'].map((id) => ({ id }))],
  }
  expect([await server.state(), await stateOf(returned), await stateOf(phone)]).toEqual([
    expected,
    expected,
    expected,
  ])
  expect(await server.conflicts()).toEqual([])
})

test('the data folder is deleted: the first device brings everything back, the second adds what only it had', async () => {
  const page = { options: "{ initial: { items: [{ id: 'default' }] } }" }
  const setup = await plainSetup({ page, state: { items: [{ id: 'both', name: '' }, { id: 'dropped' }] } })
  const {
    devices,
    tabs: [a, b],
  } = setup
  devices[0].goOffline()
  await rename(b, 'both', 'lost')
  await rename(a, 'both', 'won')
  await syncAll(b)
  await devices[0].goOnline()
  await syncAll(a, b)
  devices[0].goOffline()
  await update(b, (state) => state.items.splice(1, 1, { id: 'confirmed-to-b' }))
  await syncAll(b)
  devices[1].goOffline()
  await addItem(b, 'unsent-on-b')

  const server = await restart(setup, (data) => rmSync(data, { recursive: true }))
  // A new browser gets there first, and seeds the empty server with its defaults.
  await syncAll(await (await newDevice(server)).open())
  await devices[0].goOnline()
  await syncAll(a)
  expect(idsOf(await server.state())).toEqual(['both', 'dropped'])
  await devices[1].goOnline()
  await syncAll(b, a)
  expect(idsOf(await stateOf(a))).toEqual(['both', 'confirmed-to-b', 'unsent-on-b'])
  expect((await server.conflicts()).map(({ value }) => value)).toEqual(['lost'])
})

test('a data folder that is deleted under a running server is written again', async () => {
  const {
    folder,
    server,
    tabs: [tab],
  } = await plainSetup({ count: 1, state: { items: [{ id: 'kept' }] } })
  await expect.poll(() => readStateFile(folder)).toEqual({ items: [{ id: 'kept' }] })
  rmSync(join(folder, 'data'), { recursive: true, maxRetries: 3 })
  expect(idsOf(await server.state())).toEqual(['kept'])
  await addItem(tab, 'after')
  await expect.poll(() => idsOf(readStateFile(folder))).toEqual(['kept', 'after'])
})

test.each([
  [
    'cp state.json.bak state.json',
    (data) => copyFileSync(join(data, 'state.json.bak'), join(data, 'state.json')),
  ],
  ['synctool restore', (data) => synctool(['restore', '1'], { cwd: join(data, '..'), reject: true })],
])('%s holds, and no device undoes it', async (_, goBack) => {
  const earlier = { items: [{ id: 'first' }] }
  const {
    folder,
    server,
    devices,
    tabs: [online, away],
  } = await plainSetup({ state: earlier })
  const data = join(folder, 'data')
  await expect.poll(() => readStateFile(folder)).toEqual(earlier)
  copyFileSync(join(data, 'state.json'), join(data, 'state.json.bak'))
  await addItem(away, 'regretted')
  await expect.poll(() => idsOf(readStateFile(folder))).toEqual(['first', 'regretted'])
  await untilStored(away)
  await away.close()

  await goBack(data)
  await expect.poll(() => stateOf(online)).toEqual(earlier)
  const returned = await devices[1].open()
  await syncAll(returned, online)
  expect([await server.state(), await stateOf(returned), await server.conflicts()]).toEqual([
    earlier,
    earlier,
    [],
  ])
})

test('a page that renames items to tasks carries over what an old page added offline', async () => {
  const {
    folder,
    server,
    devices,
    tabs: [a, b],
  } = await plainSetup({ state: { items: [{ id: 'x', name: 'X' }] } })
  const release = await holdPage(b)
  devices[1].goOffline()
  writeFileSync(join(folder, 'index.html'), RENAMING_PAGE)
  await untilPageHas(a, 'migrations')
  await update(a, (state) => Object.assign(state.tasks[0], { name: 'From A' }))
  await syncAll(a)
  await addItem(b, 'from-b')
  await rename(b, 'x', 'From B')

  await devices[1].goOnline()
  await untilStatus(b, 'outdated')
  await addItem(b, 'while-outdated')
  expect(await badgeOf(b)).toBe('Reload to update · 3 unsent')
  expect([await b.evaluate(() => store.sync()), idsOf(await stateOf(b))]).toEqual([
    false,
    ['x', 'from-b', 'while-outdated'],
  ])
  await release()
  await untilPageHas(b, 'migrations')
  await syncAll(b, a)
  const tasks = [{ id: 'x', name: 'From B' }, { id: 'from-b' }, { id: 'while-outdated' }]
  expect(await server.state()).toEqual({ version: 2, migrated: 1, tasks })
  expect(await stateOf(a)).toEqual({ version: 2, migrated: 1, tasks, tags: [] })
  expect(await server.conflicts()).toMatchObject([{ path: ['tasks', ['x'], 'name'], value: 'From A' }])

  await update(a, (state) => state.tags.push('new collection'))
  await expect.poll(async () => (await server.state()).tags).toEqual(['new collection'])
})

test('a backup from before a migration is migrated again and merged', async () => {
  const setup = await plainSetup({ count: 1, state: { items: [{ id: 'x' }, { id: 'deleted' }] } })
  const {
    folder,
    devices: [device],
    tabs: [tab],
  } = setup
  const putBack = backUp(folder)
  writeFileSync(join(folder, 'index.html'), RENAMING_PAGE)
  await untilPageHas(tab, 'migrations')
  await update(tab, (state) => state.tasks.splice(1, 1, { id: 'week' }))
  await syncAll(tab)
  device.goOffline()
  const server = await restart(setup, putBack)
  await server.post({ items: [{ id: 'x' }, { id: 'deleted' }, { id: 'old-shape' }] })
  await device.goOnline()
  await syncAll(tab)
  expect(await server.state()).toEqual({
    version: 2,
    migrated: 1,
    tasks: [{ id: 'x' }, { id: 'old-shape' }, { id: 'week' }],
  })
})

test('a migration that throws changes nothing and says why, until the state is mended', async () => {
  const {
    folder,
    server,
    tabs: [tab],
  } = await plainSetup({ count: 1, state: { items: 5 } })
  const options =
    '{ migrations: { 2: (state) => { state.items = state.items.map((text) => ({ id: synctool.id(), text })) } } }'
  writeFileSync(join(folder, 'index.html'), plainPage({ title: 'New', options }))
  await untilPageHas(tab, 'New')
  await untilStatus(tab, 'error')
  await tab.getByRole('button', { name: /error/i }).click()
  expect(await tab.locator('[part=panel]').innerText()).toContain('Migration 2 failed')
  expect(await server.state()).toEqual({ items: 5 })
  await server.post({ items: ['milk'] })
  await expect.poll(server.state).toEqual({ version: 2, items: [{ id: expect.any(String), text: 'milk' }] })
})
