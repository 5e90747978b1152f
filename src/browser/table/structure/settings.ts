// The sheet for a table's fields, the tool's tables, and its files.
import type { JsonObject } from '../../../shared/json.ts'
import type { Table } from '../../../shared/table/fields.ts'
import { storedTables } from '../table-on-page.ts'
import { addTable, changeTable, moveTable, plannedTable, removeTable } from './edits.ts'
import { fieldsView, nameIn } from './fields-view.ts'

const { html, nothing } = synctool
const { closeSheet, iconButton, isolate, sheet } = synctool.kit

export interface Settings {
  /** The table that is shown, if the state has one. */
  current(state: JsonObject): Table | undefined
  show(table: Table): void
  data: synctool.kit.Transfer
}

export function openSettings({ current, show, data }: Settings): void {
  sheet(
    (state: JsonObject) => `Fields of ${isolate(current(state)?.name ?? '')}`,
    (state: JsonObject) => {
      const table = current(state)
      return table && html`${fieldsView(table, state)}${tableView(table, state, show)}${data.section()}`
    },
  )
}

function tableView(table: Table, state: JsonObject, show: Settings['show']): unknown {
  const tables = storedTables(state)
  const at = tables.indexOf(table)
  function rename({ target }: Event): void {
    const name = nameIn(
      target as HTMLInputElement,
      tables.filter((other) => other !== table),
    )
    if (name) changeTable(table, { name }, `Renamed to ${isolate(name)}`)
  }
  function add(event: Event): void {
    event.preventDefault()
    const form = event.target as HTMLFormElement
    const name = nameIn(form.elements[0] as HTMLInputElement, tables)
    if (!name) return
    const added = plannedTable(name, state)
    form.reset()
    closeSheet()
    addTable(added)
    show(added)
  }
  function discard(): void {
    if (closeSheet()) removeTable(table, state)
  }
  const mover = (direction: string, other: Table | undefined): unknown =>
    other
      ? iconButton(direction, `Move table ${direction}`, () => moveTable(table, other), 'quiet edits')
      : nothing
  return html`<section class="stack tight edits">
    <h3>Tables</h3>
    <div class="row">
      <input aria-label="Name of this table" autocomplete="off" data-value=${table.name} @change=${rename}>
      ${mover('left', tables[at - 1])}${mover('right', tables[at + 1])}
      <button type="button" class="danger" @click=${discard}>Remove table</button>
    </div>
    <small class="muted">In code: <code>${table.id}</code></small>
    <form class="row" @submit=${add}>
      <input aria-label="Name of a new table" placeholder="Another table" autocomplete="off"><button>Add table</button>
    </form>
  </section>`
}
