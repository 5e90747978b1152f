// How many records are shown, their totals, and the chart.
import { isDated } from '../../../shared/table/fields.ts'
import type { Column, Contents, Row } from '../data/contents.ts'
import { seriesOf, totalOf } from '../data/figures.ts'
import type { Outlook } from '../data/outlook.ts'
import { showNumber } from '../data/wording.ts'

const { html, nothing } = synctool
const { chart, formatDay, formatNumber, icon, plural, redraw } = synctool.kit

const PERIODS: Record<string, Intl.DateTimeFormatOptions> = {
  day: { dateStyle: 'medium' },
  month: { month: 'short', year: 'numeric' },
  year: { year: 'numeric' },
}

export function summaryView(contents: Contents, rows: Row[], outlook: Outlook): unknown {
  const { columns } = contents
  if (!rows.length) return html`<p class="card muted" role="status">No record matches.</p>`
  const numbers = columns.filter(({ type }) => type === 'number')
  const dated = columns.find(isDated)
  const charted = numbers.find(({ id }) => id === outlook.chart)
  const all = plural(contents.rows.length, 'record')
  const count = rows.length < contents.rows.length ? `${formatNumber(rows.length)} of ${all}` : all
  const totals = numbers.map((column) => totalView(rows, column)).filter(Boolean)
  const canChart = dated && numbers.length > 0 && contents.rows.length > 1
  if (!totals.length && !canChart) return html`<p class="small muted" role="status">${count}</p>`

  function showChart(column: Column | undefined): void {
    outlook.keep({ chart: column?.id ?? '' })
    redraw()
  }
  const likeliest = numbers.find(({ total }) => total !== 'none') ?? numbers[0]
  const tab = (column: Column): unknown =>
    html`<button type="button" aria-pressed=${column === charted} @click=${() => showChart(column)}>${column.name}</button>`
  return html`<section class="card stack tight table-summary" aria-label="Totals">
    <div class="row">
      <p class="grow small muted" role="status">${count}</p>
      ${
        canChart
          ? html`<button type="button" class=${charted ? 'soft' : 'quiet'} aria-expanded=${Boolean(charted)}
              @click=${() => showChart(charted ? undefined : likeliest)}>${icon('chart')}Chart</button>`
          : nothing
      }
    </div>
    ${totals.length ? html`<dl class="stats">${totals}</dl>` : nothing}
    ${dated && charted && numbers.length > 1 ? html`<div class="tabs">${numbers.map(tab)}</div>` : nothing}
    ${dated && charted ? chartView(rows, dated, charted) : nothing}
  </section>`
}

function totalView(rows: Row[], column: Column): unknown {
  const total = totalOf(rows, column)
  if (!total) return undefined
  const isAverage = column.total === 'average'
  const without = total.misfits
    ? `without ${plural(total.misfits, 'that is no number', 'that are no numbers')}`
    : ''
  return html`<div>
    <dt>${column.name}, ${isAverage ? 'average' : 'total'}</dt>
    <dd><span class="number">${showNumber(total.value, column, isAverage || column.isWorkedOut)}</span>
      ${without ? html`<small class="danger">${without}</small>` : nothing}</dd>
  </div>`
}

function chartView(rows: Row[], dated: Column, column: Column): unknown {
  const { per, points } = seriesOf(rows, dated, column)
  const label =
    per === 'day'
      ? `${column.name} by day`
      : `${column.name}, ${column.total === 'sum' ? 'total' : 'average'} by ${per}`
  return html`<p class="small muted">${points.length ? label : 'No record has both a day and this number.'}</p>
    ${chart({
      label,
      points: points.map(({ day, value }) => ({
        label: formatDay(day, PERIODS[per]),
        value,
        x: Date.parse(day),
      })),
      format: (value) => showNumber(value, column, true),
      formatAxis: formatNumber,
    })}`
}
