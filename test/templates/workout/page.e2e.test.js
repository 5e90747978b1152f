import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { newDevice, storeOpened, untilStatus } from '../../support/browser.js'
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
const set = (id, weight, reps, more) => ({ id, weight, unit: 'kg', reps, ...more })
const squats = (id, day, sets, more) => ({
  id,
  day,
  name: 'Legs',
  exercises: [{ id: 'squat', sets }],
  ...more,
})
const logOf = (...workouts) => ({
  unit: 'kg',
  restSeconds: 0,
  exercises: [{ id: 'squat', name: 'Squat' }],
  workouts,
})

const card = (page, name) => page.getByRole('region', { name, exact: true })
const nextSet = (within) =>
  expect.poll(() => within.locator('.next input').evaluateAll((inputs) => inputs.map((input) => input.value)))
const savedSets = (server, workout = -1, exercise = 0) =>
  expect.poll(async () =>
    (await server.state()).workouts?.at(workout)?.exercises[exercise]?.sets.map(({ id, ...rest }) => rest),
  )

async function logSet(within, weight, effort) {
  await within.locator('.next input').first().fill(weight)
  await within.locator('.next input').last().fill(effort)
  await button(within, 'Log set').click()
}

async function addExercise(page, name) {
  await button(page, 'Add exercise').click()
  await enter(field(page, 'Exercise'), name)
}

test('a first workout takes warm-up, working, body-weight and timed sets, and refuses nonsense', async () => {
  const server = await serveTemplate('workout')
  const { page } = await openPhone(server, { now: NOW })
  await expectAccessible(page)
  await button(page, 'Start workout').click()
  await button(page, 'Squat').click()
  const squat = card(page, 'Squat')
  await button(squat, 'Warm-up').click()
  await logSet(squat, '45', '10')
  await logSet(squat, 'heavy', '5')
  expect(await complaintOf(field(squat, 'Weight of the next set'))).toContain('Type a weight')
  await logSet(squat, '135', '2.5')
  expect(await complaintOf(field(squat, 'Reps of the next set'))).toContain('how many reps')
  await nextSet(squat).toEqual(['135', '2.5'])
  await logSet(squat, '135', '5')
  await nextSet(squat).toEqual(['135', '5'])
  await button(squat, 'Log set').click()
  await field(squat, 'Reps of set 2').fill('4')

  await addExercise(page, ' Wall  sit')
  const wallSit = card(page, 'Wall sit')
  await button(wallSit, 'Timed').click()
  await logSet(wallSit, '', '1:75')
  expect(await complaintOf(field(wallSit, 'Time of the next set'))).toContain('1:30')
  await logSet(wallSit, '', '1:15')
  await expectAccessible(page)
  await expectNoOverflow(page)
  await button(squat, 'Delete set 1').click()
  await button(page, 'Undo').click()
  await savedSets(server).toEqual([
    { weight: 45, unit: 'lb', reps: 10, warmup: true },
    { weight: 135, unit: 'lb', reps: 5 },
    { weight: 135, unit: 'lb', reps: 4 },
  ])
  await savedSets(server, 0, 1).toEqual([{ seconds: 75 }])

  await button(page, 'Options for Squat').click()
  await button(page, 'Move Squat down').click()
  await page.keyboard.press('Escape')
  await button(page, 'Finish').click()
  await textOf(card(page, 'This week')).toContain('1 workout Lifted 1,215 lb Streak 1 week')
  await textOf(card(page, 'History')).toContain('Today · 3 sets Wall sit, Squat')
  await expectAccessible(page)
})

