import { describe, expect, test } from 'vitest'
import * as edits from '../../../templates/workout/edits.js'
import { historyUpTo, readLog, restOf } from '../../../templates/workout/log.js'
import { exerciseFor } from '../../../templates/workout/names.js'
import { exerciseIn } from '../../../templates/workout/state.js'
import { memoryStore, offlineWriter } from '../../support/memory-store.js'

const entry = (id, weight) => ({ id, sets: [{ id: 's', weight, unit: 'kg', reps: 5 }] })
/** As 0.1.0 wrote it. */
const BASE = {
  unit: 'kg',
  restSeconds: 90,
  exercises: [
    { id: 'bench', name: 'bench' },
    { id: 'bench press', name: 'Bench press' },
  ],
  workouts: [
    { id: 'old', day: '2026-03-01', exercises: [entry('bench press', 60)] },
    { id: 'now', day: '2026-03-08', active: true, exercises: [entry('bench', 65)] },
  ],
}

const asStored = (state) => JSON.parse(JSON.stringify(state))
const named = (state, name) => exerciseFor(readLog(asStored(state)), name)
const merge = (from, into) => (state) => edits.mergeExercise(state, named(state, from), named(state, into))
const rest = (name, seconds) => (state) => edits.setRestOf(state, named(state, name), seconds)
const save = (name, ids) => (state) =>
  edits.saveRoutine(state, edits.routineIdFor(asStored(state), name), name, ids)
const addTo = (routine, name) => (state) => edits.addExercise(state, 'routines', routine, named(state, name))
const logSet = (name, set) => (state) => {
  edits.addExercise(state, 'workouts', 'now', named(state, name))
  edits.addSet(state, 'now', named(state, name).id, set)
}
const weightsOf = (log, id) =>
  historyUpTo(log.latest.get(exerciseIn(log.catalogue, id).id)).flatMap(({ sets }) =>
    sets.map((set) => set.weight),
  )

function changed(state, change) {
  const next = structuredClone(state)
  change(next)
  return asStored(next)
}

describe.each(['phone', 'laptop'])('when the %s comes back first', (first) => {
  function afterBoth(onPhone, onLaptop, base = BASE) {
    const { store, set } = memoryStore()
    set(base)
    const writers = Object.entries({ phone: onPhone, laptop: onLaptop }).map(([name, change]) =>
      offlineWriter(name, base).edit((state) => Object.assign(state, changed(state, change))),
    )
    for (const writer of first === 'phone' ? writers : writers.reverse()) writer.sendTo(store)
    const { state, conflicts } = store.head
    return { state, conflicts, log: readLog(state) }
  }

  test('a set logged under a name that the other device merged joins the merged history', () => {
    const { log, conflicts } = afterBoth(
      merge('bench', 'Bench press'),
      logSet('bench', { weight: 70, unit: 'kg', reps: 5 }),
    )
    expect([...log.latest.keys()]).toEqual(['bench press'])
    expect(weightsOf(log, 'bench press')).toEqual([60, 65, 70])
    expect(conflicts).toEqual([])
  })

  test('merges in opposite directions make one exercise, which can be separated again', () => {
    const { state, log } = afterBoth(merge('bench', 'Bench press'), merge('Bench press', 'bench'))
    expect([...log.latest.keys()]).toEqual(['bench'])
    expect(weightsOf(log, 'bench press')).toEqual([60, 65])
    const separate = (next) => edits.separateExercise(next, named(next, 'bench'), 'bench press')
    expect(changed(state, separate)).toEqual(BASE)
  })

  test('a rest time outlasts a merge, and can then be taken back', () => {
    const { state, log } = afterBoth(merge('bench', 'Bench press'), rest('bench', 180))
    expect(restOf(log, 'bench press')).toBe(180)
    expect(restOf(readLog(changed(state, rest('Bench press', undefined))), 'bench')).toBe(90)
  })

  test('rest times of two exercises both hold, and two for one exercise leave a conflict', () => {
    const { log } = afterBoth(rest('bench', 0), rest('Bench press', 120))
    expect(['bench', 'bench press', 'squat'].map((id) => restOf(log, id))).toEqual([0, 120, 90])
    const clash = afterBoth(rest('bench', 60), rest('bench', 120))
    expect([restOf(clash.log, 'bench'), clash.conflicts[0].value].sort()).toEqual([120, 60])
  })

  test('each device’s first routine is kept, and one name is one routine', () => {
    const { log } = afterBoth(save('Push', ['bench']), save('Legs', ['squat']))
    expect(log.routines.map(({ name }) => name).sort()).toEqual(['Legs', 'Push'])
    const same = afterBoth(save('Push', ['bench', 'dip']), save('Push', ['bench', 'fly']))
    expect(same.log.routines.map(({ exerciseIds }) => exerciseIds.toSorted())).toEqual([
      ['bench', 'dip', 'fly'],
    ])
    expect(same.conflicts).toEqual([])
  })

  test('an exercise added to a routine outlasts its replacement, and no workout changes', () => {
    const base = changed(BASE, save('Push', ['bench', 'dip']))
    const { state, log } = afterBoth(save('Push', ['dip']), addTo('push', 'Fly'), base)
    expect(log.routines[0].exerciseIds).toEqual(['dip', 'fly'])
    expect(state.workouts).toEqual(BASE.workouts)
  })

  test('a set for an exercise that was taken out is a conflict, and strays into no list that shares its id', () => {
    function takeOutAndPlan(state) {
      state.workouts[1].exercises.pop()
      save('Push', ['bench'])(state)
    }
    const { state, conflicts } = afterBoth(takeOutAndPlan, logSet('bench', { reps: 12 }))
    expect(state).toEqual(changed(BASE, takeOutAndPlan))
    expect(conflicts.map(({ value }) => value.sets.map((set) => set.reps))).toEqual([[5, 12]])
  })

  test('distances in two units, and assisted sets, land in one exercise each', () => {
    const both = (distanceUnit, weight) => (state) => {
      logSet('Run', { distance: 1, distanceUnit })(state)
      logSet('Pull-up', { weight, unit: 'kg', reps: 5 })(state)
    }
    const { log, conflicts } = afterBoth(both('km', -20), both('mi', -15))
    expect(
      log.latest
        .get('run')
        .sets.map((set) => set.distance)
        .sort(),
    ).toEqual([1000, 1609.344])
    expect(weightsOf(log, 'pull-up').sort()).toEqual([-15, -20])
    expect(conflicts).toEqual([])
  })

  test('a change of unit leaves every weight what it was, also one without a unit', () => {
    const base = changed(BASE, (state) => delete state.workouts[0].exercises[0].sets[0].unit)
    const toPounds = (state) => edits.showWeightsIn(state, 'lb')
    const { log } = afterBoth(toPounds, logSet('Bench press', { weight: 100, unit: 'kg', reps: 1 }), base)
    expect(weightsOf(log, 'bench press')).toEqual([132.3, 220.5])
  })
})
