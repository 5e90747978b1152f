import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { newContext, storeOpened, untilInstalled, untilStatus } from '../../support/browser.js'
import { synctool as cli, newTool, serve } from '../../support/cli.js'
import { lines } from '../../support/imports.js'
import {
  expectAccessible,
  expectMarkupAsText,
  expectNoOverflow,
  MARKUP,
  openPhone,
  serveTemplate,
  textOf,
  whileOffline,
} from '../../support/templates.js'

const sheetOf = (page) => page.getByRole('dialog')
const press = (page, name) => page.getByRole('button', { name }).click()

async function choose(page, text) {
  await sheetOf(page)
    .locator('input[type=file]')
    .setInputFiles({ name: 'file.csv', mimeType: 'text/csv', buffer: Buffer.from(text) })
}

async function drop(page, text) {
  const dataTransfer = await page.evaluateHandle((content) => {
    const dragged = new DataTransfer()
    dragged.items.add(new File([content], 'dropped.csv'))
    return dragged
  }, text)
  await page.dispatchEvent('main', 'drop', { dataTransfer })
}

test('a statement is asked about, previewed, added as one revision, and taken back by one Undo', async () => {
  const cwd = await newTool('budget')
  const server = await serve(cwd)
  const { page } = await openPhone(server)
  const header = 'Date,Description,Memo,Amount'
  await press(page, /^Import/)
  await choose(page, lines('Date,Exercise,Category,Reps,Distance Unit', '2026-03-14,Row,Back,5,'))
  await textOf(page.getByRole('alert')).toContain("It is FitNotes' export, which is for a workout tool.")

  await choose(
    page,
    lines(header, `01/02/2026,Card,"${MARKUP.replaceAll('"', '""')}",-3.50`, '03/04/2026,Card,Tea,n/a'),
  )
  await textOf(sheetOf(page)).toContain('Line 3: "n/a" is not an amount.')
  expect(await page.getByRole('button', { name: /^Add \d/ }).count()).toBe(0)
  await page.getByLabel('Day first: 1 February 2026').check()
  await page.getByText('Columns: Date, Amount, Description').click()
  await sheetOf(page).getByLabel('Note', { exact: true }).selectOption('2')
  await expectMarkupAsText(page)
  await textOf(sheetOf(page)).toContain('Columns: Date, Amount, Memo')
  await expectAccessible(page)
  await expectNoOverflow(page)

  const revision = async () => JSON.parse((await cli(['history', '--json'], { cwd })).stdout)[0].rev
  const [before, stateBefore] = [await revision(), await server.state()]
  await press(page, 'Add 1 entry')
  await expect
    .poll(async () => (await server.state()).entries)
    .toMatchObject([{ day: '2026-02-01', amount: -350, note: MARKUP }])
  expect(await revision()).toBe(before + 1)

  await drop(page, lines(header, '14/03/2026,Card,Tea,-2.00'))
  await textOf(sheetOf(page)).toContain('To be added: 1 entry Tea')
  await press(page, 'Close')
  await page.keyboard.press('Control+z')
  await expect.poll(server.state).toEqual(stateBefore)
})

test('the preview takes an account, offers a transfer, and unmatches a row', async () => {
  const server = await serveTemplate('budget')
  const { page } = await openPhone(server)
  const header = 'Date,Description,Amount'
  await drop(page, lines(header, '2026-03-14,Out,-50.00', '2026-03-14,Tea,-2.00'))
  await press(page, 'Add 2 entries')
  await page.getByText('Added 2 entries').waitFor()

  await drop(page, lines(header, '2026-03-14,Bus,-2.00', '2026-03-15,Cake,-4.00'))
  await sheetOf(page)
    .getByRole('checkbox', { name: /Bus.*Tea/ })
    .uncheck()
  await press(page, 'Add 2 entries')
  await expect.poll(async () => (await server.state()).entries).toHaveLength(4)

  await drop(page, lines(header, '2026-03-15,In,50.00', '2026-03-16,Fee,-1.00', '2026-03-17,Fee,-1.00'))
  await sheetOf(page).getByText('Account', { exact: true }).click()
  await page.getByLabel('Name of the account').fill('Savings')
  await page.keyboard.press('Enter')
  await sheetOf(page)
    .getByRole('checkbox', { name: /Out.*In/ })
    .check()
  await expectAccessible(page)
  await expectNoOverflow(page)
  await press(page, 'Add 3 entries')
  await expect
    .poll(async () => (await server.state()).entries.filter(({ transfer }) => transfer))
    .toMatchObject([{ note: 'Out' }, { note: 'In', account: 'Savings' }])
})

