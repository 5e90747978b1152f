import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { addDays, startOfWeek, weekday } from '#kit'
import { addHabit } from '../../../templates/habits/edits.js'
import { amountOn, isDone, isOnChecklist, isSkipped, isTapped } from '../../../templates/habits/progress.js'
import { reminderFile } from '../../../templates/habits/reminder.js'
import { habitsOf, readHabit } from '../../../templates/habits/state.js'
import { currentStreak, streaksOf } from '../../../templates/habits/streaks.js'
import { describePlan } from '../../../templates/habits/wording.js'

/** A Wednesday. In these tests a week begins on Sunday. */
const NOW = '2026-03-18'
const ago = (count) => addDays(NOW, -count)
const marked = (mark, ...counts) => Object.fromEntries(counts.map((count) => [ago(count), mark]))
const on = (...counts) => marked(true, ...counts)
const habit = (fields) => readHabit({ id: 'a', name: 'Run', ...fields }, 0)

function streaks(fields) {
  const { current, best } = streaksOf(habit(fields), NOW)
  expect(currentStreak(habit(fields), NOW)).toEqual(current)
  return `${current.length} ${current.unit}, best ${best.length} ${best.unit}`
}

describe('streaks', () => {
  const twice = { schedule: 'weekly', timesAWeek: 2 }
  const everyThird = { schedule: 'interval', everyDays: 3 }
  const monthly = { schedule: 'monthly', timesAMonth: 2 }
  test.each([
    ['a skip neither counts nor breaks', { days: on(1, 4), skipped: on(2, 3) }, '2 day, best 2 day'],
    ['a skip covers its own day only', { days: on(1, 4), skipped: on(2) }, '1 day, best 1 day'],
    ['a day done and skipped is done', { days: on(1, 2), skipped: on(2) }, '2 day, best 2 day'],
    [
      'skips excuse a short week',
      { ...twice, days: on(1, 2, 5, 12, 13), skipped: on(6) },
      '2 week, best 2 week',
    ],
    ['too few skips do not', { ...twice, days: on(1, 2, 12, 13), skipped: on(6) }, '1 week, best 1 week'],
    ['every third day, due today', { ...everyThird, days: on(3, 6, 8) }, '3 day, best 3 day'],
    ['every third day, due yesterday', { ...everyThird, days: on(4, 7) }, '0 day, best 2 day'],
    [
      'every third day, put off by a skip',
      { ...everyThird, days: on(4, 7), skipped: on(1) },
      '2 day, best 2 day',
    ],
    ['a month under way', { ...monthly, days: on(1, 20, 30, 50, 60) }, '2 month, best 2 month'],
    ['a short month', { ...monthly, days: on(1, 2, 20, 50, 60) }, '1 month, best 1 month'],
    [
      'a limit kept',
      { atMost: true, goal: 2, days: { ...marked(0, 1), ...marked(2, 2), ...marked(3, 3) } },
      '2 day, best 2 day',
    ],
    [
      'a limit with nothing logged',
      { atMost: true, goal: 0, days: { ...marked({}, 1), ...marked(0, 2) } },
      '0 day, best 1 day',
    ],
    [
      'rest days of an earlier schedule',
      { days: on(1, 2, 5), earlier: { [ago(2)]: { schedule: 'weekdays', weekdays: [1, 5] } } },
      '3 day, best 3 day',
    ],
    [
      'a miss under an earlier schedule',
      {
        schedule: 'weekdays',
        weekdays: [1, 5],
        days: on(2, 5),
        earlier: { [ago(1)]: { schedule: 'daily' } },
      },
      '0 day, best 1 day',
    ],
    [
      'days stay until a first week is kept',
      { ...twice, days: on(4, 5, 6), earlier: { [ago(4)]: { schedule: 'daily' } } },
      '3 day, best 3 day',
    ],
    [
      'and then go on as weeks',
      { ...twice, days: on(1, 2, 4, 5, 6), earlier: { [ago(4)]: { schedule: 'daily' } } },
      '2 week, best 2 week',
    ],
    [
      'more times a week',
      { ...twice, timesAWeek: 5, days: on(5, 6, 12, 13), earlier: { [ago(5)]: twice } },
      '2 week, best 2 week',
    ],
    [
      'fewer times a week',
      { ...twice, days: on(1, 2), earlier: { [ago(1)]: { timesAWeek: 5 } } },
      '1 week, best 1 week',
    ],
  ])('%s', (_, fields, expected) => expect(streaks(fields)).toBe(expected))

  test('one that is older than a year is whole, also across a long run of skips', () => {
    const upTo = (count) => Array.from({ length: count }, (_, at) => at)
    expect(streaks({ days: on(...upTo(500)) })).toBe('500 day, best 500 day')
    expect(streaks({ days: on(0, 400), skipped: on(...upTo(400)) })).toBe('2 day, best 2 day')
  })

  /** The rule as 0.1.0 released it. */
  function releasedStreaks({ schedule, weekdays, timesAWeek, goal, days }) {
    const done = Object.keys(days)
      .filter((day) => day <= NOW && (days[day] === true || days[day].tap >= goal))
      .sort()
    const weekly = schedule === 'weekly'
    const weeks = done.map(startOfWeek)
    const kept = weekly
      ? [...new Set(weeks)].filter((week) => weeks.filter((other) => other === week).length >= timesAWeek)
      : done
    const nextDue = (day) => {
      const next = addDays(day, weekly ? 7 : 1)
      return schedule === 'weekdays' && !weekdays.includes(weekday(next)) ? nextDue(next) : next
    }
    let [run, best, due] = [0, 0, '']
    for (const day of kept) {
      run = day <= due ? run + 1 : 1
      best = Math.max(best, run)
      due = nextDue(day)
    }
    const unit = weekly ? 'week' : 'day'
    return `${(weekly ? startOfWeek(NOW) : NOW) <= due ? run : 0} ${unit}, best ${best} ${unit}`
  }

  test('a habit of 0.1.0 has the streaks that 0.1.0 showed', () => {
    const mark = fc.oneof(fc.constant(true), fc.record({ tap: fc.integer({ min: 1, max: 4 }) }))
    const released = fc.record({
      schedule: fc.constantFrom('daily', 'weekdays', 'weekly'),
      weekdays: fc.subarray([0, 1, 2, 3, 4, 5, 6], { minLength: 1 }),
      timesAWeek: fc.integer({ min: 1, max: 7 }),
      goal: fc.integer({ min: 1, max: 3 }),
      days: fc.dictionary(fc.integer({ min: -3, max: 40 }).map(ago), mark, { maxKeys: 40, size: 'max' }),
    })
    fc.assert(
      fc.property(released, (fields) => streaks(fields) === releasedStreaks(fields)),
      { seed: 1, numRuns: 400 },
    )
  })
})

