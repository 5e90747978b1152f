import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { button, complaintOf, enter, field } from '../../support/controls.js'
import { openReleasedPhone } from '../../support/released-page.js'
import {
  changeElsewhere,
  expectAccessible,
  expectNoOverflow,
  openPhone,
  serveTemplate,
  textOf,
  whileOffline,
} from '../../support/templates.js'

/** A Wednesday. */
const NOW = '2026-03-18T12:00:00Z'
const daysAgo = (count) => new Date(Date.parse(NOW) - count * 86_400_000).toISOString().slice(0, 10)
const marked = (mark, ...ago) => Object.fromEntries(ago.map((count) => [daysAgo(count), mark]))

const row = (page, name) => page.locator('.habit').filter({ hasText: name })
const tapToday = (page, name) => row(page, name).locator('[aria-current]').click()
const sheet = (page) => page.getByRole('dialog')
const openDetails = (page, name) => row(page, name).locator('.plain').click()
const habitsOn = (server) => expect.poll(async () => (await server.state()).habits)

async function start(habits, options) {
  const server = await serveTemplate('habits', { habits })
  const device = await openPhone(server, { now: NOW, ...options })
  return { server, device, page: device.page }
}

test('days are skipped and get notes, and a mis-tap can be undone', async () => {
  const { server, page } = await start([{ id: 'a', name: 'Run', days: marked(true, 2, 3) }])
  await openDetails(page, 'Run')
  await button(page, 'Skip today').click()
  await button(page, 'Skip').click()
  for (const day of ['Tuesday, March 17', 'Friday, March 20'])
    await button(sheet(page), `Run, ${day}`).click()
  await textOf(sheet(page)).toContain('Current streak 2 days')
  await button(sheet(page), 'Run, Monday, March 16').click()
  await textOf(sheet(page)).toContain('Current streak 1 day')
  await button(page, 'Undo').click()

  await button(page, 'Note').click()
  await button(sheet(page), 'Run, Tuesday, March 17: skipped').click()
  await page.keyboard.type('A cold')
  await expectAccessible(page)
  await button(page, 'Save').click()
  await textOf(field(page, 'Notes')).toBe('Yesterday A cold')
  await expectAccessible(page)
  await page.keyboard.press('Escape')
  await textOf(page.locator('.summary')).toContain('Nothing due today')
  await expectAccessible(page)
  const notes = marked('A cold', 1)
  await habitsOn(server).toEqual([
    { id: 'a', name: 'Run', days: marked(true, 2, 3), skipped: marked(true, 0, 1, -2), notes },
  ])

  // A note outlives the deletion of its habit elsewhere.
  await button(page, /^Run, Tuesday/).click({ button: 'right' })
  await field(page, 'Note').press('End')
  await changeElsewhere(server, (state) => state.habits.pop())
  await textOf(page.locator('.toast')).toContain('Deleted on another device')
  await page.keyboard.type('!')
  await habitsOn(server).toMatchObject([{ days: marked(true, 2, 3), notes: marked('A cold!', 1) }])
})

test('a typed amount replaces the one shown, and is saved however its sheet is closed', async () => {
  const { server, page } = await start([
    { id: 'a', name: 'Run', goal: 2.5, unit: 'km', days: marked({ k: 4 }, 0) },
  ])
  await tapToday(page, 'Run')
  await page.keyboard.type('1.75')
  await page.keyboard.press('Escape')
  await textOf(row(page, 'Run')).toContain('1.75 of 2.5 km')
  await textOf(page.locator('.toast')).toBe('Logged 1.75 in place of 4 Undo')

  await openDetails(page, 'Run')
  await button(sheet(page), /^Run, Monday, March 2:/).click()
  await enter(page.getByLabel('how many km'), 'far')
  expect(await complaintOf(page.getByLabel('how many km'))).toContain('Enter an amount')
  await page.getByLabel('how many km').fill('3')
  await field(page, 'Note').fill('Rain')
  await button(page, 'Close').click()
  await habitsOn(server).toMatchObject([
    { days: { '2026-03-18': { total: 1.75 }, '2026-03-02': { total: 3 } }, notes: { '2026-03-02': 'Rain' } },
  ])
  expect(await sheet(page).count()).toBe(0)

  await openDetails(page, 'Run')
  await button(page, 'Skip').click()
  await button(sheet(page), /^Run, Monday, March 2: 3 of/).click()
  await textOf(page.locator('.toast')).toContain('That day is done')
})

