import { tableFormat } from '../text/named-table.ts'
import { keyword } from '../text/words.ts'
import { type Item, requireLink, tagsOf } from './item.ts'

export const instapaper = tableFormat(
  "Instapaper's export",
  ['url', 'title', 'selection', 'folder'],
  (table) => {
    const readDay = table.days('timestamp')
    return table.map((row): Item => {
      const folder = table.text(row, 'folder')
      const isShelf = /^(unread|archive)$/.test(keyword(folder))
      return {
        line: row.line,
        kind: 'link',
        url: requireLink(table.text(row, 'url')),
        title: table.text(row, 'title'),
        status: keyword(folder) === 'archive' ? 'done' : 'to-read',
        // Tags are written as ["one", "two"].
        tags: tagsOf(isShelf ? '' : folder, table.text(row, 'tags').replace(/^\[|\]$|"/g, '')),
        notes: table.lines(row, 'selection'),
        added: table.sideDay(row, 'timestamp', readDay),
      }
    })
  },
)
