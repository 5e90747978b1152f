// A record's sheet. Each field is saved by itself, and a new record exists once it has a value of the owner's.
import { equal, type Json, type JsonObject } from '../../../shared/json.ts'
import { isDated } from '../../../shared/table/fields.ts'
import { isEmpty, plainText } from '../../../shared/table/values.ts'
import type { Column, Contents, Row } from '../data/contents.ts'
import { deleteRecord } from '../data/edits.ts'
import { show, titleOf } from '../data/wording.ts'
import type { TableOnPage } from '../table-on-page.ts'
import { inputView } from './inputs.ts'

const { html, nothing, repeat } = synctool
const { closeSheet, edit, find, listAt, redraw, remove, sheet, today } = synctool.kit

const TYPED_FIRST = ['text', 'note', 'number', 'link']

/** Without an id, for a new record that starts with `values`. */
export function openForm(
  onPage: TableOnPage,
  knownId?: string,
  values: JsonObject = {},
  focused?: string,
): void {
  const id = knownId ?? synctool.id()
  /** What a new record starts with. While it has no more, it is not in the state. */
  let start: JsonObject | undefined

  function set({ table }: Contents, column: Column, value: Json | undefined): void {
    const stored = isEmpty(value) ? undefined : value
    onPage.sought = id
    if (start && column.id in start && stored === undefined) {
      start = withValue(start, column.id, stored)
      redraw()
    }
    edit((state: JsonObject) => {
      const record = find(state[table.id], id)
      const after =
        start && withValue(JSON.parse(JSON.stringify(record ?? { id, ...start })), column.id, stored)
      const isLeftEmpty =
        after && equal(after, { id, ...start }) && table.fields.some((field) => !isDated(field))
      if (isLeftEmpty) remove(state[table.id], id)
      else if (record) record[column.id] = stored
      else if (after) listAt(state, table.id).push(after)
    })
  }

  function view(state: JsonObject): unknown {
    const contents = onPage.contents(state)
    if (!contents) return undefined
    if (knownId === undefined) start ??= { ...startingValues(onPage, contents), ...values }
    const kept = contents.rows.find((row) => row.id === id)
    const row = kept ?? (start && { id, ...start })
    if (!row) return undefined
    const fields = contents.columns.filter(({ isWorkedOut }) => !isWorkedOut)
    const first = start ? fields.find(({ type }) => TYPED_FIRST.includes(type))?.id : focused
    const input = (column: Column): unknown =>
      inputView({
        contents,
        row,
        column,
        isFirst: column.id === first,
        save: (value) => set(contents, column, value),
      })
    function done(): void {
      // A table of days alone has nothing else to be given.
      if (!kept && fields[0] && fields.every(isDated))
        set(contents as Contents, fields[0], row?.[fields[0].id])
      closeSheet()
    }
    function discard(): void {
      start = undefined
      deleteRecord(contents as Contents, row as Row)
    }
    return html`<div class="stack table-form" data-record=${id} @keydown=${goOnAtEnter}>
      <div class="table-fields">${repeat(fields, (column) => column.id, input)}</div>
      ${restView(contents, row)}
      <footer class="row wrap">
        ${kept ? html`<button type="button" class="danger" @click=${discard}>Delete</button>${onPage.extras.actions?.(kept, state)}` : nothing}
        <button type="button" class="primary grow" @click=${done}>Done</button>
      </footer>
    </div>`
  }

  function title(state: JsonObject): string {
    const contents = onPage.contents(state)
    const row = contents?.rows.find((one) => one.id === knownId)
    return contents && row ? titleOf(row, contents).slice(0, 80) : 'New record'
  }
  sheet(title, view)
}

function withValue(record: JsonObject, key: string, value: Json | undefined): JsonObject {
  const { [key]: _, ...rest } = record
  return value === undefined ? rest : { ...record, [key]: value }
}

/** The first day is today, and a filter's choice is taken on, so that the record shows. A later day is "due" or "returned". */
function startingValues(onPage: TableOnPage, { table }: Contents): JsonObject {
  const { filters } = onPage.outlook(table)
  const values: JsonObject = {}
  const dated = table.fields.find(isDated)
  if (dated)
    values[dated.id] = dated.type === 'day' ? today() : `${today()}T${new Date().toTimeString().slice(0, 5)}`
  for (const { id, type } of table.fields) {
    const pick = filters.get(id)
    if (pick && (type === 'choice' || type === 'record' || type === 'tags'))
      values[id] = type === 'tags' ? [pick] : pick
  }
  return values
}

/** Worked-out values, and what a script or a removed field has left in the record. */
function restView({ columns }: Contents, row: Row): unknown {
  const workedOut = columns.filter((column) => column.isWorkedOut && !isEmpty(row[column.id]))
  const strays = Object.keys(row).filter((key) => key !== 'id' && !columns.some(({ id }) => id === key))
  const entries = [
    ...workedOut.map((column) => [column.name, show(row, column)]),
    ...strays.map((key) => [key, plainText(row[key])]),
  ]
  const entry = ([name, text]: string[]): unknown => html`<div><dt>${name}</dt><dd>${text}</dd></div>`
  return entries.length ? html`<dl class="stats">${entries.map(entry)}</dl>` : nothing
}

/** Enter goes to the next field that is typed in, and from the last one to Done. */
function goOnAtEnter(event: KeyboardEvent): void {
  const { key, target, currentTarget } = event
  if (key !== 'Enter' || !(target as Element).matches('.field > input')) return
  const stops = [
    ...(currentTarget as Element).querySelectorAll<HTMLElement>(
      '.field > :is(input, textarea), footer > .primary',
    ),
  ]
  event.preventDefault()
  stops[stops.indexOf(target as HTMLElement) + 1]?.focus()
}
