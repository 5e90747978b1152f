import { describe, expect, test } from 'vitest'
import { exportWorkouts } from '../../../src/shared/formats/workout/own-csv.ts'
import { importInto, leftOutOf, lines, questionsOf, withoutIds } from '../../support/imports.js'

describe('workout', () => {
  const read = (file, options) => importInto('workout', file, options)
  const STRONG =
    'Date,Workout Name,Duration,Exercise Name,Set Order,Weight,Reps,Distance,Seconds,Notes,Workout Notes,RPE'
  const setsOf = ({ state }) =>
    withoutIds(state.workouts.flatMap((workout) => workout.exercises.flatMap((entry) => entry.sets)))

  test.each([
    ['English', STRONG, 'Rest Timer', 'Note'],
    [
      'German',
      'Datum,Workout-Name,Dauer,Name der Übung,Reihenfolge festlegen,Gewicht,Wiederh.,Entfernung,Sekunden,Notizen,Workout-Notizen,RPE',
      'Ruhezeit',
      'Notiz',
    ],
  ])('Strong in %s: timers and notes are no sets, and a start is a workout', (_, header, timer, note) => {
    const file = lines(
      header,
      '2026-03-14 18:00:10,Legs,1h,Squat,W,40.0,10,0,0,,Tired,',
      `2026-03-14 18:00:10,Legs,1h,Squat,${timer},0,0,0,90,,,`,
      '2026-03-14 18:00:10,Legs,1h,Dip (Assisted),1,20,8,0,0,,,',
      '2026-03-14 18:00:10,Legs,1h,Squat,1,82.5,5,0,0,,,8.5',
      `2026-03-14 18:00:10,Legs,1h,Squat,${note},0,0,0,0,Belt,,`,
      '2026-03-14 07:00:00,Run,30m,Running,1,0,0,5.2,1800,,,',
    )
    expect(questionsOf(read(file))).toEqual(['unit'])
    expect(withoutIds(read(file, { unit: 'kg' }).state.workouts)).toEqual([
      {
        day: '2026-03-14',
        name: 'Run',
        seconds: 1800,
        exercises: [{ id: 'running', sets: [{ seconds: 1800, distance: 5.2, distanceUnit: 'km' }] }],
      },
      {
        day: '2026-03-14',
        name: 'Legs',
        seconds: 3600,
        notes: 'Tired',
        exercises: [
          {
            id: 'squat',
            notes: 'Belt',
            sets: [
              { weight: 40, unit: 'kg', reps: 10, warmup: true },
              { weight: 82.5, unit: 'kg', reps: 5, rpe: 8.5 },
            ],
          },
          { id: 'dip (assisted)', sets: [{ weight: -20, unit: 'kg', reps: 8 }] },
        ],
      },
    ])
  })

  test('the unit is not asked where nothing has a weight', () => {
    expect(setsOf(read(lines(STRONG, '2026-03-14 18:00:00,Home,5m,Push up,1,0,20,0,0,,,')))).toEqual([
      { reps: 20 },
    ])
  })

  test.each([
    [
      'Strong with a unit column',
      'Date;Workout Name;Exercise Name;Set Order;Weight;Weight Unit;Reps',
      '2026-03-14 18:00:00;A;Row;1;135,5;lbs;8',
    ],
    [
      'Strong with the unit in its header',
      'Workout #;Date;Exercise Name;Set Order;Weight (lb);Reps',
      '1;14.03.2026 18:00;Row;1;135.5;8',
    ],
    [
      'Hevy',
      'title,start_time,exercise_title,set_type,weight_lbs,reps',
      'A,"14 Mar 2026, 18:00",Row,normal,135.5,8',
    ],
    [
      'Hevy in French',
      'title,start_time,exercise_title,set_type,weight_lbs,reps',
      'A,"14 mars 2026, 18:00",Row,dropset,135.5,8',
    ],
    [
      'FitNotes',
      'Date,Exercise,Category,Weight (lbs),Reps,Distance,Distance Unit,Time',
      '2026-03-14,Row,Back,135.5,8,,,',
    ],
    [
      'FitNotes on iOS',
      'Date,Exercise,Category,Weight (kg),Weight (lbs),Reps,Notes,Kind',
      '2026-03-14,Row,Back,,135.5,8,,wr',
    ],
  ])('%s', (_, ...rows) => {
    const plan = read(lines(...rows), { unit: 'kg' })
    expect(plan.state.workouts[0].day).toBe('2026-03-14')
    expect(setsOf(plan)).toEqual([{ weight: 135.5, unit: 'lb', reps: 8 }])
  })

  const fitnotes = (...rows) => lines('Date,Exercise,Weight (kgs),Reps,Time', ...rows)

  test('a row without reps or a time is named', () => {
    const plan = read(
      fitnotes(
        '2026-03-14,Plank,,,0:01:30',
        '2026-03-14,Row,20,,',
        '2026-03-14,Row,heavy,5,',
        '2026-03-14,Row,20,2.5,',
      ),
    )
    expect(setsOf(plan)).toEqual([{ seconds: 90 }])
    expect(leftOutOf(plan)).toEqual([
      '3: It has neither reps nor a time.',
      '4: Weight (kgs) is "heavy", which is not a number.',
      '5: Reps is "2.5", which is not a count.',
    ])
  })

  test("a workout gains the sets of a later export, under the owner's exercise, and not one that was deleted", () => {
    const sets = [5, 6, 7].map((reps) => `2026-03-14,Back Squat,,${reps},`)
    const exercises = [{ id: 'squat', name: 'Back squat' }]
    const { state } = read(fitnotes(...sets.slice(0, 2)), { state: { exercises } })
    state.workouts[0].exercises[0].sets.shift()
    const later = read(fitnotes(...sets), { state }).state
    expect(withoutIds(later)).toEqual({
      exercises,
      workouts: [{ day: '2026-03-14', exercises: [{ id: 'squat', sets: [{ reps: 6 }, { reps: 7 }] }] }],
    })
  })
})

