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
  typingState,
  whileOffline,
} from '../../support/templates.js'

const NOW = '2026-03-14T12:00:00Z'
const saved = (server) => expect.poll(async () => (await server.state()).cards)

test('the search field filters links, opens the best with Enter, and otherwise asks the chosen engine', async () => {
  const links = [
    { id: '1', title: 'Gmail', url: './?gmail' },
    { id: '2', title: 'Mail', url: './?mail', emoji: '📬' },
    { id: '3', title: 'News', url: './?news' },
  ]
  const server = await serveTemplate('dashboard', { cards: [{ id: 'l', type: 'links', links }] })
  const { page, context, url } = await openPhone(server)
  async function openedByEnter() {
    const [tab] = await Promise.all([context.waitForEvent('page'), page.keyboard.press('Enter')])
    await tab.waitForURL(/\?/)
    await tab.close()
    await page.getByRole('article').waitFor()
    return tab.url()
  }
  await page.keyboard.type('mai')
  await textOf(page.getByRole('link')).toBe('Mail Gmail mai Search with DuckDuckGo')
  await expectAccessible(page)
  expect(await openedByEnter()).toBe(`${url}?mail`)
  await page.keyboard.type('mai')
  await page.keyboard.press('ArrowDown')
  expect(await openedByEnter()).toBe(`${url}?gmail`)

  await button(page, 'Settings').click()
  await page.getByLabel('Search the web with').selectOption('Another engine')
  await enter(page.getByLabel('Its address'), 'example.com')
  expect(await complaintOf(page.getByLabel('Its address'))).toContain('%s')
  await page.getByLabel('Its address').fill(`${url}?q=%s`)
  await expectAccessible(page)
  await page.keyboard.press('Escape')
  await page.keyboard.type('/c++ & go')
  expect(await openedByEnter()).toBe(`${url}?q=c%2B%2B%20%26%20go`)
})

test('pasted lines become links, and a tile takes an emoji', async () => {
  const server = await serveTemplate('dashboard', { cards: [{ id: 'l', type: 'links' }] })
  const { page } = await openPhone(server)
  await button(page, 'Add link').click()
  await enter(field(page, 'Web address'), 'attic:5000\nsomething else')
  expect(await complaintOf(field(page, 'Web address'))).toContain('“something else” is not')
  await enter(field(page, 'Web address'), 'attic:5000\nMy habits ../habits/')
  await button(page, 'Edit Links').click()
  await field(page, 'Emoji').last().fill('🌱')
  await expectAccessible(page)
  await button(page, 'Done').click()
  expect(
    await page.getByRole('link', { name: 'My habits' }).locator('.badge').getAttribute('data-symbol'),
  ).toBe('🌱')
  await saved(server).toMatchObject([
    { links: [{ url: 'http://attic:5000/' }, { title: 'My habits', url: '../habits/', emoji: '🌱' }] },
  ])
})

test('a tracker loses nothing typed, and its past keeps its unit', async () => {
  const server = await serveTemplate('dashboard')
  const { page } = await openPhone(server, { now: NOW })
  await button(page, /^Tracker /).click()
  await field(page, 'Unit').fill('kg')
  await field(page, 'Day').fill('2026-03-01')
  await field(page, 'Value').fill('72.4')
  await button(page, 'Done').click()
  await saved(server).toMatchObject([{ unit: 'kg', values: { '2026-03-01': 72.4 } }])

  await button(page, 'Edit Tracker').click()
  const value = field(page, 'Value of Mar 1, 2026')
  await value.click()
  await page.keyboard.type('71')
  await changeElsewhere(server, ({ cards }) => Object.assign(cards[0], { title: 'Weight', values: {} }))
  await expect.poll(() => field(page, 'Title').inputValue()).toBe('Weight')
  expect(await typingState(value)).toEqual({ value: '71', caret: 2 })
  await enter(field(page, 'Unit'), 'lb')
  await textOf(page.locator('.figure')).toContain('71 kg')
  await button(page, 'Use this unit for all').click()
  await textOf(page.locator('.figure')).toContain('71 lb')

  await page.setViewportSize({ width: 320, height: 640 })
  await page.addStyleTag({ content: 'html { font-size: 200% }' })
  await expectNoOverflow(page)

  await button(page, 'Done').click()
  await button(page, 'Settings').click()
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Export CSV').click()])
  expect(readFileSync(await download.path(), 'utf8')).toMatch(/Weight,tracker,2026-03-01,+71,lb/)
})

test('a row that is deleted elsewhere stays while it is edited, and comes back', async () => {
  const items = [{ id: 'i', text: 'Milk' }]
  const server = await serveTemplate('dashboard', { cards: [{ id: 'c', type: 'checklist', items }] })
  const { page } = await openPhone(server)
  await button(page, 'Edit Checklist').click()
  await field(page, 'Item').press('End')
  await changeElsewhere(server, ({ cards }) => cards[0].items.pop())
  await textOf(page.locator('.toast')).toContain('Deleted on another device')
  await page.keyboard.type(', oat')
  await saved(server).toMatchObject([{ items: [{ id: 'i', text: 'Milk, oat' }] }])
})

test('a page of 0.1.0 shows the same figures, and its edits keep what it does not know', async () => {
  const link = { id: '1', title: 'Habits', url: '../habits/', emoji: '🌱' }
  const tracker = {
    id: 't',
    type: 'tracker',
    unit: 'kg',
    earlierUnits: { '2025-01-01': 'st' },
    values: { '2026-03-01': 73, '2026-03-10': 72.4 },
  }
  const settings = { searchEngine: 'https://example.com/?q=%s' }
  const server = await serveTemplate('dashboard', {
    cards: [{ id: 'l', type: 'links', links: [link] }, tracker],
    settings,
  })
  const [phone, old] = [
    await openPhone(server, { now: NOW }),
    await openReleasedPhone(server, 'dashboard', NOW),
  ]
  for (const { page } of [phone, old])
    await textOf(page.locator('.tracker')).toContain('72.4 kg Tue, Mar 10 -0.6 kg since Mar 1, 2026')
  await whileOffline([phone, old], async () => {
    for (const { page } of [phone, old]) await button(page, 'Edit Links').click()
    await field(phone.page, 'Emoji').fill('✅')
    await field(old.page, 'Name').fill('Daily')
    await button(old.page, 'Done').click()
    await enter(field(old.page, 'Today’s value'), '72')
  })
  expect(await server.state()).toEqual({
    cards: [
      { id: 'l', type: 'links', links: [{ ...link, title: 'Daily', emoji: '✅' }] },
      { ...tracker, values: { ...tracker.values, '2026-03-14': 72 } },
    ],
    settings,
  })
  expect(await server.conflicts()).toEqual([])
})
