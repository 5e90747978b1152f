import type { Declared } from '../text/cells.ts'

export interface Cell {
  text: string
  declared?: Declared
  /** What the owner should know of a sheet with such cells. It follows "In the sheet …,". */
  notice?: string
  /** What its formula makes of it: a total of its column, or the 0 of a row that is still empty. */
  role?: 'total' | 'filler'
}

const TEXT: Declared = { type: 'text' }

export function textCell(text: string, notice?: string): Cell {
  return { text, declared: TEXT, notice }
}
