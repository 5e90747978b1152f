import { quote, type Report } from '../report.ts'
import type { Sheet } from '../text/cells.ts'
import type { Member } from '../text/zip.ts'
import { EPOCH_1900, EPOCH_1904 } from './dates.ts'
import { Allowance } from './grid.ts'
import { type Attributes, damaged, isOn, Parts } from './parts.ts'
import { type Book, SheetReader } from './sheet.ts'
import { readStrings, unescaped } from './strings.ts'
import { readStyles } from './styles.ts'

const USUAL_MAIN_PART = 'xl/workbook.xml'

export function isWorkbook(members: Member[]): boolean {
  return mainPartOf(new Parts(members)) !== undefined
}

/** The sheets that have content, in the order of their tabs. A row ends with its last cell that has any. */
export function readWorkbook(members: Member[], report: Report): Sheet[] {
  const parts = new Parts(members)
  const main = mainPartOf(parts)
  if (!main) throw damaged()
  const { tabs, ...settings } = readMainPart(parts, main)
  const relations = parts.relationsOf(main)
  const partOf = (type: string): string =>
    relations.find((relation) => relation.type === type)?.target ?? `xl/${type.toLowerCase()}.xml`
  const book: Book = {
    ...settings,
    strings: readStrings(parts, partOf('sharedStrings')),
    styles: readStyles(parts, partOf('styles')),
    parts,
    allowance: new Allowance(),
    report,
  }
  const relationsById = new Map(relations.map((relation) => [relation.id, relation]))
  return tabs.flatMap(({ id, name, isHidden }) => {
    const relation = relationsById.get(id)
    if (!relation) throw damaged()
    if (relation.type === 'chartsheet') return []
    const rows = new SheetReader(book, name).read(relation.target)
    if (!rows.length) return []
    if (isHidden) report.notices.add(`The sheet ${quote(name)} is hidden. It was read like the others.`)
    return { name, rows }
  })
}

/** Documents and slides are packed the same way, but have no sheets. */
function mainPartOf(parts: Parts): string | undefined {
  const main = parts.relationsOf('').find(({ type }) => type === 'officeDocument')?.target
  const hasSheets =
    main && !main.endsWith('.bin') && parts.relationsOf(main).some(({ type }) => type === 'worksheet')
  if (hasSheets) return main
  return parts.has(USUAL_MAIN_PART) ? USUAL_MAIN_PART : undefined
}

interface MainPart extends Pick<Book, 'epoch' | 'asksToRecalculate'> {
  tabs: { id: string; name: string; isHidden: boolean }[]
}

function readMainPart(parts: Parts, part: string): MainPart {
  const main: MainPart = { tabs: [], epoch: EPOCH_1900, asksToRecalculate: false }
  const open = (tag: string, attributes: Attributes): void => {
    if (tag === 'workbookpr' && isOn(attributes.get('date1904'))) main.epoch = EPOCH_1904
    if (tag === 'calcpr') main.asksToRecalculate = isOn(attributes.get('fullcalconload'))
    const id = attributes.get('id')
    // Old macro modules are listed as sheets with an empty id.
    if (tag !== 'sheet' || id === '') return
    if (!id) throw damaged()
    const isHidden = /hidden/i.test(attributes.get('state') ?? '')
    main.tabs.push({ id, name: unescaped(attributes.get('name') ?? ''), isHidden })
  }
  parts.scan(part, { open })
  return main
}
