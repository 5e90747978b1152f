import type { Row } from '../text/table.ts'
import { tidy, wordsOf } from '../text/words.ts'
import type { Profile } from './bank-profile.ts'
import { IS_SECONDARY, namesMoney } from './bank-words.ts'
import { currencyIn } from './money.ts'

const isForeign = ({ title }: Profile): boolean => /origin|foreign|fremd|local/i.test(title)

function holdsCodes({ role, filled }: Profile): boolean {
  const isCode = (cell: string): boolean => /^[A-Z]{3}$|^€$/.test(cell) && Boolean(currencyIn(cell))
  return role === 'currency' ? filled.every(isCode) : !role && filled.length > 0 && filled.every(isCode)
}

/** The column of codes that belongs to this amount. One that is nearer to another amount is a purchase's. */
export function currencyColumnOf(
  amount: Profile,
  profiles: Profile[],
  balance: Profile | undefined,
): Profile | undefined {
  const codes = profiles.filter(holdsCodes)
  // Of two amounts that are as near, a code belongs to the one before it.
  const distance = (code: Profile, { at }: Profile): number => Math.abs(code.at - at - 0.1)
  const isOtherAmount = (other: Profile): boolean =>
    other.holds === 'money' &&
    other !== balance &&
    (namesMoney(other.role) ||
      (!other.role &&
        other.filled.some((cell) => /[.,]/.test(cell)) &&
        (!amount.role || codes.length > 1))) &&
    other.figures.some(
      (figure, row) => figure && amount.figures[row] && Math.abs(figure) !== Math.abs(amount.figures[row]),
    ) &&
    !(IS_SECONDARY.test(wordsOf(other.title)) && codes.some(isForeign))
  const others = profiles.filter(isOtherAmount)
  const nearest = codes
    .filter((code) => isForeign(code) === isForeign(amount))
    .sort((a, b) => distance(a, amount) - distance(b, amount))[0]
  return nearest && others.every((other) => distance(nearest, other) > distance(nearest, amount))
    ? nearest
    : undefined
}

/** From a header such as "Amount (EUR)", or from a column of codes. */
export function currencyReader(
  amount: Profile,
  codes: Profile | undefined,
): (row: Row) => string | undefined {
  const inTitle = amount.title
    .match(/\p{Sc}|\b[a-z]{3}\b|\beuros?\b/giu)
    ?.map(currencyIn)
    .find(Boolean)
  return (row) => inTitle ?? currencyIn(tidy(row.cells[codes?.at ?? -1] ?? ''))
}
