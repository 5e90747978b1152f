import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { newContext } from '../../support/browser.js'
import { newTool } from '../../support/cli.js'
import {
  changeElsewhere,
  expectAccessible,
  expectMarkupAsText,
  expectNoOverflow,
  MARKUP,
  openPhone,
  serveTemplate,
  textOf,
  typingState,
  whileOffline,
} from '../../support/templates.js'

async function addNote(page, text) {
  await page.getByLabel('New note').fill(text)
  await page.keyboard.press('Enter')
}

test('notes are added, ticked, deleted and brought back, and two offline devices keep all edits', async () => {
  const server = await serveTemplate('blank')
  const [a, b] = [await openPhone(server), await openPhone(server)]
  await textOf(a.page.locator('main')).toContain('No notes yet')
  await addNote(a.page, '  ')
  await addNote(a.page, 'Buy milk')
  await textOf(b.page.locator('li label')).toBe('Buy milk')

  await whileOffline([a, b], async () => {
    await a.page.getByLabel('Buy milk').check()
    await addNote(b.page, 'Call home')
  })
  await expect.poll(server.state).toEqual({
    notes: [
      { id: expect.any(String), text: 'Buy milk', done: true },
      { id: expect.any(String), text: 'Call home', done: false },
    ],
  })
  await textOf(a.page.locator('li label')).toBe('Buy milk Call home')
  await expectAccessible(a.page)

  await a.page.getByRole('button', { name: 'Delete' }).first().click()
  await textOf(b.page.locator('li label')).toBe('Call home')
  await a.page.getByRole('button', { name: 'Undo' }).click()
  await textOf(b.page.locator('li label')).toBe('Buy milk Call home')
  expect(await server.conflicts()).toEqual([])
})

test('a state edited by hand renders as text, keeps its unknown fields and leaves typing alone', async () => {
  const server = await serveTemplate('blank', { notes: 'none', mine: 1 })
  const { page } = await openPhone(server)
  const field = page.getByLabel('New note')
  await field.fill('Half a thought')
  await field.press('ArrowLeft')
  await changeElsewhere(server, (state) => {
    state.notes = [{ text: MARKUP }, null, { text: 'x'.repeat(200) }, { text: 'Plain', pinned: true }]
  })
  await expectMarkupAsText(page)
  await expectNoOverflow(page)
  expect(await typingState(field)).toEqual({ value: 'Half a thought', caret: 13 })

  await page.getByLabel('Plain').check()
  await expect
    .poll(server.state)
    .toMatchObject({ mine: 1, notes: [{}, null, {}, { pinned: true, done: true }] })
})

test.for([
  ['blank', 'New note', 'Buy milk'],
  ['habits', 'New habit', 'Stretch'],
  ['budget', 'Amount', '12.34'],
])('%s opened as a file, with no server, keeps what is entered', async ([name, label, text]) => {
  const page = await (await newContext({ locale: 'en-US' })).newPage()
  await page.goto(pathToFileURL(join(await newTool(name), 'index.html')).href)
  await page.getByLabel(label).fill(text)
  await page.keyboard.press('Enter')
  await page.reload()
  await textOf(page.locator('main')).toContain(text)
})
