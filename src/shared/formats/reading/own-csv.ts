import type { JsonObject } from '../../json.ts'
import { addedTo, type OwnRow, ownFormat, recordKind, writeOwnCsv } from '../added-fields.ts'
import { asList, asNumber, asText, recordsById } from '../records.ts'
import { ID_COLUMN } from '../text/csv-writer.ts'
import { isYes, keyword } from '../text/words.ts'
import { type Item, linkOf, requireLink, type Status, starsOf, tagsOf, withScheme } from './item.ts'

const HEADER = [
  'Title',
  'Author',
  'URL',
  'Kind',
  'Status',
  'Tags',
  'Rating',
  'Page',
  'Pages',
  'Added',
  'Finished',
  'Read before',
  'Notes',
  'Meant twice',
  ID_COLUMN,
]
const ITEM = recordKind(
  'item',
  'kind title url author status tags notes rating page pages cover added finished reopened readBefore duplicateOk',
)
const STATUSES = new Map<string, Status>([
  ['', 'to-read'],
  ['toread', 'to-read'],
  ['reading', 'reading'],
  ['done', 'done'],
])

export function tagsIn(item: JsonObject): string[] {
  return typeof item.tags === 'string' ? tagsOf(item.tags) : asList(item.tags).map(asText).filter(Boolean)
}

export function kindOf(item: JsonObject): Item['kind'] {
  return item.kind === 'book' || item.kind === 'link' ? item.kind : item.url ? 'link' : 'book'
}

export function exportReading(state: JsonObject): string {
  const rows = [...recordsById(state.items)].map(
    ([id, item]): OwnRow => ({
      cells: [
        ...[item.title, item.author, item.url].map(asText),
        kindOf(item),
        STATUSES.get(keyword(asText(item.status))) ?? 'to-read',
        tagsIn(item).join(', '),
        ...[item.rating, item.page, item.pages].map(asNumber),
        ...[item.added, item.finished].map(asText),
        asList(item.readBefore).map(asText).join(' '),
        asText(item.notes),
        item.duplicateOk ? 'yes' : '',
        id,
      ],
      added: addedTo(item, ITEM),
    }),
  )
  return writeOwnCsv(HEADER, rows)
}

export const readingCsv = ownFormat(
  "a reading list's own CSV",
  { required: ['title', 'url', 'synctoolid'], header: HEADER, kinds: [ITEM] },
  (table, addedIn) => {
    const readDay = table.days('added', 'finished')
    return table.map((row): Item => {
      const [title, address] = [table.exact(row, 'title'), withScheme(table.text(row, 'url'))]
      if (!title.trim() && !address) table.refuse(row, 'title', 'a title')
      if (address && title && !linkOf(address))
        table.report.notices.add('Addresses that are not http or https are left off their items.')
      const url = title ? linkOf(address) : requireLink(address)
      return {
        line: row.line,
        id: table.ownId(row),
        kind: kindOf({ kind: keyword(table.text(row, 'kind')), url: url ?? '' }),
        url,
        title,
        author: table.exact(row, 'author'),
        status:
          STATUSES.get(keyword(table.text(row, 'status'))) ??
          table.refuse(row, 'status', 'to-read, reading or done'),
        tags: tagsOf(table.exact(row, 'tags')),
        notes: table.exact(row, 'notes'),
        rating: starsOf(table.sideNumber(row, 'rating')),
        page: table.sideNumber(row, 'page'),
        pages: table.sideNumber(row, 'pages'),
        added: table.sideDay(row, 'added', readDay),
        finished: table.sideDay(row, 'finished', readDay),
        readBefore: table
          .text(row, 'readbefore')
          .split(' ')
          .flatMap((day) => readDay(day) ?? []),
        duplicateOk: isYes(table.text(row, 'meanttwice')),
        addedFields: addedIn(row, ITEM),
      }
    })
  },
)
