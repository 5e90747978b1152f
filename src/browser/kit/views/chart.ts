import { formatNumber } from '../data/numbers.ts'
import { html, svg } from './lit.ts'

type Point = synctool.kit.Point

/** What bars and lines are drawn from. Places are percentages of the chart. */
interface Plot {
  points: readonly Point[]
  y: (value: number) => number
  describe: (point: Point) => string
}

/** The left of a chart is kept for the figures of its grid. */
const MARGIN = 12
/** A line ends short of the edge, which leaves room for its last dot. */
const LINE_END = 98
/** A line with more points has a dot at its last one only. */
const MOST_DOTS = 20
/** Nobody would listen to more. */
const MOST_SPOKEN = 30
/** The room for the labels of bars on a narrow phone, and the least between two, in em. */
const [LABEL_ROOM, LABEL_GAP] = [21, 0.4]
/** Chinese, Japanese and Korean characters, and emoji, are a whole em wide. */
const WIDE = /[\u1100-\u11ff\u2e80-\ud7ff\uf900-\ufaff\uff00-\uff60\u{1f000}-\u{3ffff}]/u

const valuesOf = (point: Point): number[] => [point.value].flat()

/** Whether a point stays when they are thinned out evenly to `most`. The last always does. */
const staysAmong = (points: readonly Point[], most: number, index: number): boolean =>
  (points.length - 1 - index) % Math.ceil(points.length / most) === 0

export function chart(options: synctool.kit.Chart): unknown {
  const { label, points, kind = 'line', series = [], format = formatNumber, formatAxis = format } = options
  if (points.length === 0) return synctool.nothing
  const grid = gridFor([...points.flatMap(valuesOf), ...(kind === 'bars' ? [0] : [])])
  const [low, high] = [Math.min(...grid), Math.max(...grid)]
  const y = (value: number): number => 100 - ((value - low) / (high - low)) * 100
  const describe = (point: Point): string => {
    const figures = valuesOf(point).map((value, at) => `${series[at] ?? ''} ${format(value)}`.trim())
    return `${point.label}: ${figures.join(', ')}`
  }
  const spoken = points.filter((_, index) => staysAmong(points, MOST_SPOKEN, index))
  const legend = series.map((name, at) => html`<span class="series-${at}">${name}</span>`)
  return html`<figure class="chart" aria-label=${label}>
    <svg aria-hidden="true">
      ${grid.map((value) => svg`<line x2="100%" y1="${y(value)}%" y2="${y(value)}%" />`)}
      ${(kind === 'bars' ? bars : line)({ points, y, describe })}
      ${grid.map((value) => svg`<text y="${y(value)}%" dy="-4">${formatAxis(value)}</text>`)}
    </svg>
    <div class="visually-hidden"><ul>${spoken.map((point) => html`<li>${describe(point)}</li>`)}</ul></div>
    ${series.length > 1 ? html`<figcaption aria-hidden="true">${legend}</figcaption>` : synctool.nothing}
  </figure>`
}

/** Two or more round numbers, evenly spaced, that span the values. */
export function gridFor(values: number[]): number[] {
  const [least, most] = [Math.min(...values), Math.max(...values)]
  const spread = most - least || Math.abs(most) || 1
  const power = 10 ** Math.floor(Math.log10(spread / 3))
  const step = power * ([1, 2, 5].find((factor) => factor * power >= spread / 3) ?? 10)
  const low = Math.floor(least / step) * step
  const steps = Math.max(1, Math.ceil((most - low) / step))
  return Array.from({ length: steps + 1 }, (_, at) => low + at * step)
}

/** How many labels as wide as the widest of these stand side by side without touching. */
export function labelsThatFit(labels: string[]): number {
  const widthOf = (label: string): number =>
    [...label.replace(/[\p{Mn}\p{Cf}]/gu, '')].reduce((sum, letter) => sum + (WIDE.test(letter) ? 1 : 0.6), 0)
  return Math.max(1, Math.floor(LABEL_ROOM / (Math.max(...labels.map(widthOf)) + LABEL_GAP)))
}

function bars({ points, y, describe }: Plot): unknown {
  const slot = (100 - MARGIN) / points.length
  const labels = points.map((point) => `${point.short ?? point.label}`)
  const mostLabels = Math.min(points[0]?.short ? 12 : 6, labelsThatFit(labels))
  return points.map((point, index) => {
    const values = valuesOf(point)
    const width = Math.min(8, (slot * 0.7) / values.length)
    const middle = MARGIN + slot * (index + 0.5)
    const bar = (
      value: number,
      at: number,
    ): unknown => svg`<rect class="series-${at}" rx="3" width="${width * 0.9}%"
      x="${middle + width * (at - values.length / 2)}%" y="${Math.min(y(value), y(0))}%" height="${Math.abs(y(value) - y(0))}%" />`
    const name = staysAmong(points, mostLabels, index) ? labels[index] : ''
    return svg`<g><title>${describe(point)}</title>${values.map(bar)}
      <text x="${middle}%" y="100%" dy="1.55em" text-anchor="middle">${name}</text></g>`
  })
}

function line({ points, y, describe }: Plot): unknown {
  const place = (index: number): number => points[index]?.x ?? index
  const span = place(points.length - 1) - place(0)
  const x = (index: number): number =>
    MARGIN + (span ? (place(index) - place(0)) / span : 1) * (LINE_END - MARGIN)
  const height = (point: Point): number => y(valuesOf(point)[0] ?? 0)
  const corners = points.map((point, index) => `${x(index).toFixed(2)},${height(point).toFixed(2)}`).join(' ')
  const dot = (point: Point, index: number): unknown =>
    points.length > MOST_DOTS && index < points.length - 1
      ? []
      : svg`<circle cx="${x(index)}%" cy="${height(point)}%" r="4"><title>${describe(point)}</title></circle>`
  return svg`<svg viewBox="0 0 100 100" preserveAspectRatio="none">
      <polygon points="${x(0)},100 ${corners} ${LINE_END},100" /><polyline points=${corners} />
    </svg>
    ${points.flatMap(dot)}
    <text x="${MARGIN}%" y="100%" dy="1.55em">${span ? points[0]?.label : ''}</text>
    <text x="100%" y="100%" dy="1.55em" text-anchor="end">${points.at(-1)?.label}</text>`
}
