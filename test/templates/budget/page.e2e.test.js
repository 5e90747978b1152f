import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { openReleasedPhone } from '../../support/released-page.js'
import {
  changeElsewhere,
  countElements,
  DESKTOP,
  expectAccessible,
  expectMarkupAsText,
  expectNoOverflow,
  MARKUP,
  openPhone,
  PHONE,
  serveTemplate,
  textOf,
  timeZoneSwitch,
  typingState,
  whileOffline,
} from '../../support/templates.js'

const NOW = '2026-03-18T12:00:00Z'

const button = (scope, name) => scope.getByRole('button', { name, exact: true })
const quick = (page) => page.getByRole('form', { name: 'New entry' })
const sheet = (page) => page.getByRole('dialog')
const line = (page, panel, text) =>
  page.getByRole('region', { name: panel }).locator('.line').filter({ hasText: text })
const summary = (page) => textOf(page.locator('.summary'))
const entriesOn = (server) => expect.poll(async () => (await server.state()).entries)
const entry = (id, day, amount, more) => ({ id, day, amount, decimals: 2, ...more })

async function start(state, options) {
  const server = await serveTemplate('budget', state)
  const device = await openPhone(server, { now: NOW, ...options })
  return { server, device, page: device.page }
}

async function add(page, amount, { choose, note } = {}) {
  await quick(page).getByLabel('Amount').fill(amount)
  if (choose) await quick(page).getByLabel(choose).check()
  if (note) await quick(page).getByLabel('Note').fill(note)
  await page.keyboard.press('Enter')
}

async function editCategory(page, name) {
  await line(page, 'Categories', name).click()
  await page.getByRole('group', { name }).getByRole('button', { name: /^Edit/ }).click()
}

/** Submits each text in the quick form, and gives what the page made of it: a toast, a question or a complaint. */
const outcomesOf = (page, texts) =>
  quick(page).evaluate((form, all) => {
    const { amount } = form.elements
    const outcome = (text) => {
      form.reset()
      amount.value = text
      amount.dispatchEvent(new Event('input', { bubbles: true }))
      form.requestSubmit()
      const choices = [...form.querySelectorAll('.question button')].map((choice) => choice.textContent)
      return (
        amount.validationMessage || choices.join(' or ') || document.querySelector('.toast span').textContent
      )
    }
    return Object.fromEntries(all.map((text) => [text, outcome(text).replace(/\s/g, ' ')]))
  }, texts)

async function expectOutcomes(page, expected) {
  expect(await outcomesOf(page, Object.keys(expected))).toEqual(expected)
}

test('from the empty page, on plain HTTP: spend, earn, set a limit, edit, delete and undo', async () => {
  const server = await serveTemplate('budget', undefined, { args: ['--auth', 'none'] })
  const { page } = await openPhone(server, { now: NOW, host: 'home.test' })
  expect(await page.evaluate(() => isSecureContext)).toBe(false)
  await textOf(page.locator('.empty')).toContain('See where it goes')
  await add(page, '12.50', { choose: 'Groceries', note: 'Market' })
  await add(page, '2000', { choose: 'Income' })
  await summary(page).toBe('March 2026 $12.50 spent Income $2,000.00 Balance +$1,987.50')
  const market = entry(expect.any(String), '2026-03-18', -1250, { category: 'groceries', note: 'Market' })
  const pay = entry(expect.any(String), '2026-03-18', 200_000)
  await expect.poll(server.state).toMatchObject({ settings: { currency: 'USD' } })
  await entriesOn(server).toEqual([market, pay])

  await editCategory(page, 'Groceries')
  await page.getByLabel('Monthly limit').fill('20')
  await expectAccessible(page)
  await page.keyboard.press('Enter')
  await textOf(page.getByRole('group', { name: 'Groceries' })).toContain('$7.50 left of $20')

  await button(page, 'Entries').click()
  await line(page, 'Entries', 'Market').click()
  await sheet(page).getByLabel('Amount').fill('25')
  await expectAccessible(page)
  await button(page, 'Save').click()
  await summary(page).toContain('Over budget $5.00')

  await line(page, 'Entries', 'Market').click()
  await button(page, 'Delete').click()
  await entriesOn(server).toEqual([pay])
  await button(page, 'Undo').click()
  await entriesOn(server).toEqual([{ ...market, amount: -2500 }, pay])

  // A later edit withdraws the offer, which would now take back the wrong one.
  await add(page, '1')
  await button(page, 'Undo').waitFor()
  await button(page, 'Categories').click()
  await button(page, 'New category').click()
  await page.getByLabel('Name').fill('Pets')
  await page.keyboard.press('Enter')
  await line(page, 'Categories', 'Pets').waitFor()
  expect(await button(page, 'Undo').count()).toBe(0)

  await editCategory(page, 'Groceries')
  await button(page, 'Delete').click()
  await button(page, 'Categories').click()
  await textOf(line(page, 'Categories', 'No category')).toContain('$26.00')
})

