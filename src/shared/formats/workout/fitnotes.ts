import { tableFormat } from '../text/named-table.ts'
import { type SetRow, setReader, startReader } from './set-row.ts'

/** The layouts of Android and iOS. A day is a workout. */
export const fitnotes = tableFormat(
  "FitNotes' export",
  ['date', 'exercise', 'category', 'reps', 'distanceunit'],
  (table) => {
    const readStart = startReader(table, 'date')
    const readSet = setReader(table, { seconds: 'time' })
    return table.map((row): SetRow => {
      const exercise = table.required(row, 'exercise')
      return {
        workout: { day: readStart(row).day, start: 0, name: '', notes: '' },
        exercise,
        notes: table.lines(row, table.find('comment', 'notes')),
        set: readSet(row, exercise),
      }
    })
  },
)
