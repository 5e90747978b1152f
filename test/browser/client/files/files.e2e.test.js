import { readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { newDevice, untilStatus } from '../../../support/browser.js'
import { serve } from '../../../support/cli.js'
import { badgeOf, plainSetup, syncAll, update } from '../../../support/plain-tool.js'

const attach = (tab, text) =>
  tab.evaluate(async (id) => {
    const photo = await store.attach(new File([id], 'note.txt', { type: 'text/plain' }))
    store.update((state) => void state.items.push({ id, photo }))
    return photo
  }, text)

const read = (tab, reference) =>
  tab.evaluate((wanted) => store.read(wanted).then((blob) => blob.text(), String), reference)
const sync = (tab) => tab.evaluate(() => store.sync())
const pending = (tab) => tab.evaluate(() => store.pending)
const onServer = async ({ url }, { file }) => (await fetch(`${url}api/files/${file}`)).text()

test('a file attached offline outlives the tab, is sent later, and stays on the device that read it', async () => {
  const { server, devices, tabs } = await plainSetup()
  devices[0].goOffline()
  const photo = await attach(tabs[0], 'first')
  expect(photo).toEqual({ file: expect.any(String), name: 'note.txt', type: 'text/plain', size: 5 })
  expect([await pending(tabs[0]), await sync(tabs[0])]).toEqual([2, false])
  expect(await read(tabs[0], photo)).toBe('first')
  expect(await read(tabs[1], photo)).toContain('does not have this file')
  await tabs[0].close()

  await devices[0].goOnline()
  const again = await devices[0].open()
  await untilStatus(again, 'synced')
  expect([await pending(again), await onServer(server, photo)]).toEqual([0, 'first'])
  devices[1].network.set('login-page')
  expect(await read(tabs[1], photo)).toContain('not signed in')
  await devices[1].goOnline()
  expect(await read(tabs[1], photo)).toBe('first')
  devices[1].goOffline()
  expect(await read(tabs[1], photo)).toBe('first')
})

test('a device brings its files back to a server that lost them, or everything', async () => {
  const { folder, server, tabs } = await plainSetup()
  const photo = await attach(tabs[0], 'kept')
  await syncAll(...tabs)
  rmSync(join(folder, 'data/files'), { recursive: true })
  expect([await sync(tabs[0]), await onServer(server, photo)]).toEqual([true, 'kept'])

  await read(tabs[1], photo)
  await tabs[0].close()
  await server.stop()
  rmSync(join(folder, 'data'), { recursive: true })
  const next = await serve(folder, { port: server.port })
  await expect.poll(() => onServer(next, photo)).toBe('kept')
  expect(readdirSync(join(folder, 'data/files'))).toEqual([`${photo.file}.txt`])
})

test('a file that a proxy refuses stays pending and says what to do, while edits and other files pass', async () => {
  const { server, devices, tabs } = await plainSetup({ count: 1 })
  const [tab] = tabs
  await devices[0].context.route(/api\/files\?/, (route) =>
    route.request().url().includes('large')
      ? route.fulfill({ status: 413, body: 'Too large' })
      : route.continue(),
  )
  const large = await tab.evaluate(() => store.attach(new File(['much'], 'large.txt')))
  const small = await attach(tab, 'small')
  expect([await sync(tab), await pending(tab), await onServer(server, small)]).toEqual([false, 1, 'small'])
  expect(await badgeOf(tab)).toContain('1 unsent')
  await tab.locator('synctool-badge [part=pill] button').click()
  expect(await tab.locator('synctool-badge [part=panel]').innerText()).toContain('deploy-config')
  await devices[0].context.unrouteAll()
  await untilStatus(tab, 'synced')
  expect(await onServer(server, large)).toBe('much')
})

test('attach refuses what is too large or no file, and without storage it sends at once or rejects', async () => {
  const { server } = await plainSetup({ count: 0 })
  const device = await newDevice(server)
  const tab = await device.open()
  const refusal = (source) => tab.evaluate(`store.attach(${source}).catch(String)`)
  expect(await refusal('new Blob([new Uint8Array(2 ** 26 + 1)])')).toContain('64 MiB')
  expect(await refusal('"data:,a"')).toContain('Blob')
  await tab.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('Full', 'QuotaExceededError')
    }
  })
  expect(await onServer(server, await attach(tab, 'direct'))).toBe('direct')
  device.goOffline()
  expect(await refusal('new Blob(["a"])')).toContain('storage is full')
})

test('the data URL that would overfill the state throws, and an edit that shrinks a full one gets through', async () => {
  const state = { photo: `data:image/jpeg;base64,${'A'.repeat(15 * 2 ** 20)}` }
  const { server, tabs } = await plainSetup({ count: 1, state })
  const overfill = (draft) => Object.assign(draft, { more: draft.photo.slice(0, 2 ** 21) })
  await expect(update(tabs[0], overfill)).rejects.toThrow(/16 MiB.*store\.attach/)
  expect(await pending(tabs[0])).toBe(0)
  await update(tabs[0], (draft) => Object.assign(draft, { photo: ['B'.repeat(2 ** 21)] }))
  expect(await sync(tabs[0])).toBe(true)
  expect([(await server.state()).photo[0].length, await server.conflicts()]).toEqual([2 ** 21, []])
})
