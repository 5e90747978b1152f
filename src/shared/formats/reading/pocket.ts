import { tableFormat } from '../text/named-table.ts'
import { keyword } from '../text/words.ts'
import { type Item, requireLink, tagsOf } from './item.ts'

export const pocket = tableFormat("Pocket's export", ['url', 'timeadded'], (table) => {
  const readDay = table.days('timeadded')
  return table.map(
    (row): Item => ({
      line: row.line,
      kind: 'link',
      url: requireLink(table.text(row, 'url')),
      title: table.text(row, 'title'),
      status: keyword(table.text(row, 'status')).startsWith('archive') ? 'done' : 'to-read',
      tags: tagsOf(...table.text(row, 'tags').split('|')),
      added: table.sideDay(row, 'timeadded', readDay),
    }),
  )
})
