// The records on a wide screen: a grid with one cell in the tab order, which turns into a field.
import { type Column, type Contents, choicesOf, type Row } from '../data/contents.ts'
import { setCell } from '../data/edits.ts'
import { readTyped, titleOf, typed } from '../data/wording.ts'
import { openForm } from '../form/form.ts'
import type { TableOnPage } from '../table-on-page.ts'
import { boxView, cellView, isBox } from './cell.ts'
import { GridCursor, OPENER } from './grid-cursor.ts'

const { html, nothing, repeat } = synctool
const { icon, redraw } = synctool.kit

const MOST_SUGGESTIONS = 500

export function gridView(onPage: TableOnPage, contents: Contents, rows: Row[]): unknown {
  const { table, columns, state } = contents
  const { actions } = onPage.extras
  const cursor = new GridCursor(onPage, contents, rows)

  function cell(row: Row, column: Column): unknown {
    const isHere = cursor.isAt(row, column.id)
    const content =
      isHere && cursor.isEditing
        ? editorView(contents, row, column, cursor)
        : isBox(row, column)
          ? boxView(contents, row, column, column.name, -1)
          : html`<div class="truncate">${cellView(row, column)}</div>`
    return html`<td class="table-${column.type}" ?data-worked-out=${column.isWorkedOut} data-column=${column.id}
      tabindex=${isHere ? 0 : -1} @dblclick=${() => cursor.edit()}>${content}</td>`
  }
  const rowView = (row: Row): unknown => html`<tr data-record=${row.id}>
    <td class="table-opener"><button type="button" class="round quiet" data-column=${OPENER} tabindex=${cursor.isAt(row, OPENER) ? 0 : -1}
      aria-label="Open ${titleOf(row, contents).slice(0, 100)}" title="Open" @click=${() => openForm(onPage, row.id)}>${icon('edit')}</button></td>
    ${columns.map((column) => cell(row, column))}
    ${actions ? html`<td class="table-actions">${actions(row, state)}</td>` : nothing}
  </tr>`
  return html`<div class="card table-grid">
    <table role="grid" aria-label=${table.name}>
      <thead><tr>
        <th><span class="visually-hidden">Open</span></th>
        ${columns.map((column) => headerView(onPage, contents, column))}
        ${actions ? html`<th><span class="visually-hidden">Actions</span></th>` : nothing}
      </tr></thead>
      <tbody @focusin=${(event: Event) => cursor.follow(event)} @keydown=${(event: KeyboardEvent) => cursor.press(event)}
        @copy=${(event: ClipboardEvent) => cursor.copy(event)} @paste=${(event: ClipboardEvent) => cursor.paste(event)}>
        ${repeat(cursor.shown, ({ id }) => id, rowView)}
      </tbody>
    </table>
  </div>`
}

function headerView(onPage: TableOnPage, contents: Contents, column: Column): unknown {
  const outlook = onPage.outlook(contents.table)
  const order = outlook.orderOf(contents)
  const direction = order?.column !== column.id ? undefined : order.isDescending ? 'descending' : 'ascending'
  function sort(): void {
    const next = { column: column.id, isDescending: direction === 'ascending' }
    outlook.keep({ order: direction === 'descending' ? undefined : next })
    // A log's usual order is this column's, descending.
    if (direction === 'descending' && outlook.orderOf(contents)?.column === column.id)
      outlook.keep({ order: next })
    onPage.pager.reset()
    redraw()
  }
  return html`<th scope="col" class="table-${column.type}" aria-sort=${direction ?? nothing}>
    <button type="button" class="plain" title="Sort" @click=${sort}>${column.name}${direction ? icon(direction === 'ascending' ? 'up' : 'down') : nothing}</button>
  </th>`
}

function editorView(contents: Contents, row: Row, column: Column, cursor: GridCursor): unknown {
  const text = typed(row, column)
  function save({ target }: Event): void {
    const { value } = target as HTMLInputElement
    if (value !== text) setCell(contents, row, column, readTyped(value, column, contents))
  }
  const suggestions = column.titles
    ? [...column.titles.values()]
    : column.type === 'choice'
      ? choicesOf(contents, column)
      : []
  // The text beneath keeps the column's width.
  return html`<div class="truncate" aria-hidden="true">${text}</div>
    <input aria-label=${column.name} data-value=${text} autocomplete="off" list=${suggestions.length ? 'table-suggestions' : nothing}
      @change=${save} @blur=${() => cursor.leaveField()}>
    <datalist id="table-suggestions">${suggestions.slice(0, MOST_SUGGESTIONS).map((one) => html`<option value=${one}></option>`)}</datalist>`
}
