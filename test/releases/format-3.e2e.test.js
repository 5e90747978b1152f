import { expect, test } from 'vitest'
import { newDevice } from '../support/browser.js'
import { serve } from '../support/cli.js'
import { fixture } from '../support/fixtures.js'
import { stateOf, syncAll } from '../support/plain-tool.js'

// Written by 0.3.0: a server that was killed after a conflict, a move, and a migration of `title` to `name`. The request
// is from before the move: it gives the moved record `litres`, and moves the other.
const { read, copyOfTool } = fixture('format-3')

const post = async (server, path, body) =>
  (await fetch(server.url + path, { method: 'POST', body: JSON.stringify(body) })).json()

test("format 3's data folder opens whole, with a conflict that was carried over its migration", async () => {
  const server = await serve(copyOfTool())
  const stateWith = (name) => ({ version: 2, todo: [{ id: 'b', name }], done: [{ id: 'a', name: 'Milk' }] })
  expect(await server.state()).toEqual(stateWith('Green tea'))
  const [{ id, rev }] = await server.conflicts()
  await post(server, `api/_owner/conflicts/${id}`, { choice: 'restore', rev })
  expect(await server.state()).toEqual(stateWith('Coffee'))
})

test("protocol 3's request is merged in the folder's older shape, and follows the move that is kept there", async () => {
  const server = await serve(copyOfTool())
  const request = read('request.json')
  const { carry } = await post(server, 'api/sync?tool=plain-1&schema=2', request)
  expect(carry).toMatchObject({ schema: 1, to: [2], state: { done: [{ id: 'a', title: 'Milk' }] } })

  const device = await newDevice(server)
  const setUp = await device.context.newPage()
  await setUp.goto(`${device.url}api/health`)
  await setUp.evaluate(
    (items) => Object.assign(localStorage, items),
    read('browser-storage.json').localStorage,
  )
  const tab = await device.open()
  await syncAll(tab)
  expect(await stateOf(tab)).toEqual({
    version: 2,
    todo: [],
    done: [
      { id: 'a', name: 'Milk', litres: 2 },
      { id: 'b', name: 'Green tea' },
    ],
  })
})
