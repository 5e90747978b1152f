import { identityOf, isSame } from '../../../../templates/reading/identity.js'
import type { JsonObject } from '../../json.ts'
import type { Importer, Target } from '../format.ts'
import { asText, compact, idClaimer, idMaker, listAt, recordsById } from '../records.ts'
import { keyword } from '../text/words.ts'
import { readingTable } from './any-table.ts'
import { bookmarks } from './bookmarks.ts'
import { goodreads } from './goodreads.ts'
import { instapaper } from './instapaper.ts'
import { type Item, linkOf, withScheme } from './item.ts'
import { kindOf, readingCsv } from './own-csv.ts'
import { pocket } from './pocket.ts'
import { storygraph } from './storygraph.ts'

const NOUNS = { link: ['link', 'links'], book: ['book', 'books'] } as const
/** How many books of one title are compared, so that a file of one title stays linear. */
const MOST_NAMESAKES = 50

export const reading: Importer<Item> = {
  formats: [bookmarks, readingCsv, pocket, instapaper, goodreads, storygraph],
  anyTable: readingTable,
  additions,
}

interface Comparable {
  kind: string
  identity: string
  author: string
}

/** Finds what the page itself would call the same item. */
class ItemIndex<Value> {
  readonly #byIdentity = new Map<string, [Comparable, Value][]>()

  add(item: Comparable, value: Value): void {
    listAt(this.#byIdentity, item.identity).push([item, value])
  }

  find(item: Comparable): Value | undefined {
    return this.#byIdentity
      .get(item.identity)
      ?.slice(-MOST_NAMESAKES)
      .find(([other]) => isSame(item, other))?.[1]
  }
}

function comparable(kind: string, link: string | undefined, title: string, author = ''): Comparable {
  return { kind, identity: identityOf({ kind, link, title }), author }
}

function additions(items: Item[], { state, ledger, report }: Target): JsonObject {
  const existing = recordsById(state.items)
  const ownIds = new Set(items.map((item) => item.id))
  const there = new ItemIndex<true>()
  for (const [id, item] of existing) {
    const link = linkOf(withScheme(asText(item.url)))
    if (!ownIds.has(id))
      there.add(comparable(kindOf(item), link, asText(item.title), asText(item.author)), true)
  }
  const inFile = new ItemIndex<Item>()
  const makeId = idMaker()
  const claim = idClaimer()
  const unique = items.flatMap((item) => {
    const own = comparable(item.kind, item.url, item.title, item.author)
    const ownId = claim(item.id)
    const first = ownId ? undefined : inFile.find(own)
    if (first) {
      first.tags = [...new Set([...first.tags, ...item.tags])].slice(0, 1000)
      first.notes ||= item.notes
      return report.leaveOut(
        item.line,
        `It is the same ${item.kind} as line ${first.line}, which gets its tags.`,
      )
    }
    inFile.add(own, item)
    return { item, own, id: ownId ?? makeId(own.identity, keyword(own.author)) }
  })
  const records = unique.flatMap(({ item, own, id }) => {
    const { line, id: _, readBefore, addedFields, ...fields } = item
    const describe = () => ({
      day: item.added ?? '',
      text: item.title || (item.url ?? ''),
      value: item.status.replace('-', ' '),
    })
    if (!ledger.admit(NOUNS[item.kind], id, existing.has(id) || Boolean(there.find(own)), describe)) return []
    const isBareAddress = !item.id && item.url && linkOf(item.title) === item.url
    const record = compact({
      id,
      ...fields,
      title: !isBareAddress && item.title,
      readBefore: Boolean(readBefore?.length) && readBefore,
    })
    return { ...record, ...addedFields }
  })
  return { items: records }
}
