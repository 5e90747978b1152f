// Chooses a statement's columns by their headers and their values, or says what has to be asked.
import type { Doubt, Guess } from '../column-choice.ts'
import { quote, type Report } from '../report.ts'
import { dayReader } from '../text/days.ts'
import type { Row } from '../text/table.ts'
import { cached, tidy, wordsOf } from '../text/words.ts'
import { balanceOf, chooseAmount, type Statement } from './bank-amounts.ts'
import { fallsOf } from './bank-evidence.ts'
import { chooseTexts } from './bank-notes.ts'
import { figureOf, isBlank, type Profile, profileColumns } from './bank-profile.ts'
import { directionOf, IS_SECONDARY } from './bank-words.ts'
import type { Columns } from './column-names.ts'
import { moneyReader } from './money.ts'

const MOST_STATED = 500
/** Such as "debit", "credit" and "neither". */
const MOST_KINDS = 4

export function chooseDate(profiles: Profile[]): Profile | undefined {
  const days = profiles.filter((column) => column.holds === 'days')
  const fullest = Math.max(...days.map((column) => column.filled.length))
  const full = days.filter((column) => column.filled.length >= fullest * 0.9)
  const firstHand = full.filter(({ title }) => !IS_SECONDARY.test(wordsOf(title)))
  return firstHand.find(({ role }) => role === 'date') ?? firstHand[0] ?? full[0]
}

/** Parts the rows that have a date from the titles and totals around them. */
export function statementOf(
  header: Row | undefined,
  rows: Row[],
  above: Row[],
  date: number,
  report: Report,
): Statement {
  const dateOf = (row: Row): string => tidy(row.cells[date] ?? '')
  const readDay = dayReader(rows.map(dateOf), report.aside())
  const isDated = (row: Row): boolean => Boolean(readDay(dateOf(row)))
  const dated = rows.some(isDated) ? rows.filter(isDated) : rows
  const profiles = profileColumns(header, dated)
  const around = [...above, ...rows.filter((row) => !isDated(row))]
    .slice(0, MOST_STATED)
    .flatMap(({ cells }) => cells.map(tidy))
  const figures = around.map(moneyReader(around)).flatMap((money) => figureOf(money) ?? [])
  const days = dated.slice(0, profiles[0]?.cells.length).map((row) => readDay(dateOf(row)) ?? '')
  return { profiles, days, stated: new Set(figures.map(Math.abs)) }
}

/** `isSignTold`: the owner has said what the amounts' sign means. */
export function chooseColumns(statement: Statement, given: Columns, isSignTold: boolean): Guess {
  const { profiles } = statement
  const { columns, doubt, proof } = chooseAmount(statement, given)
  const amount = profiles[columns.amount ?? -1]
  const free = profiles.filter(({ at }) => !Object.values({ ...columns, ...given }).includes(at))
  const sign =
    amount && !('sign' in given) ? free.find((one) => givesSign(one, amount, statement)) : undefined
  const texts = free.filter((column) => column !== sign)
  const [note, details] =
    'note' in given ? [] : chooseTexts(texts.filter((column) => !mayGiveSign(column) || column.role))
  const [fallback] = note || 'note' in given ? [] : chooseTexts(texts)
  const isSignOpen = amount && !sign && !('sign' in given) && !isSignTold
  return {
    chosen: { ...columns, sign: sign?.at, note: (note ?? fallback)?.at, details: details?.at },
    doubt:
      doubt ??
      (isSignOpen
        ? signDoubt(
            amount,
            texts.filter((one) => one !== fallback),
            statement,
          )
        : undefined),
    proof,
  }
}

const isUnsigned = ({ filled }: Profile): boolean =>
  !filled.map(moneyReader([])).some((money) => money?.isSigned)

/** A few short words, each in several rows. */
function mayGiveSign({ role, holds, cells }: Profile): boolean {
  if (holds !== 'text' || (role && role !== 'sign' && role !== 'kind')) return false
  const values = [...new Set(cells)]
  if (values.length < 2 || values.some((value) => value.length > 24 || /\d/.test(value))) return false
  if (role === 'sign' || values.some((value) => value.length > 1 && directionOf(value))) return true
  const areLetters = values.every((value) => value.length <= 2)
  return !values.includes('') && values.length <= 3 && (areLetters || cells.length > values.length * 1.4)
}

/** By words such as "debit" and "credit", or because the balance falls with one value and rises with the others. */
function givesSign(column: Profile, amount: Profile, statement: Statement): boolean {
  const { role, cells, filled } = column
  if (!filled.length || role === 'category' || role === 'payee' || role === 'text') return false
  const ways = cells.map(cached(directionOf))
  const known = ways.filter(Boolean)
  const hasBoth = new Set(known).size > 1
  if (role !== 'sign' && amount.figures.some((figure) => (figure ?? 0) < 0)) {
    // Amounts have their own signs, unless these words go with them in every row, and may turn them round.
    const pairs = amount.figures.flatMap((figure, row) => (figure ? `${ways[row]} ${figure < 0}` : []))
    return (
      hasBoth && known.length === cells.length && pairs.every((pair) => /^(out false|in true)$/.test(pair))
    )
  }
  // Single letters mean many things, so they count only under a header that says so, or in both directions.
  const isPlain = role === 'sign' || role === 'kind' || filled.some((cell) => cell.length > 1) || hasBoth
  if (isPlain && known.length >= filled.length * 0.75) return true
  if (
    hasBoth &&
    new Set(cells).size <= MOST_KINDS &&
    filled.some((cell) => cell.length > 1 && directionOf(cell))
  )
    return true
  const falls = mayGiveSign(column) && fallsBy(amount, statement)
  if (!falls) return false
  const [falling = [], rising = []] = [true, false].map((fell) => [
    ...new Set(cells.filter((_, row) => falls[row] === fell)),
  ])
  return falling.length === 1 && rising.length === 1 && falling[0] !== rising[0] && new Set(cells).size === 2
}

function fallsBy(amount: Profile, statement: Statement): (boolean | undefined)[] | undefined {
  const balance = balanceOf(amount.figures, [amount], statement)
  return balance && fallsOf(amount.figures, balance.figures, statement.days)
}

/** Amounts without signs may all go one way, or a column whose words are not known may say which. */
function signDoubt(amount: Profile, others: Profile[], statement: Statement): Doubt | undefined {
  const [first, ...more] = isUnsigned(amount) && !fallsBy(amount, statement) ? others.filter(mayGiveSign) : []
  if (!first) return undefined
  const values = [...new Set(first.cells)]
    .filter((cell) => !isBlank(cell))
    .slice(0, MOST_KINDS)
    .map(quote)
  return {
    field: 'sign',
    question: `No amount has a sign. Which column says whether money went out or came in, as ${values.join(' and ')} may?`,
    among: [first, ...more].map(({ at }) => at),
    none: 'None: it all went one way',
  }
}