test('amounts are read in any common notation, and the rest is refused or asked about', async () => {
  const { server, page } = await start({ settings: { currency: 'EUR' } })
  const refused = 'Enter an amount, such as 12.50.'
  await expectOutcomes(page, {
    '12,50': 'Spent €12.50',
    '1,234.56': 'Spent €1,234.56',
    '1.234,56': 'Spent €1,234.56',
    ' -110.7 €': 'Spent €110.70',
    '−€5': 'Spent €5.00',
    '+ 19.99 eur': 'Received €19.99',
    '1\u202f234,5': 'Spent €1,234.50',
    "1'234.50": 'Spent €1,234.50',
    '1.234.567': 'Spent €1,234,567.00',
    '1,23,456.78': 'Spent €123,456.78',
    'EUR.50': 'Spent €50.00',
    '$.29': 'Spent €0.29',
    '１２．５': 'Spent €12.50',
    '١٢٫٥': 'Spent €12.50',
    '1,234': '€1,234.00 or €1.23',
    '1.500': '€1.50 or €1,500.00',
    0.125: 'EUR has only 2 decimal places.',
    '0,00': 'Enter an amount above zero.',
    '99999999999999999': 'That amount is too large.',
    ...Object.fromEntries(
      ['', 'abc', '12k', '1e3', '1,2,3', '12 5', '5-3', '--5', '1.234.56', '12€50', '12 EUR 500'].map(
        (text) => [text, refused],
      ),
    ),
  })
  await entriesOn(server).toHaveLength(14)

  await add(page, '1,234', { note: 'Sofa' })
  await expectAccessible(page)
  // A second Enter is no answer.
  await page.keyboard.press('Enter')
  await page.keyboard.press('Tab')
  await page.keyboard.press('Enter')
  await expect
    .poll(async () => (await server.state()).entries.slice(14))
    .toMatchObject([{ amount: -123_400, note: 'Sofa' }])
})

test('money is whole minor units of the chosen currency, and a change of currency keeps the numbers', async () => {
  const { server, page } = await start(
    { entries: [entry('a', '2026-03-01', -1250, { note: 'Old' })] },
    { viewport: DESKTOP },
  )
  const choose = async (code) => {
    await button(page, 'Settings').click()
    await sheet(page).getByLabel('Currency').selectOption(code)
    await page.keyboard.press('Escape')
  }
  await choose('JPY')
  await summary(page).toContain('¥13 spent')
  await expectOutcomes(page, { '1,200円': 'Spent ¥1,200', 12.5: 'JPY has no decimal places.' })
  await choose('KWD')
  await expectOutcomes(page, { 0.125: 'Spent KWD 0.125', 1.234: 'KWD 1.234 or KWD 1,234.000' })

  // An amount that was not touched is neither asked about nor rewritten.
  await line(page, 'Entries', 'Old').click()
  await sheet(page).getByLabel('Note').fill('Older')
  await page.keyboard.press('Enter')
  await entriesOn(server).toMatchObject([
    { amount: -1250, decimals: 2, note: 'Older' },
    { amount: -1200, decimals: 0 },
    { amount: -125, decimals: 3 },
  ])
  await choose('USD')
  await summary(page).toContain('$1,212.63 spent')
})

test('two offline devices: both entries count, and edits of different fields merge', async () => {
  const { server, device: a } = await start(
    { entries: [entry('a', '2026-03-02', -1000, { note: 'Lunch' })] },
    { viewport: DESKTOP },
  )
  const b = await openPhone(server, { now: NOW, viewport: DESKTOP })
  await whileOffline([a, b], async () => {
    for (const [{ page }, field, text] of [
      [a, 'Amount', '11'],
      [b, 'Note', 'Dinner'],
    ]) {
      await add(page, '3.50', { choose: 'Transport' })
      await line(page, 'Entries', 'Lunch').click()
      await sheet(page).getByLabel(field).fill(text)
      await page.keyboard.press('Enter')
    }
  })
  for (const { page } of [a, b]) {
    await summary(page).toContain('$18.00 spent')
    await textOf(line(page, 'Entries', 'Dinner')).toContain('-$11.00')
    await textOf(line(page, 'Categories', 'Transport')).toContain('$7.00')
  }
  expect(await server.conflicts()).toEqual([])
})

