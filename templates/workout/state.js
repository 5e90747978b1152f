// ---- The state
//
// unit: 'kg' or 'lb'          How weights are shown. Until it is chosen, as the latest was logged.
// distanceUnit: 'km' or 'mi'  Likewise for distances.
// weekStartsOn: 1             0 is Sunday.
// restSeconds: 90             0 turns the rest timer off.
// exercises: [{ id: 'bench press', name: 'Bench press', restSeconds: its own, mergedInto: another's id }]
// routines: [{ id: 'push', name: 'Push', exercises: [{ id: 'bench press' }] }]
// workouts: [{
//   id, day: '2026-03-14', name, notes, routine: 'push', active: true until it is finished,
//   started: '2026-03-14T17:30:00.000Z' until it is finished, and then seconds: how long it took,
//   exercises: [{ id: 'bench press', notes, sets: [{ id, weight: 60, unit: 'kg', reps: 8, warmup: true }] }],
// }]
//
// In place of `reps`, a set may have `seconds`, a `distance` with its `distanceUnit`, or both. A negative
// weight is assistance. A set keeps the units it was typed in, so nothing is rounded.
// The id of an exercise or a routine is its first name, so two offline devices that add "Squat" mean the same one.
// To add a field to workouts, read it in `readWorkout` and give it a line in `aboutView`, as `notes` has.
import { asArray, asDay, asNumber, asText, firstWeekday, locale, memo, records } from '#kit'

/** @typedef {Record<string, any>} State As stored: a hand edit may have put anything anywhere. */
/** @typedef {{ weight: string, distance: string }} Units */
/** @typedef {ReturnType<typeof readSet>} WorkoutSet */
/** @typedef {ReturnType<typeof readEntry>} Entry One exercise in one workout. */
/** @typedef {ReturnType<typeof readWorkout>} Workout */
/** @typedef {ReturnType<typeof readRoutines>[number]} Routine */
/** @typedef {{ id: string, name: string, restSeconds?: number, merged: { id: string, name: string }[] }} Exercise */
/** @typedef {Map<string, Exercise>} Catalogue */

export const DEFAULT_REST = 90
/** @type {Record<string, number>} */
export const KG_PER = { kg: 1, lb: 0.45359237 }
/** @type {Record<string, number>} */
export const METRES_PER = { km: 1000, mi: 1609.344, m: 1, yd: 0.9144, ft: 0.3048 }
const REGION = new Intl.Locale(locale).maximize().region ?? ''

/** @type {(value: unknown, known: string[], fallback: string) => string} */
const asOneOf = (value, known, fallback) => (known.includes(asText(value)) ? asText(value) : fallback)

/** @type {(record: State, field: string, known: object) => string | undefined} */
function lastUnit(record, field, known) {
  const hasIt = (/** @type {State} */ set) =>
    typeof set?.[field] === 'string' && Object.hasOwn(known, set[field])
  const entry = asArray(record.exercises).findLast((entry) => asArray(entry?.sets).some(hasIt))
  return entry?.sets.findLast(hasIt)[field]
}

/** The units of a workout's last weight and last distance, where it has one. */
const unitsIn = memo((/** @type {synctool.kit.Row} */ record) => {
  const distance = lastUnit(record, 'distanceUnit', METRES_PER)
  return {
    day: asDay(record.day, ''),
    weight: lastUnit(record, 'unit', KG_PER),
    distance: distance && (['km', 'm'].includes(distance) ? 'km' : 'mi'),
  }
})

/** @type {(state: State, measure: keyof Units) => string | undefined} */
function latestUnit(state, measure) {
  let latest
  for (const units of records(state.workouts).map(unitsIn))
    if (units[measure] && units.day >= (latest?.day ?? '')) latest = units
  return latest?.[measure]
}

/**
 * As chosen, or else as last logged. The locale has a say only while there is no figure to show.
 * @type {(state: State) => Units}
 */
export const unitsOf = (state) => ({
  weight:
    asOneOf(state.unit, ['kg', 'lb'], '') ||
    latestUnit(state, 'weight') ||
    (/US|LR|MM/.test(REGION) ? 'lb' : 'kg'),
  distance:
    asOneOf(state.distanceUnit, ['km', 'mi'], '') ||
    latestUnit(state, 'distance') ||
    (/US|GB|LR|MM/.test(REGION) ? 'mi' : 'km'),
})

export const WEEKDAYS = [1, 2, 3, 4, 5, 6, 0]

/**
 * The weekday on which a week begins. It decides the streak, so a device's locale has a say only in an empty log.
 * @type {(state: State) => number}
 */