test('a repeated workout offers last time’s numbers, and a better set is a record', async () => {
  const server = await serveTemplate(
    'workout',
    logOf(
      squats('b', '2026-03-07', [set('w', 120, 1, { warmup: true }), set('1', 80, 5), set('2', 85, 3)]),
      squats('a', '2026-03-01', [set('1', 70, 12)]),
    ),
  )
  const { page } = await openPhone(server, { now: NOW, viewport: DESKTOP })
  await button(page, 'Repeat Legs, Sat, Mar 7').click()
  await textOf(card(page, 'Squat')).toMatch(/Last time: Sat, Mar 7.* W 120 × 1 Then 80 × 5, 85 × 3/)
  await button(page, 'Log set').click()
  await nextSet(page).toEqual(['80', '5'])
  await button(page, 'Log set').click()
  await nextSet(page).toEqual(['85', '3'])
  expect(await field(page, 'New record').count()).toBe(0)
  await logSet(page, '90', '3')
  expect(await field(page, 'New record').count()).toBe(1)
  await savedSets(server).toMatchObject([{ warmup: true }, { weight: 80, reps: 5 }, { weight: 90, reps: 3 }])

  await button(page, 'Progress of Squat').click()
  await textOf(page.locator('.records')).toBe(
    'Heaviest 90 kg Mar 14, 2026 Est. 1RM 99 kg Mar 14, 2026 Most reps 12 Mar 1, 2026 Volume 840 kg Mar 1, 2026',
  )
  await textOf(page.locator('.chart li')).toBe('Mar 1, 2026: 70 kg Mar 7, 2026: 85 kg Mar 14, 2026: 90 kg')
  await button(page, /^Volume/).click()
  await textOf(page.locator('.chart li')).toBe('Mar 1, 2026: 840 kg Mar 7, 2026: 655 kg Mar 14, 2026: 670 kg')
  await expectAccessible(page)
  await field(page, 'Name, in every workout').fill('Back squat')
  await page.keyboard.press('Escape')
  await textOf(card(page, 'Back squat')).toContain('Last time: Sat, Mar 7')

  await button(page, 'Delete workout').click()
  await expect.poll(async () => (await server.state()).workouts).toHaveLength(2)
  await button(page, 'Undo').click()
  await savedSets(server).toHaveLength(3)
})

test('weights follow the locale and the chosen unit, and keep the unit they were typed in', async () => {
  const server = await serveTemplate('workout', {
    ...logOf(squats('a', '2026-03-14', [], { active: true })),
    unit: undefined,
  })
  const { page } = await openPhone(server, { now: NOW, locale: 'de-DE' })
  await textOf(page.locator('.week')).toBe('Mo 9 Di 10 Mi 11 Do 12 Fr 13 Sa 14 So 15')
  await button(page, 'Continue Legs').click()
  await logSet(page, '102,5', '10')
  expect(await field(page, 'Weight of set 1').inputValue()).toBe('102,5')
  await page.goBack()
  await textOf(card(page, 'This week')).toContain('1.025 kg')

  await button(page, 'Settings').click()
  await page.getByRole('radio', { name: 'lb' }).check()
  await page.keyboard.press('Escape')
  await button(page, 'Continue Legs').click()
  expect(await field(page, 'Weight of set 1').inputValue()).toBe('226')
  await logSet(page, '1.000', '1')
  await savedSets(server).toEqual([
    { weight: 102.5, unit: 'kg', reps: 10 },
    { weight: 1000, unit: 'lb', reps: 1 },
  ])
})

test('the rest timer starts after a set, can be lengthened, and outlasts a reload', async () => {
  const server = await serveTemplate('workout', {
    ...logOf(squats('a', '2026-03-14', [], { active: true })),
    restSeconds: 90,
  })
  const { page } = await openPhone(server, { now: NOW })
  const timer = card(page, 'Rest timer')
  await button(page, 'Continue Legs').click()
  await page.clock.pauseAt('2026-03-14T13:00:00Z')
  await logSet(page, '60', '5')
  await textOf(timer).toContain('1:30 Rest')
  await page.clock.fastForward('01:00')
  await button(page, '15 seconds more').click()
  await textOf(timer).toContain('0:45 Rest')

  await page.reload()
  await textOf(timer).toContain('0:45 Rest')
  await page.clock.fastForward('00:45')
  await textOf(timer).toContain('0:00 Go!')
  await button(page, 'End the rest').click()
  await textOf(timer).toBe('')
})

