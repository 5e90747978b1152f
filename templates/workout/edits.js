// ---- Edits. Each changes the state that it is given, inside `edit`.
/** @import { Exercise, State, Workout } from './state.js' */
import { asArray, asNumber, find, listAt } from '#kit'
import { id } from '#synctool'
import { durationOf } from './log.js'
import { KG_PER, keyOf, readRoutines, tidy, unitsOf, weekStartOf } from './state.js'

/** @typedef {{ name?: string, routine?: string, exerciseIds: string[] }} Plan What a workout starts with. */

/**
 * The record with an id, made if there is none.
 * @type {(parent: object, list: string, recordId: string, fields?: object) => synctool.kit.Row}
 */
function recordAt(parent, list, recordId, fields) {
  const records = listAt(parent, list)
  if (!find(records, recordId)) records.push({ id: recordId, ...fields })
  return /** @type {synctool.kit.Row} */ (find(records, recordId))
}

/** @type {(state: State, workoutId: string, day: string, plan: Plan) => void} */
export function startWorkout(state, workoutId, day, { name, routine, exerciseIds }) {
  // The first workout settles the week's start for all devices.
  if (asArray(state.workouts).length === 0) state.weekStartsOn = weekStartOf(state)
  listAt(state, 'workouts').push({
    id: workoutId,
    day,
    name: name || undefined,
    routine: routine || undefined,
    active: true,
    started: new Date().toISOString(),
    exercises: exerciseIds.map((exerciseId) => ({ id: exerciseId, sets: [] })),
  })
}

/** @type {(state: State, workout: Workout) => void} */
export function endWorkout(state, workout) {
  const record = find(state.workouts, workout.id)
  setField(record, 'active', false)
  setField(record, 'started', '')
  setField(record, 'seconds', durationOf(workout, Date.now()))
}

/**
 * An empty value removes its field.
 * @type {(record: State | undefined, name: string, value: unknown) => void}
 */
export function setField(record, name, value) {
  if (record) record[name] = value || undefined
}

/** @type {(state: State, workoutId: string, exerciseId: string) => synctool.kit.Row | undefined} */
export const findEntry = (state, workoutId, exerciseId) =>
  find(find(state.workouts, workoutId)?.exercises, exerciseId)

/** @type {(state: State, workoutId: string, exerciseId: string, fields: object) => void} */
export function addSet(state, workoutId, exerciseId, fields) {
  const entry = findEntry(state, workoutId, exerciseId)
  if (entry) listAt(entry, 'sets').push({ id: id(), ...fields })
}

/** @type {(state: State, list: 'workouts' | 'routines', recordId: string, exercise: Exercise) => void} */
export function addExercise(state, list, recordId, exercise) {
  const record = find(state[list], recordId)
  if (!record) return
  recordAt(state, 'exercises', exercise.id, { name: exercise.name })
  recordAt(record, 'exercises', exercise.id, list === 'workouts' ? { sets: [] } : {})
}

/** @type {(state: State, exercise: Exercise, name: string) => void} */
export function renameExercise(state, exercise, name) {
  recordAt(state, 'exercises', exercise.id).name = tidy(name)
}

/**
 * Without `seconds`, the exercise goes back to the usual rest.
 * @type {(state: State, exercise: Exercise, seconds: number | undefined) => void}
 */
export function setRestOf(state, exercise, seconds) {
  recordAt(state, 'exercises', exercise.id).restSeconds = seconds
  if (seconds !== undefined) return
  for (const other of exercise.merged) recordAt(state, 'exercises', other.id).restSeconds = undefined
}

/** @type {(state: State, exercise: Exercise, into: Exercise) => void} */
export function mergeExercise(state, exercise, into) {
  recordAt(state, 'exercises', exercise.id).mergedInto = into.id
}

/** @type {(state: State, exercise: Exercise, mergedId: string) => void} */
export function separateExercise(state, exercise, mergedId) {
  // The survivor has the field too, if two devices merged in opposite directions.
  for (const exerciseId of [exercise.id, mergedId])
    setField(find(state.exercises, exerciseId), 'mergedInto', '')
}

/** @type {(state: State, name: string) => string | undefined} */
export const routineNamed = (state, name) =>
  readRoutines(state.routines).find((routine) => keyOf(routine.name) === keyOf(name))?.id

/**
 * The id of the routine of that name, or one for a new routine. A renamed routine still holds its first name.
 * @type {(state: State, name: string) => string}
 */
export const routineIdFor = (state, name) =>
  routineNamed(state, name) ??
  (readRoutines(state.routines).some((routine) => routine.id === keyOf(name)) ? id() : keyOf(name))

/** @type {(state: State, routineId: string, name: string, exerciseIds: string[]) => void} */
export function saveRoutine(state, routineId, name, exerciseIds) {
  const routine = recordAt(state, 'routines', routineId, { name: tidy(name) })
  routine.exercises = exerciseIds.map(
    (exerciseId) => find(routine.exercises, exerciseId) ?? { id: exerciseId },
  )
}

/**
 * A weight that a hand edit left without a unit gets the one it was shown in, or 60 kg would turn into 60 lb.
 * @type {(state: State, unit: string) => void}
 */
export function showWeightsIn(state, unit) {
  /** @type {(set: State) => boolean} */
  const lacksUnit = (set) => asNumber(set?.weight, 0) !== 0 && !Object.hasOwn(KG_PER, set.unit)
  /** @type {(workout: State) => State[]} */
  const setsOf = (workout) => asArray(workout?.exercises).flatMap((entry) => asArray(entry?.sets))
  const affected = asArray(state.workouts).filter((workout) => setsOf(workout).some(lacksUnit))
  for (const set of affected.flatMap(setsOf).filter(lacksUnit)) set.unit = unitsOf(state).weight
  state.unit = unit
}