test('amounts with decimals add up exactly', () => {
  const run = habit({ goal: 0.8, days: { [NOW]: { total: 0.7, tap: 0.1 } } })
  expect([amountOn(run, NOW), isDone(run, NOW)]).toEqual([0.8, true])
})

test('only small whole goals are counted by taps', () => {
  const plans = [
    { goal: 8 },
    { goal: 2, atMost: true },
    { goal: 2.5 },
    { goal: 21 },
    { goal: 5, measured: true },
    {},
  ]
  expect(plans.map((plan) => isTapped(habit(plan).plan))).toEqual([true, true, false, false, false, false])
})

test.each([
  [{ skipped: on(0) }, false],
  [{ schedule: 'interval', everyDays: 3, days: on(2) }, false],
  [{ schedule: 'interval', everyDays: 3, days: on(3) }, true],
  [{ schedule: 'monthly', timesAMonth: 1, days: on(17) }, false],
  [{ schedule: 'monthly', timesAMonth: 1, days: on(18) }, true],
])('%j is on today’s checklist: %s', (fields, expected) => {
  expect(isOnChecklist(habit(fields), NOW)).toBe(expected)
})

test('new fields of any shape are read', () => {
  const odd = habit({
    schedule: 'toString',
    goal: -1,
    skipped: [1],
    notes: 4,
    reminder: '25:00',
    earlier: { soon: {}, [ago(1)]: 7 },
    days: on(1),
  })
  expect(odd).toMatchObject({ reminder: '', plan: { schedule: 'daily', goal: 1 } })
  expect([isSkipped(odd, NOW), streaksOf(odd, NOW).current.length]).toEqual([false, 1])
})