describe('a workout’s duration', () => {
  const strong = (duration, title = 'Duration') =>
    lines(
      `Date,Workout Name,${title},Exercise Name,Set Order,Weight (kg),Reps`,
      `2026-03-14 18:00:00,Legs,${duration},Squat,1,60,5`,
    )
  const secondsOf = ({ state }) => state.workouts.map((workout) => workout.seconds)

  test.each([
    ['1h 12m', 'Duration', 4320],
    ['35min', 'Workout Duration', 2100],
    ['45s', 'Duration', 45],
    ['1 Std. 5 Min.', 'Duration', 3900],
    ['1時間5分', 'Duration', 3900],
    ['600', 'Duration (sec)', 600],
  ])('Strong’s %s under %s is kept, and survives an export', (duration, title, seconds) => {
    const plan = importInto('workout', strong(duration, title))
    expect(secondsOf(plan)).toEqual([seconds])
    expect(secondsOf(importInto('workout', exportWorkouts(plan.state)))).toEqual([seconds])
  })

  test('one that cannot be read is told of, and the sets are kept', () => {
    const plan = importInto('workout', strong('long'))
    expect([secondsOf(plan), plan.leftOut]).toEqual([[undefined], []])
    expect(plan.notices.join()).toContain('"long" is not a duration')
  })

  test('Hevy’s is from its start to its end, also past midnight', () => {
    const file = lines(
      'title,start_time,end_time,exercise_title,weight_kg,reps',
      'Late,"28 Mar 2025, 23:30","29 Mar 2025, 00:45",Squat,60,5',
    )
    expect(secondsOf(importInto('workout', file))).toEqual([4500])
  })

  test('a workout that was imported without one gains it and nothing else; a cleared one stays cleared', () => {
    const { state } = importInto('workout', strong(''))
    const again = importInto('workout', strong('1h'), { state })
    expect(again.state.workouts).toEqual([{ ...state.workouts[0], seconds: 3600 }])
    expect(importInto('workout', strong('1h'), { state: again.state }).additions).toBeUndefined()
    state.workouts[0].seconds = 0
    expect(importInto('workout', strong('1h'), { state }).additions).toBeUndefined()
  })
})
