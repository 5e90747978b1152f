import { serve, tempFolder } from './cli.js'

/** A small tool with one of each kind of field. */
export const KIT_PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Kit</title>
<meta name="viewport" content="width=device-width"><meta name="synctool-id" content="kit-1">
<link rel="stylesheet" href="synctool-kit.css">
<script src="synctool.js"></script><script src="synctool-kit.js"></script>
<main class="stack"></main>
<script type="module">
const { html, repeat, open } = synctool
const { start, edit, find, remove, records, sheet, closeSheet, complain, readNumber, formatNumber, listAt } = synctool.kit
const store = (window.store = await open({ initial: { rows: [] } }))
const set = (row, name, value) => edit((state) => { find(state.rows, row.id)[name] = value })
function saveSize(row, field) {
  if (readNumber(field.value) === undefined) complain(field, 'Type a number.')
  else set(row, 'size', readNumber(field.value))
}
function log(event) {
  event.preventDefault()
  const [field] = event.target.elements
  if (readNumber(field.value) === undefined) return complain(field, 'Type a number.')
  edit((state) => { listAt(state, 'log').push(readNumber(field.value)) })
  event.target.reset()
}
function rename(event, row) {
  event.preventDefault()
  set(row, 'title', event.target.elements[0].value)
  closeSheet()
}
const openRow = (id) => sheet('Row', (state) => {
  const row = records(state.rows).find((other) => other.id === id)
  return row && html\`<form data-autosave @submit=\${log}><input aria-label="Value"></form>
    <form data-record=\${id} @submit=\${(event) => rename(event, row)}><input aria-label="Name" data-value=\${row.title}></form>
    <button @click=\${closeSheet}>Done</button>\`
})
const rowView = (row) => html\`<section class="stack" data-record=\${row.id}>
  <h2>\${row.title}</h2>
  <p>\${formatNumber(row.size)} × \${formatNumber(6)}</p>
  <input aria-label="Title" data-value=\${row.title} @input=\${(event) => set(row, 'title', event.target.value.trim())}>
  <textarea aria-label="Note" data-value=\${row.note} @input=\${(event) => set(row, 'note', event.target.value)}></textarea>
  <div class="row">
    <input aria-label="Size" class="number" style="width: 20px" inputmode="decimal"
      data-value=\${formatNumber(row.size, { useGrouping: false })} @change=\${(event) => saveSize(row, event.target)}>
  </div>
  <aside style="height: 200px" ?hidden=\${row.size !== 1}>Only one</aside>
  <div class="pair">
    <button @click=\${() => openRow(row.id)}>Open</button>
    <button @click=\${() => edit((state) => remove(state.rows, row.id), 'Deleted')}>Delete</button>
  </div>
</section>\`
start(store, (state) => html\`<h1>\${state.tick ?? 0} ticks</h1>\${repeat(records(state.rows), (row) => row.id, rowView)}\`)
</script>`

export async function serveKitTool(fields, options) {
  const server = await serve(tempFolder({ 'index.html': KIT_PAGE }), options)
  await server.post({
    rows: [{ id: 'a', title: 'Weekly shop', note: 'milk\n6 eggs\nrice', size: 4000, ...fields }],
  })
  return server
}
