// ---- Finding an exercise by its name
/** @import { Log } from './log.js' */
/** @import { Exercise } from './state.js' */
import { fold, matches } from '#kit'
import { id } from '#synctool'
import { exerciseIn, keyOf, tidy } from './state.js'

const SUGGESTIONS = [
  ...['Squat', 'Bench press', 'Deadlift', 'Overhead press', 'Barbell row', 'Pull-up', 'Push-up'],
  ...['Lunge', 'Leg press', 'Lat pulldown', 'Biceps curl', 'Dip', 'Plank', 'Run'],
]

/** @param {Exercise} exercise */
const namesOf = (exercise) => [exercise, ...exercise.merged].map(({ name }) => name)

/** @type {(log: Log, exerciseIds: string[]) => Exercise[]} */
export const exercisesOf = (log, exerciseIds) => {
  const exercises = exerciseIds.map((exerciseId) => exerciseIn(log.catalogue, exerciseId))
  return [...new Map(exercises.map((exercise) => [exercise.id, exercise])).values()]
}

/**
 * Those that have a set or are in a routine, the most used first.
 * @param {Log} log
 */
export function exercisesInUse(log) {
  /** @param {Exercise} exercise */
  const uses = (exercise) => log.latest.get(exercise.id)?.count ?? 0
  const exerciseIds = [...log.latest.keys(), ...log.routines.flatMap((routine) => routine.exerciseIds)]
  return exercisesOf(log, exerciseIds).sort((one, other) => uses(other) - uses(one))
}

/** @type {(log: Log, name: string) => Exercise | undefined} */
export function exerciseNamed(log, name) {
  const known = exercisesOf(log, [...log.latest.keys(), ...log.catalogue.keys()])
  return (
    known.find((exercise) => keyOf(exercise.name) === keyOf(name)) ??
    known.find((exercise) => namesOf(exercise).map(keyOf).includes(keyOf(name)))
  )
}

/**
 * The exercise of that name, or a new one.
 * @type {(log: Log, name: string) => Exercise}
 */
export function exerciseFor(log, name) {
  // A renamed exercise still holds its first name as its id.
  const isTaken = log.catalogue.has(keyOf(name)) || log.latest.has(keyOf(name))
  return exerciseNamed(log, name) ?? { id: isTaken ? id() : keyOf(name), name: tidy(name), merged: [] }
}

/**
 * The names to offer for what was typed, and the one that Enter takes: the very name, else the most used one
 * whose words begin so. With none, Enter makes a new exercise.
 * @param {Log} log
 * @param {string} typed
 * @param {string[]} takenIds Those that are in the workout already.
 */
export function searchExercises(log, typed, takenIds) {
  const taken = exercisesOf(log, takenIds)
  const own = exercisesInUse(log)
  const ownKeys = new Set([...own, ...taken].flatMap(namesOf).map(keyOf))
  const offered = [
    ...own.filter((exercise) => !taken.some((other) => other.id === exercise.id)).map(namesOf),
    ...SUGGESTIONS.filter((name) => !ownKeys.has(keyOf(name))).map((name) => [name]),
    // Typing one that is there already leads to it, and makes no twin.
    ...(tidy(typed) ? taken.map(namesOf) : []),
  ]
  /** @param {string} text */
  const wordsOf = (text) => fold(text).match(/[\p{L}\p{M}\p{N}]+/gu) ?? [text]
  const query = wordsOf(typed)
  /** @param {string} name */
  function rankOf(name) {
    const words = wordsOf(name)
    if (keyOf(name) === keyOf(typed)) return 0
    if (words.join('') === query.join('')) return 1
    if (query.every((start) => words.some((word) => word.startsWith(start)))) return 2
    return matches(name, typed) ? 3 : 4
  }
  const found = offered
    .map((names) => ({ name: names[0], rank: tidy(typed) ? Math.min(...names.map(rankOf)) : 3 }))
    .filter(({ rank }) => rank < 4)
    .sort((one, other) => one.rank - other.rank)
  return {
    names: found.map(({ name }) => name),
    best: found[0]?.rank <= 2 ? found[0].name : undefined,
    isNew: tidy(typed) !== '' && found[0]?.rank !== 0,
  }
}
