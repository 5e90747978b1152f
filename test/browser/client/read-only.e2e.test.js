import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import {
  newContext,
  newDevice,
  storeOpened,
  until,
  untilInstalled,
  untilStatus,
} from '../../support/browser.js'
import { ROOT, serve, synctool, tempFolder } from '../../support/cli.js'
import { plainPage, plainTool, stateOf, untilStored, update } from '../../support/plain-tool.js'
import { expectAccessible, expectNoOverflow, PHONE } from '../../support/templates.js'

/** As from behind a proxy: this computer's own browser needs no pairing, and so has no limits. */
const REMOTE = { extraHTTPHeaders: { 'X-Forwarded-For': '192.0.2.1' }, viewport: PHONE }

async function pairedDevice(server, folder, ...flags) {
  const device = await newDevice(server, REMOTE)
  const { code } = JSON.parse((await synctool(['pair', '--json', ...flags], { cwd: folder })).stdout)
  await device.context.request.post(`${device.url}api/pair`, { data: { code } })
  return device
}

test('a read-only page knows it offline too, and follows a server that went back', async () => {
  const folder = plainTool()
  const server = await serve(folder)
  const device = await pairedDevice(server, folder, '--read-only')
  const tab = await device.open()
  await untilStatus(tab, 'synced')
  expect(await tab.evaluate(() => store.readOnly)).toBe(true)
  expect(await server.state()).toEqual({})
  await expect(update(tab, (state) => state.items.push(1))).rejects.toThrow('read-only')
  await expect(tab.evaluate(() => store.attach(new Blob(['x'])))).rejects.toThrow('read-only')
  await server.post({ items: ['soup'] })
  await expect.poll(() => stateOf(tab)).toEqual({ items: ['soup'] })

  await untilStored(tab)
  await untilInstalled(tab)
  device.goOffline()
  await tab.reload()
  await until(tab, () => window.store?.readOnly)

  await server.stop()
  for (const name of ['history', 'state.json']) rmSync(join(folder, 'data', name), { recursive: true })
  const emptied = await serve(folder, { port: server.port })
  await emptied.post({ items: ['bread'] })
  await device.goOnline()
  await expect.poll(() => stateOf(tab)).toEqual({ items: ['bread'] })
  await untilStatus(tab, 'synced')
  expect([await emptied.state(), await emptied.conflicts()]).toEqual([{ items: ['bread'] }, []])
})

test("the owner's page limits a device, widens it, and makes a token", async () => {
  const folder = tempFolder({
    'recipes/index.html': plainPage({ id: 'recipes-1', title: 'Recipes' }),
    'budget/index.html': plainPage({ id: 'budget-1', title: 'Budget' }),
  })
  const server = await serve(folder)
  const owner = await (await newContext({ viewport: PHONE })).newPage()
  const guest = await (await newContext(REMOTE)).newPage()
  await owner.goto(`${server.url}recipes/_sync/`)
  const addDevice = () => owner.getByRole('button', { name: 'Add a device' }).click()
  const asked = []
  owner.on('request', (request) => request.url().endsWith('/codes') && asked.push(request.postDataJSON()))
  async function invite(reach) {
    await addDevice()
    await owner.getByText(`The device will reach ${reach}.`).waitFor()
    await guest.goto(await owner.locator('.pairing a').getAttribute('href'), { waitUntil: 'commit' })
  }
  // Neither an open question nor an empty choice makes a code.
  await addDevice()
  await owner.getByLabel('Someone else').check()
  await owner.getByLabel('Recipes').click()
  await addDevice()
  await owner.getByLabel('Recipes').click()
  await invite('recipes')
  expect(asked).toEqual([{ tools: ['recipes'], readOnly: false }])

  const landsInRecipes = () => guest.waitForURL(`${server.url}recipes/`)
  await landsInRecipes()
  await guest.goto(`${server.url}budget/`)
  await guest.getByText('This device is signed in, but not for this tool.').waitFor()
  expect(await guest.title()).toBe('Not shared with you')
  await guest.getByRole('link', { name: 'Open what is shared with you' }).click()
  await landsInRecipes()
  // From here on the launcher opens from the device's copy, which has one tool.
  await guest.goto(`${server.url}?launcher`)
  await untilInstalled(guest)
  await owner.getByRole('button', { name: /^Revoke/ }).waitFor()
  await owner.getByLabel('Recipes').uncheck()
  await owner.getByLabel('Budget').check()
  await owner.getByLabel('Read-only').check()
  await invite('budget (read-only)')
  await guest.waitForFunction(() => document.querySelectorAll('.tools bdi').length === 2)
  await owner.getByText('recipes, budget (read-only)').waitFor()

  await owner.getByText('For a script').click()
  await owner.getByLabel('Name of the script').fill('Nightly')
  await owner.getByRole('button', { name: 'Make a token' }).click()
  const headers = { Authorization: `Bearer ${await owner.getByLabel('Token').inputValue()}` }
  const statusOf = async (name) => (await fetch(`${server.url}${name}/api/state`, { headers })).status
  expect([await statusOf('budget'), await statusOf('recipes')]).toEqual([200, 403])
  await expectNoOverflow(owner)
  await expectAccessible(owner)

  await guest.goto(`${server.url}budget/_sync/`)
  await guest.getByText('This device is read-only.').waitFor()
  expect(await guest.getByRole('button').allInnerTexts()).toEqual(['Export'])
})

const TOOLS = ['habits', 'budget', 'reading', 'workout', 'dashboard']
function documentedState(name) {
  const [, section] = readFileSync(join(ROOT, 'docs/templates.md'), 'utf8').split(`\n## ${name}\n`)
  return JSON.parse(/```json\n([^`]*)```/.exec(section)[1])
}

/** Presses each button on offer once, wherever that leads. Returns those that tried to edit. */
function pressEverything() {
  const pressed = new Set()
  const refused = []
  const nameOf = (button) => button.getAttribute('aria-label') ?? button.textContent.trim()
  const leaves = (button) => /^(Close|Back|Done)$/.test(nameOf(button))
  const isOffered = (button) =>
    button.checkVisibility() && !button.disabled && !/^Export/.test(nameOf(button))
  let current
  addEventListener('error', () => refused.push(current))
  for (let presses = 0; presses < 300; presses++) {
    const area = document.querySelector('dialog[open]') ?? document.querySelector('main')
    const offered = [...area.querySelectorAll('button')].filter(isOffered)
    const button =
      offered.findLast((each) => !leaves(each) && !pressed.has(nameOf(each))) ?? offered.find(leaves)
    if (!button) break
    current = nameOf(button)
    pressed.add(current)
    button.click()
  }
  return refused
}

test('the five tools say that they are read-only, and offer no edit', async () => {
  const folder = tempFolder()
  await Promise.all(TOOLS.map((name) => synctool(['new', name], { cwd: folder })))
  const server = await serve(folder)
  const device = await pairedDevice(server, folder, '--read-only')
  const tab = await device.context.newPage()
  for (const name of TOOLS) {
    const state = documentedState(name)
    await fetch(`${server.url}${name}/api/state`, { method: 'POST', body: JSON.stringify({ state }) })
    await tab.goto(`${device.url}${name}/`)
    await storeOpened(tab)
    await tab.getByText('This device is read-only.').waitFor()
    const writable = tab.locator(':is(input, textarea):visible:enabled:not([readonly], [type=search])')
    expect(await writable.count(), name).toBe(0)
    expect.soft(await tab.evaluate(pressEverything), name).toEqual([])
  }
})
