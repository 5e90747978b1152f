import { readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { newContext, newDevice } from '../support/browser.js'
import { newTool, ROOT, serve, tempFolder } from '../support/cli.js'
import { expectAccessible, openPhone, whileOffline } from '../support/templates.js'

const examples = (file, language) =>
  [...readFileSync(resolve(ROOT, file), 'utf8').matchAll(/```(\w+)\n([\s\S]*?)```/g)]
    .filter((block) => block[1] === language)
    .map((block) => block[2])
const click = (page, name) => page.getByRole('button', { name, exact: true }).click()
const rowsOf = async (page) => (await page.locator('li').allInnerTexts()).map((text) => text.trim())

test("the guide's recipe box merges two offline cooks' work, and its migration runs", async () => {
  const [page] = examples('docs/guide/5-make-it-your-own.md', 'html')
  const folder = await newTool('recipes')
  writeFileSync(join(folder, 'index.html'), page)
  const server = await serve(folder)
  const devices = [await openPhone(server), await openPhone(server)]
  const [one, other] = devices.map((device) => device.page)
  await expectAccessible(one)
  await click(one, 'New recipe')
  for (const text of ['Crêpes', '4', 'Flour\n2 eggs\nMilk']) {
    await one.keyboard.type(text)
    await one.keyboard.press('Tab')
  }
  await expectAccessible(one)
  await click(other, 'Crêpes')
  await expect.poll(() => other.getByLabel('Ingredients').inputValue()).toBe('Flour\n2 eggs\nMilk')
  await whileOffline(devices, async () => {
    await one.getByLabel('Ingredients').fill('Flour\n2 eggs\nMilk\nSalt')
    await other.getByLabel('Ingredients').fill('Flour\n3 eggs\nMilk')
    for (const tab of [one, other]) {
      await click(tab.getByRole('dialog'), 'Shop')
      await click(tab, 'Done')
    }
    await other.getByLabel('Flour').check()
  })
  await click(one, 'Clear bought')
  const bought = async () => (await server.state()).shopping.map((item) => item.text).sort()
  await expect.poll(bought).toEqual(['2 eggs', '3 eggs', 'Milk', 'Salt'])
  expect((await server.state()).recipes).toMatchObject([
    { serves: 4, ingredients: 'Flour\n3 eggs\nMilk\nSalt' },
  ])
  expect(await server.conflicts()).toEqual([])
  await one.getByLabel('Search').fill('crepes salt')
  expect(await one.getByRole('button', { name: 'Crêpes' }).count()).toBe(1)
  await one.getByLabel('Search').fill('soup')
  await one.getByText('No record matches').waitFor()
  expect(await one.getByRole('button', { name: 'Clear bought' }).count()).toBe(0)

  writeFileSync(
    join(folder, 'index.html'),
    page.replace(/const store = .*/, examples('docs/guide/5-make-it-your-own.md', 'js')[0]),
  )
  await (await newDevice(server)).open()
  await expect
    .poll(server.state)
    .toMatchObject({ version: 2, recipes: [{ title: 'Crêpes', course: 'Main' }] })
})

test("the page in a new tool's README works from a file, and so does blank once it takes on the kit", async () => {
  const folder = await newTool('blank')
  const path = join(folder, 'index.html')
  const withKit = readFileSync(path, 'utf8')
    .replace(/<!-- For the other.*\n([\s\S]*?)-->/, '$1')
    .replace(/store\.subscribe.*\n.*in place of that line: /, '')
  for (const page of [withKit, examples(join(folder, 'README.md'), 'html')[0]]) {
    writeFileSync(path, page)
    const tab = await (await newContext()).newPage()
    await tab.goto(pathToFileURL(path).href)
    await tab.getByLabel('New note').fill('Milk')
    await click(tab, 'Add')
    await tab.getByRole('checkbox').check()
    await click(tab, 'Delete')
    expect(await tab.getByRole('checkbox').count()).toBe(0)
    await tab.keyboard.press('Control+z')
    expect(await tab.getByRole('checkbox').isChecked()).toBe(true)
  }
})

test('the classic-recipe page works as it is, and keeps its data when it gets the two lines', async () => {
  const [lines, classic] = examples('docs/your-own-page.md', 'html')
  const folder = tempFolder({ 'index.html': classic, 'state.json': '{"items":[{"text":"Bread"}]}' })
  const server = await serve(folder)
  const device = await newDevice(server)
  const old = await device.context.newPage()
  await old.goto(device.url)
  await expect.poll(() => rowsOf(old)).toEqual(['Bread'])
  await click(old, 'Add milk')
  await expect.poll(server.state).toEqual({ items: [{ text: 'Bread' }, { text: 'Milk' }] })

  writeFileSync(join(folder, 'index.html'), classic.replace('\n', `\n${lines}`))
  const tab = await device.open()
  await expect.poll(() => rowsOf(tab)).toEqual(['Bread', 'Milk'])
  await device.goOffline()
  await click(tab, 'Add milk')
  await device.goOnline()
  await expect.poll(server.state).toEqual({ items: ['Bread', 'Milk', 'Milk'].map((text) => ({ text })) })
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
