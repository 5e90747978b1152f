// ---- The log: all that follows from the workouts, such as each exercise's history and the sets that broke a record
/** @import { Catalogue, State, Units, Workout, WorkoutSet } from './state.js' */
import { addDays, memo, records, startOfWeek } from '#kit'
import {
  exerciseIn,
  readCatalogue,
  readRoutines,
  readWorkout,
  unitsOf,
  usualRestOf,
  weekStartOf,
} from './state.js'

/**
 * @typedef {object} Visit The sets of one exercise in one workout, linked to the time before.
 * @property {Workout} workout
 * @property {WorkoutSet[]} sets
 * @property {WorkoutSet[]} working
 * @property {WorkoutSet[]} recordSets
 * @property {number[] | undefined} bests The best of each score up to here.
 * @property {number} count How many visits there are up to here.
 * @property {Visit | undefined} earlier
 */
/**
 * @typedef {object} Log
 * @property {Workout[]} workouts Oldest first.
 * @property {Map<string, Visit>[]} visits For each of the workouts, by exercise.
 * @property {Map<string, Visit>} latest Each exercise's last visit.
 * @property {Catalogue} catalogue
 * @property {ReturnType<typeof readRoutines>} routines
 * @property {Units} units
 * @property {number} restSeconds
 * @property {number} weekStart
 */

/** @param {WorkoutSet[]} sets */
export const volumeOf = (sets) => sets.reduce((sum, set) => sum + Math.max(0, set.weight) * set.reps, 0)

/**
 * Epley's estimate of the weight that could be lifted once.
 * @param {WorkoutSet} set
 */
export const oneRepMax = ({ weight, reps }) =>
  Math.max(0, reps > 1 ? weight * (1 + reps / 30) : weight * reps)

/**
 * A set breaks a record if one of these is higher than ever.
 * @param {WorkoutSet} set
 */
const scoresOf = (set) => [
  // With assistance, less of it is better, and so are more reps with the same.
  set.weight < 0 ? set.weight + set.reps / 100_000 : set.weight,
  oneRepMax(set),
  set.weight ? 0 : set.reps,
  set.distance ? 0 : set.seconds,
  set.distance,
  set.distance && set.seconds ? set.distance / set.seconds : 0,
]

/** @type {(workout: Workout, sets: WorkoutSet[], earlier: Visit | undefined) => Visit} */
function visitOf(workout, sets, earlier) {
  const working = sets.filter((set) => !set.warmup)
  let bests = earlier?.bests
  const recordSets = working.filter((set) => {
    const [scores, before] = [scoresOf(set), bests]
    if (before && !scores.some((score, at) => score > before[at])) return false
    bests = scores.map((score, at) => Math.max(score, before?.[at] ?? score))
    // The first time sets the bar, and breaks no record.
    return earlier?.bests
  })
  return { workout, sets, working, recordSets, bests, count: (earlier?.count ?? 0) + 1, earlier }
}

const inOrder = memo((/** @type {unknown} */ list, /** @type {string} */ shownUnit) =>
  records(list)
    .map((record) => readWorkout(record, shownUnit))
    .sort((one, other) => Number(one.day > other.day) - Number(one.day < other.day)),
)

/**
 * Takes from the `previous` log all that lies before the first changed workout, so a set costs the same in year ten.
 * @type {(state: State, previous?: Log) => Log}
 */
