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
