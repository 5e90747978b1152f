import { expect, test } from 'vitest'
import { newDevice } from '../support/browser.js'
import { serve } from '../support/cli.js'
import { fillStorage, fixture } from '../support/fixtures.js'
import { stateOf, syncAll } from '../support/plain-tool.js'

// Written by 0.2.0: a server that was killed after splices and conflicts about words and a row, and a browser with
// folded key presses and a file that are unsent, with the request that it then made.
const { read, copyOfTool } = fixture('format-2')

const noteWith = (...lines) =>
  [
    'Zoë’s list',
    ...lines,
    'A last line that is long enough for this text to travel and be stored as splices.',
  ].join('\n')
const STATE = {
  note: noteWith('oat milk', '4 eggs', 'rice'),
  items: [{ id: 'x', name: 'Y' }, { n: 3 }],
  sent: { file: expect.any(String), name: 'sent.txt', type: 'text/plain', size: 4 },
  ticked: true,
}
const WITH_UNSENT = {
  ...STATE,
  note: noteWith('oat milk', '4 eggs', 'rice, brown'),
  unsent: { file: expect.any(String), name: 'unsent.txt', type: 'text/plain', size: 6 },
}
const textOf = async (server, { file }) => (await fetch(`${server.url}api/files/${file}`)).text()
const post = (server, path, body, headers) =>
  fetch(server.url + path, { method: 'POST', headers, body: JSON.stringify(body) })

test("format 2's data folder opens whole: state, files, devices, and conflicts that can be restored", async () => {
  const server = await serve(copyOfTool())
  const state = await server.state()
  expect([state, await textOf(server, state.sent)]).toEqual([STATE, 'sent'])
  const statusWith = async (token) => (await server.post(state, { Authorization: `Bearer ${token}` })).status
  const { full, readOnly } = read('tokens.json')
  expect([await statusWith(full), await statusWith(readOnly)]).toEqual([200, 403])

  for (const { id, rev } of await server.conflicts())
    await post(server, `api/_owner/conflicts/${id}`, { choice: 'restore', rev })
  expect(await server.state()).toEqual({
    ...STATE,
    note: noteWith('oat milk', '12 eggs', 'rice'),
    items: [{ id: 'x', name: 'Y' }, { n: 2 }],
  })
})

test("protocol 2's request is understood: a splice whose base is gone is asked for in full", async () => {
  const server = await serve(copyOfTool())
  const request = read('request.json')
  const send = async () => (await post(server, 'api/sync?tool=plain-1&schema=1', request)).json()
  expect(await send()).toMatchObject({ v: 2, id: request.id, needsBase: true })
  await server.post({ ...(await server.state()), note: noteWith('milk', '4 eggs', 'rice') })
  await send()
  expect(await server.state()).toEqual({ ...WITH_UNSENT, note: noteWith('milk', '4 eggs', 'rice, brown') })
})

test("an edit follows a record whose move only format 2's history shows, after a restart too", async () => {
  const moved = fixture('format-2/moved')
  const folder = moved.copyOfTool()
  const first = await serve(folder)
  await first.post({ ...(await first.state()), todo: [] })
  await first.stop()
  const server = await serve(folder)
  await post(server, 'api/sync?tool=plain-1&schema=1', moved.read('request.json'))
  expect([await server.state(), await server.conflicts()]).toEqual([
    { todo: [], done: [{ id: 'a', title: 'Milk', litres: 2 }] },
    [],
  ])
})

test("format 2's browser storage opens offline, and syncs whole", async () => {
  const server = await serve(copyOfTool())
  const device = await newDevice(server)
  const setUp = await device.context.newPage()
  await setUp.goto(`${device.url}api/health`)
  const { indexedDB, localStorage } = read('browser-storage.json')
  // As after a kill: localStorage has only the first of the edits.
  const first = Object.entries(localStorage).filter(([, text]) => text.includes('"first"'))
  await setUp.evaluate(fillStorage, { indexedDB, localStorage: Object.fromEntries(first) })

  await device.context.route('**/api/sync*', (route) => route.abort())
  const tab = await device.open()
  expect(await stateOf(tab)).toEqual({ ...WITH_UNSENT, note: noteWith('milk', '4 eggs', 'rice, brown') })
  await device.context.unrouteAll()
  await syncAll(tab)
  const state = await server.state()
  expect([state, await textOf(server, state.unsent)]).toEqual([WITH_UNSENT, 'unsent'])
})
