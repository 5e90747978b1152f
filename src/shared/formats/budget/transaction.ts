import type { JsonObject } from '../../json.ts'
import type { Decimal } from '../text/numbers.ts'

/** One line of a statement. Spending is negative. */
export interface Transaction {
  line: number
  day: string
  amount: Decimal
  /** The other party, and then what else the bank says. Together they make the note. */
  texts: string[]
  /** A code or a sign, where the file gives one. */
  currency?: string
  /** The bank's own name for it, with its account. It stays the same in every statement. */
  reference?: string
  /** The file's own name or number for the row's account. */
  account?: string
  /** A category's name. */
  category?: string
  /** What only a budget's own export knows. */
  own?: { id: string; isRefund: boolean; added: JsonObject; addedToCategory: JsonObject }
}

export function withSign(amount: Decimal, negative: boolean): Decimal {
  return { ...amount, negative }
}