export function readLog(state, previous) {
  const [units, catalogue] = [unitsOf(state), readCatalogue(state.exercises)]
  const workouts = inOrder(state.workouts, units.weight)
  const known = previous?.catalogue === catalogue ? previous : undefined
  let same = 0
  while (same < workouts.length && workouts[same] === known?.workouts[same]) same++

  const [visits, latest] = [known?.visits.slice(0, same) ?? [], new Map(known?.latest)]
  for (const outdated of known?.visits.slice(same).reverse() ?? []) {
    for (const [exerciseId, { earlier }] of outdated) {
      if (earlier) latest.set(exerciseId, earlier)
      else latest.delete(exerciseId)
    }
  }
  for (const workout of workouts.slice(same)) {
    const own = new Map()
    for (const entry of workout.entries.filter(({ sets }) => sets.length > 0)) {
      const exerciseId = exerciseIn(catalogue, entry.id).id
      const sets = [...(own.get(exerciseId)?.sets ?? []), ...entry.sets]
      own.set(exerciseId, visitOf(workout, sets, latest.get(exerciseId)))
    }
    for (const [exerciseId, visit] of own) latest.set(exerciseId, visit)
    visits.push(own)
  }
  const [routines, restSeconds] = [readRoutines(state.routines), usualRestOf(state)]
  return { workouts, visits, latest, catalogue, routines, units, restSeconds, weekStart: weekStartOf(state) }
}

/** @type {(log: Log, workout: Workout) => WorkoutSet[]} */
export const recordSetsOf = (log, workout) =>
  [...(log.visits[log.workouts.lastIndexOf(workout)]?.values() ?? [])].flatMap((visit) => visit.recordSets)

/** An exercise's visits up to `last`, oldest first. */
export const historyUpTo = memo((/** @type {Visit | undefined} */ last) => {
  const visits = []
  for (let visit = last; visit; visit = visit.earlier) visits.push(visit)
  return visits.reverse()
})

/**
 * The exercise before this workout: in the same routine if it has been there, as a heavy and a light day differ.
 * @type {(log: Log, workout: Workout, exerciseId: string) => Visit | undefined}
 */
export function lastTime(log, workout, exerciseId) {
  const notBefore = new Set(log.workouts.slice(log.workouts.lastIndexOf(workout)))
  let last = log.latest.get(exerciseIn(log.catalogue, exerciseId).id)
  while (last && notBefore.has(last.workout)) last = last.earlier
  let alike = last
  while (alike && workout.routine && alike.workout.routine !== workout.routine) alike = alike.earlier
  return alike ?? last
}

/** @type {(log: Log, exerciseId: string) => number} */
export const restOf = (log, exerciseId) =>
  Math.max(0, exerciseIn(log.catalogue, exerciseId).restSeconds ?? log.restSeconds)

/** @param {Workout} workout */
export const isBlank = ({ notes, entries }) =>
  !notes && entries.every((entry) => !entry.sets.length && !entry.notes)

/**
 * An exercise that was planned and not done is no part of a finished workout, unless it has a note.
 * @param {Workout} workout
 */
export const entriesDone = ({ entries }) => entries.filter((entry) => entry.sets.length > 0 || entry.notes)

/** A workout that is open for longer was forgotten, and when it ended is not known. */
const MOST_SECONDS = 6 * 60 * 60

/**
 * How long a workout took, or has taken until `now`. 0 if that is not known.
 * @type {(workout: Workout, now: number) => number}
 */
export function durationOf({ active, started, seconds }, now) {
  if (seconds || !active) return seconds
  const running = Math.round((now - started) / 1000)
  return running > 0 && running <= MOST_SECONDS ? running : 0
}

/**
 * The workouts in the week of `day`, and how many weeks in a row have one.
 * @param {Log} log
 * @param {string} day
 */
export function weekOf({ workouts, weekStart }, day) {
  const first = startOfWeek(day, { weekStart })
  const counted = workouts.filter((workout) => workout.day && (workout.working.length || !workout.active))
  const thisWeek = []
  // A week that has only begun does not break the streak.
  let [earlierWeeks, reached] = [0, first]
  for (const workout of counted.reverse()) {
    if (workout.day >= first && workout.day < addDays(first, 7)) thisWeek.push(workout)
    if (workout.day >= reached) continue
    if (workout.day < addDays(reached, -7)) break
    reached = addDays(reached, -7)
    earlierWeeks++
  }
  return { first, thisWeek, streak: earlierWeeks + (thisWeek.length ? 1 : 0) }
}
