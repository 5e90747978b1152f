// What a statement's own figures prove: a balance that moves by the amounts, and totals that add up.
import type { Figures } from './bank-profile.ts'

/**
 * For each row, whether the balance fell by its amount, where that shows. Undefined unless most rows show it.
 * The oldest or the newest may come first, and a balance may be that before its row or after it.
 */
export function fallsOf(
  amounts: Figures,
  balances: Figures,
  days: string[],
): (boolean | undefined)[] | undefined {
  const [sinceAbove = [], sinceBelow = []] = [-1, 1].map((step) =>
    amounts.map((amount, row) => {
      const [other, own] = [balances[row + step], balances[row]]
      if (!amount || other === undefined || own === undefined) return undefined
      return Math.abs(own - other) === Math.abs(amount) ? own < other : undefined
    }),
  )
  const shown = (falls: (boolean | undefined)[]): number => falls.filter((fell) => fell !== undefined).length
  const order = orderOf(days)
  const isFromAbove =
    shown(sinceAbove) === shown(sinceBelow) ? order >= 0 : shown(sinceAbove) > shown(sinceBelow)
  const falls = isFromAbove ? sinceAbove : sinceBelow
  if (!shown(falls) || shown(falls) * 2 < amounts.filter(Boolean).length) return undefined
  const isBeforeItsRow = order === (isFromAbove ? -1 : 1)
  return isBeforeItsRow ? falls.map((fell) => (fell === undefined ? fell : !fell)) : falls
}

/** 1 if the days rise from row to row, -1 if they fall, and 0 if too few show it. */
function orderOf(days: string[]): number {
  const steps = days.slice(1).map((day, row) => Math.sign(day.localeCompare(days[row] as string)))
  const sum = steps.reduce((total, step) => total + step, 0)
  return Math.abs(sum) * 2 > steps.length ? Math.sign(sum) : 0
}

/** Whether a figure outside the rows is a sum of these amounts, or two of them differ by it. */
export function addsUp(amounts: Figures, stated: Set<number>): boolean {
  const all = amounts.filter((amount) => amount !== undefined && amount !== 0) as number[]
  const sumOf = (some: number[]): number => Math.abs(some.reduce((sum, amount) => sum + amount, 0))
  const parts = [all, all.filter((amount) => amount < 0), all.filter((amount) => amount > 0)]
  if (parts.some((some) => some.length > 1 && sumOf(some) > 0 && stated.has(sumOf(some)))) return true
  return sumOf(all) > 0 && [...stated].some((opening) => opening > 0 && stated.has(opening + sumOf(all)))
}

/** A balance moves by less than its size, and an amount does not. */
export function driftsLikeBalance(figures: Figures): boolean {
  const known = figures.filter((figure) => figure !== undefined)
  const near = known.slice(1).filter((figure, row) => {
    const step = Math.abs(figure - (known[row] as number))
    return step > 0 && step < Math.abs(figure) / 3
  })
  return near.length > 0 && near.length >= (known.length - 1) * 0.7
}
