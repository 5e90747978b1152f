// ---- What countdowns and trackers work out
/** @import { Card } from './state.js' */
import { addDays, asDay, asNumber, asObject, asText, isDay, memo } from '#kit'

/**
 * The day that a countdown is about. In most years, a yearly February 29 is kept on the 28th.
 * @type {(card: Card, now: string) => string | undefined}
 */
export function targetDay(card, now) {
  const day = asDay(card.day)
  if (!day || card.yearly !== true) return day
  const year = Number(now.slice(0, 4))
  const anniversaries = [year, year + 1].map((year) => asDay(`${year}${day.slice(4)}`, `${year}-02-28`))
  return day >= now ? day : anniversaries.find((candidate) => candidate >= now)
}

/** @type {Record<string, { label: string, days: number }>} */
export const RANGES = {
  month: { label: 'Month', days: 30 },
  year: { label: 'Year', days: 365 },
  all: { label: 'All', days: Infinity },
}

/** @type {(card: Card) => string} */
export const rangeOf = (card) => Object.keys(RANGES).find((range) => range === card.range) ?? 'month'

/** @typedef {{ day: string, value: number }} Point */

/**
 * A tracker's values, newest first. A chart of one month reads no further than that.
 * @param {Card} card
 * @returns {Generator<Point>}
 */
export function* pointsOf(card) {
  const values = asObject(card.values)
  for (const day of Object.keys(values).sort().reverse()) {
    const value = asNumber(values[day])
    if (isDay(day) && value !== undefined) yield { day, value }
  }
}

/**
 * The unit in which a day's value was logged.
 * @type {(card: Card, day: string) => string}
 */
export function unitOn(card, day) {
  const earlier = asObject(card.earlierUnits)
  const until = Object.keys(earlier)
    .sort()
    .find((until) => day <= until)
  return asText(until ? earlier[until] : card.unit)
}

/** The values to chart. They end at the latest, so a pause never empties the chart, and all have its unit. */
export const trendOf = memo(
  /** @type {(card: Card) => Point[]} */
  (card) => {
    const { days } = RANGES[rangeOf(card)]
    const points = []
    let since = ''
    for (const point of pointsOf(card)) {
      if (points.length === 0 && days !== Infinity) since = addDays(point.day, -days)
      if (points.length > 1 && point.day < since) break
      if (unitOn(card, point.day) === unitOn(card, (points[0] ?? point).day)) points.push(point)
    }
    return points.reverse()
  },
)
