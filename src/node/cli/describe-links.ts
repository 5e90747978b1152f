// Prints a statement's account, its matches and its transfers.
import { describeAccount } from '../../shared/formats/budget/accounts.ts'
import type { Links, Pair, PairSide } from '../../shared/formats/budget/links.ts'
import { quote } from '../../shared/formats/report.ts'
import { plain } from './terminal/output.ts'

export function describeLinks(links: Links | undefined, answer: string | undefined): string[] {
  if (!links) return []
  const { accounts, known, transfers } = links
  const matches = links.matches.filter(({ isEarlier }) => !isEarlier)
  const advice = answer === undefined && accounts.length === 1 ? ' If not: --account NAME' : ''
  const hasAccounts = accounts.length > 0 && [...accounts, ...known].some(Boolean)
  return [
    ...(hasAccounts ? [plain(`The rows go to ${accounts.map(describeAccount).join(', ')}.${advice}`)] : []),
    ...section(
      'Matched with entries that are there. To unmatch one, import the file in the page:',
      matches,
      true,
      '=',
    ),
    ...section('Perhaps there already, but taken as new:', matches, false, '~'),
    ...section('Transfers, which are neither spending nor income:', transfers, true, '>'),
    ...section('Perhaps transfers. To take one, import the file in the page:', transfers, false, '>'),
  ]
}

function section(title: string, pairs: Pair[], isTaken: boolean, sign: string): string[] {
  const side = ({ day, text, account }: PairSide): string =>
    `${day} ${quote(text)}${account ? ` (${account})` : ''}`
  const lines = pairs
    .filter((pair) => pair.isTaken === isTaken)
    .map(({ sides: [one, other] }) =>
      plain(`  ${other.value.padStart(10)}  ${side(one)} ${sign} ${side(other)}`),
    )
  return lines.length ? ['', title, ...lines] : []
}
