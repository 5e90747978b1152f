// Which columns hold the amount: every possible reading is weighed, and one that does not win clearly is asked.
import type { Doubt } from '../column-choice.ts'
import { anyOf, wordsOf } from '../text/words.ts'
import { currencyColumnOf } from './bank-currency.ts'
import { addsUp, driftsLikeBalance, fallsOf } from './bank-evidence.ts'
import type { Figures, Profile } from './bank-profile.ts'
import { IS_BOOKED, IS_SECONDARY, isPlainTitle, namesMoney } from './bank-words.ts'
import type { Columns } from './column-names.ts'
import { IS_INCOME, PAYS_OFF_CARD } from './spending-sign.ts'

/** A statement's dated rows, and what stands around them. */
export interface Statement {
  profiles: Profile[]
  days: string[]
  /** The figures above and below the rows, without their signs. */
  stated: Set<number>
}

export interface AmountChoice {
  columns: Columns
  doubt?: Doubt
  proof?: string
}

/** One column, or two that take turns. In two, the figures of the first are taken as negative. */
interface Reading {
  sides: [Profile] | [Profile, Profile]
  figures: Figures
}

/** What speaks for a reading, and by how much. */
const WEIGHTS = {
  fillsEveryRow: 6,
  balanceAddsUp: 5,
  titled: 4,
  aloneKeepsCurrency: 4,
  totalAddsUp: 3,
  titledAsBooked: 3,
  titledOutAndIn: 2,
  titledPlainly: 1.5,
  hasCents: 1.5,
  hasSigns: 1.5,
  driftsLikeBalance: -1.5,
  neverChanges: -3,
  titledAsForeign: -3,
  changesCurrency: -3,
  isABalance: -8,
}

/** What speaks for the first of two columns being the money out. */
const OUT_WEIGHTS = { minus: 5, balance: 3, words: 2, farFuller: 1, fuller: 1, comesFirst: 1 }

const QUESTIONS = {
  amount: 'Which column is the amount?',
  out: 'Which column is the money that was spent?',
  in: 'Which column is the money that came in?',
}

/** The lead with which a reading is clearly right. */
const CLEAR = 1.5
/** Fewer may be a savings account's, which mostly receives. */
const MANY_ROWS = 6
const MOST_CANDIDATES = 12
const NO_AMOUNT = anyOf('year, quantity, points, tax, vat, tip, shipping, discount, cashback')

export function chooseAmount(statement: Statement, given: Columns): AmountChoice {
  const readings = readingsOf(statement, given)
  const balances = readings.map((reading) => balanceOf(reading.figures, reading.sides, statement))
  const ranked = readings
    .map((reading, at) => ({
      ...reading,
      balance: balances[at],
      score: weigh(reading, balances[at], balances, statement),
    }))
    .sort((a, b) => b.score - a.score)
  const [best] = ranked
  if (!best) return askFor('amount', statement.profiles)
  const rivals = ranked.filter((one) => best.score - one.score < CLEAR && !isAlike(one.figures, best.figures))
  if (rivals.length) {
    const sides = [best, ...rivals].flatMap((reading) => reading.sides)
    const field = !best.sides[1] ? 'amount' : given.out === undefined ? 'out' : 'in'
    if (!(field in given))
      return askFor(
        field,
        sides.filter(({ at }) => at !== given.out),
      )
  }
  const proof = best.balance
    ? 'The running balance adds up.'
    : addsUp(best.figures, statement.stated)
      ? 'The stated total adds up.'
      : undefined
  const [first, second] = best.sides
  if (second) return { ...orient(first, second, best, statement, given), proof }
  const field = (['amount', 'out', 'in'] as const).find((id) => given[id] === first.at)
  const named = first.role === 'out' || first.role === 'in' ? first.role : 'amount'
  return { columns: { [field ?? named]: first.at }, proof }
}

