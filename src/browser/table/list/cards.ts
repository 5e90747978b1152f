// The records on a phone: a card each, which opens its form.
import { titleField } from '../../../shared/table/fields.ts'
import { isEmpty } from '../../../shared/table/values.ts'
import type { Column, Contents, Row } from '../data/contents.ts'
import { titleOf } from '../data/wording.ts'
import { openForm } from '../form/form.ts'
import type { TableOnPage } from '../table-on-page.ts'
import { boxView, cellView, hasPicture, isBox } from './cell.ts'

const { html, nothing, repeat } = synctool

/** The rest is one tap away. */
const MOST_VALUES = 8

export function cardsView(onPage: TableOnPage, contents: Contents, rows: Row[]): unknown {
  const card = (row: Row): unknown => cardView(onPage, contents, row)
  return html`<ul class="card list table-cards">${repeat(onPage.pager.take(rows), ({ id }) => id, card)}</ul>`
}

function cardView(onPage: TableOnPage, contents: Contents, row: Row): unknown {
  const { table, columns, state } = contents
  const title = titleOf(row, contents)
  const picture = columns.find((column) => hasPicture(row, column))
  const box = columns.find((column) => isBox(row, column))
  const isApart = (column: Column): boolean =>
    column === picture || column === box || column.id === titleField(table)?.id
  const filled = columns.filter(
    (column) => !isApart(column) && !isEmpty(row[column.id]) && row[column.id] !== false,
  )
  const shown = filled.filter((column, at) => at < MOST_VALUES || column.isWorkedOut)
  const valueView = (column: Column): unknown =>
    html`<div class="table-${column.type}"><dt class=${NEEDS_NO_NAME.includes(column.type) ? 'visually-hidden' : ''}>${column.name}</dt>
      <dd>${cellView(row, column)}</dd></div>`
  return html`<li class="row">
    ${picture ? cellView(row, picture) : nothing}
    <div class="grow">
      <button type="button" class="plain" @click=${() => openForm(onPage, row.id)}>${title.slice(0, 200)}</button>
      ${shown.length ? html`<dl>${shown.map(valueView)}</dl>` : nothing}
    </div>
    ${onPage.extras.actions?.(row, state)}
    ${box ? html`<label class="table-box">${boxView(contents, row, box, `${box.name}: ${title}`)}<small class="truncate muted">${box.name}</small></label>` : nothing}
  </li>`
}

const NEEDS_NO_NAME = ['choice', 'tags', 'note', 'link']
