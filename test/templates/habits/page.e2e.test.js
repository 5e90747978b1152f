import { expect, test } from 'vitest'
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

/** A Wednesday. */
const NOW = '2026-03-18T12:00:00Z'
const daysAgo = (count) => new Date(Date.parse(NOW) - count * 86_400_000).toISOString().slice(0, 10)
const ticked = (...ago) => Object.fromEntries(ago.map((count) => [daysAgo(count), true]))

const button = (scope, name) => scope.getByRole('button', { name, exact: true })
const row = (page, name) => page.locator('.habit').filter({ hasText: name })
const tapToday = (page, name) => row(page, name).locator('[aria-current]').click()
const names = (page) => textOf(page.locator('.habit strong'))
const sheet = (page) => page.getByRole('dialog')
const openDetails = (page, name) => row(page, name).locator('.plain').click()
const habitsOn = (server) => expect.poll(async () => (await server.state()).habits)

async function start(habits, options) {
  const server = await serveTemplate('habits', { habits })
  const device = await openPhone(server, { now: NOW, ...options })
  return { server, device, page: device.page }
}

test('from the empty page, on plain HTTP: add, tick, edit a past day, rename, archive, delete and undo', async () => {
  const server = await serveTemplate('habits', undefined, { args: ['--auth', 'none'] })
  const { page } = await openPhone(server, { now: NOW, host: 'home.test' })
  expect(await page.evaluate(() => isSecureContext)).toBe(false)
  await textOf(page.locator('.empty')).toContain('Start with one small thing')
  await expectAccessible(page)

  await page.getByLabel('New habit').fill('Stretch')
  await page.keyboard.press('Enter')
  await tapToday(page, 'Stretch')
  await button(page, 'Stretch, Tuesday, March 17').click()
  await page.getByLabel('Streak: 2 days').waitFor()
  await textOf(page.locator('.summary')).toContain('All done for today')
  await tapToday(page, 'Stretch')
  await textOf(page.locator('.summary')).toContain('0 of 1 done today')

  await openDetails(page, 'Stretch')
  expect(await button(sheet(page), 'Stretch, Thursday, March 19').isDisabled()).toBe(true)
  await button(page, 'Previous month').click()
  await button(page, 'Stretch, Tuesday, February 3').click()
  await expectAccessible(page)
  await button(page, 'Edit').click()
  await sheet(page).getByLabel('Name').fill('Yoga')
  await page.keyboard.press('Enter')
  const yoga = {
    name: 'Yoga',
    color: 'green',
    created: '2026-03-18',
    days: { '2026-02-03': true, '2026-03-17': true },
  }
  await habitsOn(server).toEqual([{ id: expect.any(String), ...yoga }])

  await openDetails(page, 'Yoga')
  await button(page, 'Archive').click()
  await names(page).toBe('')
  await button(page, 'Settings').click()
  await button(page, 'Restore Yoga').click()
  await page.keyboard.press('Escape')
  await openDetails(page, 'Yoga')
  await button(page, 'Delete').click()
  await habitsOn(server).toEqual([])
  await button(page, 'Undo').click()
  await habitsOn(server).toEqual([{ id: expect.any(String), ...yoga }])
})

test('the form sets a schedule, a goal and a group, and refuses bad input without losing any', async () => {
  const { server, page } = await start([])
  await page.getByLabel('New habit').fill('Read')
  await button(page, 'Options').click()
  await page.getByLabel('Chosen days').check()
  for (const day of await page.locator('[name=weekdays]').all()) await day.uncheck()
  await page.getByLabel('Goal').fill('lots')
  await page.getByLabel('Unit').fill('pages')
  await page.getByLabel('Group').fill('Evening')
  await button(page, 'Save').click()
  expect(await page.getByLabel('Goal').evaluate((field) => field.validationMessage)).toContain(
    'Enter an amount',
  )
  await page.getByLabel('Goal').fill('30')
  await button(page, 'Save').click()
  await textOf(page.locator('.toast')).toBe('Choose at least one day.')
  await sheet(page).getByLabel('Wednesday').check()
  await expectAccessible(page)
  await expectNoOverflow(page)
  await button(page, 'Save').click()
  await habitsOn(server).toMatchObject([
    { name: 'Read', schedule: 'weekdays', weekdays: [3], goal: 30, unit: 'pages', group: 'Evening' },
  ])
  expect(await page.getByLabel('New habit').inputValue()).toBe('')

  // A large goal is typed, not tapped.
  for (const count of ['25', '12']) {
    await tapToday(page, 'Read')
    await page.getByLabel('how many pages').fill(count)
    await page.keyboard.press('Enter')
    await textOf(row(page, 'Read')).toContain(`${count} of 30 pages · Wed`)
  }
})

