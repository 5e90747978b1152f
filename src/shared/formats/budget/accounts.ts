// Says which account each row is of. `state.imported.accounts` lists the names that like files have had.
import { groupBy } from '../../collections.ts'
import type { JsonObject } from '../../json.ts'
import type { Target } from '../format.ts'
import { asObject, asText, digest, digestId } from '../records.ts'
import { quote } from '../report.ts'
import { caseless, tidy } from '../text/words.ts'
import { nameWords } from './note-words.ts'
import { ENTRIES, type Held, isSameAccount, paymentKey, REFERENCED, type Row, spanOf } from './payments.ts'

export interface Accounts {
  /** With their accounts, and the ids that they have there. */
  rows: Row[]
  /** Entries without an account that turn out to be of a named one, with its name. */
  named: Map<Held, string>
  /** The file's accounts, and the budget's. */
  taken: string[]
  known: string[]
  /** For `state.imported.accounts`. */
  memory: JsonObject
  isNewlyNamed: boolean
}

/** Begins the key of an account that files name themselves, as against that of a header. */
const NUMBERED = 'account '

/** `rows` come with the ids that they have in the account with no name. */
export function settleAccounts(rows: Row[], held: Held[], target: Target): Accounts {
  const { state, report, ledger } = target
  const known = [...new Set(held.map(({ account }) => account))].filter(Boolean).sort()
  const typed = report.answers.account === undefined ? undefined : tidy(report.answers.account)
  const answer = typed && (known.find((name) => isSameAccount(name, typed)) ?? typed)
  const accounts: Accounts = { rows, named: new Map(), taken: [], known, memory: {}, isNewlyNamed: false }
  if (rows[0]?.transaction.own) {
    const accountOf = (row: Row): string => asText(row.transaction.own?.added.account) || answer || ''
    return { ...accounts, rows: rows.map((row) => ({ ...row, account: accountOf(row) })) }
  }

  const stored = asObject(asObject(state.imported).accounts)
  const namesAt = (key: string): string[] => Object.values(asObject(stored[key])).map(asText)
  const stated = groupBy(
    held.filter((entry) => entry.rows.length),
    ({ account }) => account,
  )
  const groups = groupBy(rows, ({ transaction }) => transaction.account ?? '')
  const isOneAccount = groups.size === 1
  if (answer && groups.size > 1)
    report.notices.add('The file has several accounts, which keep its names for them.')
  const isKnown = ({ id }: Row): boolean => ledger.knows(ENTRIES, id)
  const holderOf = (some: Row[]): string | undefined =>
    [...stated].find(([, entries]) => overlaps(some, entries))?.[0]

  function guess(group: Row[], number: string, earlier: string[]): string {
    if (number && earlier.length) return earlier.at(-1) as string
    if (!isOneAccount) return labelOf(number)
    const importedTo = (number ? [] : [...earlier, ...known]).find((name) =>
      inAccount(group, name).every(isKnown),
    )
    const holder = importedTo ?? holderOf(group)
    if (holder !== undefined) return holder
    const isUnnamedTaken = Object.keys(stored).some(
      (key) => key.startsWith(NUMBERED) && namesAt(key).includes(''),
    )
    if (number) return isUnnamedTaken ? labelOf(number) : ''
    if (earlier.length < 2) return earlier[0] ?? ''
    const names = new Intl.ListFormat('en-GB').format(earlier.map(describeAccount))
    report.notices.add(`Files like this one have gone to ${names}. Check that it has the right account.`)
    return mostAlike(group, earlier, stated)
  }

  const byId = new Map(held.flatMap((entry) => entry.rows.map(({ id }) => [id, entry] as const)))
  const unnamed = stated.get('') ?? []
  // The owner names an account that had no name. A fee that two accounts share does not show that.
  const wasUnnamed = overlaps(rows, unnamed)
  const placed = new Map<Row, Row>()
  for (const [number, group] of groups) {
    const key = number ? NUMBERED + digestId(number) : `header ${report.columns?.key ?? ''}`
    const earlier = namesAt(key)
    const name = (isOneAccount ? answer : undefined) ?? guess(group, number, earlier)
    const holder = answer && holderOf(group)
    if (holder && holder !== name)
      report.notices.add(`Most of these rows are in ${describeAccount(holder)} already.`)
    accounts.taken.push(name)
    if (!earlier.includes(name)) {
      accounts.memory[key] = { [digestId(name)]: name }
      accounts.isNewlyNamed ||= Boolean(answer)
    }
    const hasOldIds = wasUnnamed || group.some(({ id }) => byId.get(id)?.account === name)
    inAccount(group, name).forEach((row, at) => {
      const plain = group[at] as Row
      const other = byId.get(plain.id)?.account
      const keepsId =
        hasOldIds && !isKnown(row) && (other ? other === name : byId.has(plain.id) || isKnown(plain))
      placed.set(plain, keepsId ? { ...row, id: plain.id } : row)
    })
    if (name && wasUnnamed) {
      const payments = new Set(group.map(({ day, value }) => paymentKey(day, value)))
      for (const entry of unnamed) if (payments.has(keyOfHeld(entry))) accounts.named.set(entry, name)
    }
  }
  return { ...accounts, rows: rows.map((row) => placed.get(row) as Row) }
}

export const describeAccount = (name: string): string => (name ? quote(name) : 'the account with no name')

/** A number's end is enough to know it by. */
const labelOf = (number: string): string =>
  /\d{5}/.test(number.replaceAll(' ', '')) ? `…${number.replaceAll(' ', '').slice(-4)}` : number

const keyOfHeld = ({ rows, day, value }: Held): string => paymentKey(rows[0]?.day ?? day, value)

/** Equal rows of two accounts get two ids. A reference that comes with the account's number is unique as it is. */
function inAccount(rows: Row[], account: string): Row[] {
  return rows.map((row) => {
    const { reference, account: number } = row.transaction
    if (!account || (reference && number)) return { ...row, account }
    return { ...row, account, id: `${reference ? REFERENCED : 'i'}-${digest(row.id, caseless(account))}` }
  })
}

/** Whether most rows, of the days that both cover, are among these entries. */
function overlaps(rows: Row[], entries: Held[]): boolean {
  const { first, last } = spanOf(entries)
  const payments = new Set(entries.map(keyOfHeld))
  const twins = rows.filter(({ day, value }) => payments.has(paymentKey(day, value)))
  const covered = rows.filter(({ day }) => first <= day && day <= last)
  // One fee, month after month, is still one coincidence.
  return new Set(twins.map(({ value }) => value)).size > 1 && twins.length * 2 > covered.length
}

/** The account that has had most of these notes. Of equals, the one that was named last. */
function mostAlike(rows: Row[], names: string[], stated: Map<string, Held[]>): string {
  const keyOf = ({ text }: Row | Held): string => nameWords(text).join(' ')
  const notes = rows.map(keyOf)
  const scores = names.map((name) => {
    const had = new Set(stated.get(name)?.map(keyOf))
    // The unnamed entries may be this account's own, from before it had a name.
    return notes.filter((note) => had.has(note)).length / (name ? 1 : 2)
  })
  return names[scores.lastIndexOf(Math.max(...scores))] as string
}