test('two offline devices log different sets and add the same exercise, and all of it merges', async () => {
  const server = await serveTemplate('workout', {
    ...logOf(squats('a', '2026-03-14', [], { active: true })),
    restSeconds: 300,
  })
  const [one, two] = [await openPhone(server, { now: NOW }), await openPhone(server, { now: NOW })]
  await whileOffline([one, two], async () => {
    for (const [{ page }, weight] of [
      [one, '60'],
      [two, '70'],
    ]) {
      await button(page, 'Continue Legs').click()
      await logSet(page, weight, '5')
      await addExercise(page, 'Crunch')
      await logSet(card(page, 'Crunch'), '', '8')
    }
    const badge = await two.page.locator('synctool-badge').boundingBox()
    expect(badge.y + badge.height).toBeLessThanOrEqual((await card(two.page, 'Rest timer').boundingBox()).y)
  })
  for (const { page } of [one, two]) await textOf(page.locator('header')).toContain('4 sets · 650 kg')
  const { exercises, workouts } = await server.state()
  expect(exercises.map(({ name }) => name)).toEqual(['Squat', 'Crunch'])
  expect(workouts[0].exercises.map(({ id, sets }) => [id, sets.length])).toEqual([
    ['squat', 2],
    ['crunch', 2],
  ])
  expect(workouts[0].exercises[1].sets).toMatchObject([{ reps: 8 }, { reps: 8 }])
  expect(await server.conflicts()).toEqual([])
})

test('sets, a finish or a delete from another device leave focus, caret and text alone', async () => {
  const server = await serveTemplate(
    'workout',
    logOf(squats('a', '2026-03-14', [set('1', 60, 5)], { active: true })),
  )
  const { page } = await openPhone(server, { now: NOW })
  await button(page, 'Continue Legs').click()
  const weight = field(card(page, 'Squat'), 'Weight of the next set')
  await weight.fill('6.5')
  for (const key of ['Home', 'ArrowRight']) await page.keyboard.press(key)
  await changeElsewhere(server, ({ workouts: [workout] }) => {
    workout.exercises[0].sets.push({ id: '2', seconds: 30 })
    workout.exercises.unshift({ id: 'dip', sets: [] })
    workout.active = undefined
  })
  await textOf(page.locator('header')).toContain('2 sets')
  expect(await typingState(weight)).toEqual({ value: '6.5', caret: 1 })

  await changeElsewhere(server, (state) => state.workouts[0].exercises.pop())
  await page.getByText('Deleted on another device').waitFor()
  await changeElsewhere(server, (state) => Object.assign(state, { workouts: [], unit: 'lb' }))
  await textOf(page.locator('header')).toContain(' lb')
  expect(await typingState(weight)).toEqual({ value: '6.5', caret: 1 })
  await type(page, '2\t6\n')
  await savedSets(server, 0, 1).toMatchObject([{ weight: 60 }, { seconds: 30 }, { weight: 62.5, reps: 6 }])
})

test('the week turns at local midnight, through daylight saving and travel', async () => {
  const server = await serveTemplate('workout', {
    ...logOf(squats('a', '2026-02-24', [set('1', 60, 5)]), squats('b', '2026-03-07', [set('1', 60, 5)])),
    weekStartsOn: 0,
  })
  // 23:50 on Saturday in New York, where the clocks go forward that night.
  const { page } = await openPhone(server, { now: '2026-03-08T04:50:00Z', timezoneId: undefined })
  const travelTo = await timeZoneSwitch(page)
  const marked = page.locator('.week [aria-current]')
  await travelTo('America/New_York')
  await textOf(card(page, 'This week')).toMatch(/^Sun 1 .* Sat trained This week 1 workout .* 2 weeks$/)
  await page.clock.fastForward('15:00')
  await textOf(card(page, 'This week')).toMatch(/^Sun 8 .* Sat 14 This week 0 workouts .* 2 weeks$/)
  await page.clock.fastForward('23:00:00')
  await textOf(marked).toBe('Mon 9')
  await travelTo('Pacific/Honolulu')
  await textOf(marked).toBe('Sun 8')
  await button(page, 'Repeat Legs, Yesterday').click()
  await expect.poll(async () => (await server.state()).workouts.at(-1).day).toBe('2026-03-08')
  await button(page, 'Discard').click()
  await expect.poll(async () => (await server.state()).workouts).toHaveLength(2)
})

