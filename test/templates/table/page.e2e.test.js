import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { newTool, serve } from '../../support/cli.js'
import { button, enter, field, openFile, tabTo, type } from '../../support/controls.js'
import {
  changeElsewhere,
  countElements,
  DESKTOP,
  expectAccessible,
  expectMarkupAsText,
  expectNoOverflow,
  MARKUP,
  openPhone,
  serveTemplate,
  textOf,
  whileOffline,
} from '../../support/templates.js'
import { workbook } from '../../support/workbooks.js'

const NOW = '2026-08-20T12:00:00Z'
const FIELDS = [
  { id: 'day', name: 'Day', type: 'day' },
  { id: 'km', name: 'km', type: 'number', total: 'none' },
  { id: 'cost', name: 'Cost', type: 'number', currency: 'EUR' },
  { id: 'station', name: 'Station', type: 'choice' },
  { id: 'full', name: 'Full', type: 'check' },
  { id: 'note', name: 'Note', type: 'text' },
]
const car = (more = []) => ({
  tables: [{ id: 'fills', name: 'Fill-ups', fields: FIELDS }],
  fills: [
    { id: 'a', day: '2026-07-01', km: 1000, cost: 60.1, station: 'Aral', note: 'Łódź' },
    { id: 'b', day: '2026-07-15', km: 1600, cost: 50.2, station: 'Shell', full: true },
    { id: 'c', day: '2026-08-03', km: 2100, cost: 40, station: 'Aral' },
    ...more,
  ],
})
const fillsAt = (server) => expect.poll(async () => (await server.state()).fills)
const cards = (page) => page.locator('.table-cards .plain')

async function addField(page, name, type) {
  await field(page, 'Name of a new field').fill(name)
  await field(page, 'Type of a new field').selectOption({ label: type })
  await button(page, 'Add field').click()
}

test('a new tool asks for its fields, and a record takes one tap and its values', async () => {
  const page = await openFile('table')
  await page.emulateMedia({ reducedMotion: 'reduce' })
  await expectAccessible(page)
  await addField(page, 'Name', 'Text')
  await addField(page, 'Watered', 'Day')
  await addField(page, 'Repot by', 'Day')
  await addField(page, 'Tags', 'Tags')
  await button(page, 'Start adding records').click()

  await button(page, 'Add').click()
  await page.keyboard.type('x')
  await page.keyboard.press('Backspace')
  await button(page, 'Done').click()
  await page.getByText('No records yet').waitFor()

  await button(page, 'Add').click()
  await page.keyboard.type(MARKUP)
  await field(page, 'Another for Tags').fill('big, green')
  await expectAccessible(page)
  await page.keyboard.press('Escape')
  await textOf(page.locator('.table-cards li')).toBe(`${MARKUP} Watered Mar 11, 2026 Tags big green`)
  await expectMarkupAsText(page)
  await expectNoOverflow(page)
  await expectAccessible(page)
})

test('totals and the chart are of what the search and the filters leave, and say what they lack', async () => {
  const server = await serveTemplate('table', car([{ id: 'd', day: 'soon', cost: 'n/a', km: { odd: 1 } }]))
  const { page } = await openPhone(server, { now: NOW })
  await textOf(cards(page)).toBe('Aug 3, 2026 Jul 15, 2026 Jul 1, 2026 soon')
  await textOf(page.locator('.stats')).toBe('Cost, total €150.30 without 1 that is no number')
  await button(page, 'Filter and sort').click()
  await field(page, 'Filter by Station').selectOption('Aral')
  await field(page, 'Sort').selectOption({ label: 'Cost, highest first' })
  await button(page, 'Chart').click()
  await textOf(cards(page)).toBe('Jul 1, 2026 Aug 3, 2026')
  await textOf(page.locator('.stats')).toBe('Cost, total €100.10')
  await textOf(page.locator('.chart li')).toBe('Jul 1, 2026: €60.10 Aug 3, 2026: €40.00')
  await expectAccessible(page)

  await button(page, 'Add').click()
  await type(page, '2,700\t')
  await button(page, 'Done').click()
  await fillsAt(server).toContainEqual({
    id: expect.any(String),
    day: '2026-08-20',
    km: 2700,
    station: 'Aral',
  })
  await field(page, 'Search').fill('lodz jul')
  await textOf(cards(page)).toBe('Jul 1, 2026')
})