test('a change from another device takes neither focus, caret nor half-typed text', async () => {
  const { server, page } = await start({ entries: [] }, { viewport: DESKTOP })
  await quick(page).getByLabel('Amount').fill('4,')
  await quick(page).getByRole('radio', { name: 'Fun', exact: true }).check()
  const note = quick(page).getByLabel('Note')
  await note.fill('Cinma')
  await note.press('ArrowLeft')
  await changeElsewhere(server, (state) =>
    state.entries.push(entry('a', '2026-03-02', -1000, { note: 'Lunch' })),
  )
  await summary(page).toContain('$10.00 spent')
  expect(await typingState(note)).toEqual({ value: 'Cinma', caret: 4 })
  await note.press('Enter')
  await entriesOn(server).toMatchObject([{}, { amount: -400, category: 'fun', note: 'Cinma' }])

  await line(page, 'Entries', 'Lunch').click()
  const edited = sheet(page).getByLabel('Note')
  await edited.fill('Lunch with')
  await changeElsewhere(server, (state) =>
    Object.assign(state.entries[0], { amount: -1200, category: 'home', note: 'Tea' }),
  )
  await summary(page).toContain('$16.00 spent')
  expect(await typingState(edited)).toEqual({ value: 'Lunch with', caret: 10 })
  await edited.press('Enter')
  await entriesOn(server).toMatchObject([{ amount: -1200, category: 'home', note: 'Lunch with' }, {}])
})

test('the date and the month follow the wall clock, and formats follow the locale', async () => {
  // 23:00 in Berlin on the last day of the month, in summer time.
  const options = { now: '2026-03-31T21:00:00Z', timezoneId: undefined, locale: 'de-DE' }
  const { server, page } = await start(undefined, options)
  const travelTo = await timeZoneSwitch(page)
  await travelTo('Europe/Berlin')
  await add(page, '1.234,56')
  await summary(page).toContain('März 2026 1.234,56 € spent')
  await page.clock.fastForward('01:30:00')
  await summary(page).toContain('April 2026 0,00 € spent')
  await add(page, '2')
  await travelTo('America/New_York')
  await summary(page).toContain('März 2026')
  await add(page, '3')
  await entriesOn(server).toMatchObject([{ day: '2026-03-31' }, { day: '2026-04-01' }, { day: '2026-03-31' }])
})

test('months turn, search covers them all, and the charts say their figures', async () => {
  const entries = [
    entry('a', '2025-12-31', -4000, { note: 'Café Noir', category: 'eating-out' }),
    entry('b', '2026-02-01', 90_000, { note: 'Pay' }),
    entry('c', '2026-03-01', -1000, { note: 'cafe', category: 'eating-out' }),
    entry('d', '2026-03-02', -3000, { category: 'home' }),
  ]
  const { page } = await start({ entries }, { viewport: DESKTOP })
  await page.getByLabel('Shares of spending: Home 75%, Eating out 25%').waitFor()
  expect((await page.locator('.chart li').allTextContents()).slice(-4)).toEqual([
    'December 2025: Spent $40.00, Income $0.00',
    'January 2026: Spent $0.00, Income $0.00',
    'February 2026: Spent $0.00, Income $900.00',
    'March 2026: Spent $40.00, Income $0.00',
  ])
  await expectAccessible(page)
  for (let step = 0; step < 3; step++) await button(page, 'Previous month').press('Enter')
  await summary(page).toContain('December 2025 $40.00 spent')
  await button(page, 'This month').click()
  await summary(page).toContain('March 2026')

  for (const [query, found] of [
    ['CAFE', '2 entries, -$50.00'],
    ['eating noir', '1 entry, -$40.00'],
    ['900', '1 entry, +$900.00'],
    ['(', '0 entries'],
  ]) {
    await page.getByRole('searchbox').fill(query)
    await textOf(page.getByRole('status')).toContain(found)
  }
})

