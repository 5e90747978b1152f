import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { noteBackup } from '../../../../src/node/store/backup-note.ts'
import { diff } from '../../../../src/shared/sync/diff.ts'
import { PROTOCOL_VERSION } from '../../../../src/shared/sync/protocol.ts'
import { newDevice, storeOpened, untilInstalled, untilStatus } from '../../../support/browser.js'
import { serve, synctool } from '../../../support/cli.js'
import { newCode } from '../../../support/http.js'
import {
  addItem,
  idsOf,
  plainSetup,
  plainTool,
  stateOf,
  syncAll,
  update,
} from '../../../support/plain-tool.js'
import { expectAccessible } from '../../../support/templates.js'

const MARKUP = '<img src=x onerror=alert(1)>'
const button = (within, name) => within.getByRole('button', { name, exact: true })

const conflictIn = (page, text) => page.getByRole('article').filter({ hasText: text })
const sideOf = (within, name) => within.getByRole('group', { name, exact: true }).locator('.value').first()

/** The owner's page of a tool whose state went from `base` to `first`, and then took an offline edit to `later`. */
async function afterClash(base, first, later) {
  const server = await serve(plainTool())
  await server.post(base)
  await server.post(first)
  let seq = 0
  async function sendEdit(from, to) {
    const mutations = [{ writer: 'phone', seq: ++seq, schema: 1, ops: diff(from, to) }]
    const body = JSON.stringify({ v: PROTOCOL_VERSION, id: seq, at: ['', 0], mutations })
    expect((await fetch(`${server.url}api/sync?tool=plain-1`, { method: 'POST', body })).status).toBe(200)
  }
  await sendEdit(base, later)
  const page = await (await newDevice(server, { locale: 'en-US' })).context.newPage()
  await page.goto(`${server.url}_sync/`)
  return { server, page, sendEdit }
}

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

  expect(await sideOf(conflictIn(a, 'title'), 'Set aside').innerText()).toBe(MARKUP)
  await expectAccessible(a)
  expect(await a.evaluate(() => document.documentElement.scrollWidth)).toBe(375)
  await button(conflictIn(a, 'Run 5 km'), 'Restore').click()
  await expect.poll(() => a.getByRole('article').count()).toBe(1)
  await button(conflictIn(a, 'title'), 'Keep as is').click()
  await expect.poll(server.conflicts).toEqual([])
  await expect.poll(() => stateOf(b)).toEqual({ title: 'Later', items: [{ id: 'x', name: 'Run 5 km' }] })
})

test('a conflict in a long text shows the words that differ, and both can be kept', async () => {
  const filler = Array.from({ length: 300 }, (_, at) => `Line ${at} of the note.\n`).join('')
  const withEggs = (count) => ({ note: `${filler}Buy ${count} eggs\n${filler.toUpperCase()}` })
  const { server, page } = await afterClash(withEggs('six'), withEggs('ten'), withEggs('twelve'))
  const conflict = conflictIn(page, 'note')
  expect(await sideOf(conflict, 'Now').locator('del').innerText()).toBe('twelve')
  expect(await sideOf(conflict, 'Set aside').locator('ins').innerText()).toBe('ten')
  expect((await conflict.innerText()).length).toBeLessThan(600)

  await button(conflict, 'In full').click()
  await page.getByRole('dialog').getByText('Buy ten eggs').waitFor()
  await page.keyboard.press('Escape')
  await button(conflict, 'Keep both').click()
  await expect.poll(server.conflicts).toEqual([])
  const { note } = await server.state()
  expect([/twelve/g, /\bten\b/g, /Line 299 /g].map((words) => note.match(words).length)).toEqual([1, 1, 1])
})

test('5,000 conflicts come a page at a time, and closing all closes none that came unseen', async () => {
  const counts = (n) => ({
    last: n,
    rows: Array.from({ length: 5000 }, (_, at) => ({ id: `r${at}`, name: `Row ${at}`, n })),
  })
  const { server, page, sendEdit } = await afterClash(counts(0), counts(1), { ...counts(2), last: 0 })
  await page.getByText('1–20 of 5,000').waitFor()
  expect(await page.getByRole('article').count()).toBe(20)
  expect(await button(page, 'Keep both').count()).toBe(0)
  await button(page, 'Newest').click()
  await button(conflictIn(page, 'Row 4990'), 'Restore').click()
  await page.getByText('4,981–4,999 of 4,999').waitFor()
  // The second half of a double-click meets the next conflict's button.
  await page.mouse.down({ clickCount: 2 })
  await page.mouse.up({ clickCount: 2 })

  await button(page, 'Close all').click()
  await sendEdit({ last: 0 }, { last: 2 })
  await button(page.getByRole('dialog'), 'Close all').click()
  await page.getByText('none was closed').waitFor()
  await page.getByText('of 5,000').waitFor()
  const before = await server.state()
  await button(page, 'Close all').click()
  await button(page.getByRole('dialog', { name: 'Close 5,000 conflicts?' }), 'Close all').click()
  await page.getByText('None. When two edits clash').waitFor()
  expect(await server.conflicts()).toEqual([])
  expect(await server.state()).toEqual(before)
  expect(before.rows.filter(({ n }) => n === 1).map(({ name }) => name)).toEqual(['Row 4990'])
})

test('history shows what changed and restores it; export and import go both ways, and can be undone', async () => {
  const server = await serve(plainTool())
  for (let count = 1; count <= 35; count++) await server.post({ count })
  const page = await (await newDevice(server)).context.newPage()
  await page.goto(`${server.url}_sync`)
  await button(page, 'Show older').click()
  const held = new Promise((hold) => page.route('**/_owner/history/2?*', hold))
  await page.getByRole('button', { name: /#2 / }).click()
  const revision = page.getByRole('dialog', { name: 'Revision 2' })
  const placesOfButtons = () =>
    page.locator('button').evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()))
  const whileLoading = await placesOfButtons()
  await (await held).continue()
  expect([await revision.locator('del').innerText(), await revision.locator('ins').innerText()]).toEqual([
    '1',
    '2',
  ])
  expect(await placesOfButtons()).toEqual(whileLoading)
  await expectAccessible(page)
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
  await owner.getByRole('radio', { name: /^Me/ }).check()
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

test('it says when the last backup was, that the regular ones have stopped, and how many files are missing', async () => {
  const folder = plainTool({}, { 'data/files/file-aaaaaaaaaaaa.jpg': '' })
  const server = await serve(folder)
  await server.post({ photos: ['a', 'b', 'c'].map((letter) => ({ file: `file-${letter.repeat(12)}` })) })
  noteBackup(join(folder, 'data'), true, Date.parse('2024-03-01T12:00Z'))
  const page = await (await newDevice(server, { locale: 'en-US', timezoneId: 'UTC' })).context.newPage()
  await page.goto(`${server.url}_sync/`)
  expect(await page.getByRole('alert').innerText()).toContain('has not succeeded since Mar 1, 2024')
  expect(await page.locator('main').innerText()).toMatch(
    /last backup succeeded on Mar 1, 2024[\s\S]*leaves 1 attached file behind[\s\S]*names 2 files/,
  )
})
