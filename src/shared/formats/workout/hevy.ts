import { DAY_MS } from '../../time.ts'
import { minuteOf } from '../text/days.ts'
import { tableFormat } from '../text/named-table.ts'
import { keyword } from '../text/words.ts'
import { type SetRow, setReader, startReader } from './set-row.ts'

export const hevy = tableFormat("Hevy's export", ['starttime', 'exercisetitle'], (table) => {
  const readStart = startReader(table, 'starttime')
  const readSet = setReader(table, { seconds: 'durationseconds', marksAssistance: true })
  const readEndDay = table.days('starttime', 'endtime')
  // Hevy writes a line break in a note as the two characters \n.
  const unescaped = (text: string): string => text.replaceAll('\\n', '\n')
  return table.map((row): SetRow => {
    const exercise = table.required(row, 'exercisetitle')
    const { day, start } = readStart(row)
    const end = table.text(row, 'endtime')
    const midnights = (Date.parse(readEndDay(end) ?? '') - Date.parse(day)) / DAY_MS
    const minutes = midnights * 24 * 60 + minuteOf(end) - start
    const workout = {
      day,
      start,
      seconds: minutes > 0 ? minutes * 60 : undefined,
      name: table.text(row, 'title'),
      notes: unescaped(table.lines(row, 'description')),
    }
    const set = readSet(row, exercise)
    if (keyword(table.text(row, 'settype')) === 'warmup') set.warmup = true
    return { workout, exercise, notes: unescaped(table.lines(row, 'exercisenotes')), set }
  })
})
