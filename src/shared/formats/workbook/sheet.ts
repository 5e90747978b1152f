import { quote, type Report } from '../report.ts'
import type { SheetRow } from '../text/cells.ts'
import type { Cell } from './cell.ts'
import { type Allowance, Grid, type Place, placeOf, type Range, rangeOf } from './grid.ts'
import { addLink, INNER_LINK } from './links.ts'
import { type Attributes, damaged, type Parts, type Relation } from './parts.ts'
import { cellOf, type Lookups, type Stored } from './values.ts'

export interface Book extends Lookups {
  parts: Parts
  allowance: Allowance
  report: Report
}

const AGGREGATE =
  /^(?:SUM|AVERAGE|SUBTOTAL|COUNTA?|MIN|MAX)\((?:\d+,)?(\$?[A-Z]{1,3}\$?[1-9]\d{0,6}):(\$?[A-Z]{1,3}\$?[1-9]\d{0,6})\)$/
const COMMENTS = 'there are comments. They were not read.'
const PICTURES = 'there are pictures, charts or shapes. They were not read.'

/** Reads one sheet, once. */
export class SheetReader {
  readonly #book: Book
  readonly #name: string
  readonly #grid: Grid
  readonly #merges: Range[] = []
  readonly #links: Attributes[] = []
  readonly #sharedFormulas = new Map<string, string>()
  /** A row or cell that does not name its place follows the one before. */
  #place: Place = { line: 0, column: -1 }
  #cell: Stored | undefined
  #formulaAttributes: Attributes = new Map()

  constructor(book: Book, name: string) {
    this.#book = book
    this.#name = name
    this.#grid = new Grid(book.allowance)
  }

  read(part: string): SheetRow[] {
    const { parts, report } = this.#book
    parts.scan(part, { open: this.#open.bind(this), close: this.#close.bind(this) }, report)
    const relations = parts.relationsOf(part)
    this.#addLinks(relations)
    for (const range of this.#merges) this.#grid.fillDown(range)
    for (const { type, target } of relations) {
      if (type === 'comments' || type === 'threadedComment') this.#notice(COMMENTS)
      // Google Sheets gives every sheet a drawing, mostly with nothing in it.
      if (type === 'drawing' && parts.has(target))
        parts.scan(target, { open: (name) => name.endsWith('anchor') && this.#notice(PICTURES) })
    }
    return this.#grid.rows()
  }

  #open(name: string, attributes: Attributes): void {
    const reference = attributes.get('r')
    const { line, column } = this.#place
    if (name === 'c') {
      this.#place = reference ? placeOf(reference) : { line, column: column + 1 }
      this.#cell = { type: attributes.get('t') || 'n', style: Number(attributes.get('s') ?? 0) }
      // A picture in a cell is stored as an error that points to it.
      if (attributes.has('vm')) this.#notice(PICTURES)
    } else if (name === 'row')
      this.#place = { line: reference ? placeOf(`A${reference}`).line : line + 1, column: -1 }
    else if (name === 'f') this.#formulaAttributes = attributes
    else if (name === 'mergecell') this.#merges.push(rangeOf(attributes.get('ref') ?? ''))
    else if (name === 'hyperlink') this.#links.push(attributes)
  }

  #close(name: string, text: string): void {
    const stored = this.#cell
    if (!stored) return
    if (name === 'v') stored.value = text
    else if (name === 't') stored.runs = (stored.runs ?? '') + text
    else if (name === 'f') stored.formula = this.#formulaOf(text)
    else if (name === 'c') {
      const cell = cellOf(stored, this.#book)
      this.#cell = undefined
      if (cell.notice) this.#notice(cell.notice)
      if (!cell.text) return
      // Of two values for one place, either would be a guess.
      if ((this.#grid.get(this.#place) ?? cell).text !== cell.text) throw damaged()
      this.#grid.set(this.#place, { ...cell, role: roleOf(stored, this.#place) })
    }
  }

  /** A formula that was filled into many cells is written in the first alone, and fits only there. */
  #formulaOf(formula: string): string | undefined {
    const id = this.#formulaAttributes.get('si')
    if (id === undefined) return formula || undefined
    if (formula) {
      const [reference = ''] = this.#formulaAttributes.get('ref')?.split(':') ?? []
      this.#sharedFormulas.set(id, `${formula} (filled from ${reference})`)
      return formula
    }
    const shared = this.#sharedFormulas.get(id) ?? ''
    this.#book.allowance.takeCells(0, shared)
    return shared
  }

  #addLinks(relations: Relation[]): void {
    const targets = new Map(relations.map(({ id, target }) => [id, target]))
    for (const link of this.#links) {
      const [target, location] = [targets.get(link.get('id') ?? ''), link.get('location')]
      if (!target || target.startsWith('#')) this.#notice(INNER_LINK)
      else addLink(this.#grid, rangeOf(link.get('ref') ?? ''), location ? `${target}#${location}` : target)
    }
  }

  #notice(text: string): void {
    this.#book.report.notices.add(`In the sheet ${quote(this.#name)}, ${text}`)
  }
}

function roleOf({ formula, value, type }: Stored, { line, column }: Place): Cell['role'] {
  if (formula === undefined) return undefined
  const [, first, last] = AGGREGATE.exec(formula) ?? []
  const isAbove = (place: Place): boolean => place.column === column && place.line < line
  // A running total may add up its own column too, but along with something else.
  if (first && last && isAbove(placeOf(first)) && isAbove(placeOf(last))) return 'total'
  return value === '0' || type === 'e' ? 'filler' : undefined
}
