import { cpSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { MAX_BYTES } from '../../../../src/shared/limits.ts'
import { serve, synctool, tempFolder } from '../../../support/cli.js'
import { ask, newCode, openSocket, pairWith, request, SYNC_PATH } from '../../../support/http.js'
import { plainTool } from '../../../support/plain-tool.js'

/** One request of protocol 1, as a client of any release sends it. */
async function sync(server, message, { path = SYNC_PATH, token } = {}) {
  const body = JSON.stringify({ v: 1, id: 1, at: ['', 0], ...message })
  const headers = token ? { Authorization: `Bearer ${token}` } : {}
  return (await request(server.port, path, { method: 'POST', body, headers })).json()
}
const bringingBack = (replica) => ({ at: [replica.epoch, replica.rev], recover: replica })

/** Copies the data folder now. The result stops the server, puts the copy back and serves it. */
function backUp(folder) {
  const [data, backup] = [join(folder, 'data'), tempFolder()]
  cpSync(data, backup, { recursive: true, filter: (path) => !path.endsWith('.tmp') })
  return async (server) => {
    await server.stop()
    rmSync(data, { recursive: true })
    cpSync(backup, data, { recursive: true })
    return serve(folder)
  }
}

const largest = (state) => ({ ...state, text: 'x'.repeat(MAX_BYTES - 200) })
const outline = ({ text, ...rest }) => ({ ...rest, length: text.length })

test('a state of the largest size comes back across a migration, in a request of three such states', async () => {
  const folder = plainTool()
  const first = await serve(folder)
  await first.post(largest({ items: ['old'] }))
  const { snapshot } = await sync(first, {})
  const path = SYNC_PATH.replace('schema=1', 'schema=2')
  const migrate = ({ items, text }) => ({ version: 2, tasks: items, text })
  const state = { ...migrate(snapshot.state), tasks: ['old', 'week'] }
  const lineage = { [snapshot.epoch]: 9 }
  const device = bringingBack({ ...snapshot, rev: 9, lineage, state })

  const asked = (await sync(first, device, { path })).migrate
  const migrated = { at: asked.at, states: asked.states.map(migrate) }
  expect((await sync(first, { migrated, ...device }, { path })).error).toBeUndefined()
  expect(outline(await first.state())).toEqual(outline(state))
})

test('the same size with large conflicts comes back over a WebSocket, while a larger edit is still refused', async () => {
  const server = await serve(plainTool())
  const at = { epoch: 'lost', rev: 3 }
  const value = 'y'.repeat(2 ** 20)
  const conflict = {
    id: 'c',
    ...at,
    time: '',
    device: '',
    schema: 1,
    kind: 'overwritten',
    path: ['text'],
    value,
  }
  const replica = { ...at, lineage: { lost: 3 }, writers: {}, conflicts: [conflict], state: largest({}) }
  expect((await ask(await openSocket(server.port), bringingBack(replica))).error).toBeUndefined()
  expect((await server.state()).text).toHaveLength(MAX_BYTES - 200)
  expect((await server.conflicts()).map(({ id }) => id)).toEqual(['c'])

  const ops = [{ op: 'set', path: ['more'], value: 'z'.repeat(MAX_BYTES) }]
  const { error } = await sync(server, { mutations: [{ writer: 'w', seq: 1, schema: 1, ops }] })
  expect(error).toMatchObject({ code: 'too-large', message: expect.stringContaining('16 MiB') })
})

test.each(['running', 'stopped'])(
  'a device revoked while the server is %s stays out after a restore, from the first sync of one that knew',
  async (when) => {
    const folder = plainTool()
    let server = await serve(folder)
    await server.post({ items: [] })
    const pair = async (name) => (await pairWith(server, (await newCode(folder)).code, { name })).json().token
    const [stolen, laptop] = [await pair('Stolen'), await pair('Laptop')]
    const [id] = stolen.split('.')
    const restore = backUp(folder)
    if (when === 'stopped') await server.stop()
    await synctool(['devices', 'revoke', id], { cwd: folder, reject: true })
    if (when === 'stopped') server = await serve(folder)
    await expect.poll(async () => (await sync(server, {})).snapshot.rev).toBe(2)
    const { snapshot } = await sync(server, {}, { token: laptop })

    server = await restore(server)
    const socket = await openSocket(server.port, { headers: { Authorization: `Bearer ${stolen}` } })
    expect((await sync(server, { at: [snapshot.epoch, 2] }, { token: laptop })).diverged).toBe(true)
    await sync(server, bringingBack(snapshot), { token: laptop })
    expect((await sync(server, {}, { token: stolen })).error.code).toBe('signed-out')
    await expect.poll(() => socket.readyState).toBe(socket.CLOSED)
    await expect.poll(() => readdirSync(join(folder, 'data/access'))).toContain(`revoked-${id}.json`)
    expect((await sync(server, {}, { token: laptop })).snapshot.state).toEqual({ items: [] })
  },
)

test('a read-only device gets no room for whole states, and no device for millions of parts', async () => {
  const folder = plainTool()
  const server = await serve(folder)
  const { stdout: token } = await synctool(['devices', 'add', 'Guest', '--read-only'], { cwd: folder })
  const large = { large: true, filler: 'x'.repeat(MAX_BYTES) }
  expect((await sync(server, large, { token })).error.code).toBe('too-large')
  const socket = await openSocket(server.port, { headers: { Authorization: `Bearer ${token}` } })
  await expect(ask(socket, large)).rejects.toThrow('closed')
  const parts = `{"large":true,"filler":[${'{},'.repeat(4e6)}{}]}`
  expect((await ask(await openSocket(server.port), parts)).error.message).toContain('too many parts')
})
