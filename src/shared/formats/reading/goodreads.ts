import { textOfHtml } from '../text/markup.ts'
import { tableFormat } from '../text/named-table.ts'
import { keyword } from '../text/words.ts'
import { type Item, type Status, starsOf, tagsOf } from './item.ts'

/** The shelves that Goodreads and StoryGraph share. Any other becomes a tag. */
export const BOOK_SHELVES = new Map<string, Status>([
  ['read', 'done'],
  ['currentlyreading', 'reading'],
  ['toread', 'to-read'],
])

export const isOwnShelf = (tag: string): boolean => !BOOK_SHELVES.has(keyword(tag))

export const goodreads = tableFormat("Goodreads' export", ['title', 'exclusiveshelf'], (table) => {
  const readDay = table.days('dateadded', 'dateread')
  return table.map((row): Item => {
    const shelf = table.text(row, 'exclusiveshelf')
    const status = BOOK_SHELVES.get(keyword(shelf)) ?? 'to-read'
    return {
      line: row.line,
      kind: 'book',
      title: table.required(row, 'title'),
      author: table.text(row, 'author'),
      status,
      tags: tagsOf(table.text(row, 'bookshelves'), shelf).filter(isOwnShelf),
      notes: ['myreview', 'privatenotes']
        .map((name) => textOfHtml(table.lines(row, name)))
        .filter(Boolean)
        .join('\n\n'),
      rating: starsOf(table.sideNumber(row, 'myrating')),
      pages: table.sideNumber(row, 'numberofpages') || undefined,
      added: table.sideDay(row, 'dateadded', readDay),
      finished: status === 'done' ? table.sideDay(row, 'dateread', readDay) : undefined,
    }
  })
})
