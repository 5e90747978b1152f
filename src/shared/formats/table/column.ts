import type { Declared } from '../text/cells.ts'
import { type Quantity, quantityOf } from './quantity.ts'

/** One column of records. An empty cell is ''. */
export interface Column {
  title: string
  cells: string[]
  declared: (Declared | undefined)[]
}

/** Yes and no, as a column has them together. */
const YES_AND_NO = [
  'true false',
  'yes no',
  'y n',
  'x -',
  '✓ ✗',
  '✔ ✘',
  '☑ ☐',
  '✅ ❌',
  'checked unchecked',
  'ja nein',
  'ja nee',
  'ja nej',
  'ja nei',
  'wahr falsch',
  'waar onwaar',
  'oui non',
  'vrai faux',
  'sí no',
  'sì no',
  'verdadero falso',
  'vero falso',
  'sim não',
  'tak nie',
  'да нет',
].map((pair) => pair.split(' '))

export function isYesOrNo(cells: string[]): boolean {
  const words = [...new Set(cells.map((cell) => cell.toLowerCase()))]
  return words.join() !== '-' && YES_AND_NO.some((pair) => words.every((word) => pair.includes(word)))
}

export function readYesOrNo(cell: string): boolean | undefined {
  const word = cell.toLowerCase()
  const pair = [...YES_AND_NO, ['1', '0']].find((words) => words.includes(word))
  return pair && pair[0] === word
}

export function quantityAt({ cells, declared }: Column, row: number): Quantity | undefined {
  const [cell = '', known] = [cells[row], declared[row]]
  if (known?.type !== 'number') return quantityOf(cell)
  return { ...known, digits: cell.replace('-', ''), negative: cell.startsWith('-') }
}

/** A cell as text, with the unit that a workbook keeps apart from it. */
export function textAt({ cells, declared }: Column, row: number): string {
  const [cell = '', known] = [cells[row], declared[row]]
  if (known?.type === 'time') return cell.replace('T', ' ')
  const label = known?.type === 'number' && (known.currency ?? known.unit)
  return label ? `${cell}${label === '%' ? '' : ' '}${label}` : cell
}

/** The rows that have a value. */
export const filledRows = ({ cells }: Column): number[] => cells.flatMap((cell, row) => (cell ? row : []))
