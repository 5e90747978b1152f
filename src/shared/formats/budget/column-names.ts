/** What the owner can point a bank's columns to, and what each is called. */
export const COLUMN_NAMES = {
  date: 'Date',
  amount: 'Amount',
  out: 'Money out',
  in: 'Money in',
  sign: 'Debit or credit',
  note: 'Note',
  details: 'More for the note',
} as const

export type ColumnName = keyof typeof COLUMN_NAMES

/** Which column, counted from 0, holds what. */
export type Columns = Partial<Record<ColumnName, number>>

/** The columns that were used, for the owner to check. */
export interface ColumnChoice {
  /** The same for all files with this header. */
  key: string
  titles: string[]
  /** A value of each column. */
  examples: string[]
  chosen: Columns
  /** Whether the owner has just chosen them, so that they are to be remembered. */
  isOwners: boolean
}