test('10,000 workouts are paged, charted and added to', async () => {
  const dayOf = (index) => new Date(Date.UTC(2026, 2, 13 - Math.floor(index / 3))).toISOString().slice(0, 10)
  const workouts = Array.from({ length: 10_000 }, (_, index) =>
    squats(`w${index}`, dayOf(index), [set('1', 50 + (index % 40), 5)]),
  )
  const server = await serveTemplate('workout', logOf(...workouts))
  const { page } = await openPhone(server, { now: NOW })
  await textOf(card(page, 'History')).toContain('1–12 of 10,000')
  await button(page, 'Progress').click()
  await button(page, /^Squat Heaviest 89 kg/).click()
  await textOf(page.getByRole('dialog')).toContain('1–10 of 10,000')
  expect(await countElements(page)).toBeLessThan(1000)
  await page.keyboard.press('Escape')
  await button(page, 'History').click()
  await button(page, /^Repeat/)
    .first()
    .click()
  await button(page, 'Log set').click()
  await savedSets(server, 10_000).toEqual([{ weight: 52, unit: 'kg', reps: 5 }])
})

test('a hand-edited state renders, markup stays text, and unknown fields are kept', async () => {
  const odd = {
    name: MARKUP,
    notes: MARKUP,
    gym: 'Home',
    exercises: [{ id: MARKUP, sets: [{ weight: '50', reps: 5, rpe: 8 }, null, {}] }, {}, 3],
  }
  const rest = [null, { id: 'x', day: 'someday', name: 'W'.repeat(200), exercises: 'none' }]
  const state = { unit: 'stone', restSeconds: 'long', exercises: {}, workouts: [odd, ...rest], coach: 'Ana' }
  const server = await serveTemplate('workout', state)
  const { page } = await openPhone(server)
  await expectMarkupAsText(page)
  await expectNoOverflow(page)
  await page.locator('.panel .plain', { hasText: 'No date · 2 sets' }).click()
  await button(page, `Progress of ${MARKUP}`).click()
  await textOf(page.locator('.records')).toContain('Heaviest 50 lb No date')
  await expectMarkupAsText(page)
  await page.keyboard.press('Escape')
  await expectNoOverflow(page)
  await field(page, 'Reps of set 1').fill('6')
  await page.keyboard.press('Enter')
  const sets = [{ id: expect.any(String), weight: '50', reps: 6, rpe: 8 }, null, {}]
  await expect.poll(server.state).toEqual({
    ...state,
    workouts: [{ ...odd, id: expect.any(String), exercises: [{ id: MARKUP, sets }, {}, 3] }, ...rest],
  })
})

test('the keyboard alone logs a workout, from a file with no server', async () => {
  const page = await openFile('workout')
  await tabTo(button(page, 'Start workout'))
  await type(page, '\nrow\n95\t8\n')
  await nextSet(page).toEqual(['95', '8'])
  await page.keyboard.type('7\n')
  await tabTo(button(page, 'Finish'))
  await page.keyboard.press('Enter')
  await page.reload()
  await textOf(card(page, 'This week')).toContain('1,425 lb')
  await textOf(card(page, 'History')).toContain('2 sets Barbell row')
})