test('the keyboard edits the grid, and keeps its cell when another device adds a row', async () => {
  const server = await serveTemplate('table', car())
  const { page } = await openPhone(server, { now: NOW, viewport: DESKTOP, locale: 'de-DE' })
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key)
  }
  await tabTo(page.locator('tbody button').first())
  await press('ArrowRight')
  await type(page, '4.8.\t2.150\t41,5\tshell\t \t')
  await type(page, 'never')
  await press('Escape', 'ArrowLeft', 'ArrowLeft', 'ArrowDown', 'Delete', 'ArrowLeft', 'F2')
  await type(page, '5')
  await changeElsewhere(server, (state) => state.fills.push({ id: 'new', day: '2026-08-10' }))
  await page.locator('[data-record=new]').waitFor()
  await expectAccessible(page)
  await press('Enter', 'Home', 'Delete')
  await fillsAt(server).toEqual([
    { id: 'b', day: '2026-07-15', km: 1600, cost: 50.25, full: true },
    { id: 'c', day: '2026-08-04', km: 2150, cost: 41.5, station: 'Shell', full: true },
    { id: 'new', day: '2026-08-10' },
  ])
  await press('Control+z')
  await fillsAt(server).toHaveLength(4)
  await button(page, 'km').click()
  await textOf(page.locator('td[data-column=km]')).toBe('1000 1600 2150')
  await page
    .locator('td[data-column=km]')
    .first()
    .evaluate((cell) => {
      const clipboardData = new DataTransfer()
      clipboardData.setData('text/plain', '10\t1,5\r\n20\t2\r\n')
      cell.focus()
      cell.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }))
    })
  await fillsAt(server).toMatchObject([{ km: 10, cost: 1.5 }, { km: 20, cost: 2 }, {}, {}])
})

test('fields are retyped, renamed, moved and removed with Undo, and no value is lost', async () => {
  const state = car()
  for (const [at, note] of ['45.210', 'about 3', '007'].entries()) state.fills[at].note = note
  const server = await serveTemplate('table', state)
  const { page } = await openPhone(server)
  const notes = () => expect.poll(async () => (await server.state()).fills.map(({ note }) => note))
  await button(page, 'Fields and tables').click()
  await field(page, 'Type of Note').selectOption('number')
  await expectAccessible(page)
  await button(page, /^45210/).click()
  await notes().toEqual([45210, 'about 3', '007'])
  await field(page, 'Type of Note').selectOption('check')
  await field(page, 'Type of Note').selectOption('text')
  await notes().toEqual(['45.210', 'about 3', '007'])

  await enter(field(page, 'Name of Note'), 'Remark')
  await button(page, 'More for Remark').click()
  await button(page, 'Move Remark up').click()
  await button(page, 'Remove field').click()
  await notes().toEqual([undefined, undefined, undefined])
  await button(page, 'Undo').click()
  await notes().toEqual(['45.210', 'about 3', '007'])
  expect((await server.state()).tables[0].fields[4]).toEqual({ id: 'note', name: 'Remark', type: 'text' })

  await enter(field(page, 'Name of a new table'), 'Stations')
  await addField(page, 'Name', 'Text')
  await button(page, 'Start adding records').click()
  await button(page, 'Add').click()
  await page.keyboard.type('Aral')
  await button(page, 'Done').click()
  await button(page, 'Fill-ups').click()
  await button(page, 'Fields and tables').click()
  await field(page, 'Type of Station').selectOption({ label: 'One of Stations' })
  await page.keyboard.press('Escape')
  const stations = () => expect.poll(async () => (await server.state()).fills.map(({ station }) => station))
  await stations().toEqual([expect.stringMatching(/^\w{12}$/), 'Shell', expect.stringMatching(/^\w{12}$/)])
  await button(page, 'Stations').click()
  await button(page, 'Fields and tables').click()
  await button(page, 'Remove table').click()
  await stations().toEqual(['Aral', 'Shell', 'Aral'])
})

