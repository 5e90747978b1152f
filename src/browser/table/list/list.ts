import type { JsonObject } from '../../../shared/json.ts'
import type { Contents } from '../data/contents.ts'
import { openForm } from '../form/form.ts'
import type { TableOnPage } from '../table-on-page.ts'
import { cardsView } from './cards.ts'
import { gridView } from './grid.ts'
import { summaryView } from './summary.ts'
import { toolbarView } from './toolbar.ts'

const { html, nothing } = synctool
const { icon, redraw } = synctool.kit

const wide = matchMedia('(min-width: 48rem)')

export function listView(onPage: TableOnPage, state: JsonObject, whenEmpty: unknown = nothing): unknown {
  const contents = onPage.contents(state) as Contents
  const { extras, pager } = onPage
  wide.onchange ??= redraw
  if (!contents.rows.length) {
    return html`<div class="card empty">
      ${icon('table')}<h2>No records yet</h2>
      <button type="button" class="primary edits" @click=${() => openForm(onPage)}>Add the first</button>${whenEmpty}
    </div>`
  }
  const outlook = onPage.outlook(contents.table)
  const rows = outlook.select(contents)
  const sought = onPage.sought === undefined ? -1 : rows.findIndex(({ id }) => id === onPage.sought)
  if (sought >= 0) pager.reset(sought)
  onPage.sought = undefined
  const isGrid = wide.matches && extras.layout !== 'cards'
  return html`<div class="stack table-list">
    ${toolbarView(onPage, contents, isGrid)}
    ${extras.cards?.(rows, state)}
    ${contents.failures.map((failure) => html`<p class="error">${failure}</p>`)}
    ${summaryView(contents, rows, outlook)}
    ${rows.length ? (isGrid ? gridView : cardsView)(onPage, contents, rows) : nothing}
    ${pager.controls(rows)}
  </div>`
}