export const weekStartOf = (state) =>
  WEEKDAYS.find((day) => day === state.weekStartsOn) ??
  (records(state.workouts).length ? WEEKDAYS[0] : firstWeekday)

/** @param {string} name */
export const tidy = (name) => name.trim().replace(/\s+/g, ' ')
/** @param {string} name */
export const keyOf = (name) => tidy(name).toLowerCase()

/**
 * A set with its weight in the unit shown, and its distance in metres.
 * @param {synctool.kit.Row} record
 * @param {string} shownUnit
 */
function readSet(record, shownUnit) {
  const [typed, typedUnit] = [asNumber(record.weight, 0), asOneOf(record.unit, ['kg', 'lb'], shownUnit)]
  const converted = Math.round((typed * KG_PER[typedUnit] * 10) / KG_PER[shownUnit]) / 10
  const distanceUnit = record.distanceUnit
    ? asOneOf(record.distanceUnit, Object.keys(METRES_PER), 'km')
    : 'km'
  return {
    id: record.id,
    weight: typedUnit === shownUnit ? typed : converted,
    reps: asNumber(record.reps, 0),
    seconds: asNumber(record.seconds, 0),
    distance: asNumber(record.distance, 0) * METRES_PER[distanceUnit],
    warmup: record.warmup === true,
    rpe: asNumber(record.rpe, 0),
  }
}

/** @param {synctool.kit.Row} record @param {string} shownUnit */
function readEntry(record, shownUnit) {
  const sets = records(record.sets).map((set) => readSet(set, shownUnit))
  return { id: record.id, notes: asText(record.notes), sets, working: sets.filter((set) => !set.warmup) }
}

/** A workout as the views want it: every field there and of its type, whatever a hand edit did. */
export const readWorkout = memo((/** @type {synctool.kit.Row} */ record, /** @type {string} */ shownUnit) => {
  const entries = records(record.exercises).map((entry) => readEntry(entry, shownUnit))
  return {
    id: record.id,
    day: asDay(record.day, ''),
    name: asText(record.name),
    title: asText(record.name).trim() || 'Workout',
    notes: asText(record.notes),
    routine: asText(record.routine),
    active: record.active === true,
    started: Date.parse(asText(record.started)),
    seconds: Math.max(0, asNumber(record.seconds, 0)),
    entries,
    working: entries.flatMap((entry) => entry.working),
  }
})

export const readRoutines = memo((/** @type {unknown} */ list) =>
  records(list).map((record) => ({
    id: record.id,
    name: asText(record.name).trim() || 'Routine',
    exerciseIds: records(record.exercises).map((entry) => entry.id),
  })),
)

/**
 * The exercises by id. The id of one that was merged gives the exercise that it went into. Workouts are not
 * rewritten by a merge, so a set that an offline device logs under the old name still lands in the right history.
 */
export const readCatalogue = memo((/** @type {unknown} */ list) => {
  const byId = new Map(records(list).map((record) => [record.id, record]))
  /** @param {string} start */
  function survivorOf(start) {
    const path = [start]
    for (let next = byId.get(start)?.mergedInto; asText(next); next = byId.get(next)?.mergedInto) {
      // Two offline devices merged the same two in opposite directions. All devices pick the same one.
      if (path.includes(next)) return path.slice(path.indexOf(next)).sort()[0]
      path.push(next)
    }
    return path[path.length - 1]
  }
  /** @param {string} exerciseId */
  const read = (exerciseId) => ({
    id: exerciseId,
    name: asText(byId.get(exerciseId)?.name) || asText(exerciseId),
    restSeconds: asNumber(byId.get(exerciseId)?.restSeconds),
    merged: [],
  })
  /** @type {Catalogue} */
  const catalogue = new Map()
  for (const exerciseId of byId.keys()) {
    const survivorId = survivorOf(exerciseId)
    /** @type {Exercise} */
    const survivor = catalogue.get(survivorId) ?? read(survivorId)
    catalogue.set(survivorId, survivor).set(exerciseId, survivor)
    if (exerciseId === survivorId) continue
    const { name, restSeconds } = read(exerciseId)
    survivor.merged.push({ id: exerciseId, name })
    survivor.restSeconds ??= restSeconds
  }
  return catalogue
})

/** @type {(catalogue: Catalogue, exerciseId: string) => Exercise} */
export const exerciseIn = (catalogue, exerciseId) =>
  catalogue.get(exerciseId) ?? { id: exerciseId, name: asText(exerciseId), merged: [] }

/** @param {State} state */
export const usualRestOf = (state) => Math.max(0, asNumber(state.restSeconds, DEFAULT_REST))
