import { count } from '../report.ts'
import { tableFormat } from '../text/named-table.ts'
import { keyword } from '../text/words.ts'
import { type SetRow, setReader, startReader } from './set-row.ts'

export const strong = tableFormat("Strong's export", ['date', 'exercisename', 'reps'], (table) => {
  const readStart = startReader(table, 'date')
  const readSet = setReader(table, { seconds: 'seconds', marksAssistance: true })
  let timers = 0
  const rows = table.map((row): SetRow | undefined => {
    const order = keyword(table.text(row, 'setorder'))
    if (order === 'resttimer') {
      timers++
      return undefined
    }
    const exercise = table.text(row, 'exercisename') || table.refuse(row, 'exercisename', 'a name')
    const workout = {
      ...readStart(row),
      name: table.text(row, 'workoutname'),
      notes: table.lines(row, 'workoutnotes'),
    }
    const set = order === 'note' ? undefined : readSet(row, exercise)
    if (set && order.startsWith('w')) set.warmup = true
    return { workout, exercise, notes: table.lines(row, 'notes'), set }
  })
  if (timers)
    table.report.notices.add(
      `${count(timers, ['row is a rest timer, not a set', 'rows are rest timers, not sets'])}.`,
    )
  return rows
})
