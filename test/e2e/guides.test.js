import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { newDevice, untilStatus } from '../support/browser.js'
import { ROOT, serve, tempFolder } from '../support/cli.js'

const examples = (file, language) =>
  [...readFileSync(join(ROOT, file), 'utf8').matchAll(/```(\w+)\n([\s\S]*?)```/g)]
    .filter((block) => block[1] === language)
    .map((block) => block[2])
const click = (page, name) => page.getByRole('button', { name, exact: true }).click()
const rowsOf = async (page) => (await page.locator('li').allInnerTexts()).map((text) => text.trim())

test("the guide's tool counts two offline waterings, and its migration runs", async () => {
  const [page] = examples('docs/making-a-tool.md', 'html')
  const folder = tempFolder({ 'index.html': page })
  const server = await serve(folder)
  const devices = [await newDevice(server), await newDevice(server)]
  const tabs = await Promise.all(devices.map((device) => device.open()))
  await tabs[0].getByLabel('Plant').fill('Fern')
  await click(tabs[0], 'Add')
  await expect.poll(() => rowsOf(tabs[1])).toEqual(['Fern: watered 0 times Water'])
  for (const device of devices) device.goOffline()
  for (const tab of tabs) await click(tab, 'Water')
  for (const device of devices) await device.goOnline()
  for (const tab of tabs) await expect.poll(() => rowsOf(tab)).toEqual(['Fern: watered 2 times Water'])

  writeFileSync(
    join(folder, 'index.html'),
    page.replace(/const store = .*/, examples('docs/making-a-tool.md', 'js')[0]),
  )
  await (await newDevice(server)).open()
  await expect.poll(server.state).toMatchObject({ version: 2, plants: [{ name: 'Fern', room: 'Kitchen' }] })
})

test('the classic-recipe page works as it is, and keeps its data when it moves onto the client', async () => {
  const [classic, moved] = examples('docs/classic-recipe.md', 'html')
  const folder = tempFolder({ 'index.html': classic, 'state.json': '{"items":[{"text":"Bread"}]}' })
  const server = await serve(folder)
  const device = await newDevice(server)
  const old = await device.context.newPage()
  await old.goto(device.url)
  await expect.poll(() => rowsOf(old)).toEqual(['Bread'])
  await click(old, 'Add milk')
  await expect.poll(server.state).toEqual({ items: [{ text: 'Bread' }, { text: 'Milk' }] })

  writeFileSync(join(folder, 'index.html'), moved)
  const tab = await device.open()
  await untilStatus(tab, 'synced')
  await click(tab, 'Add milk')
  const items = ['Bread', 'Milk', 'Milk'].map((text) => ({ id: expect.any(String), text }))
  await expect.poll(server.state).toEqual({ version: 2, items })
  expect(await rowsOf(tab)).toEqual(['Bread', 'Milk', 'Milk'])
})

test("the README's example makes the JSON that it shows", async () => {
  const server = await serve(tempFolder({ 'index.html': examples('README.md', 'html')[0] }))
  const tab = await (await newDevice(server)).open()
  await click(tab, 'Add')
  const { notes } = JSON.parse(examples('README.md', 'json')[0])
  await expect
    .poll(server.state)
    .toEqual({ notes: notes.map((note) => ({ ...note, id: expect.any(String) })) })
  expect(await rowsOf(tab)).toEqual(['Buy milk'])
})