test('a typed set is logged by Finish and by Back, and half of one keeps the workout open', async () => {
  const server = await serveTemplate('workout', logOf(squats('a', '2026-03-14', [], { active: true })))
  const { page } = await openPhone(server, { now: NOW })
  const [weight, reps] = ['Weight', 'Reps'].map((name) => field(page, `${name} of the next set`))
  await button(page, 'Continue Legs').click()
  await weight.fill('60')
  await button(page, 'Finish').click()
  expect(await complaintOf(reps)).toContain('how many reps')
  await reps.fill('5')
  await page.goBack()
  await savedSets(server).toMatchObject([{ weight: 60, reps: 5 }])

  await button(page, 'Continue Legs').click()
  await weight.click()
  await page.keyboard.type('65')
  await button(page, 'Finish').click()
  await page.getByText('Finished: 2 sets').waitFor()
  await savedSets(server).toMatchObject([{ weight: 60 }, { weight: 65, reps: 5 }])
})

test('a link opens its workout on a first visit, and Repeat asks before it starts a second one', async () => {
  const server = await serveTemplate(
    'workout',
    logOf(
      squats('a', '2026-03-07', [set('1', 60, 5)]),
      squats('b', '2026-03-14', [set('1', 65, 5)], { active: true }),
    ),
  )
  const page = await (await newDevice(server, { locale: 'en-US', reducedMotion: 'reduce' })).open(
    '#workout=a',
  )
  await textOf(page.locator('header')).toContain('300 kg')
  await button(page, 'Repeat').click()
  await expectAccessible(page)
  await button(page, 'Finish it and start Legs').click()
  const actives = async () => (await server.state()).workouts.map(({ active }) => active)
  await expect.poll(actives).toEqual([undefined, undefined, true])
})

test('a routine starts with a tap, with its rest times, a distance and assistance', async () => {
  const server = await serveTemplate('workout', { unit: 'kg', distanceUnit: 'km', restSeconds: 90 })
  const { page } = await openPhone(server, { now: NOW })
  await button(page, 'New routine').click()
  await enter(field(page, 'Name of the routine'), 'Pull day')
  for (const name of ['pull', 'run']) await addExercise(page, name)
  await expectAccessible(page)
  await button(page, 'Done').click()
  await button(page, 'Start Pull day').click()

  const [pullUp, run] = [card(page, 'Pull-up'), card(page, 'Run')]
  await button(page, 'Options for Pull-up').click()
  await page.getByLabel('Rest after each set').selectOption('2:30')
  await page.getByRole('radio', { name: 'Assisted' }).check()
  await expectAccessible(page)
  await page.keyboard.press('Escape')
  await page.clock.pauseAt('2026-03-14T13:00:00Z')
  await logSet(pullUp, '20', '8')
  await textOf(card(page, 'Rest timer')).toContain('2:30')
  await logSet(run, '5.2', '26')
  await textOf(card(page, 'Rest timer')).toContain('1:30')
  await page.clock.resume()
  await enter(field(pullUp, 'Weight of set 1'), '15')
  await savedSets(server).toEqual([{ weight: -15, unit: 'kg', reps: 8 }])
  await savedSets(server, 0, 1).toEqual([{ distance: 5.2, distanceUnit: 'km', seconds: 1560 }])

  await addExercise(page, 'Dip')
  await button(page, 'Save as routine').click()
  await button(page, 'Replace the routine of that name').click()
  await button(page, 'Finish').click()
  await textOf(card(page, 'This week')).toContain('1 workout Distance 5.2 km')
  await button(page, 'Start Pull day').click()
  await nextSet(page).toEqual(['-15', '8', '5.2', '26:00', '', ''])
})

