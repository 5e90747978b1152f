// Tells a shop's return from income.
import { groupBy } from '../../collections.ts'
import { cached, wordsOf } from '../text/words.ts'
import { areAlike, EARNED, nameWords, RETURNED, TRANSFER } from './note-words.ts'
import { isSpending, type Payment } from './payments.ts'

export interface Purchase extends Payment {
  category: string
}

/** "Apple Pay" and the like are no pay. */
export function isEarned(note: string): boolean {
  const words = wordsOf(note).replace(/\b(apple|google|samsung|amazon) pay\b/g, '')
  return EARNED.test(words) && !RETURNED.test(words)
}

/**
 * Gives the category that money in goes back to: empty if the shop has none, and undefined if it is no return.
 * `income` is the notes of entries that the owner has left as income.
 */
export function returnFinder(
  purchases: Purchase[],
  income: string[],
): (payment: Payment) => string | undefined {
  const words = cached(nameWords)
  const keyOf = (note: string): string => words(note).join(' ')
  const incomeKeys = new Set(income.map(keyOf))
  const shops = [...groupBy(purchases.filter(isSpending), ({ text }) => keyOf(text))].map(([key, all]) => ({
    words: key.split(' '),
    spent: all.reduce((sum, { value }) => sum - Number(value), 0),
    latest: all.filter(({ category }) => category).sort((a, b) => b.day.localeCompare(a.day))[0],
  }))
  const byName = groupBy(shops, (shop) => shop.words[0])
  return ({ text, value }) => {
    const saysSo = RETURNED.test(wordsOf(text))
    if (isEarned(text) || (!saysSo && (incomeKeys.has(keyOf(text)) || TRANSFER.test(wordsOf(text)))))
      return undefined
    const named = byName.get(words(text)[0]) ?? []
    const alike = named.filter((shop) => areAlike(shop.words, words(text)))
    const found = alike.length || !saysSo ? alike : named
    // More than was ever spent there is pay from the shop. Half a cent allows for floating point.
    const spent = found.reduce((sum, shop) => sum + shop.spent, 0.005)
    if (!found.length || (!saysSo && Number(value) > spent)) return undefined
    const categories = new Set(found.flatMap(({ latest }) => latest?.category ?? []))
    return categories.size === 1 ? [...categories][0] : ''
  }
}