test('streaks follow the schedule, and the checklist holds only what is due', async () => {
  const { page } = await start([
    { id: 'a', name: 'Not yet today', days: ticked(1, 2, 4, 5, 6, -1) },
    { id: 'b', name: 'Broken', days: ticked(2, 3) },
    { id: 'c', name: 'Mon and Fri', schedule: 'weekdays', weekdays: [1, 5], days: ticked(2, 5, 9, 16) },
    { id: 'd', name: 'Twice', schedule: 'weekly', timesAWeek: 2, days: ticked(1, 2, 5, 8, 12, 19, 20) },
    { id: 'e', name: 'Week under way', schedule: 'weekly', timesAWeek: 2, days: ticked(0, 5, 8) },
    { id: 'f', name: 'Counted', goal: 3, days: { [daysAgo(1)]: { x: 2, y: 1 }, [daysAgo(2)]: { z: 2 } } },
  ])
  await textOf(page.locator('.summary')).toContain('1 of 4 done today')
  for (const [name, current, best] of [
    ['Not yet today', '2 days', '3 days'],
    ['Broken', '0 days', '2 days'],
    ['Mon and Fri', '3 days', '3 days'],
    ['Twice', '2 weeks', '2 weeks'],
    ['Week under way', '1 week', '1 week'],
    ['Counted', '1 day', '1 day'],
  ]) {
    await openDetails(page, name)
    await textOf(sheet(page).locator('.stats')).toContain(`Current streak ${current} Best streak ${best} `)
    await page.keyboard.press('Escape')
  }
  await expectAccessible(page)
})

test('two offline devices: the same tick agrees, counts add up, and a rename keeps a tick', async () => {
  const { server, device: a } = await start([
    { id: 'walk', name: 'Walk' },
    { id: 'water', name: 'Water', goal: 8, unit: 'glasses' },
  ])
  const b = await openPhone(server, { now: NOW })
  await whileOffline([a, b], async () => {
    for (const name of ['Walk', 'Water', 'Water']) for (const { page } of [a, b]) await tapToday(page, name)
    await button(b.page, 'Walk, Tuesday, March 17').click()
    await openDetails(a.page, 'Walk')
    await button(a.page, 'Edit').click()
    await sheet(a.page).getByLabel('Name').fill('Hike')
    await a.page.keyboard.press('Enter')
  })
  for (const { page } of [a, b]) {
    await textOf(row(page, 'Water')).toContain('4 of 8 glasses')
    await row(page, 'Hike').getByLabel('Streak: 2 days').waitFor()
  }

  await whileOffline([a, b], async () => {
    for (let left = 4; left > 0; left--) await button(a.page, 'Water: one less').click()
    await tapToday(b.page, 'Water')
  })
  for (const { page } of [a, b]) await textOf(row(page, 'Water')).toContain('1 of 8 glasses')
  expect(await server.conflicts()).toEqual([])
})