test('"bench" finds Bench press, and one that was made all the same can be merged into it', async () => {
  const server = await serveTemplate('workout', logOf(squats('a', '2026-03-14', [], { active: true })))
  const { page } = await openPhone(server, { now: NOW })
  await button(page, 'Continue Legs').click()
  await addExercise(page, 'bench')
  await logSet(card(page, 'Bench press'), '60', '5')
  await button(page, 'Add exercise').click()
  await field(page, 'Exercise').fill('bench')
  await button(page, 'New: bench').click()
  await logSet(card(page, 'bench'), '70', '5')

  await button(page, 'Progress of bench').click()
  await page.getByLabel('Merge it into').selectOption('Bench press')
  await button(page, 'Merge').click()
  await textOf(page.getByRole('dialog', { name: 'Bench press' })).toMatch(/Heaviest 70 kg.* 60 × 5 70 × 5/)
  await button(page, 'Separate bench').click()
  await textOf(page.getByRole('dialog', { name: 'bench', exact: true })).toContain('Volume 350 kg')
})

test('the 0.1.0 page shows the same figures, and its edits destroy nothing new', async () => {
  const released = (name) =>
    readFileSync(new URL(`../../fixtures/release-0.1.0/${name}`, import.meta.url), 'utf8')
  const sets = [
    set('w', 40, 10, { warmup: true }),
    set('1', 135, 5, { unit: 'lb' }),
    { id: '2', seconds: 45 },
  ]
  const server = await serveTemplate(
    'workout',
    logOf(squats('a', '2026-03-07', [set('1', 60, 5)]), squats('b', '2026-03-14', sets, { active: true })),
  )
  const { page } = await openPhone(server, { now: NOW, viewport: DESKTOP })
  const toolId = await page.locator('[name=synctool-id]').getAttribute('content')
  const { context, url } = await openPhone(server, { now: NOW, viewport: DESKTOP, serviceWorkers: 'block' })
  const body = released('workout.html').replace(/(name="synctool-id" content=")[^"]*/, `$1${toolId}`)
  await context.route(url, (route) => route.fulfill({ contentType: 'text/html', body }))
  await context.route('**/synctool.js', (route) =>
    route.fulfill({ contentType: 'text/javascript', body: released('synctool.js') }),
  )
  await context.pages()[0].close()
  const old = await context.newPage()
  await old.goto(url)
  await storeOpened(old)
  await untilStatus(old, 'synced')
  const figures = async (tab) => {
    await button(tab, /^Squat Heaviest/).click()
    const texts = await tab.locator('.stats, .panel, .records').allInnerTexts()
    await tab.keyboard.press('Escape')
    return texts.join(' ').replace(/\s+/g, ' ')
  }
  expect(await button(old, 'New routine').count()).toBe(0)
  expect(await figures(page)).toBe(await figures(old))

  await changeElsewhere(server, (state) => {
    Object.assign(state, {
      distanceUnit: 'mi',
      routines: [{ id: 'legs', name: 'Legs', exercises: [{ id: 'squat' }] }],
    })
    Object.assign(state.exercises[0], { restSeconds: 120, mergedInto: 'front squat' })
    state.workouts[1].routine = 'legs'
    state.workouts[1].exercises[0].notes = 'Low bar'
    state.workouts[1].exercises[0].sets = [
      set('1', -20, 8),
      { id: '2', distance: 5, distanceUnit: 'km', seconds: 60 },
    ]
  })
  const expected = await server.state()
  await button(old, 'Continue Legs').click()
  await expect.poll(() => field(old, 'Weight of set 1').inputValue()).toBe('-20')
  await enter(field(old, 'Reps of set 1'), '9')
  await enter(field(old, 'Time of set 2'), '25:00')
  await button(old, 'Progress of Squat').click()
  await enter(field(old, 'Name, in every workout'), 'Back squat')
  await old.keyboard.press('Escape')
  await button(old, 'Finish').click()
  expected.exercises[0].name = 'Back squat'
  expected.workouts[1].active = undefined
  expected.workouts[1].exercises[0].sets[0].reps = 9
  expected.workouts[1].exercises[0].sets[1].seconds = 1500
  await expect.poll(server.state).toEqual(expected)
})

