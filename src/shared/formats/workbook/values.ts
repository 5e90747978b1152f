import type { Declared } from '../text/cells.ts'
import { type Cell, textCell } from './cell.ts'
import { isoCell } from './dates.ts'
import { withFormulaLink } from './links.ts'
import { numberCell } from './numbers.ts'
import { damaged, isOn } from './parts.ts'
import { unescaped } from './strings.ts'
import { PLAIN_STYLE, type Style } from './styles.ts'

/** What a workbook's cells refer to. */
export interface Lookups {
  strings: string[]
  styles: Style[]
  epoch: number
  /** Programs that cannot calculate set this, and store 0 for each formula. */
  asksToRecalculate: boolean
}

/** A cell as it is written. */
export interface Stored {
  type: string
  style: number
  value?: string
  /** A string that stands in the cell itself. */
  runs?: string
  formula?: string
}

const CHECK: Declared = { type: 'check' }
const ADVICE = 'Open the file in a spreadsheet program and save it, to have them worked out.'
const NO_RESULT = `some formulas have no saved result, and were read as text. ${ADVICE}`
const ZERO_RESULT = `some formulas have 0 as their saved result, which may be wrong. ${ADVICE}`

export function cellOf(stored: Stored, lookups: Lookups): Cell {
  const { type, value, runs, formula } = stored
  if (formula === undefined) return valueCell(stored, lookups)
  const hasResult = runs !== undefined || (type === 'str' ? value !== undefined : value)
  if (!hasResult) return textCell(`=${unescaped(formula)}`, NO_RESULT)
  const cell = withFormulaLink(valueCell(stored, lookups), formula)
  return lookups.asksToRecalculate && value === '0' && type === 'n' ? { ...cell, notice: ZERO_RESULT } : cell
}

function valueCell({ type, style, value = '', runs }: Stored, { strings, styles, epoch }: Lookups): Cell {
  const { format, isText } = styles[style] ?? PLAIN_STYLE
  const stringCell = (text: string | undefined): Cell => {
    if (text === undefined) throw damaged()
    return isText ? textCell(text) : { text }
  }
  if (runs || type === 'str' || type === 'inlineStr') return stringCell(unescaped(runs ?? value))
  const written = value.trim()
  if (!written) return { text: '' }
  if (type === 's') return stringCell(strings[Number(written)])
  if (type === 'b') return { text: String(isOn(written.toLowerCase())), declared: CHECK }
  if (type === 'd') return isoCell(written, format[0], epoch)
  return type === 'n' ? numberCell(written, format, epoch) : textCell(written)
}