test('a state edited by hand renders, markup stays text, and unknown fields are kept', async () => {
  const entries = [
    null,
    { amount: -500, note: 'No id', shop: 'Corner' },
    { id: 'a', day: '2026-03-01T10:00:00Z', amount: '-250', category: 7, note: MARKUP },
    { id: 'a', day: '2026-03-02', amount: {}, decimals: 900, category: 'gone', note: 'x'.repeat(200) },
  ]
  const categories = ['food', { id: 7, name: MARKUP, emoji: MARKUP, limit: 'a lot' }, {}]
  const { server, page } = await start({ entries, categories, settings: { currency: 'euros' }, mine: 1 })
  await summary(page).toContain('$2.50 spent')
  await expectMarkupAsText(page)
  await quick(page).getByLabel('Amount').focus()
  await expectNoOverflow(page)
  await button(page, 'Entries').click()
  await expectNoOverflow(page)

  await line(page, 'Entries', 'No id').click()
  await button(page, 'Save').click()
  expect(
    await sheet(page)
      .getByLabel('Date')
      .evaluate((field) => field.validationMessage),
  ).toBe('Choose a date.')
  await sheet(page).getByLabel('Date').fill('2026-03-05')
  await button(page, 'Save').click()
  await summary(page).toContain('$7.50 spent')
  await expect
    .poll(server.state)
    .toMatchObject({ entries: entries.with(1, { ...entries[1], day: '2026-03-05' }), categories, mine: 1 })

  await server.post({ entries: 3, categories: null, settings: [] })
  await page.locator('.empty').waitFor()
  await add(page, '1')
  await entriesOn(server).toMatchObject([{ amount: -100 }])
})

test('10,000 entries make a small page, also when a search finds them all', async () => {
  const dayOf = (at) => new Date(Date.parse(NOW) - at * 0.365 * 86_400_000).toISOString().slice(0, 10)
  const entries = Array.from({ length: 10_000 }, (_, at) =>
    entry(`e${at}`, dayOf(at), -100, { note: `Item ${at}` }),
  )
  const { page } = await start({ entries }, { viewport: DESKTOP })
  await page.getByRole('searchbox').fill('item')
  await add(page, '5', { note: 'One more item' })
  await textOf(page.getByRole('status')).toContain('10,001 entries, -$10,005.00')
  await button(page, 'Next page').click()
  await page.getByText('31–60 of 10,001').waitFor()
  expect(await countElements(page)).toBeLessThan(1000)
})

test('a refund, a suggested category, a past month, and the entries of a category', async () => {
  const { server, page } = await start({
    entries: [entry('a', '2026-03-02', -8000, { category: 'fun', note: 'Concert tickets' })],
  })
  const categories = quick(page).getByRole('radiogroup', { name: 'Category' })
  await quick(page).getByLabel('Amount').fill('+80')
  await categories.waitFor({ state: 'hidden' })
  await add(page, '80', { choose: 'Refund', note: 'tickets' })
  await summary(page).toBe('March 2026 $0.00 spent Income $0.00 Balance $0.00')

  await button(page, 'Previous month').click()
  await add(page, '5', { note: 'Concert' })
  await summary(page).toContain('February 2026 $5.00 spent')
  await button(page, 'This month').click()
  // A category that was picked stays, and an earlier date is not carried on to the next entry.
  await quick(page).getByLabel('Amount').focus()
  await quick(page).getByLabel('Date').fill('2026-01-31')
  await add(page, '6', { choose: 'Home', note: 'Concert' })
  await add(page, '7')
  await entriesOn(server).toEqual([
    expect.anything(),
    entry(expect.any(String), '2026-03-18', 8000, { refundIn: 'fun', note: 'tickets' }),
    entry(expect.any(String), '2026-02-28', -500, { category: 'fun', note: 'Concert' }),
    entry(expect.any(String), '2026-01-31', -600, { category: 'home', note: 'Concert' }),
    entry(expect.any(String), '2026-03-18', -700),
  ])

  await line(page, 'Categories', 'Fun').click()
  await textOf(page.locator('.entries')).toMatch(
    /^today .* Fun · Refund \+\$80.00 .* Concert tickets Fun -\$80.00$/i,
  )
  await expectAccessible(page)
  await line(page, 'Entries', 'Concert').click()
  await sheet(page).getByLabel('Amount').click()
  await page.keyboard.type('30\n')
  await textOf(page.getByRole('group', { name: 'Fun' })).toContain('-$50.00')
})

