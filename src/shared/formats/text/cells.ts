/** What a file says that a cell is. The cell's text is then in the plain form given here. */
export type Declared =
  /** Such as `-1234.5`. A percentage is as shown, so 12.5 with the unit `%`. `decimals` is how many are shown. */
  | { type: 'number'; unit?: string; currency?: string; decimals?: number }
  /** `2026-08-03` */
  | { type: 'day' }
  /** `2026-08-03T14:30`, with seconds if there are any. */
  | { type: 'time' }
  /** `true` or `false` */
  | { type: 'check' }
  /** `one, two`, or as JSON. */
  | { type: 'tags' }
  /** It must stay as it is shown, whatever it looks like. */
  | { type: 'text' }

export interface SheetRow {
  /** Counted from 1. */
  line: number
  cells: string[]
  /** Has no entry for a cell that is only a string. */
  declared?: (Declared | undefined)[]
  /** It has a formula such as SUM over the cells above it. */
  sumsItsColumn?: boolean
}

/** One table of a file, with any titles and totals. It has no empty rows. */
export interface Sheet {
  name?: string
  rows: SheetRow[]
  /** Set for text, whose cells are all strings. */
  separator?: string
  /** Set where the first row is known to be the header, and all others to be records. */
  isBare?: boolean
}
