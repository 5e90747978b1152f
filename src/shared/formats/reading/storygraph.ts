import { isoDay } from '../text/days.ts'
import { textOfHtml } from '../text/markup.ts'
import { tableFormat } from '../text/named-table.ts'
import { keyword } from '../text/words.ts'
import { BOOK_SHELVES, isOwnShelf } from './goodreads.ts'
import { type Item, starsOf, tagsOf } from './item.ts'

export const storygraph = tableFormat("StoryGraph's export", ['title', 'readstatus'], (table) => {
  const readDay = table.days('dateadded', 'lastdateread')
  return table.map((row): Item => {
    const shelf = table.text(row, 'readstatus')
    const status = BOOK_SHELVES.get(keyword(shelf)) ?? 'to-read'
    const finished = status === 'done' ? table.sideDay(row, 'lastdateread', readDay) : undefined
    // Each reading is "2025/02/24-2025/02/26", or its last day alone.
    const ends = table
      .text(row, 'datesread')
      .split(',')
      .flatMap((span) => isoDay(span.trim().slice(-10)) ?? [])
    const rating = table.sideNumber(row, 'starrating')
    if (rating && !Number.isInteger(rating)) table.report.notices.add('Ratings are rounded to whole stars.')
    return {
      line: row.line,
      kind: 'book',
      title: table.required(row, 'title'),
      author: table.text(row, 'authors'),
      status,
      tags: tagsOf(table.text(row, 'tags'), shelf).filter(isOwnShelf),
      notes: textOfHtml(table.lines(row, 'review')),
      rating: starsOf(rating),
      added: table.sideDay(row, 'dateadded', readDay),
      finished,
      readBefore: finished ? ends.filter((day) => day < finished).sort() : [],
    }
  })
})