test('rent falls due once on two offline devices, and both their changes to it are kept', async () => {
  const { server, device: a } = await start({ entries: [] }, { viewport: DESKTOP })
  await button(a.page, 'Recurring').click()
  await button(a.page, 'New recurring entry').click()
  await sheet(a.page).getByLabel('Amount').fill('900')
  await sheet(a.page).getByLabel('Note').fill('Rent')
  await sheet(a.page).getByLabel('Date').fill('2026-03-01')
  await a.page.keyboard.press('Enter')
  const b = await openPhone(server, { now: NOW, viewport: DESKTOP })
  await summary(b.page).toContain('March 2026 $900.00 spent')
  await whileOffline([a, b], async () => {
    for (const [{ page }, field, text] of [
      [a, 'Amount', '950'],
      [b, 'Note', 'Rent, late'],
    ]) {
      await page.clock.fastForward(20 * 86_400_000)
      await summary(page).toContain('April 2026 $900.00 spent')
      await line(page, 'Entries', 'Rent').click()
      await sheet(page).getByLabel(field).fill(text)
      if (field === 'Amount') await sheet(page).getByLabel('Change the later ones too').check()
      await button(page, 'Save').click()
    }
  })
  for (const { page } of [a, b])
    await textOf(page.locator('.entries .line')).toMatch(/^\S+ Rent, late \D+950.00$/)
  expect(await server.conflicts()).toEqual([])

  await button(a.page, 'Recurring').click()
  await textOf(sheet(a.page).locator('.line')).toContain('Rent Every month · next May 1 -$950.00')
  await sheet(a.page).locator('.line').click()
  await button(a.page, 'Stop repeating').click()
  await a.page.clock.setSystemTime('2026-05-02T12:00:00Z')
  await summary(a.page).toContain('May 2026 $0.00 spent')
  // The entries break off on 1 April, so March alone is a whole month.
  await textOf(a.page.getByRole('region', { name: 'Trend' })).toContain('$900.00 spent in an average month')
})

test('an entry that is deleted elsewhere stays with what was typed, and saving brings it back', async () => {
  const { server, page } = await start({ entries: [entry('a', '2026-03-02', -1000, { note: 'Gym' })] })
  await button(page, 'Entries').click()
  await line(page, 'Entries', 'Gym').click()
  await sheet(page).getByLabel('Repeat').selectOption('Every week')
  await sheet(page).getByLabel('Note').fill('Gym pass')
  await changeElsewhere(server, (state) => state.entries.pop())
  await page.getByText('Deleted on another device').waitFor()
  await page.keyboard.press('Enter')
  await expect.poll(server.state).toMatchObject({
    entries: [{ id: 'a', amount: -1000, note: 'Gym pass' }],
    recurring: [{ id: 'a', every: 'week', first: '2026-03-23', note: 'Gym pass' }],
  })
})

test('the page of 0.1.0 shows the same figures, and its edits cost nothing that is new', async () => {
  const { server, page } = await start({
    entries: [
      entry('a', '2026-02-02', -10_000, { category: 'fun', note: 'Museum' }),
      entry('b', '2026-03-02', -8000, { category: 'fun', note: 'Concert' }),
      entry('c', '2026-03-03', 50_000, { category: 'fun' }),
    ],
    categories: [{ id: 'fun', name: 'Fun', limit: 20_000, decimals: 2 }],
  })
  const { page: old } = await openReleasedPhone(server, 'budget', NOW)
  const figures = 'March 2026 $80.00 spent Income $500.00 Balance +$420.00 Left to spend $120.00'
  for (const shown of [old, page]) await summary(shown).toBe(figures)

  await add(page, '30', { choose: 'Refund', note: 'Concert, half' })
  await editCategory(page, 'Fun')
  await page.getByLabel('Monthly limit').fill('300')
  await page.getByLabel('March only').fill('250')
  await page.getByLabel('Roll what is left').check()
  await button(page, 'Save').click()
  await textOf(line(old, 'Categories', 'Fun')).toContain('of $300')
  const before = await server.state()

  await line(old, 'Categories', 'Fun').click()
  await old.getByLabel('Monthly limit').fill('350')
  await button(old, 'Save').click()
  await button(old, 'Entries').click()
  await line(old, 'Entries', 'half').click()
  await sheet(old).getByLabel('Note').fill('Money back')
  await button(old, 'Save').click()
  await expect.poll(server.state).toMatchObject({
    entries: before.entries.with(3, { ...before.entries[3], note: 'Money back' }),
    categories: [{ ...before.categories[0], limit: 35_000 }],
  })
  await summary(page).toContain('$50.00 spent Income $500.00 Balance +$450.00 Left to spend $200.00')
  await button(page, 'Previous month').click()
  await summary(page).toMatch(/^February .* Left to spend \$100.00$/)
  for (let step = 0; step < 2; step++) await button(page, 'Next month').click()
  await summary(page).toMatch(/^April .* Left to spend \$550.00$/)
})

