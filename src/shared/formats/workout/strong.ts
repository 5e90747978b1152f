import { count, quote } from '../report.ts'
import { looksLikeDay } from '../text/days.ts'
import { type NamedTable, tableFormat } from '../text/named-table.ts'
import { keyword } from '../text/words.ts'
import { durationReader } from './duration.ts'
import { type SetRow, setReader, startReader } from './set-row.ts'

const ENGLISH =
  'Date,Workout Name,Duration,Exercise Name,Set Order,Weight,Reps,Distance,Seconds,Notes,Workout Notes,RPE'.split(
    ',',
  )

export const strong = tableFormat("Strong's export", ['date', 'exercisename', 'reps'], read, translate)

/** The app writes its header in its own language, and keeps the order. A unit in brackets stays. */
function translate(
  cells: string[],
  [date = '', , duration = '', , order = '', , reps = '']: string[],
): string[] {
  const fits =
    cells.length >= 11 &&
    cells.length <= 12 &&
    !looksLikeDay(cells[0] ?? '') &&
    looksLikeDay(date) &&
    /^\d+ ?\p{L}/u.test(duration) &&
    /^\S{1,2}$/.test(order) &&
    /^\d+([.,]0)?$/.test(reps)
  return fits ? cells.map((cell, at) => `${ENGLISH[at]} ${/\(\w+\)$/.exec(cell)?.[0] ?? ''}`) : cells
}

function read(table: NamedTable): SetRow[] {
  const { notices } = table.report
  const readStart = startReader(table, 'date')
  const readSet = setReader(table, { seconds: 'seconds', marksAssistance: true })
  const readDuration = durationReader(table, table.find('duration', 'durationsec', 'workoutduration'))
  let timers = 0
  const rows = table.map((row): SetRow | undefined => {
    const order = keyword(table.text(row, 'setorder'))
    // A set has a number or a letter. "Rest Timer" and "Note" are words, in whatever language.
    const isSet =
      !/^\p{L}{3}/u.test(order) || /^(warm|drop|fail)/.test(order) || Boolean(table.number(row, 'reps'))
    const notes = table.lines(row, 'notes')
    if (!isSet && table.text(row, 'seconds').match(/[1-9]/)) timers++
    if (!isSet && !notes) return undefined
    const exercise = table.required(row, 'exercisename')
    const workout = {
      ...readStart(row),
      name: table.text(row, 'workoutname'),
      notes: table.lines(row, 'workoutnotes'),
      seconds: readDuration(row),
    }
    const set = isSet ? readSet(row, exercise) : undefined
    if (set && order.startsWith('w')) set.warmup = true
    else if (set && /^[^\ddf]/.test(order))
      notices.add(`Sets marked ${quote(order.charAt(0).toUpperCase())} count as working sets.`)
    return { workout, exercise, notes, set }
  })
  if (timers)
    notices.add(`${count(timers, ['row is a rest timer, not a set', 'rows are rest timers, not sets'])}.`)
  return rows
}
