// Which columns make an entry's note.
import { wordsOf } from '../text/words.ts'
import type { Profile } from './bank-profile.ts'
import { IS_PURPOSE, IS_SECONDARY, type Role } from './bank-words.ts'
import { currencyIn } from './money.ts'

/** How much its different values say. Numbers and codes say nothing. */
function variety({ filled }: Profile): number {
  const words = [...new Set(filled)].flatMap((cell) => cell.split(' '))
  const isCode = (word: string): boolean => /^[\dA-Z]*\d{4}[\dA-Z]*$/.test(word)
  return words
    .filter((word) => !isCode(word))
    .join('')
    .replace(/\P{L}/gu, '').length
}

const differing = ({ filled }: Profile): number => new Set(filled).size

/**
 * The other party and the description. Headers decide where they can: the note is part of an entry's id, and
 * should not depend on which rows a statement happens to have.
 */
export function chooseTexts(profiles: Profile[]): (Profile | undefined)[] {
  const texts = profiles.filter(
    ({ holds, filled }) => holds === 'nothing' || (holds === 'text' && !filled.every(currencyIn)),
  )
  const having = (role: Role | undefined): Profile[] => texts.filter((column) => column.role === role)
  const rank = ({ title }: Profile): number =>
    IS_SECONDARY.test(wordsOf(title)) || /refer/i.test(title) ? 2 : IS_PURPOSE.test(wordsOf(title)) ? 0 : 1
  // What is the same in every row describes the account, if another column goes on from it or says more.
  const outdoes = (one: Profile, column: Profile): boolean =>
    differing(one) > 1 && (one.title.startsWith(column.title) || variety(one) > variety(column))
  const isOfAccount = (column: Profile): boolean =>
    differing(column) === 1 &&
    column.filled.length > 2 &&
    column.filled.length === column.cells.length &&
    [...having('text'), ...having(undefined)].some((one) => outdoes(one, column))
  const described = having('text')
    .filter((one) => !isOfAccount(one))
    .sort((a, b) => rank(a) - rank(b))
  const party = having('payee')[0] ?? having('payer')[0]
  if (party && (variety(party) || described[0]?.filled.length)) return [party, described[0]]
  const titled = described.find(variety)
  if (titled) return [titled]
  const [best, next] = [...having(undefined), ...having('kind')]
    .filter(variety)
    .sort((a, b) => variety(b) - variety(a))
  if (!best) return [having('category').find(variety)]
  // Without titles nothing says which is the party, so a second column of names comes along.
  const hasNames =
    next &&
    !next.role &&
    (differing(next) > 1 || next.filled.length < next.cells.length) &&
    variety(next) > differing(next) * 3 &&
    differing(next) * 2 > next.filled.length
  return hasNames ? [best, next].sort((a, b) => a.at - b.at) : [best]
}

/** "Description 2" and "Description 3" go on where "Description 1" ends. */
export function sequelsOf(first: Profile | undefined, profiles: Profile[]): Profile[] {
  const stem = /^(.*\D)0?1$/.exec(first?.title ?? '')?.[1]
  return profiles.filter(({ title }) => stem && title !== first?.title && title.replace(/\d+$/, '') === stem)
}