test('two offline devices each add a field, a choice and a record', async () => {
  const server = await serveTemplate('table', car())
  const devices = [await openPhone(server, { now: NOW }), await openPhone(server, { now: NOW })]
  await whileOffline(devices, async () => {
    for (const [at, { page }] of devices.entries()) {
      await button(page, 'Fields and tables').click()
      await addField(page, `Own ${at}`, 'Text')
      await addField(page, 'Driver', 'Text')
      await button(page, 'More for Station').click()
      await page.getByLabel('Choices, one a line').fill(`Listed ${at}`)
      await button(page, 'Close').click()
      await button(page, 'Add').click()
      await enter(field(page, 'Another for Station'), `Typed ${at}`)
      await field(page, `Own ${at}`).fill('mine')
    }
  })
  await expect
    .poll(async () => (await devices[0].page.locator('.chips button').allInnerTexts()).sort().join(' '))
    .toBe('Aral Listed 0 Listed 1 Shell Typed 0 Typed 1')
  const { tables, fills } = await server.state()
  expect(
    tables[0].fields
      .slice(6)
      .map(({ id }) => id)
      .sort(),
  ).toEqual(['driver', 'own0', 'own1'])
  expect(fills.slice(3)).toMatchObject([{ own0: 'mine' }, { own1: 'mine' }])
  expect(await server.conflicts()).toEqual([])
})

test("the README's columns, card and button work, and only a page with tables loads their script", async () => {
  const folder = await newTool('table')
  const path = join(folder, 'index.html')
  const page = readFileSync(path, 'utf8')
  expect(page.split('\n').length).toBeLessThanOrEqual(50)
  const [, extras] = /```js\n(const \{ html \}[\s\S]*?)```/.exec(
    readFileSync(join(folder, 'README.md'), 'utf8'),
  )
  writeFileSync(path, page.replace(/const extras = \{[\s\S]*?\n {4}\}\n/, extras))
  const server = await serve(folder)
  const fields = (types) => Object.entries(types).map(([id, type]) => ({ id, name: id, type }))
  await server.post({
    tables: [
      { id: 'fillUps', name: 'Fill-ups', fields: fields({ day: 'day', km: 'number', litres: 'number' }) },
      {
        id: 'chores',
        name: 'Chores',
        fields: fields({ name: 'text', every: 'number', last: 'day', by: 'text' }),
      },
    ],
    fillUps: [
      { id: 'b', day: '2026-08-10', km: 1500, litres: 30 },
      { id: 'a', day: '2026-08-01', km: 1000, litres: 40 },
    ],
    chores: [
      { id: 'bins', name: 'Bins', every: 7, last: '2026-08-01' },
      { id: 'oven', name: 'Oven' },
    ],
  })
  const { page: phone } = await openPhone(server, { now: NOW })
  await textOf(phone.locator('.table-cards li')).toBe(
    'Aug 10, 2026 km 1500 litres 30 L/100 km 6 Aug 1, 2026 km 1000 litres 40',
  )
  await button(phone, 'Chores').click()
  await phone.getByText('1 chore is due').waitFor()
  await button(phone, 'Did it').first().click()
  await textOf(phone.locator('.table-cards li').first()).toMatch(
    /last Aug 20, 2026 by \S.* Next due Aug 27, 2026/,
  )
  expect(await phone.locator('.error').count()).toBe(0)

  const listed = async (tool) => Object.keys((await tool.get('api/_files')).files)
  expect(await listed(server)).toContain('synctool-table.js')
  expect(await listed(await serveTemplate('habits'))).not.toContain('synctool-table.js')
})

test('the page adds a workbook after a question, exports it, and pages 20,000 rows', async () => {
  const server = await serveTemplate('table')
  const { page } = await openPhone(server)
  const rows = [
    ['Day', 'Cost'],
    ['01/02/2026', 1.234],
  ]
  await button(page, 'Or import a spreadsheet').click()
  await page
    .locator('[type=file]')
    .setInputFiles({ name: 'Fuel.xlsx', mimeType: '', buffer: Buffer.from(workbook({ Sheet1: rows })) })
  await page.getByLabel('Day first').check()
  await button(page, 'Add 2 fields and 1 record').click()
  await button(page, 'Fields and tables').click()
  const [file] = await Promise.all([page.waitForEvent('download'), button(page, 'Export CSV').click()])
  expect(readFileSync(await file.path(), 'utf8')).toMatch(
    /^\ufeffDay,Cost,Synctool id\r\n2026-02-01,1.234,i-\w+\r\n$/,
  )
  await page.keyboard.press('Escape')

  const fuel = Array.from({ length: 20_000 }, (_, at) => ({
    id: `r${at}`,
    day: '2026-01-01',
    cost: 1_000_000.01,
  }))
  await changeElsewhere(server, (state) => Object.assign(state, { fuel }))
  await textOf(page.locator('.stats')).toBe('Cost, total 20,000,000,200')
  expect(await countElements(page)).toBeLessThan(1000)
})
