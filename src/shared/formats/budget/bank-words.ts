import { anyOf, wordsOf } from '../text/words.ts'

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

const OUT = `debit, debits, debited, withdrawal*, paid out, money out, outflow, outgoing, spent, expense*, soll, belastung*,
  ausgang, ausgabe*, lastschrift, sortie*, dépense*, débito*, cargo, cargos, debe, gasto*, addebit*, uscit*, dare, saída*, af, debet,
  uttag, ut, hævet, udbetalt, obciążeni*, wydat*, výdaj*, terhelés, borç, расход*, списание, дебет, χρέωση,
  支出*, 出金*, お支払*, *引出*, 借方*, 출금*, 지출*, חובה, مدين`
const IN = `credit, credits, credited, deposit, deposits, paid in, money in, inflow, incoming, received, income, haben, gutschrift*,
  eingang, einnahme*, entrée*, recette*, crédito*, abono*, haber, ingreso*, accredit*, entrat*, avere, entrada*, bij, kredit,
  insättning*, inn, innskudd, indsat, uznani*, wpływ*, příjem, jóváírás, alacak, приход*, поступление, зачисление, кредит, πίστωση,
  收入*, 存入, 入金*, お預*, 預入*, 贷方*, 貸方*, 입금*, 수입*, זכות, دائن`
const IS_OUT = anyOf(OUT)
const IS_IN = anyOf(IN)