test('two offline devices import one file once, and an edit on the first stands', async () => {
  const server = await serveTemplate('workout')
  const phones = [await openPhone(server), await openPhone(server)]
  const loaded = () => phones[0].page.evaluate(() => 'synctoolFormats' in globalThis)
  for (const { page } of phones) await untilInstalled(page)
  expect(await loaded()).toBe(false)
  await whileOffline(phones, async () => {
    for (const { page } of phones) {
      await drop(page, lines('Date,Exercise,Weight (kg),Reps', '2026-03-14,Row,20,5', '2026-03-14,Row,20,5'))
      await press(page, 'Add 1 workout and 2 sets')
      await page.getByText('Added 1 workout and 2 sets').waitFor()
    }
    await phones[0].page.evaluate(() =>
      synctool.kit.edit((state) => {
        state.workouts[0].exercises[0].sets[0].reps = 6
      }),
    )
  })
  await untilStatus(phones[0].page, 'synced')
  expect((await server.state()).workouts).toMatchObject([
    { exercises: [{ sets: [{ reps: 6 }, { reps: 5 }] }] },
  ])
  expect(await server.conflicts()).toEqual([])
})

test.each(['index.html', '../bundle.html'])('%s imports and exports by a double-click', async (name) => {
  const cwd = await newTool('reading')
  await cli(['bundle', '--out', '../bundle.html'], { cwd, reject: true })
  const page = await (await newContext()).newPage()
  await page.goto(pathToFileURL(join(cwd, name)).href)
  await storeOpened(page)
  await drop(page, lines('URL,Title,Selection,Folder', 'https://a.example/,=Café,,Archive'))
  await press(page, 'Add 1 link')
  await page.getByText('Added 1 link').waitFor()
  await press(page, 'Settings')
  async function download(button) {
    const [file] = await Promise.all([page.waitForEvent('download'), press(page, button)])
    return readFileSync(await file.path(), 'utf8')
  }
  expect(await download('Export CSV')).toMatch(/^\ufeffTitle,.*\r\n'=Café,,https:\/\/a\.example\/,link,done,/)
  expect(await download('Export bookmarks')).toMatch(/<A HREF="https:\/\/a\.example\/".*>=Café<\/A>/)
})

test('a column that the file does not show is asked for, and the other is named as not imported', async () => {
  const server = await serve(await newTool('budget'))
  const { page } = await openPhone(server)
  await press(page, /^Import/)
  await choose(page, lines('Aa,Bb,Cc,Dd', '2026-03-14,Inn,-10.00,-8.70', '2026-03-15,Bus,-2.00,-1.74'))
  await textOf(sheetOf(page)).toContain('Which column is the amount?')
  await expectAccessible(page)
  await sheetOf(page).getByLabel(/Dd/).click()
  await textOf(sheetOf(page)).toContain('Not imported: the column "Cc".')
  await press(page, 'Add 2 entries')
  await expect
    .poll(async () => (await server.state())?.entries)
    .toMatchObject([{ amount: -870 }, { amount: -174 }])
})

test('a large file is added in steps, shows its latest month, and one Undo takes it all back', async () => {
  const server = await serve(await newTool('budget'))
  const { page } = await openPhone(server)
  const rows = Array.from(
    { length: 4000 },
    (_, at) => `${2019 - Math.floor(at / 1000)}-03-14,Shop ${at},-1.00`,
  )
  const count = async () => (await server.state())?.entries?.length
  await press(page, /^Import/)
  await choose(page, lines('Date,Description,Amount', ...rows))
  await press(page, 'Add 4,000 entries')
  await textOf(page.locator('.summary h2')).toContain('March 2019')
  await expect.poll(count).toBe(4000)
  await press(page, 'Undo')
  await expect.poll(count).toBe(0)
  expect((await server.state()).imported).toBeUndefined()
})
