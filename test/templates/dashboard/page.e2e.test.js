import { expect, test } from 'vitest'
import { button, complaintOf, enter, field, openFile, tabTo, type } from '../../support/controls.js'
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
  timeZoneSwitch,
  typingState,
  whileOffline,
} from '../../support/templates.js'

const NOW = '2026-03-14T12:00:00Z'

const card = (page, name) => page.getByRole('article', { name, exact: true })
const titles = (page) => expect.poll(() => page.locator('article h2').allInnerTexts())
const saved = (server) => expect.poll(async () => (await server.state()).cards)

async function addCard(page, name) {
  await button(page, 'Add a card').click()
  await button(page, new RegExp(`^${name} `)).click()
}

test('every kind of card can be added and used', async () => {
  const server = await serveTemplate('dashboard')
  const { page } = await openPhone(server, { now: NOW })
  const sheet = page.getByRole('dialog')
  await expectAccessible(page)
  await button(page, /^Links /).click()
  await button(page, 'Add link').click()
  await enter(field(page, 'Web address'), 'javascript:alert(1)')
  expect(await complaintOf(field(page, 'Web address'))).toContain('not a web address')
  await enter(field(page, 'Web address'), 'www.example.com/mail')
  expect(await page.getByRole('link', { name: 'example.com' }).getAttribute('href')).toBe(
    'https://www.example.com/mail',
  )

  await addCard(page, 'Note')
  await page.keyboard.type('Call Ana')

  await addCard(page, 'Checklist')
  await page.keyboard.type('Milk\nEggs\nTea\n')
  await page.getByRole('checkbox', { name: 'Milk' }).check()
  await textOf(card(page, 'Checklist')).toContain('Eggs Tea Milk 1 of 3')

  await addCard(page, 'Countdown')
  await page.keyboard.type('Lisbon')
  await field(sheet, 'Day').fill('2026-04-01')
  await button(page, 'Done').click()
  await textOf(card(page, 'Lisbon')).toContain('18 days to go Wednesday, April 1, 2026')

  await addCard(page, 'Tracker')
  await type(page, 'Weight\tkg')
  await field(sheet, 'Day').fill('2026-03-01')
  await enter(field(sheet, 'Value'), '73.6')
  await expectAccessible(page)
  await expectNoOverflow(page)
  await button(page, 'Done').click()
  await enter(field(page, 'Today’s value'), 'less')
  expect(await complaintOf(field(page, 'Today’s value'))).toContain('Type a number')
  await enter(field(page, 'Today’s value'), '72.4')
  await textOf(card(page, 'Weight')).toMatch(/72\.4 kg Today -1\.2 kg since Mar 1, 2026/)
  await expectAccessible(page)
  await expectNoOverflow(page)

  await button(page, 'Clear ticked').click()
  await saved(server).toMatchObject([
    { type: 'links', links: [{ url: 'https://www.example.com/mail' }] },
    { type: 'note', text: 'Call Ana' },
    { type: 'checklist', items: [{ text: 'Eggs' }, { text: 'Tea' }] },
    { type: 'countdown', title: 'Lisbon', day: '2026-04-01' },
    { type: 'tracker', title: 'Weight', unit: 'kg', values: { '2026-03-01': 73.6, '2026-03-14': 72.4 } },
  ])
  await button(page, 'Undo').click()
  await textOf(card(page, 'Checklist')).toContain('1 of 3')
})

test('cards are reordered by dragging and by keyboard, and their rows are edited', async () => {
  const links = [
    { id: '1', title: 'Mail', url: 'https://example.com/' },
    { id: '2', title: 'News', url: 'https://example.org/' },
  ]
  const server = await serveTemplate('dashboard', {
    cards: [
      { id: 'a', type: 'note', title: 'A', text: 'Long\n'.repeat(15) },
      { id: 'b', type: 'note', title: 'B' },
      { id: 'c', type: 'links', title: 'C', links },
      { id: 'd', type: 'note', title: 'D' },
    ],
  })
  const { page } = await openPhone(server, { viewport: DESKTOP })
  const box = (name) => card(page, name).boundingBox()
  // D fills the room under a short card, and covers none.
  await expect.poll(async () => (await box('D')).y < (await box('A')).y + (await box('A')).height).toBe(true)
  const above = (await box('D')).x === (await box('B')).x ? await box('B') : await box('C')
  expect((await box('D')).y).toBeGreaterThan(above.y + above.height)

  await card(page, 'C').getByRole('heading').dragTo(card(page, 'A').getByRole('heading'))
  await titles(page).toEqual(['C', 'A', 'B', 'D'])
  await tabTo(button(page, 'Arrange cards'))
  await page.keyboard.press('Enter')
  await tabTo(button(page, 'Move A down'))
  for (const key of ['Enter', 'Enter', 'Enter', 'Escape']) await page.keyboard.press(key)
  await saved(server).toMatchObject([{ id: 'c' }, { id: 'b' }, { id: 'd' }, { id: 'a' }])

  await button(page, 'Edit C').click()
  await button(page, 'Move News up').click()
  await enter(field(page, 'Web address').first(), 'example.net')
  await button(page, 'Delete Mail').click()
  await button(page, 'Delete card').click()
  await titles(page).toEqual(['B', 'D', 'A'])
  await button(page, 'Undo').click()
  await saved(server).toMatchObject([{ links: [{ title: 'News', url: 'https://example.net/' }] }, {}, {}, {}])
})

