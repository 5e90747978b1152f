import type { JsonObject } from '../../json.ts'
import { addedTo, type OwnRow, ownFormat, recordKind, writeOwnCsv } from '../added-fields.ts'
import { asNumber, asText, recordsById } from '../records.ts'
import { ID_COLUMN } from '../text/csv-writer.ts'
import { compareDays } from '../text/days.ts'
import { isYes } from '../text/words.ts'
import { durationReader } from './duration.ts'
import { Exercises } from './exercises.ts'
import { type SetRow, setReader, startReader } from './set-row.ts'

const SET_HEADER = ['Set', 'Weight', 'Unit', 'Reps', 'Seconds', 'Distance', 'Distance unit', 'Warm-up', 'RPE']
const HEADER = [
  'Date',
  'Workout',
  'Exercise',
  ...SET_HEADER,
  'Exercise notes',
  'Workout notes',
  'Workout id',
  ID_COLUMN,
  'Workout seconds',
]
const WORKOUT = recordKind('workout', 'day name notes routine active started seconds exercises')
const EXERCISE = recordKind('exercise', 'name restSeconds mergedInto')
/** One exercise in one workout. */
const ENTRY = recordKind('entry', 'notes sets')
const SET = recordKind('set', 'weight unit reps seconds distance distanceUnit warmup rpe')

/** A row for each set. An exercise or a workout that has none gets a row all the same. */
export function exportWorkouts(state: JsonObject): string {
  const exercises = new Exercises(state)
  const workouts = [...recordsById(state.workouts)]
  workouts.sort(([, a], [, b]) => compareDays(asText(a.day), asText(b.day)))
  const orBlank = (records: Map<string, JsonObject>): [string, JsonObject][] =>
    records.size ? [...records] : [['', {}]]
  const rows = workouts.flatMap(([workoutId, workout]) =>
    orBlank(recordsById(workout.exercises)).flatMap(([exerciseId, entry], entryAt) =>
      orBlank(recordsById(entry.sets)).map(
        ([id, set], at): OwnRow => ({
          cells: [
            asText(workout.day),
            asText(workout.name),
            exercises.nameOf(exerciseId),
            id ? at + 1 : undefined,
            asNumber(set.weight),
            asNumber(set.weight) ? asText(set.unit) || asText(state.unit) : '',
            ...[set.reps, set.seconds, set.distance].map(asNumber),
            asText(set.distanceUnit),
            set.warmup === true ? 'yes' : '',
            asNumber(set.rpe),
            at ? '' : asText(entry.notes),
            at || entryAt ? '' : asText(workout.notes),
            workoutId,
            id,
            at || entryAt ? undefined : asNumber(workout.seconds) || undefined,
          ],
          added: {
            ...(at || entryAt ? {} : addedTo(workout, WORKOUT)),
            ...(at ? {} : addedTo(exercises.recordOf(exerciseId), EXERCISE)),
            ...(at ? {} : addedTo(entry, ENTRY)),
            ...addedTo(set, SET),
          },
        }),
      ),
    ),
  )
  return writeOwnCsv(HEADER, rows)
}

export const workoutCsv = ownFormat(
  "a workout log's own CSV",
  { required: ['date', 'exercise', 'synctoolid'], header: HEADER, kinds: [SET, ENTRY, EXERCISE, WORKOUT] },
  (table, addedIn) => {
    const readStart = startReader(table, 'date')
    const readSet = setReader(table, { seconds: 'seconds' })
    const readDuration = durationReader(table, 'workoutseconds')
    return table.map((row): SetRow => {
      const [exercise, id] = [table.exact(row, 'exercise').trim(), table.ownId(row)]
      const workout = {
        ...readStart(row),
        name: table.exact(row, 'workout'),
        notes: table.exact(row, 'workoutnotes'),
        seconds: readDuration(row),
        id: table.exact(row, 'workoutid').trim(),
      }
      const isSet = id || ['weight', 'reps', 'seconds', 'distance'].some((name) => table.text(row, name))
      if (isSet && !exercise) table.refuse(row, 'exercise', 'a name')
      const set: SetRow['set'] = isSet
        ? { ...(id && { id }), ...readSet(row, exercise), ...addedIn(row, SET) }
        : undefined
      if (set && isYes(table.text(row, 'warmup'))) set.warmup = true
      const added = {
        workout: addedIn(row, WORKOUT),
        exercise: addedIn(row, EXERCISE),
        entry: addedIn(row, ENTRY),
      }
      return { workout, exercise, notes: table.exact(row, 'exercisenotes'), set, added }
    })
  },
)
