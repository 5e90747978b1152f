// The control for each type of field.
import type { Json } from '../../../shared/json.ts'
import { isEmpty, plainText } from '../../../shared/table/values.ts'
import {
  type Column,
  type Contents,
  choicesOf,
  compare,
  isMisfit,
  picksIn,
  type Row,
} from '../data/contents.ts'
import { MISFITS, readTyped, show, typed } from '../data/wording.ts'

const { html, live, nothing, repeat } = synctool
const { asLink, fold, picker } = synctool.kit

export interface Input {
  contents: Contents
  row: Row
  column: Column
  /** Whether it gets the focus when the form opens. */
  isFirst: boolean
  save(value: Json | undefined): void
}

/** The rest are found by typing. */
const MOST_CHIPS = 12
const MOST_SUGGESTIONS = 500
const textOf = ({ target }: Event): string => (target as HTMLInputElement).value

export function inputView(input: Input): unknown {
  const { row, column } = input
  const isOdd = isMisfit(row, column)
  const hint = isOdd
    ? html`<small class="danger">${MISFITS[column.type]}. It stays as typed.</small>`
    : nothing
  switch (column.type) {
    case 'text':
    case 'note':
      return textView(input)
    case 'record':
      return recordView(input)
    case 'file':
      return html`<div>${fileView(input)}${isOdd ? html`<p class="small muted">${show(row, column)}</p>` : nothing}</div>`
    case 'number':
    case 'link':
      return lineView(input, hint)
    default:
      if (isOdd) return lineView(input, hint)
      if (column.type === 'check') return checkView(input)
      return column.type === 'day' || column.type === 'time' ? momentView(input) : picksView(input)
  }
}

function textView({ row, column, isFirst, save }: Input): unknown {
  const text = plainText(row[column.id])
  const onInput = (event: Event): void => save(textOf(event).trim() && textOf(event))
  // An input would drop the line breaks.
  return html`<label class="field"><span>${column.name}</span>${
    column.type === 'note' || text.includes('\n')
      ? html`<textarea ?autofocus=${isFirst} data-value=${text} @input=${onInput}></textarea>`
      : html`<input autocomplete="off" enterkeyhint="next" ?autofocus=${isFirst} data-value=${text} @input=${onInput}>`
  }</label>`
}

/** One line that is read when it is complete. */
function lineView({ contents, row, column, isFirst, save }: Input, hint: unknown): unknown {
  const label = column.currency ?? column.unit
  const href = column.type === 'link' && asLink(row[column.id])
  // An iPhone's keys for numbers have no minus.
  const isNeverNegative = (): boolean => !contents.rows.some((other) => other[column.id] < 0)
  const keys =
    column.type === 'link' ? 'url' : column.type === 'number' && isNeverNegative() ? 'decimal' : 'text'
  return html`<div class="stack tight ${column.type === 'number' ? 'table-half' : ''}">
    <label class="field"><span>${column.name}${label && column.type === 'number' && !column.name.includes(label) ? ` (${label})` : ''}</span>
      <input inputmode=${keys} autocomplete="off" enterkeyhint="next" ?autofocus=${isFirst} data-value=${typed(row, column)}
        @change=${(event: Event) => save(readTyped(textOf(event), column, contents))}>
    </label>
    ${href ? html`<a class="small" href=${href} target="_blank" rel="noopener noreferrer">Open the link</a>` : hint}
  </div>`
}

function momentView(input: Input): unknown {
  const { row, column, save } = input
  const value = plainText(row[column.id])
  const isDay = column.type === 'day'
  // The browser's own control knows no zone, and no day without its time.
  if (!isDay && value && !/T\d\d:\d\d$/.test(value)) return lineView(input, nothing)
  return html`<label class="field ${isDay ? 'table-half' : ''}"><span>${column.name}</span>
    <input type=${isDay ? 'date' : 'datetime-local'} max=${isDay ? '9999-12-31' : '9999-12-31T23:59'} data-value=${value}
      @change=${(event: Event) => save(textOf(event))}>
  </label>`
}

function checkView({ row, column, save }: Input): unknown {
  const tick = ({ target }: Event): void => save((target as HTMLInputElement).checked || undefined)
  return html`<label class="check"><input type="checkbox" .checked=${live(row[column.id] === true)} @change=${tick}>${column.name}</label>`
}

/** The order of a form's chips, which must not change under a finger as records come to have them. */
const chipOrders = new WeakMap<object, string[]>()

function picksView({ contents, row, column, save }: Input): unknown {
  const isSeveral = column.type === 'tags'
  const picked = picksIn(row, column)
  const all = choicesOf(contents, column)
  const offered = new Set([...all.slice(0, MOST_CHIPS), ...picked])
  const order = [...new Set([...(chipOrders.get(column) ?? []), ...offered])]
  chipOrders.set(column, order)
  function toggle(pick: string): void {
    const others = picked.filter((one) => one !== pick)
    if (isSeveral) save(others.length < picked.length ? others : [...picked, pick])
    else save(picked.includes(pick) ? undefined : pick)
  }
  function addTyped({ target }: Event): void {
    const field = target as HTMLInputElement
    const value = readTyped(field.value, column, contents)
    field.value = ''
    if (isEmpty(value)) return
    save(isSeveral ? [...new Set([...picked, ...[value].flat()])] : value)
  }
  const chip = (pick: string): unknown =>
    html`<button type="button" class="edits-in-place" aria-pressed=${picked.includes(pick)} @click=${() => toggle(pick)}>${pick}</button>`
  return html`<fieldset><legend>${column.name}</legend><div class="chips">
    ${repeat(
      order.filter((pick) => offered.has(pick)),
      (pick) => pick,
      chip,
    )}
    <input class="edits" aria-label="Another for ${column.name}" placeholder=${offered.size ? 'Another…' : 'Type one'} data-value=""
      autocomplete="off" list=${all.length > MOST_CHIPS ? `table-choices-${column.id}` : nothing} @change=${addTyped}>
    </div>
    <datalist id="table-choices-${column.id}">${all.slice(MOST_CHIPS, MOST_SUGGESTIONS).map((one) => html`<option value=${one}></option>`)}</datalist>
  </fieldset>`
}

function recordView(input: Input): unknown {
  const { row, column, save } = input
  const titles = [...(column.titles ?? [])]
  if (titles.length > MOST_SUGGESTIONS)
    return lineView(
      input,
      isMisfit(row, column) ? html`<small class="danger">${MISFITS.record}.</small>` : nothing,
    )
  const value = plainText(row[column.id])
  const options = [
    ['', titles.length ? 'None' : 'That table has no records yet'],
    ...(isMisfit(row, column) ? [[value, show(row, column)]] : []),
    ...titles.sort(([, one], [, other]) => compare(fold(one), fold(other))),
  ]
  return html`<label class="field"><span>${column.name}</span>
    <select aria-label=${column.name} data-value=${value} @change=${(event: Event) => save(textOf(event))}>
      ${options.map(([id, title]) => html`<option value=${id}>${title}</option>`)}
    </select>
  </label>`
}

function fileView({ row, column, save }: Input): unknown {
  return picker({
    label: column.name,
    accept: '',
    value: row[column.id],
    onChange: (reference) => save(reference && { ...reference }),
  })
}