test('the keyboard alone fills a checklist, from a file with no server', async () => {
  const page = await openFile('dashboard')
  await tabTo(button(page, /^Checklist /))
  await type(page, '\nMilk\n')
  await page.keyboard.press('Shift+Tab')
  await page.keyboard.press('Space')
  await page.reload()
  await textOf(card(page, 'Checklist')).toContain('Milk 1 of 1')
})

test('two offline devices tick, add, log and reorder, and all of it merges', async () => {
  const server = await serveTemplate('dashboard', {
    cards: [
      {
        id: 'l',
        type: 'checklist',
        items: [
          { id: '1', text: 'Milk' },
          { id: '2', text: 'Eggs' },
        ],
      },
      { id: 't', type: 'tracker', values: {} },
    ],
  })
  const one = await openPhone(server, { now: NOW })
  const two = await openPhone(server, { now: '2026-03-15T12:00:00Z' })
  await whileOffline([one, two], async () => {
    for (const [{ page }, item, value] of [
      [one, 'Tea', '1'],
      [two, 'Jam', '2'],
    ]) {
      await page.getByRole('checkbox', { name: 'Milk' }).check()
      await enter(field(page, 'New item'), item)
      await enter(field(page, 'Today’s value'), value)
    }
    await button(one.page, 'Arrange cards').click()
    await button(one.page, 'Move Checklist down').click()
    await two.page.getByRole('checkbox', { name: 'Eggs' }).check()
  })
  for (const { page } of [one, two]) {
    await textOf(page.locator('.checklist')).toMatch(/(Tea Jam|Jam Tea) Milk Eggs 2 of 4/)
    await titles(page).toEqual(['Tracker', 'Checklist'])
  }
  expect((await server.state()).cards[0].values).toEqual({ '2026-03-14': 1, '2026-03-15': 2 })
  expect(await server.conflicts()).toEqual([])
})

test('a move, an edit or a delete from another device leaves focus, caret and text alone', async () => {
  const server = await serveTemplate('dashboard', {
    cards: [
      { id: 'n', type: 'note', text: '' },
      { id: 'l', type: 'checklist', items: [] },
    ],
  })
  const { page } = await openPhone(server, { now: NOW })
  const note = field(page, 'Text of Note')
  await note.fill('Cal Ana')
  for (const key of ['Home', 'ArrowRight', 'ArrowRight']) await page.keyboard.press(key)
  await saved(server).toMatchObject([{ text: 'Cal Ana' }, {}])
  await changeElsewhere(server, (state) => {
    state.cards[0].text = 'Water the plants\nCal Ana'
    state.cards.reverse()
  })
  await titles(page).toEqual(['Checklist', 'Note'])
  expect(await typingState(note)).toEqual({ value: 'Water the plants\nCal Ana', caret: 19 })
  await page.keyboard.type('l')
  await saved(server).toMatchObject([{}, { text: 'Water the plants\nCall Ana' }])

  const item = field(page, 'New item')
  await item.fill('Mik')
  await page.keyboard.press('ArrowLeft')
  await changeElsewhere(server, (state) => state.cards.shift())
  await textOf(page.locator('.toast')).toContain('Deleted on another device')
  expect(await typingState(item)).toEqual({ value: 'Mik', caret: 2 })
  await page.keyboard.type('l\n')
  await saved(server).toMatchObject([{ id: 'l', items: [{ text: 'Milk' }] }, { id: 'n' }])
})

