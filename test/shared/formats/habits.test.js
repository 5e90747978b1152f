import { describe, expect, test } from 'vitest'
import { exportHabits } from '../../../src/shared/formats/habits/own-csv.ts'
import { importInto, lines, withoutIds } from '../../support/imports.js'
import { zip } from './zip.js'

describe('habits', () => {
  const read = (file, options) => importInto('habits', file, options)
  const loop = (...runs) =>
    zip({
      'Habits.csv': lines(
        'Position,Name,Type,Question,Description,FrequencyNumerator,FrequencyDenominator,Color,Unit,Target Type,Target Value,Archived?',
        '001,"Läufe, früh",YES_NO,Ran?,,3,7,#388E3C,,,,false',
        '002,Coffee,NUMERICAL,,,1,1,#FF8F00,cups,AT_MOST,2.5,true',
      ),
      '001 Lufe frh/Checkmarks.csv': lines(
        'Date,Value,Notes',
        '2026-03-04,SKIP,"Ill, in bed"',
        '2026-03-03,YES_AUTO,',
        '2026-03-02,YES_MANUAL,',
        '2026-03-01,NO,',
        ...runs,
      ),
      '001 Lufe frh/Scores.csv': '2026-03-04,0.5000',
      '002 Coffee/Checkmarks.csv': lines(
        'Date,Value,Notes',
        '2026-03-03,UNKNOWN,',
        '2026-03-02,NO,',
        '2026-03-01,1500,',
      ),
    })

  test("Loop's ZIP brings schedules, amounts, skips, notes and the archive", () => {
    const plan = read(loop('2026-02-28,MAYBE,'))
    expect(withoutIds(plan.state.habits)).toEqual([
      {
        name: 'Läufe, früh',
        description: 'Ran?',
        color: 'green',
        created: '2026-03-02',
        schedule: 'weekly',
        timesAWeek: 3,
        days: { '2026-03-02': true },
        skipped: { '2026-03-04': true },
        notes: { '2026-03-04': 'Ill, in bed' },
      },
      {
        name: 'Coffee',
        color: 'orange',
        created: '2026-03-01',
        archived: true,
        schedule: 'daily',
        measured: true,
        goal: 2.5,
        atMost: true,
        unit: 'cups',
        days: { '2026-03-01': { total: 1.5 }, '2026-03-02': { total: 0 } },
      },
    ])
    expect(plan.leftOut).toEqual([
      { file: '001 Lufe frh/Checkmarks.csv', line: 6, reason: `"MAYBE" is not one of Loop's values.` },
    ])
  })

  test('an older ZIP has codes, no types and no headers, and may lie in a folder', () => {
    const file = zip({
      'Loop/Habits.csv': lines(
        'Position,Name,Description,NumRepetitions,Interval,Color',
        '001,Bins,,1,14,',
        '002,Pages,,1,1,',
        '003,Call,,2,30,',
      ),
      'Loop/001 Bins/Checkmarks.csv': lines('2026-03-02,1', '2026-03-01,2'),
      'Loop/002 Pages/Checkmarks.csv': lines('2026-03-02,0', '2026-03-01,20000'),
      'Loop/003 Call/Checkmarks.csv': '',
    })
    const [bins, pages, call] = read(file).state.habits
    expect([bins.everyDays, call.timesAMonth, pages.measured]).toEqual([14, 2, true])
    expect([bins.days, pages.days, call.days]).toEqual([
      { '2026-03-01': true },
      { '2026-03-01': { total: 20 } },
      {},
    ])
  })

  test.each([
    ['codes', '2026-03-01,2,3000,'],
    ['words', '2026-03-01,YES_MANUAL,3000,'],
    [
      'the cells of 2.0',
      '2026-03-01,Entry(timestamp=2026-03-01, value=2),Entry(timestamp=2026-03-01, value=3000),',
    ],
  ])('Checkmarks.csv alone, with %s and a comma in a name', (_, row) => {
    const { habits } = read(lines('Date,Eat, slowly,Km,', row)).state
    expect(habits.map(({ name, days }) => [name, days])).toEqual([
      ['Eat, slowly', { '2026-03-01': true }],
      ['Km', { '2026-03-01': { total: 3 } }],
    ])
  })

  test('a later export adds its new days, and leaves a new name, an untick and a deletion alone', () => {
    const { state } = read(loop())
    state.habits = [{ ...state.habits[0], name: 'Run', days: {} }]
    const later = read(loop('2026-03-05,YES_MANUAL,'), { state }).state
    expect(later.habits).toEqual([{ ...state.habits[0], days: { '2026-03-05': true } }])
  })

  test('a habit of the same name gains the days, and keeps its own', () => {
    const habits = [{ id: 'c', name: 'coffee', goal: 4, days: { '2026-03-01': { k: 1 } } }]
    expect(read(loop(), { state: { habits } }).state.habits[0]).toEqual({
      ...habits[0],
      days: { '2026-03-01': { k: 1 }, '2026-03-02': { total: 0 } },
    })
  })
})

test.each([
  ['AT_MOST', 30, { goal: 12, goalDays: 30, atMost: true }],
  ['AT_LEAST', 7, { goal: 12, goalDays: 7 }],
])('Loop’s target of %s 12 in %i days stays that, also through an export', (type, days, plan) => {
  const file = zip({
    'Habits.csv': lines(
      'Position,Name,Type,FrequencyNumerator,FrequencyDenominator,Target Type,Target Value',
      `001,Beer,NUMERICAL,1,${days},${type},12.0`,
    ),
    '001 Beer/Checkmarks.csv': lines('2026-03-01,3000'),
  })
  const { state } = importInto('habits', file)
  expect(state.habits).toMatchObject([plan])
  expect(importInto('habits', exportHabits(state)).state.habits).toEqual(state.habits)
})

test('a row that is left out makes no habit, and does not cost another its settings', () => {
  const file = lines(
    'Habit,Date,Status,Amount,Goal,synctool id',
    'Read,2026-03-01,maybe,,,',
    'Swim,,done,,,',
    'Water,2026-03-01,maybe,,8,',
    'Water,2026-03-02,logged,5,,',
  )
  const plan = importInto('habits', file)
  expect(plan.leftOut.map(({ line }) => line)).toEqual([2, 3, 4])
  expect(plan.state.habits).toMatchObject([{ name: 'Water', goal: 8, days: { '2026-03-02': { total: 5 } } }])
})
