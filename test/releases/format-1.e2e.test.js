import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { newDevice } from '../support/browser.js'
import { serve, synctool } from '../support/cli.js'
import { fillStorage, fixture } from '../support/fixtures.js'
import { stateOf, syncAll } from '../support/plain-tool.js'

// Written by the first release: a server that was killed with one edit not yet in state.json, and a browser with
// two unsent edits, one of them from before a migration. Every later release must open them as they are.
const { read, copyOfTool } = fixture('format-1')

const TASKS = [{ id: 'z' }, { id: 'x', name: 'Zoë', tags: ['a', 'b'] }]
const STATE = { byHand: true, title: 'Won', tasks: TASKS, version: 2, onlyInJournal: true }
const WITH_UNSENT = { ...STATE, tasks: [...TASKS, { id: 'unsent-old-shape' }, { id: 'unsent' }] }
const CONFLICTS = [
  { kind: 'overwritten', path: ['title'], value: 'Lost' },
  { kind: 'deleted', path: ['items', ['y']], value: { id: 'y', name: 'Edited' } },
]

test("format 1's data folder opens whole: state, conflicts, history and devices", async () => {
  const folder = copyOfTool()
  const server = await serve(folder)
  expect(await server.state()).toEqual(STATE)
  expect(await server.conflicts()).toMatchObject(CONFLICTS)
  const statusWith = async (token) =>
    (await fetch(`${server.url}api/state`, { headers: { Authorization: `Bearer ${token}` } })).status
  const { paired, revoked } = read('tokens.json')
  expect([await statusWith(paired), await statusWith(revoked)]).toEqual([200, 401])

  const history = JSON.parse((await synctool(['history', '--json'], { cwd: folder })).stdout)
  expect(history.map(({ rev }) => rev)).toEqual([9, 8, 7, 6, 5, 4, 3, 2])
  await synctool(['restore', '2'], { cwd: folder })
  expect(await server.state()).toEqual({
    title: 'First',
    items: [
      { id: 'x', name: 'Zoë', tags: ['a'] },
      { id: 'y', name: 'Y' },
    ],
  })
  expect(server.log()).not.toContain('synctool:')
})

test.each([
  ['its own server', () => {}, 'tasks'],
  ['a server that lost its data', (folder) => rmSync(join(folder, 'data'), { recursive: true }), 'items'],
])("format 1's browser storage opens offline, and syncs whole with %s", async (_, prepare, list) => {
  const folder = copyOfTool()
  prepare(folder)
  const server = await serve(folder)
  const device = await newDevice(server)
  const setUp = await device.context.newPage()
  await setUp.goto(`${device.url}api/health`)
  await setUp.evaluate(fillStorage, read('browser-storage.json'))

  await device.context.route('**/api/sync*', (route) => route.abort())
  const tab = await device.open()
  expect([await stateOf(tab), await tab.evaluate(() => store.pending)]).toEqual([WITH_UNSENT, 2])
  await device.context.unrouteAll()
  await syncAll(tab)
  expect(await server.state()).toEqual(WITH_UNSENT)
  // They are carried over the migration where history has the state that they arose in.
  expect(await server.conflicts()).toMatchObject([CONFLICTS[0], { ...CONFLICTS[1], path: [list, ['y']] }])
})
