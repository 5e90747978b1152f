import fc from 'fast-check'
import { expect, test } from 'vitest'
import {
  durationOf,
  entriesDone,
  lastTime,
  readLog,
  recordSetsOf,
  volumeOf,
  weekOf,
} from '../../../templates/workout/log.js'
import { searchExercises } from '../../../templates/workout/names.js'
import { progressOf } from '../../../templates/workout/progress.js'
import { formatSet, SET_FIELDS } from '../../../templates/workout/quantities.js'
import { nextSet } from '../../../templates/workout/sets.js'

const METRIC = { weight: 'kg', distance: 'km' }
const lift = (weight, reps, more) => ({ weight, unit: 'kg', reps, ...more })
const run = (distance, distanceUnit, seconds) => ({ distance, distanceUnit, seconds })
const workout = (day, sets, more) => ({ id: day, day, exercises: [{ id: 'x', sets }], ...more })
const logOf = (workouts, more) => readLog({ unit: 'kg', distanceUnit: 'km', workouts, ...more })
/** A log of one exercise, with these sets on one day after another. */
const daily = (...days) => logOf(days.map((sets, at) => workout(`2026-03-0${at + 1}`, sets)))
const shown = (sets) => sets.map((set) => formatSet(set, METRIC))
const recordsIn = (log) => log.workouts.flatMap((one) => shown(recordSetsOf(log, one)))
const bestsIn = (log) =>
  Object.fromEntries(
    progressOf(log.latest.get('x')).map(({ label, best, format }) => [label, format(best.value, METRIC)]),
  )

test('the first time and warm-ups break no record; more weight or a higher estimate does', () => {
  const log = daily(
    [lift(60, 5), lift(70, 5)],
    [lift(90, 1, { warmup: true }), lift(70, 5), lift(70, 6), lift(70, 6), lift(72.5, 1)],
  )
  expect(recordsIn(log)).toEqual(['70 × 6', '72.5 × 1'])
  expect(bestsIn(log)).toEqual({
    Heaviest: '72.5 kg',
    'Est. 1RM': '84 kg',
    'Most reps': '6',
    Volume: '1,263 kg',
  })
})

test('less assistance is a record, more is none, and assistance takes nothing from the volume', () => {
  const log = daily([lift(-20, 8)], [lift(-30, 12), lift(-20, 9), lift(-15, 5)], [{ reps: 1 }, lift(-5, 8)])
  expect(recordsIn(log)).toEqual(['-20 × 9', '-15 × 5', '1 rep'])
  expect(bestsIn(log)).toEqual({ 'Least help': '5 kg', 'Most reps': '12' })
  expect(volumeOf(daily([lift(-20, 8), lift(10, 3)]).workouts[0].working)).toBe(30)
})

test('a farther or faster run is a record whatever its unit, and a slower one is none', () => {
  const log = daily([run(5, 'km', 1500)], [run(5000, 'm', 1800)], [run(4, 'mi', 2400)], [run(400, 'm', 80)])
  expect(recordsIn(log)).toEqual(['6.44 km in 40:00', '400 m in 1:20'])
  expect(bestsIn(log)).toEqual({ Farthest: '6.44 km', 'Best pace': '3:20 /km', Longest: '40:00' })
})

test.each([
  ['weight', '20', 'assisted', { weight: -20, unit: 'kg' }],
  ['weight', '+5', 'assisted', { weight: 5, unit: 'kg' }],
  ['weight', '−20', 'reps', { weight: -20, unit: 'kg' }],
  ['weight', '', 'assisted', {}],
  ['weight', 'heavy', 'reps', false],
  ['reps', '2.5', 'reps', false],
  ['seconds', '30', 'timed', { seconds: 30 }],
  ['seconds', '30', 'distance', { seconds: 1800 }],
  ['seconds', '١:٠٢:٠٣', 'distance', { seconds: 3723 }],
  ['seconds', '', 'distance', {}],
  ['seconds', '', 'timed', false],
  ['seconds', '1:75', 'timed', false],
  ['distance', '5,125', 'distance', { distance: 5.125, distanceUnit: 'km' }],
  ['distance', '-5', 'distance', false],
  ['distance', '', 'distance', false],
])('%s typed as "%s" in a set of kind %s', (name, typed, kind, stored) => {
  expect(SET_FIELDS[name].read(typed, METRIC, kind)).toEqual(stored)
})

test('the next set is last time’s until today goes another way', () => {
  const before = daily([lift(40, 10, { warmup: true }), lift(80, 5), lift(85, 3)]).latest.get('x').sets
  const [warmup, first] = before
  const next = (sets, choice) => nextSet('Squat', sets, before, choice)
  expect(next([])).toMatchObject({ warmup: true, values: { weight: 40 } })
  expect(next([warmup, first])).toMatchObject({ warmup: false, number: 2, values: { weight: 85, reps: 3 } })
  expect(next([warmup, { ...first, weight: 70 }]).values).toMatchObject({ weight: 70, reps: 5 })
  expect(next([], { kind: 'assisted' }).values.weight).toBe(0)
  expect(['Run', 'Crunch', 'Plank'].map((name) => nextSet(name, [], []).kind)).toEqual([
    'distance',
    'reps',
    'timed',
  ])
})