test('countdowns and trackers follow local days through midnight, daylight saving and travel', async () => {
  const server = await serveTemplate('dashboard', {
    cards: [
      { id: 'a', type: 'countdown', title: 'Trip', day: '2026-03-29' },
      { id: 'b', type: 'countdown', title: 'Leap', day: '2000-02-29', yearly: true },
      { id: 't', type: 'tracker', title: 'Savings', values: { '2025-06-01': 200, '2026-03-01': 1000 } },
    ],
  })
  // 23:50 in Berlin, where the clocks go forward that night.
  const { page } = await openPhone(server, {
    now: '2026-03-28T22:50:00Z',
    locale: 'de-DE',
    timezoneId: undefined,
  })
  const travelTo = await timeZoneSwitch(page)
  await travelTo('Europe/Berlin')
  await textOf(card(page, 'Trip')).toContain('1 day to go Sonntag, 29. März 2026')
  await textOf(card(page, 'Leap')).toContain('337 days to go Sonntag, 28. Februar 2027')
  await page.clock.fastForward('15:00')
  await textOf(card(page, 'Trip')).toContain('Today')
  await page.clock.fastForward('23:00:00')
  await textOf(card(page, 'Trip')).toContain('1 day ago')
  await travelTo('America/New_York')
  await textOf(card(page, 'Trip')).toContain('Today')

  await enter(field(page, 'Today’s value'), '1.234,5')
  await textOf(card(page, 'Savings')).toContain('1.234,5 Today +234,5 since 01.03.2026')
  await button(page, 'Year').click()
  await textOf(card(page, 'Savings')).toContain('+1.034,5 since 01.06.2025')
  await saved(server).toMatchObject([{}, {}, { values: { '2026-03-29': 1234.5 } }])
})

test('10,000 items, links and values are paged, and can be changed', async () => {
  const many = (make) => Array.from({ length: 10_000 }, (_, index) => make(index))
  const dayOf = (index) => new Date(Date.UTC(2026, 2, 13 - index)).toISOString().slice(0, 10)
  const server = await serveTemplate('dashboard', {
    cards: [
      {
        id: 'c',
        type: 'checklist',
        items: many((index) => ({ id: `i${index}`, text: `Task ${index}`, done: index < 9000 })),
      },
      {
        id: 'l',
        type: 'links',
        links: many((index) => ({ id: `l${index}`, url: `https://example.com/${index}` })),
      },
      {
        id: 't',
        type: 'tracker',
        range: 'all',
        values: Object.fromEntries(many((index) => [dayOf(index), index])),
      },
    ],
  })
  const { page } = await openPhone(server, { now: NOW })
  await page.getByRole('checkbox', { name: 'Task 9000' }).click()
  await textOf(card(page, 'Checklist')).toContain('9,001 of 10,000')
  await button(page, 'Clear ticked').click()
  await enter(field(page, 'Today’s value'), '-1')
  await textOf(card(page, 'Tracker')).toContain('-10,000 since')
  await button(page, 'Edit Tracker').click()
  await textOf(page.getByRole('dialog')).toContain('1–7 of 10,001')
  expect(await countElements(page)).toBeLessThan(1000)
  await expect.poll(async () => (await server.state()).cards[0].items.length).toBe(999)
})

test('a hand-edited state renders, markup stays text, only web links are links, and unknown fields are kept', async () => {
  const links = [
    { url: 'javascript:alert(1)' },
    { url: 'data:text/html,hi' },
    { title: MARKUP, url: 'example.com' },
    null,
    {},
  ]
  const rest = [
    { type: 'links', title: MARKUP, links },
    { type: 'note', title: 'W'.repeat(200), text: MARKUP },
    { type: 'countdown', day: '2026-02-30', yearly: true },
    {
      type: 'tracker',
      unit: MARKUP,
      range: 'toString',
      values: { '2026-01-01': '5', '2026-01-02': 6, soon: 1, '2026-01-03': null },
    },
    { type: 'tracker', values: [1] },
    { id: 'w', type: 'weather', city: 'Oslo' },
    { type: 'constructor' },
    null,
  ]
  const list = { type: 'checklist', pinned: true, items: [{ text: MARKUP, due: 'May' }, 4] }
  const server = await serveTemplate('dashboard', { cards: [list, ...rest], wallpaper: 'sea' })
  const { page } = await openPhone(server)
  await titles(page).toEqual([
    'Checklist',
    MARKUP,
    'W'.repeat(200),
    'Countdown',
    'Tracker',
    'Tracker',
    'Card',
    'Card',
  ])
  await expectMarkupAsText(page)
  await expectNoOverflow(page)
  expect(await page.locator('main a').evaluateAll((anchors) => anchors.map((anchor) => anchor.href))).toEqual(
    ['https://example.com/'],
  )
  await page.getByRole('checkbox').check()
  const id = expect.any(String)
  await expect.poll(server.state).toEqual({
    cards: [{ ...list, id, items: [{ id, text: MARKUP, due: 'May', done: true }, 4] }, ...rest],
    wallpaper: 'sea',
  })
})