/** The column of the running balance, if one moves by these amounts. It may count their fees too. */
export function balanceOf(
  figures: Figures,
  own: Profile[],
  { profiles, days }: Statement,
): Profile | undefined {
  const fees = profiles.find(({ role, holds }) => role === 'fee' && holds === 'money')?.figures
  const ways = fees ? [0, 1, -1] : [0]
  const withFees = ways.map((way) =>
    figures.map((figure, row) => figure && figure + way * (fees?.[row] ?? 0)),
  )
  return profiles.find(
    (column) =>
      column.holds === 'money' &&
      !own.includes(column) &&
      !namesMoney(column.role) &&
      withFees.some((amounts) => fallsOf(amounts, column.figures, days)),
  )
}

const hasAmounts = ({ figures }: Profile): boolean => figures.some(Boolean)

const isAlike = (one: Figures, other: Figures): boolean =>
  one.every((figure, row) => Math.abs(figure ?? 0) === Math.abs(other[row] ?? 0))

function readingsOf({ profiles }: Statement, given: Columns): Reading[] {
  const said = [given.amount, given.out, given.in].flatMap((at) => profiles[at ?? -1] ?? [])
  const isSide = ({ role, holds }: Profile): boolean => (role === 'out' || role === 'in') && holds !== 'text'
  const candidates = profiles
    .filter((column) => said.includes(column) || isSide(column) || mayBeAmounts(column))
    .filter((column) => said.includes(column) || !Object.values(given).includes(column.at))
    .sort(
      (a, b) =>
        Number(said.includes(b) || namesMoney(b.role)) - Number(said.includes(a) || namesMoney(a.role)),
    )
    .slice(0, MOST_CANDIDATES)
    .sort((a, b) => a.at - b.at)
  const pairs = candidates.flatMap((first, at) =>
    candidates
      .slice(at + 1)
      .filter((second) => (said.includes(first) && said.includes(second)) || goTogether(first, second))
      .map((second): Reading => {
        const figures = first.figures.map((out, row) =>
          out ? -Math.abs(out) : Math.abs(second.figures[row] ?? 0),
        )
        return { sides: [first, second], figures }
      }),
  )
  const possible = pairs.filter(({ sides }) => said.every((column) => sides.includes(column)))
  const isHalf = (column: Profile): boolean =>
    given.amount === undefined &&
    possible.some(({ sides }) => sides.includes(column) && sides.every(hasAmounts))
  const singles = candidates
    .filter((column) => !isHalf(column))
    .filter((column) => said.every((one) => one === column))
    .map((column): Reading => ({ sides: [column], figures: column.figures }))
  const all = given.amount === undefined ? [...possible, ...singles] : singles
  return all.filter(
    ({ figures, sides }) =>
      said.length || figures.some(Boolean) || sides.every(({ role }) => namesMoney(role)),
  )
}

