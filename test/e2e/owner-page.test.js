import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { newDevice, storeOpened, untilInstalled, untilStatus } from '../support/browser.js'
import { serve, synctool } from '../support/cli.js'
import { newCode } from '../support/http.js'
import { addItem, idsOf, plainSetup, plainTool, stateOf, syncAll, update } from '../support/plain-tool.js'
import { expectAccessible } from '../support/templates.js'

const MARKUP = '<img src=x onerror=alert(1)>'
const button = (within, name) => within.getByRole('button', { name, exact: true })

async function pairedDevice(server, folder) {
  const device = await newDevice(server)
  const tab = await device.open(`_sync/pair#${(await newCode(folder)).code}`)
  await untilStatus(tab, 'synced')
  return { device, tab }
}

test('the badge leads to the conflicts, where either side can be kept', async () => {
  const {
    server,
    devices,
    tabs: [a, b],
  } = await plainSetup({ state: { title: '', items: [{ id: 'x', name: 'Run' }] } })
  devices[1].goOffline()
  await update(a, (state, title) => Object.assign(state, { title, items: [] }), MARKUP)
  await update(b, (state) => Object.assign(state, { title: 'Later', items: [{ id: 'x', name: 'Run 5 km' }] }))
  await syncAll(a)
  await devices[1].goOnline()
  await a.setViewportSize({ width: 375, height: 700 })
  await a.getByRole('button', { name: 'Synced · 2 conflicts' }).click()
  await a.getByRole('link', { name: 'Review conflicts' }).click()

  const side = (place, name) => a.getByRole('article').filter({ hasText: place }).getByRole('group', { name })
  expect(await side('title', 'Set aside').locator('pre').innerText()).toBe(MARKUP)
  await expectAccessible(a)
  expect(await a.evaluate(() => document.documentElement.scrollWidth)).toBe(375)
  await button(side('Run 5 km', 'Set aside'), 'Keep this one').click()
  await expect.poll(() => a.getByRole('article').count()).toBe(1)
  await button(side('title', 'Now'), 'Keep this one').click()
  await expect.poll(server.conflicts).toEqual([])
  await expect.poll(() => stateOf(b)).toEqual({ title: 'Later', items: [{ id: 'x', name: 'Run 5 km' }] })
})

test('history shows what changed and restores it; export and import go both ways, and can be undone', async () => {
  const server = await serve(plainTool())
  for (let count = 1; count <= 35; count++) await server.post({ count })
  const page = await (await newDevice(server)).context.newPage()
  await page.goto(`${server.url}_sync`)
  await button(page, 'Show older').click()
  const revision = page.locator('details').filter({ hasText: /#2\s/ })
  await revision.locator('summary').click()
  expect([await revision.locator('del').innerText(), await revision.locator('ins').innerText()]).toEqual([
    '1',
    '2',
  ])
  await button(revision, 'Restore this revision').click()
  await expect.poll(server.state).toEqual({ count: 2 })

  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Export').click()])
  expect(JSON.parse(readFileSync(await download.path(), 'utf8'))).toEqual({ count: 2 })
  const choose = (text) =>
    page
      .getByLabel('Import', { exact: true })
      .setInputFiles({ name: 'f.json', mimeType: 'application/json', buffer: Buffer.from(text, 'utf16le') })
  await choose('{\n"a" 1}')
  await page.getByText('The file, line 2, column 5').waitFor()
  await choose('\ufeff{"name": "Zoë"}')
  await expect.poll(server.state).toEqual({ name: 'Zoë' })
  await button(page, 'Undo').click()
  await expect.poll(server.state).toEqual({ count: 2 })
})

test('a link pairs one device, which adds another by a typed code and revokes it again', async () => {
  const folder = plainTool()
  const server = await serve(folder, { args: ['--auth', 'pair'] })
  const { device, tab: owner } = await pairedDevice(server, folder)
  expect(owner.url()).toBe(device.url)
  await owner.goto(`${device.url}_sync/`)
  await button(owner, 'Add a device').click()
  const code = await owner.locator('.pairing .code').innerText()
  expect(await owner.getByRole('img', { name: /QR code/ }).isVisible()).toBe(true)

  const second = await newDevice(server)
  const tab = await second.context.newPage()
  await tab.goto(`${second.url}?text=shared`)
  await tab.getByLabel('Name of this device').fill(MARKUP)
  await tab.getByLabel('Pairing code').fill('wrong')
  await button(tab, 'Pair').click()
  await tab.getByText('This code is wrong').waitFor()
  await expectAccessible(tab)
  await tab.getByLabel('Pairing code').fill(code.toLowerCase())
  await button(tab, 'Pair').click()
  await untilStatus(tab, 'synced')
  expect(tab.url()).toBe(`${second.url}?text=shared`)

  await button(owner, `Revoke ${MARKUP}`).click()
  await untilStatus(tab, 'signed-out')
})

test('a revoked device keeps working, also after a reload, and sends its edits once it has signed in again', async () => {
  const folder = plainTool()
  const server = await serve(folder, { args: ['--auth', 'pair'] })
  const { tab } = await pairedDevice(server, folder)
  await untilInstalled(tab)
  const run = async (...args) => JSON.parse((await synctool(args, { cwd: folder })).stdout)
  await synctool(['devices', 'revoke', (await run('devices', '--json'))[0].id], { cwd: folder })
  await untilStatus(tab, 'signed-out')
  await addItem(tab, 'before-reload')
  await tab.reload()
  await untilStatus(tab, 'signed-out')
  await addItem(tab, 'after-reload')
  expect(await run('export')).toEqual({ items: [] })

  await tab.getByRole('link', { name: 'Sign in' }).click()
  await tab.getByLabel('Pairing code').fill((await newCode(folder)).code)
  await button(tab, 'Pair').click()
  await untilStatus(tab, 'synced')
  expect(idsOf(await run('export'))).toEqual(['before-reload', 'after-reload'])
})

test.each(['login-page', 'login-redirect'])(
  "a proxy's %s means signed-out, is shown on a reload, and is never cached",
  async (mode) => {
    const {
      server,
      devices: [device],
      tabs: [tab],
    } = await plainSetup({ count: 1 })
    await untilInstalled(tab)
    device.network.set(mode)
    await addItem(tab, 'waiting')
    await untilStatus(tab, 'signed-out')
    await expect.poll(() => tab.reload().then(() => tab.title())).toBe('Login')

    device.goOffline()
    await tab.goto(device.url)
    await storeOpened(tab)
    await device.goOnline()
    await expect.poll(async () => idsOf(await server.state())).toEqual(['waiting'])
  },
)
