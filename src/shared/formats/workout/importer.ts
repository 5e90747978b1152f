import type { JsonObject } from '../../json.ts'
import type { Importer, Target } from '../format.ts'
import { asText, compact, digestId, idClaimer, idMaker, listAt, recordsById } from '../records.ts'
import { count } from '../report.ts'
import { compareDays } from '../text/days.ts'
import { cached } from '../text/words.ts'
import { workoutTable } from './any-table.ts'
import { Exercises } from './exercises.ts'
import { fitnotes } from './fitnotes.ts'
import { hevy } from './hevy.ts'
import { workoutCsv } from './own-csv.ts'
import type { SetRow } from './set-row.ts'
import { strong } from './strong.ts'

const WORKOUTS = ['workout', 'workouts'] as const
const DURATIONS = ['duration', 'durations'] as const
const SETS = ['set', 'sets'] as const

export const workout: Importer<SetRow> = {
  formats: [workoutCsv, strong, hevy, fitnotes],
  anyTable: workoutTable,
  additions,
}

const joined = (texts: string[]): string => [...new Set(texts)].filter(Boolean).join('\n')

const addedIn = (rows: SetRow[], record: keyof NonNullable<SetRow['added']>): JsonObject =>
  Object.fromEntries(rows.flatMap((row) => Object.entries(row.added?.[record] ?? {})))

/** A workout is known by its start. One that is there gains only a duration, and the sets that no import has brought before. */
function additions(rows: SetRow[], target: Target): JsonObject {
  const { state, ledger } = target
  const existing = recordsById(state.workouts)
  const exercises = new Exercises(state)
  const makeId = idMaker()
  const groups = groupBy(
    rows,
    ({ workout }) => workout.id || `${workout.day} ${workout.start} ${workout.name}`,
  )
  const workouts = groups
    .map((group) => ({ ...(group[0] as SetRow).workout, group }))
    .sort((a, b) => compareDays(a.day, b.day) || a.start - b.start)
    .flatMap(({ day, start, name, id: ownId, group }): JsonObject | [] => {
      const id = ownId || makeId(day, start)
      const current = existing.get(id)
      const sets = group.filter((row) => row.set).length
      const describe = () => ({ day, text: name || 'Workout', value: count(sets, SETS) })
      if (!ledger.admit(WORKOUTS, id, Boolean(current), describe) && !current) {
        ledger.countDeleted(SETS, sets)
        return []
      }
      const entries = newEntries(id, group, current, exercises, target)
      const seconds = group.find((row) => row.workout.seconds)?.workout.seconds
      if (current) {
        // The page keeps a duration that its owner has cleared as 0.
        const gainsDuration = seconds && current.seconds === undefined && ledger.admit(DURATIONS, id, false)
        if (gainsDuration) return { id, seconds, exercises: entries }
        return entries.length ? { id, exercises: entries } : []
      }
      const record = compact({
        id,
        day,
        name,
        seconds,
        notes: joined(group.map((row) => row.workout.notes)),
        exercises: entries,
      })
      return { ...record, ...addedIn(group, 'workout') }
    })
  return { exercises: exercises.made, workouts }
}

function newEntries(
  workoutId: string,
  rows: SetRow[],
  current: JsonObject | undefined,
  exercises: Exercises,
  { ledger }: Target,
): JsonObject[] {
  const entries = recordsById(current?.exercises)
  const setKey = (exerciseId: string, id: string): string => `${exercises.shownAs(exerciseId)} ${id}`
  const present = new Set(
    [...entries].flatMap(([exerciseId, entry]) =>
      [...recordsById(entry.sets).keys()].map((id) => setKey(exerciseId, id)),
    ),
  )
  const find = cached((name) => exercises.find(name))
  return groupBy(
    rows.filter((row) => row.exercise),
    (row) => find(row.exercise),
  ).flatMap((group): JsonObject[] => {
    const name = (group[0] as SetRow).exercise
    const claim = idClaimer()
    const sets = group
      .flatMap((row) => (row.set ? [row.set] : []))
      .flatMap(({ id: ownId, ...fields }, at) => {
        const id = claim(asText(ownId)) ?? digestId(workoutId, name.toLowerCase(), at)
        const isNew = ledger.admit(
          SETS,
          `${workoutId} ${name.toLowerCase()} ${id}`,
          present.has(setKey(find(name), id)),
        )
        return isNew ? [{ id, ...fields }] : []
      })
    if (current && !sets.length) return []
    const id = exercises.idFor(name, addedIn(group, 'exercise'))
    if (entries.has(id)) return [{ id, sets }]
    return [
      { ...compact({ id, notes: joined(group.map((row) => row.notes)), sets }), ...addedIn(group, 'entry') },
    ]
  })
}

/** In the order in which the groups first appear. */
function groupBy(rows: SetRow[], keyOf: (row: SetRow) => string): SetRow[][] {
  const groups = new Map<string, SetRow[]>()
  for (const row of rows) listAt(groups, keyOf(row)).push(row)
  return [...groups.values()]
}