test('a change from another device takes neither focus, caret nor half-typed text', async () => {
  const { server, page } = await start([])
  await page.getByLabel('New habit').fill('Medtate')
  for (const _ of 'tate') await page.keyboard.press('ArrowLeft')
  await changeElsewhere(server, (state) =>
    state.habits.push({ id: 'a', name: 'Run' }, { id: 'b', name: 'Swim' }),
  )
  await names(page).toBe('Run Swim')
  expect(await typingState(page.getByLabel('New habit'))).toEqual({ value: 'Medtate', caret: 3 })

  // Whichever of the two rows is moved, the focus stays on it.
  for (const order of ['Swim Run', 'Run Swim']) {
    await button(page, 'Run, today').focus()
    await changeElsewhere(server, (state) => state.habits.reverse())
    await names(page).toBe(order)
    expect(await page.locator(':focus').getAttribute('aria-label')).toBe('Run, today')
  }

  await changeElsewhere(server, (state) => Object.assign(state.habits[0], { group: 'Outdoors' }))
  await page.getByRole('heading', { name: 'Outdoors' }).waitFor()
  expect(await page.locator(':focus').getAttribute('aria-label')).toBe('Run, today')

  await openDetails(page, 'Run')
  await button(page, 'Edit').click()
  const name = sheet(page).getByLabel('Name')
  await name.fill('Run far')
  await name.press('ArrowLeft')
  await changeElsewhere(server, (state) =>
    Object.assign(state.habits[0], { name: 'Jog', group: 'Sport', days: ticked(1) }),
  )
  await expect.poll(() => page.getByLabel('Group').inputValue()).toBe('Sport')
  expect(await typingState(name)).toEqual({ value: 'Run far', caret: 6 })

  await changeElsewhere(server, (state) => state.habits.shift())
  await textOf(page.locator('.toast')).toContain('Deleted on another device')
  expect(await typingState(name)).toEqual({ value: 'Run far', caret: 6 })
  await name.press('Enter')
  await habitsOn(server).toMatchObject([
    { name: 'Run far', group: 'Sport', days: ticked(1) },
    { name: 'Swim' },
  ])
})

test('the day turns at the chosen hour on the wall clock, through daylight saving and travel', async () => {
  // 23:00 in New York, on the eve of a night that skips from 2:00 to 3:00.
  const { server, page } = await start([{ id: 'a', name: 'Read' }], {
    now: '2026-03-08T04:00:00Z',
    timezoneId: undefined,
  })
  const travelTo = await timeZoneSwitch(page)
  const date = () => textOf(page.locator('header p'))
  await travelTo('America/New_York')
  await date().toBe('SATURDAY, MARCH 7')
  await tapToday(page, 'Read')
  await page.clock.fastForward('01:30:00')
  await date().toBe('SUNDAY, MARCH 8')

  await button(page, 'Settings').click()
  await page.getByLabel('A new day starts at').selectOption('4')
  await page.keyboard.press('Escape')
  await date().toBe('SATURDAY, MARCH 7')
  // Three hours have passed since midnight, but the clock shows 4:00.
  await page.clock.fastForward('02:30:00')
  await date().toBe('SUNDAY, MARCH 8')
  await tapToday(page, 'Read')
  await page.getByLabel('Streak: 2 days').waitFor()

  await travelTo('Pacific/Honolulu')
  await date().toBe('SATURDAY, MARCH 7')
  await page.getByLabel('Streak: 1 day').waitFor()
  await habitsOn(server).toEqual([
    { id: 'a', name: 'Read', days: { '2026-03-07': true, '2026-03-08': true } },
  ])
})

test('dates and numbers follow the locale, and the week is the same on all devices', async () => {
  const { server, page: american } = await start([
    { id: 'a', name: 'Gym', schedule: 'weekly', timesAWeek: 2, days: { '2026-03-15': true } },
    { id: 'b', name: 'Steps', goal: 10_000 },
  ])
  const { page: german } = await openPhone(server, { now: NOW, locale: 'de-DE' })
  for (const page of [american, german]) await textOf(row(page, 'Gym')).toContain('0 of 2 this week')
  expect((await server.state()).settings?.weekStartsOn).toBeUndefined()
  expect(await german.getByText('When does your week start?').count()).toBe(0)
  await american.getByRole('button', { name: 'Sunday', exact: true }).click()
  for (const page of [american, german]) await textOf(row(page, 'Gym')).toContain('1 of 2 this week')
  await textOf(german.locator('header p')).toBe('MITTWOCH, 18. MÄRZ')
  await tapToday(german, 'Steps')
  await german.getByLabel('how many').fill('7.500')
  await german.keyboard.press('Enter')
  await textOf(row(german, 'Steps')).toContain('7.500 of 10.000')
  await textOf(row(american, 'Steps')).toContain('7,500 of 10,000')
  await openDetails(german, 'Gym')
  await textOf(german.locator('.calendar small')).toBe('S M D M D F S')
})

