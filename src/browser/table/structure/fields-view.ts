// A table's fields, to add, rename, reorder, retype and remove.
import type { Answers, Choice } from '../../../shared/formats/report.ts'
import { totalByName } from '../../../shared/formats/table/column-kind.ts'
import { currencyOf } from '../../../shared/formats/text/currencies.ts'
import type { JsonObject } from '../../../shared/json.ts'
import {
  FIELD_TYPES,
  type Field,
  type FieldType,
  type Kind,
  type Table,
} from '../../../shared/table/fields.ts'
import { storedTables } from '../table-on-page.ts'
import { addField, changeField, moveField, removeField, retypeField } from './edits.ts'
import { retyping } from './retyping.ts'

const { html, live, nothing, repeat } = synctool
const { complain, icon, iconButton, isolate, redraw } = synctool.kit

const TOTALS = { sum: 'The sum', average: 'The average', none: 'Nothing' }
const textOf = ({ target }: Event): string => (target as HTMLInputElement).value.trim()

/** The field whose settings are unfolded. */
let unfolded: Field['id'] | undefined
/** A change of type that waits for an answer. */
let waiting: { field: string; kind: Kind; question: Choice } | undefined

export function fieldsView(table: Table, state: JsonObject): unknown {
  const row = (field: Field, at: number): unknown => fieldView(table, field, at, state)
  return html`
    ${table.fields.length ? html`<ul class="list table-structure">${repeat(table.fields, ({ id }) => id, row)}</ul>` : nothing}
    ${newFieldView(table, state)}`
}

/** A name that is empty, or that a neighbour has, would make two columns that no file can tell apart. */
export function nameIn(input: HTMLInputElement, others: { name: string }[]): string | undefined {
  const name = input.value.trim()
  if (!name) return complain(input, 'Type a name.')
  const isTaken = others.some((other) => other.name.toLowerCase() === name.toLowerCase())
  return isTaken ? complain(input, 'That name is taken.') : name
}

/** A `record` field's type names its table too. */
function typeOptions(state: JsonObject): unknown {
  const plain = Object.entries(FIELD_TYPES).filter(([type]) => type !== 'record')
  const records = storedTables(state).map(({ id, name }) => [`record ${id}`, `One of ${name}`])
  return [...plain, ...records].map(([value, label]) => html`<option value=${value}>${label}</option>`)
}

const kindNamed = (option: string): Kind =>
  option.startsWith('record ') ? { type: 'record', table: option.slice(7) } : { type: option as FieldType }

function newFieldView(table: Table, state: JsonObject): unknown {
  function add(event: Event): void {
    event.preventDefault()
    const form = event.target as HTMLFormElement
    const [input, select] = form.elements as unknown as [HTMLInputElement, HTMLSelectElement]
    const name = nameIn(input, table.fields)
    if (!name) return
    addField(table, name, {
      ...kindNamed(select.value),
      total: select.value === 'number' ? totalByName(name) : undefined,
    })
    form.reset()
    input.focus()
  }
  return html`<form class="table-new-field edits" data-autosave @submit=${add}>
    <input aria-label="Name of a new field" placeholder=${table.fields.length ? 'Another field' : 'Name, Date, …'} autocomplete="off">
    <select aria-label="Type of a new field">${typeOptions(state)}</select>
    <button class="soft">${icon('plus')}Add field</button>
  </form>`
}

function fieldView(table: Table, field: Field, at: number, state: JsonObject): unknown {
  const isUnfolded = unfolded === field.id
  const asked = waiting?.field === field.id ? waiting : undefined
  const { type, table: target } = asked?.kind ?? field
  function rename({ target: input }: Event): void {
    const name = nameIn(
      input as HTMLInputElement,
      table.fields.filter((other) => other !== field),
    )
    if (name) changeField(table, field, { name }, `Renamed to ${isolate(name)}`)
  }
  function retype(kind: Kind, answers: Answers = {}): void {
    const change = retyping(state, table, field, kind, answers)
    waiting = change.question && { field: field.id, kind, question: change.question }
    if (!waiting) retypeField(table, field, change)
    redraw()
  }
  function toggle(): void {
    unfolded = isUnfolded ? undefined : field.id
    redraw()
  }
  const answerView = ({ value, label }: Choice['options'][number]): unknown =>
    html`<button type="button" @click=${() => asked && retype(asked.kind, { [asked.question.name]: value })}>${label}</button>`
  return html`<li class="stack tight">
    <div class="row">
      <input aria-label="Name of ${field.name}" autocomplete="off" data-value=${field.name} @change=${rename}>
      <select aria-label="Type of ${field.name}" data-value=${type === 'record' ? `record ${target}` : type}
        @change=${(event: Event) => retype(kindNamed(textOf(event)))}>${typeOptions(state)}</select>
      <button type="button" class="round quiet" aria-label="More for ${field.name}" aria-expanded=${isUnfolded} @click=${toggle}>${icon('more')}</button>
    </div>
    ${asked ? html`<p role="alert">${asked.question.question}</p><div class="row wrap">${asked.question.options.map(answerView)}</div>` : nothing}
    ${isUnfolded ? settingsView(table, field, at) : nothing}
  </li>`
}

function settingsView(table: Table, field: Field, at: number): unknown {
  const mover = (direction: string, other: Field | undefined): unknown =>
    other
      ? iconButton(
          direction,
          `Move ${field.name} ${direction}`,
          () => moveField(table, field, other),
          'quiet edits',
        )
      : nothing
  return html`
    ${field.type === 'number' ? numberSettings(table, field) : nothing}
    ${field.type === 'choice' || field.type === 'tags' ? choiceSettings(table, field) : nothing}
    <div class="row">
      <button type="button" class="danger" @click=${() => removeField(table, field)}>Remove field</button>
      <small class="grow muted">In code: <code>row.${field.id}</code></small>
      ${mover('up', table.fields[at - 1])}${mover('down', table.fields[at + 1])}
    </div>`
}

function numberSettings(table: Table, field: Field): unknown {
  function setLabel(event: Event): void {
    const label = textOf(event)
    const currency = currencyOf(label)
    changeField(table, field, { currency, unit: (!currency && label) || undefined })
  }
  const setTotal = (event: Event): void => changeField(table, field, { total: textOf(event) })
  return html`<div class="pair">
    <label class="field"><span>Unit or currency</span>
      <input placeholder="km, EUR" autocomplete="off" data-value=${field.currency ?? field.unit ?? ''} @change=${setLabel}></label>
    <label class="field"><span>Show for all records</span>
      <select aria-label="Show for all records" @change=${setTotal}>
        ${Object.entries(TOTALS).map(([value, label]) => html`<option value=${value} .selected=${live(value === field.total)}>${label}</option>`)}
      </select></label>
  </div>`
}

function choiceSettings(table: Table, field: Field): unknown {
  function setChoices(event: Event): void {
    const choices = [...new Set(textOf(event).split(/\s*\n\s*/))].filter(Boolean)
    changeField(table, field, { choices: choices.length ? choices : undefined })
  }
  return html`<label class="field"><span>Choices, one a line. Those that records have are offered too.</span>
    <textarea data-value=${field.choices?.join('\n') ?? ''} @change=${setChoices}></textarea></label>`
}
