export const progress = (text) => console.error(`[${Math.round(performance.now() / 1000)} s] ${text}`)

export const number = (value) =>
  value.toLocaleString('en-US', value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 })

/** A target on the ratio of our figure to `base`, which `name` describes. */
export const atMost = (limit, name, base) => ({
  text: `at most ${limit}× ${name}`,
  base,
  holds: (ours) => ours <= limit * base,
})
export const atLeast = (limit, name, base) => ({
  text: `at least ${limit}× ${name}`,
  base,
  holds: (ours) => ours >= limit * base,
})
export const below = (name, base) => ({ text: `below ${name}`, base, holds: (ours) => ours < base })
/** A ratio that is shown without a target. */
export const against = (name, base) => ({ text: `none; ratio to ${name}`, base })

/** The lowest of the figures that were measured. */
export const lowest = (...values) => values.filter(Number.isFinite).sort((a, b) => a - b)[0]

/** A Markdown table. A figure is a number, or text that says why there is none. */
export class Table {
  #title
  #lines
  #judged

  /** `judged` is the column that a target is about. */
  constructor(title, columns, judged = 0) {
    const header = ['Figure', ...columns, 'Ratio', 'Target', 'Result']
    this.#title = title
    this.#judged = judged
    this.#lines = [header, ['---', ...columns.map(() => '---:'), '---:', '---', '---']]
  }

  add(figure, unit, values, target) {
    const cells = values.map((value) => (Number.isFinite(value) ? `${number(value)}${unit}` : (value ?? '')))
    this.#lines.push([figure, ...cells, ...judge(values[this.#judged], target)])
  }

  print() {
    console.log(
      `### ${this.#title}\n\n${this.#lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}\n`,
    )
  }
}

function judge(ours, target) {
  if (!target) return ['', '', '']
  if (!Number.isFinite(ours)) return ['', target.text, target.holds ? '**missed**' : '']
  if (!Number.isFinite(target.base)) return ['', target.text, 'no figure to compare']
  const ratio = `${(ours / target.base).toLocaleString('en-US', { maximumSignificantDigits: 3 })}×`
  return [ratio, target.text, target.holds ? (target.holds(ours) ? 'met' : '**missed**') : '']
}