test('the keyboard ticks days, undoes, and reorders habits and groups', async () => {
  const habits = ['One', 'Two', 'Three'].map((name) => ({
    id: name,
    name,
    group: name === 'Two' ? 'Late' : 'Early',
  }))
  const { server, page } = await start(habits, { viewport: DESKTOP })
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key)
  }
  await press(
    'Tab',
    'Tab',
    'Tab',
    'Space',
    'ArrowLeft',
    'ArrowDown',
    'Enter',
    'ArrowLeft',
    'Enter',
    'Control+z',
  )
  await expect
    .poll(async () => (await server.state()).habits.map((habit) => habit.days))
    .toEqual([ticked(0), undefined, ticked(1)])

  await button(page, 'Settings').press('Enter')
  await button(page, 'Move One down').press('Enter')
  await names(page).toBe('Three One Two')
  expect(await page.locator(':focus').getAttribute('aria-label')).toBe('Move One down')
  await button(page, 'Move Late up').press('Enter')
  await names(page).toBe('Two Three One')
  await expectAccessible(page)
  await press('Escape')
  expect(await page.locator(':focus').getAttribute('aria-label')).toBe('Settings')
})

test('a state edited by hand renders, markup stays text, and unknown fields are kept', async () => {
  const odd = [
    null,
    7,
    { name: 'No id', mood: 'good' },
    { id: 'twin', name: MARKUP, group: MARKUP, unit: MARKUP, goal: 2, color: 'red; x' },
    { id: 'twin', name: 'Twin', days: [] },
    {
      id: 5,
      name: {},
      goal: 'x',
      schedule: 'weekdays',
      weekdays: 'Mon',
      days: { soon: true, '2026-02-30': true, '0001-01-01': 1 },
    },
    { id: 'long', name: 'x'.repeat(200) },
  ]
  const server = await serveTemplate('habits', { habits: odd, settings: null, mine: [1] })
  const { page } = await openPhone(server, { now: NOW })
  await expectMarkupAsText(page)
  await expectNoOverflow(page)
  await tapToday(page, 'No id')
  await tapToday(page, 'Twin')
  const expected = odd
    .with(2, { ...odd[2], id: '@2', days: ticked(0) })
    .with(4, { id: '@4', name: 'Twin', days: ticked(0) })
  await expect.poll(server.state).toEqual({ habits: expected, settings: null, mine: [1] })
  await openDetails(page, 'Untitled')
  await textOf(sheet(page)).toContain('Days done 1')

  await server.post({ habits: 'none' })
  await button(page, 'Drink water').click()
  await habitsOn(server).toMatchObject([{ name: 'Drink water', goal: 8 }])
})

test('ten years of ticks, and 10,000 habits, make a small page', async () => {
  const decade = ticked(...Array.from({ length: 3650 }, (_, at) => at + 1))
  const habits = Array.from({ length: 10_000 }, (_, at) => ({
    id: `h${at}`,
    name: `Habit ${at}.`,
    days: at < 3 ? decade : {},
  }))
  const { page } = await start(habits)
  await tapToday(page, 'Habit 0.')
  await page.getByLabel('Streak: 3,651 days').waitFor()
  await button(page, 'Next page').click()
  await names(page).toMatch(/^Habit 30\. .* Habit 59\.$/)
  await button(page, 'Settings').click()
  await button(page, 'Move Habit 0. down').waitFor()
  expect(await countElements(page)).toBeLessThan(2000)
})
