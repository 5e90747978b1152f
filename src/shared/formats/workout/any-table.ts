import { groupBy } from '../../collections.ts'
import { anyTable, DATE_FIELD, holdsMostly, titled, type Wanted } from '../any-table.ts'
import type { Column } from '../table/column.ts'
import type { Grid } from '../table/grid.ts'
import { unfold } from '../table/unfold.ts'
import { looksLikeDay } from '../text/days.ts'
import { keyword } from '../text/words.ts'
import { type SetRow, setReader, startReader } from './set-row.ts'

const MOST_SETS = 100
const WEIGHT_UNIT = /(kgs?|lbs?)\b/i
const REPS = titled('reps, rep, repetitions, wiederholungen, wdh, répétitions, repeticiones')
const SETS = titled('sets, sätze, séries')
/** The empty title is one that is only a unit. */
const WEIGHT = titled('weight, load, gewicht, poids, peso,')

const FIELDS: Wanted[] = [
  DATE_FIELD,
  {
    id: 'exercise',
    name: 'Exercise',
    titles: titled('exercise, exercise name, lift, movement, activity, übung, exercice, ejercicio'),
  },
  {
    id: 'workout',
    name: 'Workout',
    titles: titled('workout name, workout, routine, session, training'),
    holds: (cell) => /\p{L}/u.test(cell),
  },
  { id: 'reps', name: 'Reps', titles: REPS },
  { id: 'sets', name: 'Number of sets', titles: SETS },
  { id: 'weight', name: 'Weight', titles: WEIGHT, unit: WEIGHT_UNIT },
  { id: 'unit', name: 'Unit of the weight', titles: titled('weight unit, unit, einheit') },
  {
    id: 'seconds',
    name: 'Seconds',
    titles: titled('seconds, time, sekunden'),
    holds: (cell) => /^[\d:]+$/.test(cell),
  },
  { id: 'distance', name: 'Distance', titles: titled('distance, strecke'), unit: /(km|mi|miles)\b/i },
  { id: 'distanceunit', name: 'Unit of the distance', titles: titled('distance unit') },
  { id: 'rpe', name: 'RPE', titles: titled('rpe') },
  { id: 'notes', name: 'Notes', titles: titled('notes, note, comment, comments, notizen') },
]

/** People write a day once, in the row of its first exercise. */
function withDaysFilled(grid: Grid): Grid {
  const days = grid.columns.find((column) => holdsMostly(column, looksLikeDay))
  let above = ''
  const cells = days?.cells.map((cell) => {
    above = cell || above
    return above
  })
  return {
    ...grid,
    columns: grid.columns.map((column) => (column === days && cells ? { ...column, cells } : column)),
  }
}

/** Reps such as `8, 7, 6` are a set each. */
function unfoldLists(grid: Grid): Grid {
  const reps = grid.columns.find(({ title }) => REPS.includes(keyword(title)))
  const lists =
    reps?.cells.map((cell) => (/^\d+( ?[,/] ?\d+)+$/.test(cell) ? cell.split(/ ?[,/] ?/) : [cell])) ?? []
  if (!lists.some((list) => list.length > 1)) return grid
  const rows = lists.flatMap((list, row) => list.map((count) => ({ row, count, isListed: list.length > 1 })))
  const columns = grid.columns.map((column) => ({
    title: column.title,
    declared: rows.map(({ row }) => column.declared[row]),
    cells: rows.map(({ row, count, isListed }) => {
      if (column === reps) return count
      return isListed && SETS.includes(keyword(column.title)) ? '' : (column.cells[row] as string)
    }),
  }))
  return { ...grid, lines: rows.map(({ row }) => grid.lines[row] as number), columns }
}

/** Columns such as "Set 1 reps", "Set 1 kg" and "Set 2 reps" hold several sets in a row. */
function unfoldSets(grid: Grid): Grid {
  const nameOf = ({ title }: Column): string =>
    keyword(title.replace(/\bset|\d+/gi, '').replace(WEIGHT_UNIT, ''))
  const isWeight = (column: Column): boolean =>
    WEIGHT.includes(nameOf(column)) && (nameOf(column) !== '' || WEIGHT_UNIT.test(column.title))
  const isReps = (column: Column): boolean => !isWeight(column) && ['', ...REPS].includes(nameOf(column))
  const numbered = grid.columns.filter(
    (column) => /\d/.test(column.title) && (isReps(column) || isWeight(column)),
  )
  const sets = [...groupBy(numbered, ({ title }) => /\d+/.exec(title)?.[0]).values()]
  if (sets.length < 2 || !sets.every((set) => set.some(isReps))) return grid
  const weight = numbered.find(isWeight)
  // Beside these, a column of reps or of sets is their sum.
  const isSum = (column: Column): boolean => isReps(column) || SETS.includes(keyword(column.title))
  const kept = grid.columns.filter((column) => !numbered.includes(column) && !isSum(column))
  const titles = weight ? ['Reps', `Weight ${WEIGHT_UNIT.exec(weight.title)?.[0] ?? ''}`.trim()] : ['Reps']
  const records = sets.map((set) => [set.find(isReps), set.find(isWeight)])
  return unfold(grid, kept, titles, records, ([reps]) => !reps)
}

export const workoutTable = anyTable<SetRow>({
  fields: () => FIELDS,
  needs: [['date'], ['exercise'], ['reps', 'seconds']],
  unfold: (grid) => unfoldSets(unfoldLists(withDaysFilled(grid))),
  read(table) {
    const readStart = startReader(table, 'date')
    const readSet = setReader(table, { seconds: 'seconds' })
    const setsOfRows = table.map((row): SetRow[] => {
      const exercise = table.required(row, 'exercise')
      const sets = table.number(row, 'sets') ?? 1
      if (!Number.isInteger(sets) || sets < 1 || sets > MOST_SETS)
        table.refuse(row, 'sets', 'a number of sets')
      // Rows may each have the time of their own set, so a day is a workout.
      const workout = { day: readStart(row).day, start: 0, name: table.text(row, 'workout'), notes: '' }
      const [set, notes] = [readSet(row, exercise), table.lines(row, 'notes')]
      return Array.from({ length: sets }, (_, at) => ({
        workout,
        exercise,
        notes: at ? '' : notes,
        set: { ...set },
      }))
    })
    return setsOfRows.flat()
  },
})