/** Account, cheque and row numbers are numbers too. */
function mayBeAmounts({ role, title, holds, filled, figures }: Profile): boolean {
  if (holds !== 'money' || role === 'balance' || role === 'fee' || role === 'other') return false
  if (namesMoney(role)) return true
  if (NO_AMOUNT.test(wordsOf(title)) || !figures.some(Boolean)) return false
  if (filled.some((cell) => /[^\d'"=]/.test(cell))) return true
  const counts =
    filled.length > 2 &&
    filled.slice(1).every((cell, row) => Math.abs(Number(cell) - Number(filled[row])) <= 1)
  return !counts && filled.every((cell) => /^(0|[1-9]\d{0,7})$/.test(cell))
}

/** Titled as money out and money in, or each row has an amount in just one of the two. */
function goTogether(first: Profile, second: Profile): boolean {
  const roles = [first.role, second.role]
  if (roles.includes('out') && roles.includes('in')) return true
  if (first.role === second.role && (first.role === 'out' || first.role === 'in')) return false
  return (
    hasAmounts(first) &&
    hasAmounts(second) &&
    first.figures.every((one, row) => !(one && second.figures[row]))
  )
}

function weigh(
  { sides, figures }: Reading,
  balance: Profile | undefined,
  balances: (Profile | undefined)[],
  { profiles, stated }: Statement,
): number {
  const [first, second] = sides
  const share = (test: (side: Profile) => boolean): number => sides.filter(test).length / sides.length
  const says = (words: RegExp) => (side: Profile) => words.test(wordsOf(side.title))
  const currenciesOf = (side: Profile): number =>
    new Set(currencyColumnOf(side, profiles, balance)?.filled).size
  const isTitled = sides.some(({ role }) => namesMoney(role))
  const evidence: Record<keyof typeof WEIGHTS, number | boolean> = {
    fillsEveryRow: figures.filter(Boolean).length / figures.length,
    balanceAddsUp: balance !== undefined,
    titled: isTitled,
    totalAddsUp: addsUp(figures, stated),
    titledAsBooked: isTitled && share(says(IS_BOOKED)),
    titledOutAndIn: Boolean(second) && share(({ role }) => role === 'out' || role === 'in') === 1,
    titledPlainly: isTitled && share(({ title }) => isPlainTitle(title)),
    hasCents: sides.some(({ filled }) => filled.some((cell) => /\d[.,]\d\d?(\D|$)/.test(cell))),
    hasSigns: Boolean(second) || figures.some((figure) => (figure ?? 0) < 0),
    driftsLikeBalance: !isTitled && !second && driftsLikeBalance(figures),
    neverChanges: !isTitled && figures.length > 2 && new Set(figures).size === 1,
    titledAsForeign: share((side) => says(IS_SECONDARY)(side) && !says(IS_BOOKED)(side)),
    changesCurrency: currenciesOf(first) > 1,
    aloneKeepsCurrency:
      currenciesOf(first) === 1 && profiles.some((one) => namesMoney(one.role) && currenciesOf(one) > 1),
    isABalance: sides.some((side) => balances.includes(side)),
  }
  return Object.entries(WEIGHTS).reduce(
    (sum, [name, weight]) => sum + weight * Number(evidence[name as keyof typeof WEIGHTS]),
    0,
  )
}

/** Which of two columns is the money out. */
function orient(
  first: Profile,
  second: Profile,
  { figures, balance }: Reading & { balance?: Profile },
  { profiles, days }: Statement,
  given: Columns,
): AmountChoice {
  const withOut = (isFirst: boolean): AmountChoice => ({
    columns: isFirst ? { out: first.at, in: second.at } : { out: second.at, in: first.at },
  })
  if (given.out !== undefined || given.in !== undefined)
    return withOut(given.out === first.at || given.in === second.at)
  if ([first.role, second.role].some((role) => role === 'out' || role === 'in'))
    return withOut(first.role === 'out' || second.role === 'in')

  /** 1 if the first has more rows of which this is true, -1 if the second has. */
  const lead = (test: (figure: number, row: number) => boolean, times = 1): number => {
    const [one = 0, other = 0] = [first, second].map(
      (side) => side.figures.filter((figure, row) => figure && test(figure, row)).length,
    )
    return Number(one > other * times) - Number(other > one * times)
  }
  const falls = balance && fallsOf(figures, balance.figures, days)
  const fell = lead((_, row) => falls?.[row] === true) - lead((_, row) => falls?.[row] === false)
  const textOf = (row: number): string => wordsOf(profiles.map(({ cells }) => cells[row]).join(' '))
  const votes: Record<keyof typeof OUT_WEIGHTS, number> = {
    // A card's credits have a minus too, but they are the fewer.
    minus: lead((figure) => figure < 0) === -lead(() => true) ? 0 : lead((figure) => figure < 0),
    balance: Math.sign(fell),
    words: -lead((_, row) => IS_INCOME.test(textOf(row)) || PAYS_OFF_CARD.test(textOf(row))),
    farFuller: figures.length > MANY_ROWS ? lead(() => true, 2.5) : 0,
    fuller: lead(() => true),
    // The custom of the banks that write no header.
    comesFirst: first.title ? 0 : 1,
  }
  const score = Object.entries(OUT_WEIGHTS).reduce(
    (sum, [name, weight]) => sum + weight * votes[name as keyof typeof OUT_WEIGHTS],
    0,
  )
  if (Math.abs(score) >= CLEAR) return withOut(score > 0)
  return askFor('out', [first, second])
}

function askFor(field: keyof typeof QUESTIONS, columns: Profile[]): AmountChoice {
  const among = [...new Set(columns.map(({ at }) => at))].sort((a, b) => a - b)
  return { columns: {}, doubt: { field, question: QUESTIONS[field], among } }
}
