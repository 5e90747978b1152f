import { type Cell, textCell } from './cell.ts'
import type { Grid, Range } from './grid.ts'

const FIXED_LINK = /^\s*HYPERLINK\(\s*"([^"]*(?:""[^"]*)*)"\s*[,)]/i
const COMPUTED_LINK = 'some formulas work out a link. Only the text that they show was read.'
export const INNER_LINK = 'some links lead to other cells. Only their text was read.'

/** Gives a link's address to the cells that it covers. One on no content at all is a cell of its own. */
export function addLink(grid: Grid, range: Range, address: string): void {
  for (const place of grid.placesIn(range)) {
    const cell = grid.get(place)
    if (cell) grid.set(place, linked(cell, address))
  }
  if (!grid.get(range[0])) grid.set(range[0], { text: address })
}

/** Adds the address of a HYPERLINK formula to the text that it shows. */
export function withFormulaLink(cell: Cell, formula: string): Cell {
  if (!/HYPERLINK\(/i.test(formula)) return cell
  const address = FIXED_LINK.exec(formula)?.[1]?.replaceAll('""', '"')
  if (!address) return { ...cell, notice: COMPUTED_LINK }
  return address.startsWith('#') ? { ...cell, notice: INNER_LINK } : linked(cell, address)
}

function linked(cell: Cell, address: string): Cell {
  const { text, declared } = cell
  if (!text.trim()) return { text: address }
  if (bare(text) === bare(address) || text.endsWith(`<${address}>`)) return cell
  const unit = declared?.type === 'number' ? [declared.currency, declared.unit] : []
  const whole = [text, ...unit, `<${address}>`].filter(Boolean).join(' ')
  return declared ? textCell(whole) : { text: whole }
}

/** Without what a spreadsheet adds by itself to an address that is typed. */
function bare(address: string): string {
  return address.trim().replace(/^(mailto:|https?:\/\/)|\/$/g, '')
}