describe('a reminder', () => {
  const fileOf = (fields) => reminderFile(habit(fields), '07:30', NOW, new Date('2026-03-18T12:00:00Z'))

  test.each([
    [{}, '20260318', 'FREQ=DAILY'],
    [{ schedule: 'weekdays', weekdays: [1, 5] }, '20260320', 'FREQ=WEEKLY;BYDAY=MO,FR'],
    [{ schedule: 'interval', everyDays: 3, days: on(1) }, '20260320', 'FREQ=DAILY;INTERVAL=3'],
  ])('of %j starts on a due day and repeats', (fields, day, rule) => {
    expect(fileOf(fields).split('\r\n')).toEqual(
      expect.arrayContaining([
        `DTSTART:${day}T073000`,
        `RRULE:${rule}`,
        'DTSTAMP:20260318T120000Z',
        'TRIGGER:PT0S',
      ]),
    )
  })

  test('keeps any name as text, in lines of at most 75 bytes', () => {
    const file = fileOf({ name: `a,b;c\\\nEND:VEVENT ${'ü🏃'.repeat(30)}` })
    expect(Math.max(...file.split('\r\n').map((line) => Buffer.byteLength(line)))).toBeLessThanOrEqual(75)
    expect(file.isWellFormed()).toBe(true)
    expect(file.replaceAll('\r\n ', '')).toContain(
      `\r\nSUMMARY:a\\,b\\;c\\\\\\nEND:VEVENT ${'ü🏃'.repeat(30)}\r\n`,
    )
  })
})

describe('the start of the week', () => {
  // A Sunday and the Monday after it: one week where it starts on Sunday, as this locale's does, and else two.
  const habits = [{ id: 'a', schedule: 'weekly', timesAWeek: 1, days: on(2, 3) }]
  test.each([
    [{ weekStartsOn: 0 }, 1],
    [{ weekStartsOn: 1 }, 2],
    [{}, 2],
  ])('with the settings %j the streak is %i', (settings, length) => {
    expect(currentStreak(habitsOf({ habits, settings })[0], NOW)).toEqual({ length, unit: 'week' })
  })

  test('only the first habit takes it from the device', () => {
    const [empty, used] = [{ habits: [] }, { habits: [...habits] }]
    for (const state of [empty, used]) addHabit(state, { name: 'Read' }, NOW)
    expect([empty.settings, used.settings]).toEqual([{ weekStartsOn: 0 }, undefined])
  })
})

describe('a goal for several days', () => {
  const limit = { goal: 12, goalDays: 30, atMost: true }
  const aim = { goal: 20, goalDays: 7 }
  test.each([
    ['a limit kept, with days between', { ...limit, days: marked(4, 1, 9, 20) }, '3 day, best 3 day'],
    ['a limit passed by the sum', { ...limit, days: marked(5, 1, 9, 20) }, '0 day, best 2 day'],
    ['an amount counts for 30 days only', { ...limit, days: marked(12, 1, 31) }, '2 day, best 2 day'],
    ['an aim that is kept up', { ...aim, days: marked(10, 1, 4, 8, 11) }, '3 day, best 3 day'],
    ['an aim that has run out', { ...aim, days: marked(20, 8) }, '0 day, best 1 day'],
  ])('%s', (_, fields, expected) => expect(streaks(fields)).toBe(expected))

  test('is told as it was set, and asks for nothing while it is met', () => {
    const beer = habit({ ...limit, unit: 'beers', days: marked(3, 5) })
    expect([describePlan(beer, NOW), isOnChecklist(beer, NOW)]).toEqual([
      '3 of at most 12 beers in 30 days',
      false,
    ])
  })
})

test('a reminder before the owner’s day ends rings on the calendar’s next day', () => {
  const file = reminderFile(habit({ schedule: 'weekdays', weekdays: [3, 6] }), '01:00', NOW, new Date(0), 4)
  expect(file).toContain('DTSTART:20260319T010000')
  expect(file).toContain('BYDAY=TH,SU')
})