/** What a header says that its column holds. The first that fits counts. */
const HEADERS: [Role, RegExp][] = [
  [
    'balance',
    anyOf(
      `*balance, bal, *saldo*, kontostand, solde, zůstatek, zostatok, egyenleg, sold, bakiye, остаток, баланс, υπόλοιπο, disponible,
      *残高*, *余额*, *餘額*, *잔액*, יתרה, الرصيد`,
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
  ['fee', anyOf('fee, fees, gebühr, gebühren, frais, comisión, commissione, комиссия, *手数料*, *手续费*')],
  ['out', IS_OUT],
  ['in', IS_IN],
  [
    'amount',
    anyOf(`amount, amt, sum, value, gross, *betrag, umsatz, brutto, montant, somme, importe, monto, cantidad, valor, montante, importo,
      *bedrag, belopp, beløp, beløb, määrä, summa, kwota, částka, objem, suma, összeg, tutar*, iznos, znesek, сумма, сума, ποσό,
      *金额*, *金額*, *금액*, סכום, المبلغ`),
  ],
  [
    'currency',
    anyOf(
      'currency, ccy, währung, waehrung, devise, moneda, divisa, moeda, valuta, munt*, waluta, měna, pénznem, валюта',
    ),
  ],
  ['status', anyOf('status, state, info, statut, état, estado, stato, статус, *状态')],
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
      odbiorc*, kontrahent*, název, получатель, 交易对方, 对方户名`),
  ],
  ['payer', anyOf('payer, sender, zahlungspflichtige*, auftraggeber, avsändare, maksaja, nadawca')],
  [
    'text',
    anyOf(`descri*, desc, detail*, memo, narrative, particulars, note, notes, reference, remarks, verwendungszweck, vwz*, beschreibung,
      libellé*, intitulé, communication, concepto, movimiento, histórico, causale, omschrijving*, mededeling*, text, tekst, beskriv*,
      rubrik, forklaring, viesti, selitys, opis, tytuł*, popis, zpráva, poznámka, közlemény, detalii, açıklama, описание, назначение, περιγραφή,
      *商品*`),
  ],
  ['kind', anyOf('type, typ, tipo, buchungstext, vorgang, umsatzart, transaction, opération, operazione')],
]

/** Dates on which money counted for interest, and amounts before a change of currency: the second best. */
export const IS_SECONDARY =
  anyOf(`value date, valuta*, wertstellung*, valeur, fecha valor, f valor, data valor, rente*, interest, waluty,
  original, foreign, local, ursprüng*, fremdwährung*, origin*, post date, posted date, posting date, completed date, settle*`)

/** Of several amounts, the one that left the account, in its currency. */
export const IS_BOOKED = anyOf(
  'billing, billed, settle*, converted, account, card, booking, buchung*, abrechnung*, rachunku, счета, счёта, карты, картки, 记账*, 入账*, 实付*',
)

/** Of several columns of text, those that say what a payment was for. */
export const IS_PURPOSE = anyOf(
  'descri*, desc, verwendungszweck, beschreibung, libellé*, concepto, omschrijving*, narrative, beskriv*',
)

const OUT_VALUE = new RegExp(`^(?:d|dr|db|dbit|s|借|借 dr|out|spending|${IS_OUT.source})$`)
const IN_VALUE = new RegExp(`^(?:c|cr|crdt|h|k|[贷貸]|贷 cr|in|${IS_IN.source})$`)

/** Rows that have not moved any money, or not yet. */
export const IS_UNBOOKED =
  anyOf(`pending, reverted, declined, failed, cancelled, canceled, denied, rejected, vorgemerkt, ausstehend,
  abgelehnt, en attente, annulé, pendiente, rechazad*, in sospeso, reserverat, reservert, reserveret, oczekując*,
  в обработке, отклонен*, отменен*, failure, 交易关闭, 交易失败`)

/** States that are not yet booked where other rows have got further. */
export const IS_UNDER_WAY = anyOf(
  'authorised, authorized, processing, hold, uncleared, reserved, scheduled, unposted',
)

/** For banks that say so in the description alone. */
export const SAYS_PENDING = /^(pending|vorgemerkt)( transaction)? ?[-:–]|[([]pending[)\]]$|nierozliczona$/i

export const ONLY_BANKS_SAY = anyOf(
  `iban, bic, sort code, value date, post date, posted date, posting date, booking date, transaction date, counterparty,
  buchungstag, wertstellung, verwendungszweck, tegenrekening, debit, débito`,
)

/** The `keyword` of a column that says which of the owner's accounts a row is of. */
export const IS_ACCOUNT = /^(account|accountname|kontoname)$/

export const IS_TOTAL = anyOf(
  `total*, sum, summe, gesamt*, balance, *saldo, kontostand, solde, totaal, razem, итого`,
)

export function roleOf(header: string): Role | undefined {
  const words = wordsOf(header.slice(0, 100).replace(/(\p{L})(\d)/gu, '$1 $2'))
  if (IS_OUT.test(words) && IS_IN.test(words)) return 'sign'
  if (/^(out|in)( [a-z]{3})?$/.test(words)) return words.startsWith('out') ? 'out' : 'in'
  return HEADERS.find(([, pattern]) => pattern.test(words))?.[0]
}

/** "Amount" or "Amount (EUR)", and not "Tax amount". */
export const isPlainTitle = (header: string): boolean =>
  !wordsOf(header.replace(/[([].*|\b[A-Z]{3}$/, '')).includes(' ')

export function namesMoney(role: Role | undefined): boolean {
  return role === 'amount' || role === 'out' || role === 'in'
}

/** What a cell such as "debit", "Af" or "H" says of the direction. */
export function directionOf(cell: string): 'out' | 'in' | undefined {
  if (/^[-+]$/.test(cell)) return cell === '-' ? 'out' : 'in'
  const words = cell.length > 30 ? '' : wordsOf(cell)
  return OUT_VALUE.test(words) ? 'out' : IN_VALUE.test(words) ? 'in' : undefined
}

const PAID_KINDS = anyOf('purchase, sale, pos, atm, cash, check, cheque, fee, charge, bill, standing order')
const RECEIVED_KINDS = anyOf('refund, return, payroll, salary, wages, interest, dividend, cashback')

/** What a kind of payment says of the direction, in a column that is known to give it. */
export function directionOfKind(cell: string): 'out' | 'in' | undefined {
  const words = wordsOf(cell)
  return RECEIVED_KINDS.test(words) ? 'in' : PAID_KINDS.test(words) ? 'out' : undefined
}
