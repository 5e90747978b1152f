import { tableFormat } from '../text/named-table.ts'
import { keyword } from '../text/words.ts'
import { type SetRow, setReader, startReader } from './set-row.ts'

export const hevy = tableFormat("Hevy's export", ['starttime', 'exercisetitle'], (table) => {
  const readStart = startReader(table, 'starttime')
  const readSet = setReader(table, { seconds: 'durationseconds', marksAssistance: true })
  // Hevy writes a line break in a note as the two characters \n.
  const unescaped = (text: string): string => text.replaceAll('\\n', '\n')
  return table.map((row): SetRow => {
    const exercise = table.required(row, 'exercisetitle')
    const workout = {
      ...readStart(row),
      name: table.text(row, 'title'),
      notes: unescaped(table.lines(row, 'description')),
    }
    const set = readSet(row, exercise)
    if (keyword(table.text(row, 'settype')) === 'warmup') set.warmup = true
    return { workout, exercise, notes: unescaped(table.lines(row, 'exercisenotes')), set }
  })
})
