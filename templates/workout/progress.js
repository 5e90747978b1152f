// ---- An exercise's records, and their course over time
/** @import { Visit } from './log.js' */
/** @import { Units, WorkoutSet } from './state.js' */
import { formatNumber, memo } from '#kit'
import { historyUpTo, oneRepMax, volumeOf } from './log.js'
import { formatDistance, formatPace, formatTime, formatWeight, formatWholeWeight } from './quantities.js'

/**
 * @typedef {object} Measure Taken of the working sets of one exercise in one workout.
 * @property {string} label
 * @property {(set: WorkoutSet) => number} of Counts if it is above 0.
 * @property {(value: number, units: Units) => string} format
 * @property {boolean} [lessIsBetter]
 * @property {boolean} [isSum]
 */

/** @type {Measure[]} */
const MEASURES = [
  { label: 'Heaviest', of: (set) => set.weight, format: formatWeight },
  { label: 'Est. 1RM', of: oneRepMax, format: formatWholeWeight },
  { label: 'Least help', of: (set) => -set.weight, format: formatWeight, lessIsBetter: true },
  { label: 'Farthest', of: (set) => set.distance, format: formatDistance },
  {
    label: 'Best pace',
    of: (set) => set.distance && set.seconds / set.distance,
    format: formatPace,
    lessIsBetter: true,
  },
  { label: 'Longest', of: (set) => set.seconds, format: formatTime },
  { label: 'Most reps', of: (set) => set.reps, format: (reps) => formatNumber(reps) },
  { label: 'Volume', of: (set) => volumeOf([set]), format: formatWholeWeight, isSum: true },
]

/**
 * A measure's value in every workout up to `last`, and its best. Nothing if it does not apply to the exercise.
 * @param {Measure} measure @param {Visit | undefined} last
 */
function courseOf(measure, last) {
  const better = measure.lessIsBetter ? Math.min : Math.max
  const points = historyUpTo(last).flatMap(({ workout, working }) => {
    const values = working.map(measure.of).filter((value) => value > 0)
    if (values.length === 0) return []
    const value = values.reduce((one, other) => (measure.isSum ? one + other : better(one, other)))
    return { day: workout.day, value }
  })
  if (points.length === 0) return undefined
  const best = points.reduce((one, other) => (better(one.value, other.value) === one.value ? one : other))
  return { ...measure, points, best }
}

/** The course of each measure that applies to an exercise. */
export const progressOf = memo((/** @type {Visit | undefined} */ last) =>
  MEASURES.flatMap((measure) => courseOf(measure, last) ?? []),
)

/** The first of them alone. The home page asks for every exercise's as it opens. */
export const mainProgressOf = memo((/** @type {Visit | undefined} */ last) => {
  for (const measure of MEASURES) {
    const course = courseOf(measure, last)
    if (course) return course
  }
  return undefined
})