test('a new goal leaves the streak alone unless asked, and a limit is kept by staying within it', async () => {
  const week = marked({ k: 8 }, 1, 2, 3, 4, 5, 6, 7)
  const { page } = await start([{ id: 'a', name: 'Water', goal: 8, days: week }])
  for (const [goal, alsoPast, streak] of [
    ['9', false, '7 days'],
    ['9', true, '0 days'],
  ]) {
    await openDetails(page, 'Water')
    await button(page, 'Edit').click()
    await page.getByLabel('past days too').setChecked(alsoPast)
    await enter(field(page, 'Goal'), goal)
    await textOf(row(page, 'Water')).toContain(`0 of ${goal}`)
    expect(await page.locator('.streak').getAttribute('aria-label')).toBe(`Streak: ${streak}`)
  }
  await enter(field(page, 'New habit'), 'water')
  expect(await complaintOf(field(page, 'New habit'))).toContain('already')

  await field(page, 'New habit').fill('Coffee')
  await button(page, 'Options').click()
  await page.getByLabel('Aim for').selectOption('At most')
  await button(page, 'Save').click()
  await button(page, 'Coffee: none today').click()
  await textOf(page.locator('.summary')).toContain('1 of 2 done')
  for (const _ of [1, 2]) await tapToday(page, 'Coffee')
  await textOf(row(page, 'Coffee')).toContain('2 of at most 1')
  await textOf(page.locator('.summary')).toContain('0 of 2 done')
  await expectAccessible(page)
})

test('a reminder is downloaded as a calendar event, offline', async () => {
  const { server, device, page } = await start([
    { id: 'a', name: 'Run', schedule: 'weekdays', weekdays: [5] },
  ])
  await whileOffline([device], async () => {
    await openDetails(page, 'Run')
    await button(page, 'Remind').click()
    await page.getByLabel('Remind me at').fill('18:30')
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      button(page, 'Add to calendar').click(),
    ])
    expect(download.suggestedFilename()).toBe('Run.ics')
    expect(readFileSync(await download.path(), 'utf8')).toContain('DTSTART:20260320T183000')
  })
  await habitsOn(server).toMatchObject([{ reminder: '18:30' }])
})

test('the empty page imports from Loop, and the settings export', async () => {
  const { page } = await start([])
  const buffer = Buffer.from('Date,Walk,\n2026-03-17,2,\n2026-03-16,3,\n2026-03-15,2,\n')
  await button(page, 'Import from Loop').click()
  await page.locator('[type=file]').setInputFiles({ name: 'Checkmarks.csv', mimeType: 'text/csv', buffer })
  await button(sheet(page), /^Add /).click()
  await page.getByLabel('Streak: 2 days').waitFor()
  await button(page, 'Settings').click()
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Export CSV').click()])
  expect(readFileSync(await download.path(), 'utf8')).toContain('Walk,2026-03-17,done')
})

test('the compact view shows a dozen habits on a phone, and all fits 320 px and large text', async () => {
  const habits = Array.from({ length: 12 }, (_, at) => ({
    id: `h${at}`,
    name: `Habit ${at}.`,
    goal: 8,
    days: marked(8, 0, 1),
  }))
  const { page } = await start(habits)
  await button(page, 'Settings').click()
  await page.getByLabel('Compact view').check()
  await page.keyboard.press('Escape')
  const last = await row(page, 'Habit 11.').boundingBox()
  expect(last.y + last.height).toBeLessThan(page.viewportSize().height)
  await button(page, /^Habit 0\., today/).press('ArrowDown')
  expect(await page.locator(':focus').getAttribute('aria-label')).toMatch(/^Habit 1\., today/)
  await expectAccessible(page)

  await page.setViewportSize({ width: 320, height: 640 })
  await page.addStyleTag({ content: 'html { font-size: 200% }' })
  await button(page, 'Settings').click()
  await expectNoOverflow(page)
  await page.getByLabel('Compact view').uncheck()
  await page.keyboard.press('Escape')
  await openDetails(page, 'Habit 0.')
  await expectNoOverflow(page)
  await button(page, 'Edit').click()
  await expectNoOverflow(page)
})

test('a page of 0.1.0 shows the same figures, and its edits keep what it does not know', async () => {
  const water = {
    id: 'a',
    name: 'Water',
    goal: 8,
    days: { ...marked(true, 1, 5), ...marked({ x: 5, y: 3 }, 2), ...marked(8, 3) },
  }
  const run = {
    id: 'b',
    name: 'Run',
    description: 'Slowly',
    schedule: 'interval',
    everyDays: 3,
    goal: 5,
    atMost: true,
    measured: true,
    reminder: '07:00',
    earlier: marked({ goal: 3 }, 4),
    days: marked({ total: 2.5 }, 1),
    skipped: marked(true, 2),
    notes: marked('Ill', 2),
  }
  const { server, device, page } = await start([water, run])
  const old = await openReleasedPhone(server, 'habits', NOW)
  for (const each of [page, old.page]) {
    await openDetails(each, 'Water')
    await textOf(sheet(each).locator('.stats')).toBe('Current streak 3 days Best streak 3 days Days done 4')
    await each.keyboard.press('Escape')
  }
  await whileOffline([device, old], async () => {
    await button(page, /^Water, today/).click({ button: 'right' })
    await page.keyboard.type('4\n')
    await tapToday(old.page, 'Water')
    await openDetails(old.page, 'Run')
    await button(old.page, 'Edit').click()
    await enter(field(old.page, 'Name'), 'Jog')
  })
  for (const each of [page, old.page]) await textOf(row(each, 'Water')).toContain('5 of 8')
  expect((await server.state()).habits[1]).toEqual({ ...run, name: 'Jog' })
  expect(await server.conflicts()).toEqual([])
})
