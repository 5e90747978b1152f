import {
  type ColumnChoice,
  type Doubt,
  describeColumn,
  type Target,
  withColumn,
} from '../../shared/formats/column-choice.ts'
import type { PendingImport } from './pending-import.ts'

const { html, nothing, live } = synctool
const { isolate } = synctool.kit

export function doubtView(
  columns: ColumnChoice,
  { field, question, among, none }: Doubt,
  pending: PendingImport,
): unknown {
  const option = (column: number | '', label: string): unknown => html`<label class="check">
    <input type="radio" name="import-column" .checked=${live(false)}
      @change=${() => pending.answer({ column: [...(pending.answers.column ?? []), `${field}=${column}`] })}> ${isolate(label)}
  </label>`
  return html`<fieldset class="question"><legend>${question}</legend>
    ${among.map((at) => option(at + 1, describeColumn(columns, at)))}${none ? option('', none) : nothing}
  </fieldset>`
}

export function columnsView(columns: ColumnChoice, pending: PendingImport): unknown {
  const { titles, fields, chosen, proof } = columns
  const current = pending.answers.columns ?? chosen
  function choose(field: Target, { target }: Event): void {
    const { value } = target as HTMLSelectElement
    pending.answer({
      columns: withColumn(current, field, value ? Number(value) : undefined),
      column: undefined,
    })
  }
  const fieldView = (field: Target): unknown => html`<label class="field"><span>${field.name}</span>
    <select aria-label=${field.name} @change=${(event: Event) => choose(field, event)}>
      <option value="" .selected=${live(current[field.id] === undefined)}>None</option>
      ${titles.map((_, at) => html`<option value=${at} .selected=${live(current[field.id] === at)}>${describeColumn(columns, at)}</option>`)}
    </select>
  </label>`
  const used = Object.values(chosen).map((at) => isolate(titles[at ?? -1] ?? ''))
  return html`<details>
    <summary>Columns: ${used.join(', ') || 'none fits a field'}</summary>
    <div class="pair">${fields.map(fieldView)}</div>
    <p class="small muted">${proof} A change is remembered for files with the same header.</p>
  </details>`
}