test('a phone draws only the chosen panel, and the others once it is wide enough for them', async () => {
  const { page } = await start(
    { entries: [entry('a', '2026-03-02', -500, { note: 'Bread' })] },
    { viewport: PHONE },
  )
  await line(page, 'Categories', 'Home').waitFor()
  expect(await page.locator('.entries').count()).toBe(0)
  await page.setViewportSize(DESKTOP)
  await line(page, 'Entries', 'Bread').waitFor()
})

test('at 320 px and twice the text size, no amount is broken or cut off', async () => {
  const state = {
    entries: [entry('a', '2026-03-02', -1_234_567, { category: 'home', note: 'Kitchen' })],
    categories: [{ id: 'home', name: 'Home', limit: 1_000_000, decimals: 2 }],
  }
  const { page } = await start(state, { viewport: { ...PHONE, width: 320 } })
  await page.addStyleTag({ content: 'html { font-size: 200% }' })
  const spilling = () =>
    page.$$eval('main .number', (amounts) =>
      amounts
        .filter(
          (amount) =>
            amount.getBoundingClientRect().right > amount.closest('.card').getBoundingClientRect().right,
        )
        .map((amount) => amount.textContent),
    )
  for (const next of [
    line(page, 'Categories', 'Home'),
    line(page, 'Entries', 'Kitchen'),
    button(page, 'Save'),
  ]) {
    await expectNoOverflow(page)
    expect(await spilling()).toEqual([])
    await next.click()
  }
})

test('a bank file comes in from the empty page, and the export has the recurring entries too', async () => {
  const rent = { id: 'r', every: 'month', start: '2026-03-19', amount: -90_000, decimals: 2, note: 'Rent' }
  const { page } = await start({ entries: [], recurring: [rent] })
  await button(page, 'Import a bank file').click()
  const buffer = Buffer.from('Date,Description,Amount\n2026-03-02,Bakery,-4.50\n2026-03-03,Pay,100.00\n')
  await page.locator('[type=file]').setInputFiles({ name: 'bank.csv', mimeType: 'text/csv', buffer })
  await sheet(page).getByRole('button', { name: /^Add/ }).click()
  await page.clock.fastForward(86_400_000)
  await summary(page).toContain('$904.50 spent Income $100.00')
  await button(page, 'Settings').click()
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Export CSV').click()])
  expect(readFileSync(await download.path(), 'utf8')).toMatch(/2026-03-19.*-900\.00/)
})

test('an old statement is shown once imported, its twins get a category, and a month is two taps away', async () => {
  const { server, page } = await start({
    entries: [],
    categories: [{ id: 'bus', name: 'Bus' }],
    settings: { currency: 'USD' },
  })
  const csv =
    'Date,Description,Amount\n2017-02-13,TFL TRAVEL CH,-2.40\n2017-02-14,TFL TRAVEL CH,-3.10\n2017-02-15,Savings,-50.00\n'
  await button(page, 'Import a bank file').click()
  await sheet(page)
    .locator('[type=file]')
    .setInputFiles({ name: 'old.csv', mimeType: 'text/csv', buffer: Buffer.from(csv) })
  await sheet(page).getByRole('button', { name: /^Add/ }).click()
  await summary(page).toContain('February 2017 $55.50 spent')

  await button(page, 'Entries').click()
  await line(page, 'Entries', 'Savings').click()
  await sheet(page).getByLabel('A transfer').check()
  await button(sheet(page), 'Save').click()
  await summary(page).toContain('$5.50 spent')

  await line(page, 'Entries', '2.40').click()
  await sheet(page).getByLabel('Bus').check()
  await sheet(page).getByLabel('1 like entry').check()
  await button(sheet(page), 'Save').click()
  const sorted = () =>
    expect.poll(async () => (await server.state()).entries.filter(({ category }) => category).length)
  await sorted().toBe(2)
  await button(page, 'Undo').click()
  await sorted().toBe(0)

  await button(page, 'February 2017').click()
  await expectAccessible(page)
  await button(sheet(page).getByRole('group', { name: '2026' }), 'January').click()
  await summary(page).toContain('January 2026')
})
