import type { JsonObject } from '../../json.ts'
import type { Format } from '../format.ts'
import { asText, recordsById } from '../records.ts'
import type { Report } from '../report.ts'
import { dayOfUnixTime } from '../text/days.ts'
import { scanMarkup } from '../text/markup.ts'
import { keyword, tidy, tidyLines } from '../text/words.ts'
import { isBookmarks } from './is-bookmarks.ts'
import { type Item, linkOf, type Status, tagsOf, whyNoLink, withScheme } from './item.ts'
import { tagsIn } from './own-csv.ts'

interface Anchor {
  line: number
  attributes: Map<string, string>
  /** The last heading above it. */
  heading: string
  title: string
  description: string
}

/** linkding's mark for an archived bookmark. */
const ARCHIVED_TAG = 'linkding:archived'
const SHELVES: Record<Status, string> = { 'to-read': 'To read', reading: 'Reading', done: 'Done' }

/** The Netscape format of all browsers, linkding and Shaarli, and the plainer list of Pocket and Instapaper. */
export const bookmarks: Format<Item> = {
  name: 'a file of bookmarks',
  open({ head, text }) {
    const isMarkup = /^\s*(```\w*\s*)?</.test(head)
    return isMarkup && isBookmarks(head)
      ? (report) => anchorsOf(text, report).flatMap((anchor) => itemOf(anchor, report))
      : undefined
  },
}

function anchorsOf(text: string, report: Report): Anchor[] {
  const anchors: Anchor[] = []
  let heading = ''
  let last: Anchor | undefined
  let inside: 'heading' | 'title' | 'description' | undefined
  scanMarkup(
    text,
    'html',
    {
      open(name, attributes, line) {
        // A link inside a description is part of that.
        if (name === 'a' && inside !== 'description') {
          last = { line, attributes, heading, title: '', description: '' }
          anchors.push(last)
          inside = 'title'
        } else if (name === 'dd') inside = 'description'
        else if (name === 'br' && last && inside === 'description') last.description += '\n'
        else if (/^(dt|dl|li|hr|h\d)$/.test(name)) {
          inside = name === 'h1' ? 'heading' : undefined
          last = undefined
          if (inside) heading = ''
        }
      },
      close(name) {
        if (name === 'a' ? inside === 'title' : /^(dd|dl|h1)$/.test(name)) inside = undefined
      },
      text(part) {
        if (inside === 'heading') heading = (heading + part).slice(0, 100)
        else if (last && inside) last[inside] += part
      },
    },
    report,
  )
  return anchors
}

function itemOf({ line, attributes, heading, title, description }: Anchor, report: Report): Item | [] {
  const attribute = (name: string): string => (attributes.get(name) ?? '').trim()
  const url = linkOf(attribute('href'))
  if (!url) return report.leaveOut(line, whyNoLink(attribute('href')))
  const tags = tagsOf(attribute('tags'))
  const isDone = tags.includes(ARCHIVED_TAG) || /^(read)?archive$/.test(keyword(heading))
  const shelf = attribute('shelf')
  return {
    line,
    kind: 'link',
    url,
    title: tidy(title),
    status: Object.hasOwn(SHELVES, shelf) ? (shelf as Status) : isDone ? 'done' : 'to-read',
    tags: tags.filter((tag) => tag !== ARCHIVED_TAG),
    notes: tidyLines(description.replace(/\[\/?linkding-notes\]/g, '\n')),
    added: dayOfUnixTime(attribute('add_date') || attribute('time_added')),
  }
}

/** The items that have an address, in a folder for each shelf. */
export function exportBookmarks(state: JsonObject): string {
  const escaped = (text: string): string =>
    text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
  const items = [...recordsById(state.items).values()]
  const shelfOf = (item: JsonObject): string =>
    Object.hasOwn(SHELVES, asText(item.status)) ? asText(item.status) : 'to-read'
  const folders = Object.entries(SHELVES).flatMap(([shelf, name]) => {
    const lines = items.flatMap((item) => {
      const link = shelfOf(item) === shelf && linkOf(withScheme(asText(item.url)))
      if (!link) return []
      const added = Date.parse(`${asText(item.added)}T12:00Z`) / 1000
      const date = added > 0 ? ` ADD_DATE="${added}"` : ''
      const marks = `TAGS="${escaped(tagsIn(item).join(','))}" TOREAD="${Number(shelf !== 'done')}" SHELF="${shelf}"`
      const anchor = `    <DT><A HREF="${escaped(link)}"${date} ${marks}>${escaped(asText(item.title) || link)}</A>`
      return asText(item.notes) ? [anchor, `    <DD>${escaped(asText(item.notes))}`] : [anchor]
    })
    return lines.length ? [`  <DT><H3>${name}</H3>`, '  <DL><p>', ...lines, '  </DL><p>'] : []
  })
  return [
    '<!DOCTYPE NETSCAPE-Bookmark-file-1>',
    '<META HTTP-EQUIV="Content-Type" CONTENT="text/html; charset=UTF-8">',
    '<TITLE>Bookmarks</TITLE>',
    '<H1>Bookmarks</H1>',
    '<DL><p>',
    ...folders,
    '</DL><p>\n',
  ].join('\n')
}
