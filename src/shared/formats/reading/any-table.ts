import { anyTable, holdsMostly, titled, type Wanted } from '../any-table.ts'
import { readYesOrNo } from '../table/column.ts'
import type { Grid } from '../table/grid.ts'
import { mayBeDay } from '../text/days.ts'
import type { NamedTable } from '../text/named-table.ts'
import { readNumber } from '../text/numbers.ts'
import type { Row } from '../text/table.ts'
import { anyOf, wordsOf } from '../text/words.ts'
import { type Item, linkOf, requireLink, type Status, starsOf, tagsOf, withScheme } from './item.ts'

/** The first that fits counts: "to read" and "not finished" are not done. */
const STATUSES: [Status, RegExp][] = [
  [
    'to-read',
    anyOf(
      'to, toread, tbr, not, unread, planned, want*, wish*, new, later, inbox, active, ungelesen, à lire',
    ),
  ],
  ['reading', anyOf('reading, current*, progress, started, en cours, leyendo')],
  ['done', anyOf('read, done, finished, complete*, archive*, gelesen, lu, leído, letto, gelezen')],
]
const NOT_THE_ITEMS_OWN = anyOf('id, thumbnail, image, picture, cover, icon, preview')

const isLink = (cell: string): boolean => /^(https?:\/\/|www\.)\S+$/i.test(cell)
const isNumber = (cell: string): boolean => readNumber(cell, undefined) !== undefined

function fields({ columns }: Grid): Wanted[] {
  // Bookmarking services call a link's title its description.
  const ofLinks = columns.some((column) => holdsMostly(column, isLink)) ? ', description' : ''
  return [
    {
      id: 'title',
      name: 'Title',
      titles: titled(
        `title, book title, book, name, headline, titel, titre, título, titolo, buch, название${ofLinks}`,
      ),
    },
    {
      id: 'author',
      name: 'Author',
      titles: titled(
        'author, authors, primary author, author text, writer, by, autor, auteur, autore, автор',
      ),
    },
    {
      id: 'url',
      name: 'Address',
      titles: titled('url, link, href, address, uri'),
      holds: (cell) => Boolean(linkOf(withScheme(cell))),
      isKnownByValues: (column) =>
        holdsMostly(column, isLink) && !NOT_THE_ITEMS_OWN.test(wordsOf(column.title)),
    },
    {
      id: 'finished',
      name: 'Day finished',
      titles: titled(
        'finished, date read, date finished, finish date, finished at, read at, read on, read, end date, completed, gelesen am, gelesen',
      ),
      holds: mayBeDay,
    },
    {
      id: 'added',
      name: 'Day added',
      titles: titled(
        'added, date added, added at, saved, saved at, saved date, created, created at, entry date, timestamp, time, date, datum',
      ),
      holds: mayBeDay,
    },
    {
      id: 'status',
      name: 'Status',
      titles: titled(
        'status, read status, state, shelf, read, done, finished, to read, unread, archived, is archived, location, folder, gelesen',
      ),
    },
    {
      id: 'tags',
      name: 'Tags',
      titles: titled('tags, tag, labels, document tags, keywords, genres, genre, category, folder'),
    },
    {
      id: 'rating',
      name: 'Rating',
      titles: titled('rating, my rating, stars, score, bewertung'),
      holds: isNumber,
    },
    {
      id: 'pages',
      name: 'Pages',
      titles: titled('pages, page count, number of pages, seiten, páginas'),
      holds: isNumber,
    },
    {
      id: 'notes',
      name: 'Notes',
      titles: titled(
        'notes, note, my review, review, review content, comment, comments, extended, selection, description, excerpt, notizen',
      ),
    },
  ]
}

export const readingTable = anyTable<Item>({
  fields,
  needs: [['title', 'url']],
  read(table) {
    const readDay = table.days('added', 'finished')
    const readStars = starsReader(table)
    const readTags = tagsReader(table)
    const hasPages = table.find('pages')
    return table.map((row): Item => {
      const [title, address] = [table.text(row, 'title'), withScheme(table.text(row, 'url'))]
      if (!title && !address) table.refuse(row, 'title', 'a title')
      if (title && address && !linkOf(address))
        table.report.notices.add('Addresses that are not http or https are left off their items.')
      const url = title ? linkOf(address) : requireLink(address)
      const finished = table.sideDay(row, 'finished', readDay)
      const status = statusOf(table, row)
      return {
        line: row.line,
        kind: url && !hasPages ? 'link' : 'book',
        url,
        title,
        author: table.text(row, 'author'),
        status: status ?? (finished ? 'done' : 'to-read'),
        // A shelf that is no status is a tag.
        tags: tagsOf(...readTags(row), status ? '' : table.text(row, 'status')),
        notes: table.lines(row, 'notes'),
        rating: readStars(row),
        pages: table.sideCount(row, 'pages'),
        added: table.sideDay(row, 'added', readDay),
        finished,
      }
    })
  },
})

/** A yes means what the column's title says: "Read", or "To read". */
function statusOf(table: NamedTable, row: Row): Status | undefined {
  const named = (text: string): Status | undefined =>
    STATUSES.find(([, words]) => words.test(wordsOf(text)))?.[0]
  const text = table.text(row, 'status')
  const isYes = readYesOrNo(text)
  if (isYes === undefined) return named(text)
  const meant = named(table.titleOf('status')) ?? 'done'
  if (isYes) return meant
  return meant === 'to-read' ? 'done' : 'to-read'
}

/** Tags come as `a, b`, `a|b` or `['a', 'b']`. Only bookmarking services part them by spaces. */
function tagsReader(table: NamedTable): (row: Row) => string[] {
  const marks = /^\[['"]?|['"]?\]$|['"], ?['"]|[|;,]/
  const isSpaced =
    table.find('url') &&
    !table.rows.some((row) => /\p{Lu}/u.test(table.text(row, 'tags')) || marks.test(table.text(row, 'tags')))
  return (row) => table.text(row, 'tags').split(isSpaced ? ' ' : marks)
}

/** Out of 5, 10 or 100, by the highest. */
function starsReader(table: NamedTable): (row: Row) => number | undefined {
  const highest = table.rows.reduce((most, row) => Math.max(most, table.sideNumber(row, 'rating') ?? 0), 0)
  const scale = [5, 10].find((top) => highest <= top) ?? 100
  if (scale > 5) table.report.notices.add(`Ratings were read as out of ${scale}, and become 1 to 5 stars.`)
  return (row) => starsOf(((table.sideNumber(row, 'rating') ?? 0) * 5) / scale)
}
