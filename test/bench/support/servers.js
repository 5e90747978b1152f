import assert from 'node:assert/strict'
import { once } from 'node:events'
import { join } from 'node:path'
import { BIN, inBench, scratchFolder, startNode, startServer } from './processes.js'

const PAGE = `<!doctype html>
<title>Bench</title>
<meta name="synctool-id" content="bench-1">
<script src="synctool.js"></script>
`
export const SYNC_PATH = 'api/sync?tool=bench-1&schema=1'

/** Adds the URL at which the server keeps its state, and a way to read it. */
async function withState(path, starting) {
  const server = await starting
  const stateUrl = server.url + path
  return { ...server, stateUrl, readState: async () => (await fetch(stateUrl)).json() }
}

/** The folder of a tool that `synctool new` has made. */
export async function newTool(name, ...flags) {
  const parent = scratchFolder()
  await once(startNode([BIN, 'new', name, ...flags], { cwd: parent }), 'exit')
  return join(parent, name)
}

export const startSynctool = (folder = scratchFolder({ 'index.html': PAGE })) =>
  withState(
    'api/state',
    startServer(folder, (port) => ({ args: [BIN, 'serve', '--port', port] })),
  )

export async function postState(server, state) {
  const response = await fetch(server.stateUrl, { method: 'POST', body: JSON.stringify({ state }) })
  assert.deepEqual(await response.json(), { ok: true })
}

export async function startSynctoolWith(state) {
  const server = await startSynctool()
  await postState(server, state)
  return server
}

export const startHono = (state) =>
  withState(
    'api/state',
    startServer(scratchFolder({ 'state.json': JSON.stringify(state) }), (port) => ({
      args: [inBench('servers/hono.js'), port],
    })),
  )

export const startJsonServer = (state) =>
  withState(
    'state',
    startServer(scratchFolder({ 'db.json': JSON.stringify({ state }) }), (port) => ({
      args: [
        inBench('node_modules/json-server/lib/cli/bin.js'),
        ...['db.json', '--quiet', '--host', '127.0.0.1', '--port', port],
      ],
    })),
  )

export const startYjs = () =>
  startServer(scratchFolder(), (port) => ({
    args: [inBench('node_modules/@y/websocket-server/src/server.js')],
    env: { HOST: '127.0.0.1', PORT: port, YPERSISTENCE: 'data' },
  }))

export const startTinyBase = () =>
  startServer(scratchFolder(), (port) => ({ args: [inBench('servers/tinybase.js'), port] }))

export const startRelay = () =>
  startServer(scratchFolder(), (port) => ({ args: [inBench('servers/relay.js'), port] }))
