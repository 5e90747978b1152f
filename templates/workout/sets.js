// ---- Kinds of sets, and what the next one probably is
/** @import { FieldName } from './quantities.js' */
/** @import { WorkoutSet } from './state.js' */

/** @typedef {{ warmup?: boolean, kind?: string, isTyping?: boolean }} Choice What the owner said of the next set. */

/** @type {Record<string, { label: string, fields: FieldName[] }>} */
export const KINDS = {
  reps: { label: 'Reps', fields: ['weight', 'reps'] },
  assisted: { label: 'Assisted', fields: ['weight', 'reps'] },
  timed: { label: 'Timed', fields: ['weight', 'seconds'] },
  distance: { label: 'Distance', fields: ['distance', 'seconds'] },
}

/** @param {WorkoutSet} set */
export function kindOf({ weight, seconds, distance }) {
  if (distance) return 'distance'
  if (seconds) return 'timed'
  return weight < 0 ? 'assisted' : 'reps'
}

/** @param {string} name */
function kindByName(name) {
  if (/\bassisted\b/i.test(name)) return 'assisted'
  if (/\b(plank|hold|hang)\b/i.test(name)) return 'timed'
  return /\b(run|running|walk|swim|ride|cycling|rowing)\b/i.test(name) ? 'distance' : 'reps'
}

/**
 * Warm-ups and working sets are counted apart, so an extra warm-up does not shift last time's numbers.
 * @type {(sets: WorkoutSet[], warmup: boolean) => WorkoutSet[]}
 */
export const setsLike = (sets, warmup) => sets.filter((set) => set.warmup === warmup)

/**
 * Last time's set, unless today has already gone another way.
 * @param {string} name The exercise's.
 * @param {WorkoutSet[]} sets Today's so far.
 * @param {WorkoutSet[]} before Last time's.
 * @param {Choice} choice
 */
export function nextSet(name, sets, before, choice = {}) {
  const warmupsLeft = setsLike(before, true).length > setsLike(sets, true).length
  const warmup = choice.warmup ?? (setsLike(sets, false).length === 0 && warmupsLeft)
  const [done, then] = [setsLike(sets, warmup), setsLike(before, warmup)]
  const [mine, theirs] = [done.at(-1), then[done.length - 1]]
  const onTrack = !mine || (mine.weight === theirs?.weight && mine.distance === theirs.distance)
  const model = (onTrack && then[done.length]) || mine || sets.at(-1) || before.at(0)
  const kind = choice.kind ?? (model ? kindOf(model) : kindByName(name))
  const { weight = 0, reps = 0, seconds = 0, distance = 0 } = model ?? {}
  // Assistance is no guess at a load, nor a load at assistance.
  const isSameSense = !model || (kindOf(model) === 'assisted') === (kind === 'assisted')
  return {
    values: { weight: isSameSense ? weight : 0, reps, seconds, distance },
    warmup,
    kind,
    number: done.length + 1,
    previous: then.at(done.length),
  }
}
