import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { connect, createServer } from 'node:net'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { within } from './timing.js'

export const MIB = 2 ** 20
const FIRST_PORT = 20_000
const LAST_PORT = 32_000
const START_LIMIT_MS = 30_000
const STOP_LIMIT_MS = 10_000
/** Linux counts CPU time in hundredths of a second. */
const TICK_MS = 10

export const inBench = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url))
export const BIN = inBench('../../bin/synctool.js')

// Not in the system's temporary folder: that is often held in memory, where fsync costs nothing.
const scratch = mkdtempSync(join(inBench('node_modules'), '.bench-'))
let lastPort = FIRST_PORT + (process.pid % 10_000)
const children = new Set()
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL')
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 })
})
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1))

/** A folder that is removed after the run, holding `files` (name to content). */
export function scratchFolder(files = {}) {
  const folder = mkdtempSync(join(scratch, 'run-'))
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content)
  return folder
}

export function folderBytes(folder) {
  const sizeOf = (name) => {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false })
    return stats?.isFile() ? stats.size : 0
  }
  return readdirSync(folder, { recursive: true }).reduce((sum, name) => sum + sizeOf(name), 0)
}

/** Starts Node. The process ends with the run at the latest. */
export function startNode(args, { env, ...options } = {}) {
  const child = spawn(process.execPath, args, {
    stdio: ['ignore', 'ignore', 'inherit'],
    env: { ...process.env, ...env },
    ...options,
  })
  children.add(child)
  return child.on('exit', () => children.delete(child))
}

/** Starts one of our scripts. `ask` sends it a message and resolves with its answer. */
export function startWorker(path) {
  const child = startNode([inBench(path)], { stdio: ['ignore', 'ignore', 'inherit', 'ipc'] })
  return {
    async ask(message, limitMs = 60_000) {
      child.send(message)
      return (await within(limitMs, once(child, 'message')))[0]
    },
    stop: () => child.kill(),
  }
}

/** Starts the server that `command(port)` describes, and resolves once it takes connections. */
export async function startServer(folder, command) {
  const port = await freePort()
  const { args, env } = command(String(port))
  const startedAt = performance.now()
  const child = startNode(args, { cwd: folder, env })
  const exited = once(child, 'exit')
  while (!(await accepts(port))) {
    if (child.exitCode !== null || performance.now() - startedAt > START_LIMIT_MS)
      throw new Error(`${args[0]} did not start.`)
    await sleep(1)
  }
  const readProc = (name) => readFileSync(`/proc/${child.pid}/${name}`, 'utf8')
  return {
    folder,
    port,
    url: `http://127.0.0.1:${port}/`,
    startedAt,
    residentMib: () => Number(/VmRSS:\s*(\d+)/.exec(readProc('status'))[1]) / 1024,
    /** To files and sockets alike. */
    writtenBytes: () => Number(/wchar: (\d+)/.exec(readProc('io'))[1]),
    cpuMs() {
      const [user, system] = readProc('stat').split(') ')[1].split(' ').slice(11, 13)
      return (Number(user) + Number(system)) * TICK_MS
    },
    async stop(signal = 'SIGTERM') {
      child.kill(signal)
      await within(STOP_LIMIT_MS, exited)
    },
  }
}

/** Below the ports that the system hands out, so that no other program gets it while the server starts. */
async function freePort() {
  while (++lastPort < LAST_PORT) {
    const probe = createServer().listen(lastPort, '127.0.0.1')
    try {
      await once(probe, 'listening')
    } catch {
      continue
    }
    await once(probe.close(), 'close')
    return lastPort
  }
  throw new Error('No port is free.')
}

function accepts(port) {
  const socket = connect(port, '127.0.0.1')
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy())
}
