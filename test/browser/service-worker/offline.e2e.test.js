import { copyFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { chromium } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import {
  newContext,
  newDevice,
  storeOpened,
  untilInstalled,
  untilPageHas,
  untilStatus,
} from '../../support/browser.js'
import { newTool, ROOT, serve, tempFolder } from '../../support/cli.js'
import {
  addItem,
  badgeOf,
  idsOf,
  plainPage,
  plainTool,
  stateOf,
  syncAll,
  untilStored,
} from '../../support/plain-tool.js'
import { CHROMIUM_ARGS, findChromium } from '../../support/programs.js'

test('the tool opens with its server down, answering 502 or hanging, its own files too', async () => {
  const folder = tempFolder({
    'index.html': `${plainPage()}<script src="extra.js"></script>`,
    'extra.js': 'window.extra = true',
  })
  const server = await serve(folder)
  await server.post({ items: [{ id: 'known' }] })
  const device = await newDevice(server)
  const first = await device.open()
  await untilInstalled(first)
  await untilStored(first)
  await first.close()

  const ids = ['known']
  for (const mode of ['offline', 'bad-gateway', 'hang']) {
    device.network.set(mode)
    const tab = await device.open('?shared=text')
    expect([idsOf(await stateOf(tab)), await tab.evaluate(() => extra)]).toEqual([ids, true])
    await addItem(tab, mode)
    ids.push(mode)
    if (mode !== 'hang') await tab.close()
  }
  await device.goOnline()
  await expect.poll(async () => idsOf(await server.state())).toEqual(ids)
})

test('a device drops its copy of a file that is no longer served, with the next version', async () => {
  const large = Buffer.alloc(600_000)
  const folder = plainTool({}, { 'old.bin': large, 'photo.bin': large })
  const tab = await (await newDevice(await serve(folder))).open()
  await untilInstalled(tab)
  await tab.evaluate(() =>
    Promise.all(['old.bin', 'photo.bin'].map(async (name) => (await fetch(name)).blob())),
  )
  const kept = () =>
    tab.evaluate(() =>
      Promise.all(
        ['old.bin', 'photo.bin'].map((name) => caches.match(name, { ignoreVary: true }).then(Boolean)),
      ),
    )
  await expect.poll(kept).toEqual([true, true])
  copyFileSync(join(folder, 'data/history/000000000000.jsonl'), join(folder, 'old.bin'))
  writeFileSync(join(folder, 'index.html'), plainPage({ title: 'Next' }))
  await untilPageHas(tab, 'Next')
  await expect.poll(kept).toEqual([false, true])
})

test('Chromium finds a new tool installable', async () => {
  const server = await serve(await newTool('reading'))
  // A private window can install nothing, so this needs a real profile.
  const context = await chromium.launchPersistentContext(tempFolder(), {
    executablePath: findChromium(),
    args: CHROMIUM_ARGS,
  })
  onTestFinished(() => context.close())
  const page = await context.newPage()
  await page.goto(server.url)
  await untilInstalled(page)
  const devtools = await context.newCDPSession(page)
  const { errors, data } = await devtools.send('Page.getAppManifest')
  expect([errors, JSON.parse(data)]).toMatchObject([[], { name: 'Reading', share_target: { action: './' } }])
  expect((await devtools.send('Page.getInstallabilityErrors')).installabilityErrors).toEqual([])
})

test('on plain HTTP off localhost the store syncs, and the page reopens offline and stays fresh', async () => {
  const folder = plainTool()
  const server = await serve(folder, { args: ['--auth', 'none'] })
  const device = await newDevice(server, { host: 'home.test' })
  const tab = await device.open()
  expect(await tab.evaluate(() => isSecureContext)).toBe(false)
  await addItem(tab, 'online')
  await syncAll(tab)

  writeFileSync(join(folder, 'index.html'), plainPage({ title: 'Edited' }))
  await untilPageHas(await device.open(), 'Edited')
  device.goOffline()
  const reopened = await device.open()
  await addItem(reopened, 'offline')
  await device.goOnline()
  await expect.poll(async () => idsOf(await server.state())).toEqual(['online', 'offline'])
})

test('from file:// the store works on the device alone, and tools keep apart', async () => {
  const context = await newContext()
  async function open(folder) {
    copyFileSync(join(ROOT, 'dist/browser/synctool.js'), join(folder, 'synctool.js'))
    const tab = await context.newPage()
    await tab.goto(pathToFileURL(join(folder, 'index.html')).href)
    await storeOpened(tab)
    return tab
  }
  const folder = plainTool()
  const tab = await open(folder)
  await addItem(tab, 'local')
  expect([await badgeOf(tab), await tab.evaluate(() => store.sync())]).toEqual(['On this device only', false])
  await expect.poll(async () => idsOf(await stateOf(await open(folder)))).toEqual(['local'])
  expect(await stateOf(await open(plainTool({ id: 'plain-2' })))).toEqual({ items: [] })
})

test('with browser storage blocked, the badge says so and edits still reach the server', async () => {
  const server = await serve(plainTool())
  const device = await newDevice(server)
  await device.context.addInitScript(() => {
    const get = () => {
      throw new DOMException('Access is denied', 'SecurityError')
    }
    Object.defineProperties(window, { localStorage: { get }, indexedDB: { get } })
  })
  const tab = await device.open()
  await addItem(tab, 'sent')
  await untilStatus(tab, 'synced')
  expect([await badgeOf(tab), idsOf(await server.state())]).toEqual([
    'Synced · storage full or blocked',
    ['sent'],
  ])
})
