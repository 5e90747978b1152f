import type { Target } from '../column-choice.ts'

/** What the owner can point a bank's columns to. An amount is in one column or in two, never both. */
export const BANK_FIELDS = [
  { id: 'date', name: 'Date' },
  { id: 'amount', name: 'Amount', rivals: ['out', 'in'] },
  { id: 'out', name: 'Money out', rivals: ['amount', 'sign'] },
  { id: 'in', name: 'Money in', rivals: ['amount', 'sign'] },
  { id: 'sign', name: 'Debit or credit' },
  { id: 'note', name: 'Note' },
  { id: 'details', name: 'More for the note' },
] as const satisfies Target[]

export type Columns = Partial<Record<(typeof BANK_FIELDS)[number]['id'], number>>
