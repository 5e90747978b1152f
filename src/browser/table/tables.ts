// The whole view of a tool whose tables lie in its state.
import { getOwn, type JsonObject } from '../../shared/json.ts'
import type { Table } from '../../shared/table/fields.ts'
import { openForm } from './form/form.ts'
import { listView } from './list/list.ts'
import { plannedTable } from './structure/edits.ts'
import { fieldsView } from './structure/fields-view.ts'
import { openSettings } from './structure/settings.ts'
import { storedTables, TableOnPage } from './table-on-page.ts'

const { html, nothing } = synctool
const { icon, iconButton, redraw, saveTyped, transfer } = synctool.kit

export function tables(
  extras: Record<string, synctool.kit.TableExtras> = {},
): (state: JsonObject) => unknown {
  const opened = new Map<string, TableOnPage>()
  let shownId: string | undefined
  /** A table that began without fields asks for them until the owner says that they are all there. */
  let askingFor: string | undefined

  const current = (state: JsonObject): Table | undefined =>
    storedTables(state).find(({ id }) => id === shownId) ?? storedTables(state)[0]
  const data = transfer('table', () => shownId)

  function show({ id }: Table): void {
    shownId = id
    redraw()
  }

  function onPage({ id }: Table): TableOnPage {
    const find = (state: JsonObject): Table | undefined =>
      storedTables(state).find((table) => table.id === id)
    const own = getOwn(extras as JsonObject, id) as synctool.kit.TableExtras | undefined
    if (!opened.has(id)) opened.set(id, new TableOnPage(find, own))
    return opened.get(id) as TableOnPage
  }

  function setupView(table: Table, state: JsonObject): unknown {
    function finish(): void {
      if (!saveTyped()) return
      askingFor = undefined
      redraw()
    }
    return html`<section class="card stack table-setup" @focusin=${() => (askingFor = table.id)}>
      <div><h2>What should each record hold?</h2>
        <p class="muted">Add a field for each thing that you note down. You can change them at any time.</p></div>
      ${fieldsView(table, state)}
      ${table.fields.length ? html`<button type="button" class="primary" @click=${finish}>Start adding records</button>` : data.button('Or import a spreadsheet')}
    </section>`
  }

  return (state) => {
    const all = storedTables(state)
    const table = current(state) ?? plannedTable(document.title.trim() || 'Records', state)
    shownId = table.id
    const isSetUp =
      table.fields.length > 0 && (askingFor !== table.id || onPage(table).contents(state)?.rows.length)
    const tab = (one: Table): unknown =>
      html`<button type="button" aria-pressed=${one === table} @click=${() => show(one)}>${one.name}</button>`
    const unknown = all.length ? Object.keys(extras).filter((id) => !all.some((one) => one.id === id)) : []
    return html`<div class="stack table-tool">
      <header class="header">
        <h1>${document.title}</h1>
        ${all.length ? iconButton('settings', 'Fields and tables', () => openSettings({ current, show, data })) : nothing}
        ${isSetUp ? html`<button type="button" class="primary edits" @click=${() => openForm(onPage(table))}>${icon('plus')}Add</button>` : nothing}
      </header>
      ${all.length > 1 ? html`<nav class="tabs" aria-label="Tables">${all.map(tab)}</nav>` : nothing}
      ${unknown.map((id) => html`<p class="error">The page adds to "${id}", and the tables are: ${all.map((one) => one.id).join(', ')}.</p>`)}
      ${isSetUp ? listView(onPage(table), state, data.button()) : setupView(table, state)}
    </div>`
  }
}
