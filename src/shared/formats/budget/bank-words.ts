import { wordsOf } from '../text/words.ts'

export type Role =
  | 'date'
  | 'amount'
  | 'out'
  | 'in'
  | 'sign'
  | 'balance'
  | 'currency'
  | 'status'
  | 'fee'
  | 'category'
  | 'payer'
  | 'payee'
  | 'text'
  | 'kind'
  | 'other'

/** Matches whole words. A `*` stands for the rest of a word. */
function anyOf(words: string): RegExp {
  const choices = words
    .trim()
    .split(/\s*,\s*/)
    .map((word) => wordsOf(word.replaceAll('*', '0')).replaceAll('0', '\\S*'))
  return new RegExp(`(?:^| )(?:${choices.join('|')})(?: |$)`)
}

const OUT = `debit, debits, debited, withdrawal*, paid out, money out, outflow, outgoing, spent, expense*, soll, belastung*,
  ausgang, ausgabe*, lastschrift, sortie*, dépense*, débito*, cargo, cargos, debe, gasto*, addebit*, uscit*, dare, saída*, af, debet,
  uttag, ut, hævet, udbetalt, obciążeni*, wydat*, výdaj*, terhelés, borç, расход*, списание, дебет, χρέωση`
const IN = `credit, credits, credited, deposit, deposits, paid in, money in, inflow, incoming, received, income, haben, gutschrift*,
  eingang, einnahme*, entrée*, recette*, crédito*, abono*, haber, ingreso*, accredit*, entrat*, avere, entrada*, bij, kredit,
  insättning*, inn, innskudd, indsat, uznani*, wpływ*, příjem, jóváírás, alacak, приход*, поступление, зачисление, кредит, πίστωση`
const IS_OUT = anyOf(OUT)
const IS_IN = anyOf(IN)

/** What a header says that its column holds. The first that fits counts. */
const HEADERS: [Role, RegExp][] = [
  [
    'balance',
    anyOf(
      `*balance, bal, *saldo*, kontostand, solde, zůstatek, zostatok, egyenleg, sold, bakiye, остаток, баланс, υπόλοιπο, disponible`,
    ),
  ],
  [
    'date',
    anyOf(`*date, dated, day, *datum, buchungstag, tag, wertstellung, valutadatum, fecha, f valor, data, *dato, *dag, *päivä, tarih*,
      дата, ημερομηνία, dátum*, posted on, booked on, completed on, created on, timestamp`),
  ],
  [
    'other',
    anyOf(`rate, kurs, wechselkurs, number, no, nr, *nummer, numero, iban, bic, id, blz, mcc, limit`),
  ],
  ['fee', anyOf('fee, fees, gebühr, gebühren, frais, comisión, commissione')],
  ['out', IS_OUT],
  ['in', IS_IN],
  [
    'amount',
    anyOf(`amount, amt, sum, value, gross, *betrag, umsatz, brutto, montant, somme, importe, monto, cantidad, valor, montante, importo,
      *bedrag, belopp, beløp, beløb, määrä, summa, kwota, částka, objem, suma, összeg, tutar*, iznos, znesek, сумма, сума, ποσό`),
  ],
  [
    'currency',
    anyOf(
      'currency, ccy, währung, waehrung, devise, moneda, divisa, moeda, valuta, munt*, waluta, měna, pénznem, валюта',
    ),
  ],
  ['status', anyOf('status, state, info, statut, état, estado, stato, статус')],
  ['category', anyOf('category, kategori*, catégorie, categoría, категория')],
  [
    'other',
    anyOf(
      'account, *rekening, kontoname, cardholder, card member, auftragskonto*, kontobezeichnung, bankname',
    ),
  ],
  [
    'payee',
    anyOf(`payee, merchant, counterparty, counter party, beneficiar*, recipient, name, partner*, *empfänger*, *empfaenger*, begünstigter,
      beguenstigter, zahlungsbeteiligter, bénéficiaire, tiers, comercio, esercente, naam, mottagare, mottaker, modtager, saaja,
      odbiorc*, kontrahent*, název, получатель`),
  ],
  ['payer', anyOf('payer, sender, zahlungspflichtige*, auftraggeber, avsändare, maksaja, nadawca')],
  [
    'text',
    anyOf(`descri*, desc, detail*, memo, narrative, particulars, note, notes, reference, remarks, verwendungszweck, vwz*, beschreibung,
      libellé*, intitulé, communication, concepto, movimiento, histórico, causale, omschrijving*, mededeling*, text, tekst, beskriv*,
      rubrik, forklaring, viesti, selitys, opis, tytuł*, popis, zpráva, poznámka, közlemény, detalii, açıklama, описание, назначение, περιγραφή`),
  ],
  ['kind', anyOf('type, typ, tipo, buchungstext, vorgang, umsatzart, transaction, opération, operazione')],
]

/** Dates on which money counted for interest, and amounts before a change of currency: the second best. */
export const IS_SECONDARY =
  anyOf(`value date, valuta*, wertstellung, valeur, fecha valor, f valor, data valor, rente*, interest, waluty,
  original, foreign, local, ursprüng*, fremdwährung*, origin*, post date, posted date, posting date, completed date, settle*`)

/** Of several columns of text, those that say what a payment was for. */
export const IS_PURPOSE = anyOf(
  'descri*, desc, verwendungszweck, beschreibung, libellé*, concepto, omschrijving*, narrative, beskriv*',
)

const OUT_VALUE = new RegExp(`^(?:d|dr|db|dbit|s|out|spending|${IS_OUT.source})$`)
const IN_VALUE = new RegExp(`^(?:c|cr|crdt|h|k|in|${IS_IN.source})$`)

/** Rows that have not moved any money, or not yet. */
export const IS_UNBOOKED =
  anyOf(`pending, reverted, declined, failed, cancelled, canceled, denied, rejected, vorgemerkt, ausstehend,
  abgelehnt, en attente, annulé, pendiente, rechazad*, in sospeso, reserverat, reservert`)

export const ONLY_BANKS_SAY = anyOf(
  `iban, bic, sort code, value date, post date, posted date, posting date, booking date, transaction date, counterparty,
  buchungstag, wertstellung, verwendungszweck, tegenrekening, debit, débito`,
)

export const IS_TOTAL = anyOf(
  `total*, sum, summe, gesamt*, balance, *saldo, kontostand, solde, totaal, razem, итого`,
)

export function roleOf(header: string): Role | undefined {
  const words = wordsOf(header.slice(0, 100).replace(/(\p{L})(\d)/gu, '$1 $2'))
  if (IS_OUT.test(words) && IS_IN.test(words)) return 'sign'
  if (/^(out|in)( [a-z]{3})?$/.test(words)) return words.startsWith('out') ? 'out' : 'in'
  return HEADERS.find(([, pattern]) => pattern.test(words))?.[0]
}

export function namesMoney(role: Role | undefined): boolean {
  return role === 'amount' || role === 'out' || role === 'in'
}

/** What a cell such as "debit", "Af" or "H" says of the direction. */
export function directionOf(cell: string): 'out' | 'in' | undefined {
  if (/^[-+]$/.test(cell)) return cell === '-' ? 'out' : 'in'
  const words = cell.length > 30 ? '' : wordsOf(cell)
  return OUT_VALUE.test(words) ? 'out' : IN_VALUE.test(words) ? 'in' : undefined
}