test.each([
  ['de-DE', 320, '100%'],
  ['en-US', 375, '200%'],
  ['ar-EG', 375, '100%'],
])('in %s at %i px and %s text, numbers are whole and in their order', async (locale, width, size) => {
  const sets = [set('1', 112.5, 6)]
  const server = await serveTemplate(
    'workout',
    logOf(squats('a', '2026-03-07', sets), squats('b', '2026-03-14', sets, { active: true })),
  )
  const { page } = await openPhone(server, { now: NOW, locale, viewport: { width, height: 700 } })
  await page.addStyleTag({ content: `html { font-size: ${size} }` })
  await expectNoOverflow(page)
  await button(page, 'Continue Legs').click()
  await expectNoOverflow(page)
  const clipped = await page
    .locator('main input')
    .evaluateAll((inputs) =>
      inputs.filter((input) => input.scrollWidth > input.clientWidth).map((input) => input.value),
    )
  expect(clipped).toEqual([])
  const lefts = await page.locator('.logged .previous').evaluate((element) => {
    const text = [...element.childNodes].find((node) => node.data.includes('×'))
    return [...text.data.matchAll(/\p{Nd}|×/gu)].map(({ index }) => {
      const range = new Range()
      range.setStart(text, index)
      range.setEnd(text, index + 1)
      return range.getBoundingClientRect().left
    })
  })
  expect(lefts).toHaveLength(6)
  expect(lefts).toEqual(lefts.toSorted((one, other) => one - other))
})

test('an export of Strong comes in with its assistance and distance, and goes out as CSV', async () => {
  const server = await serveTemplate('workout', { unit: 'kg', distanceUnit: 'km' })
  const { page } = await openPhone(server, { now: NOW })
  const rows = [
    'Date;Workout Name;Exercise Name;Set Order;Weight;Weight Unit;Reps;Distance;Distance Unit;Seconds',
    '2026-03-12 18:00:00;Mixed;Pull Up (Assisted);1;20;kg;8;;;0',
    '2026-03-12 18:00:00;Mixed;Running;1;;;0;5;km;1500',
  ]
  await button(page, 'Import from another app').click()
  await page.locator('dialog [type=file]').setInputFiles({
    name: 'strong.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from(rows.join('\n')),
  })
  await button(page.getByRole('dialog'), /^(Add|Import)/).click()
  await textOf(card(page, 'This week')).toContain('1 workout Distance 5 km')
  await button(page, /^Repeat Mixed/).click()
  await nextSet(page).toEqual(['-20', '8', '5', '25:00'])

  await button(page, 'Back').click()
  await button(page, 'Settings').click()
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Export CSV').click()])
  expect(readFileSync(await download.path(), 'utf8')).toMatch(/Pull Up \(Assisted\),.*-20/)
})

test('a workout is timed, keeps the badge clear of the rest timer, and when finished lists what was done', async () => {
  const exercises = ['squat', 'lunge', 'curl', 'dip'].map((id) => ({ id, sets: [] }))
  const running = squats('a', '2026-03-14', [], { exercises, active: true, started: '2026-03-14T11:15:00Z' })
  const server = await serveTemplate('workout', { ...logOf(running), restSeconds: 90 })
  const { page } = await openPhone(server, { now: NOW })
  await button(page, 'Continue Legs').click()
  await textOf(page.locator('header')).toContain('45 min')
  await logSet(card(page, 'Squat'), '60', '5')
  await untilStatus(page, 'synced')
  const timer = await card(page, 'Rest timer').boundingBox()
  const badge = await page.locator('synctool-badge').boundingBox()
  expect(badge.y + badge.height).toBeLessThanOrEqual(timer.y)

  await button(page, 'Finish').click()
  await page.getByRole('button', { name: /^Legs .* 1 set · 45 min Squat$/ }).click()
  await textOf(page.locator('.entry h2')).toBe('Squat')
  await field(page, 'Minutes').fill('50')
  await page.keyboard.press('Tab')
  await expect.poll(async () => (await server.state()).workouts[0].seconds).toBe(3000)
})
