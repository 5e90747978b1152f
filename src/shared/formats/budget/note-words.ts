// What a note's words say about a payment. The patterns are tried on `wordsOf` a note.
import { wordsOf } from '../text/words.ts'

const anyOf = (...patterns: string[]): RegExp =>
  new RegExp(`(?:^| )(?:${patterns.join(' ').replaceAll(' ', '|').replaceAll('_', ' ')})(?= |$)`)

export const PENDING = anyOf(
  'pending authori[sz]ation vorgemerkt vormerkung en_attente pendiente in_attesa in_behandeling reserverat',
)

/** Money that moves between one person's accounts. */
export const OWN_TRANSFER = anyOf(
  '(?:own|between)_accounts? internal_transfer (?:to|from)_(?:savings?|checking|current) credit_card_(?:re)?payment',
  'payment_(?:received_)?thank_you thank_you_for_your_payment card_repayment',
  'umbuchung (?:konto)?ue?bertrag kreditkartenabrechnung virement_interne traspaso giroconto eigen_rekening',
  'przelew_wlasny egen_overforing',
)

/** Money that moves to or from an account, which may be anyone's. */
export const TRANSFER = anyOf(
  'transfer tfr trf xfer standing_order autopay savings? credit_card amex american_express barclaycard top_?up',
  'ue?berweisung dauerauftrag kreditkarte tagesgeld sparkonto virement vir epargne livret transferencia ahorro',
  'bonifico overboeking overschrijving spaarrekening overforing overforsel przelew tilisiirto prevod перевод 振替',
)

/** How a card's statement tells of being paid off. On spending, these words tell of any purchase. */
export const PAID_IN = anyOf(
  'payment direct_debit deposit zahlung einzahlung ausgleich paiement pago pagamento betaling inbetalning',
)

export const EARNED = anyOf(
  'salary salaries payroll wages? pay pension bonus interest dividends? gehalt lohn bezuge rente zinsen',
  'salaire paie interets nomina salario sueldo intereses stipendio salaris loon lon lonn palkka',
  'wynagrodzenie mzda зарплата 給与',
)

export const RETURNED = anyOf(
  'refund(?:ed)? return(?:ed)? reversal (?:ruck)?erstattung retoure storno gutschrift remboursement avoir',
  'devolucion reembolso estorno rimborso terugbetaling retour aterbetalning zwrot возврат 返金',
)

/** What a bank puts around a name. */
const FILLER = anyOf(
  'card payment purchase debit credit pos visa mastercard contactless to from at on the ref',
  'kartenzahlung lastschrift carte cb paiement achat compra pago pagamento',
)

/** The words that say who was paid: no dates, no references, and none of the bank's own. */
export function nameWords(note: string): string[] {
  const words = wordsOf(note)
    .split(' ')
    .filter((word) => /\p{L}/u.test(word) && ![FILLER, RETURNED, PENDING].some((kind) => kind.test(word)))
  const plain = words.filter((word) => !/\d/.test(word))
  // A name such as O2 is all that its note has.
  return [...new Set(plain.length ? plain : words)]
}

/** Whether one has all the words of the other. */
export function areAlike(one: string[], other: string[]): boolean {
  const [few, many] = one.length < other.length ? [one, other] : [other, one]
  return few.length > 0 && few.every((word) => many.includes(word))
}