test('last time is the last time in the same routine, if there is one', () => {
  const routines = ['heavy', 'light', 'heavy', 'new']
  const log = logOf(routines.map((routine, at) => workout(`2026-03-0${at + 1}`, [lift(60, 5)], { routine })))
  expect(log.workouts.map((one) => lastTime(log, one, 'x')?.workout.day.slice(8))).toEqual([
    undefined,
    '01',
    '01',
    '03',
  ])
})

test.each([
  [['2026-02-24', '2026-03-02', '2026-03-07'], 0, 2],
  [['2026-02-17', '2026-03-07', '2026-03-08', '2026-03-15'], 1, 2],
  [['2026-02-28'], 0, 0],
])('after workouts on %j, the week of 11 March has %i, and the streak is %i', (days, count, weeks) => {
  const { thisWeek, streak } = weekOf(logOf(days.map((day) => workout(day, []))), '2026-03-11')
  expect([thisWeek.length, streak]).toEqual([count, weeks])
})

test.each([
  ['bench', 'Bench press'],
  ['BENCH  press', 'Bench press'],
  ['pullup', 'Pull-up'],
  ['developpe', 'Développé couché'],
  ['press', 'Bench press'],
  ['floor', 'Floor press'],
  ['fp', 'Floor press'],
  ['lift', undefined],
  ['bench dip', undefined],
])('Enter after "%s" takes %s', (typed, name) => {
  const exercises = [
    { id: 'x', name: 'Développé couché' },
    { id: 'y', name: 'Floor press' },
    { id: 'fp', name: 'FP', mergedInto: 'y' },
  ]
  const log = logOf([workout('2026-03-01', [lift(60, 5)])], { exercises })
  expect(searchExercises(log, typed, ['y']).best).toBe(name)
})

test('a new set leaves all that was worked out for earlier workouts as it is', () => {
  const [past, today] = [workout('2026-03-01', [lift(60, 5)]), (...sets) => workout('2026-03-02', sets)]
  const exercises = []
  const before = readLog({ exercises, workouts: [past, today()] })
  const after = readLog({ exercises, workouts: [past, today(lift(70, 5))] }, before)
  expect(after.latest.get('x').earlier).toBe(before.latest.get('x'))
})

test('a log that builds on the one before equals one read afresh', () => {
  const entry = (id) =>
    fc.record({
      id: fc.constant(id),
      sets: fc.array(
        fc.nat(3).map((kg) => lift(kg, 5)),
        { maxLength: 2 },
      ),
    })
  const one = fc.record({
    day: fc.constantFrom('2026-03-01', '2026-03-02'),
    exercises: fc.tuple(entry('x'), entry('y'), entry('z')),
  })
  const splice = fc.tuple(fc.nat(4), fc.nat(1), fc.array(one, { maxLength: 2 }))
  const exercises = [{ id: 'z', mergedInto: 'x' }]
  const property = fc.property(fc.array(splice), (splices) => {
    let [workouts, log, count] = [[], undefined, 0]
    for (const [at, removed, added] of splices) {
      workouts = workouts.toSpliced(at, removed, ...added.map((record) => ({ ...record, id: `w${count++}` })))
      log = readLog({ exercises, workouts }, log)
      expect(log).toEqual(readLog({ exercises, workouts }))
    }
  })
  fc.assert(property, { seed: 1, numRuns: 50 })
})

test('until units are chosen, they are those last logged, whatever the locale', () => {
  const pounds = workout('2026-03-02', [lift(15, 5, { unit: 'lb' }), run(3, 'mi')])
  const kilos = (day) => workout(day, [lift(60, 5), run(400, 'm')])
  expect(readLog({ workouts: [pounds, kilos('2026-03-01')] }).units).toEqual({ weight: 'lb', distance: 'mi' })
  expect(readLog({ workouts: [pounds, kilos('2026-03-03')] }).units).toEqual(METRIC)
  expect(logOf([pounds]).units).toEqual(METRIC)
})

test('the week starts as the state says, and else on Monday', () => {
  const sundayAndMonday = ['2026-03-15', '2026-03-16'].map((day) => workout(day, [lift(60, 5)]))
  const streakWith = (weekStartsOn) => weekOf(logOf(sundayAndMonday, { weekStartsOn }), '2026-03-18').streak
  expect([0, 1, undefined].map(streakWith)).toEqual([1, 2, 2])
})

test('a workout is timed from its start, unless it was forgotten', () => {
  const [running] = logOf([
    workout('2026-03-02', [], { active: true, started: '2026-03-02T18:00:00Z' }),
  ]).workouts
  const times = ['2026-03-02T18:45:00Z', '2026-03-03T08:00:00Z', '2026-03-02T17:00:00Z']
  expect(times.map((time) => durationOf(running, Date.parse(time)))).toEqual([2700, 0, 0])
})

test('what was done leaves out exercises with neither a set nor a note', () => {
  const exercises = [
    { id: 'a', sets: [lift(60, 5)] },
    { id: 'b', sets: [] },
    { id: 'c', notes: 'Hurt' },
  ]
  expect(entriesDone(logOf([{ id: 'w', exercises }]).workouts[0]).map(({ id }) => id)).toEqual(['a', 'c'])
})
