import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { execa } from 'execa'
import { onTestFinished } from 'vitest'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))
export const BIN = join(ROOT, 'bin/synctool.js')

// Loading extra certificates doubles Node's start-up time, and nothing here needs them.
const environment = (extra) => ({
  ...process.env,
  NODE_EXTRA_CA_CERTS: undefined,
  FORCE_COLOR: undefined,
  ...extra,
})

/** A folder that is removed after the test, holding `files` (relative path to content). */
export function tempFolder(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'synctool-test-')))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
  }
  return folder
}

/** Runs the built CLI to its end. Resolves with `{stdout, stderr, exitCode}`, on failure too. */
export function synctool(args, { env, ...options } = {}) {
  return execa(process.execPath, [BIN, ...args], { reject: false, env: environment(env), ...options })
}

/** Runs `synctool new` in a fresh folder, or in `parent`, and returns the tool's folder. */
export async function newTool(name, parent = tempFolder()) {
  await synctool(['new', name], { cwd: parent, reject: true })
  return join(parent, name)
}

/** Starts `synctool serve` in `folder`, on a free port unless one is given. It is ended after the test. */
export async function serve(
  folder,
  { port = 0, args = [], env, program = [process.execPath, BIN], ...options } = {},
) {
  const child = spawn(program[0], [program[1], 'serve', '--port', String(port), ...args], {
    cwd: folder,
    env: environment(env),
    ...options,
  })
  const closed = once(child, 'close')
  const stop = async (signal = 'SIGTERM') => {
    child.kill(signal)
    return (await closed)[0]
  }
  onTestFinished(() => stop('SIGKILL'))

  let log = ''
  const url = await new Promise((resolve, reject) => {
    let found
    const read = (chunk) => {
      log += chunk
      found ??= /Local: +(http:\S+\/)\n/.exec(log)?.[1]
      if (found) resolve(found)
    }
    child.stdout.on('data', read)
    child.stderr.on('data', read)
    closed.then(() => reject(new Error(`serve ended: ${log}`)))
  })
  const get = async (path) => (await fetch(url + path)).json()
  return {
    url,
    port: Number(new URL(url).port),
    pid: child.pid,
    stop,
    log: () => log,
    get,
    state: () => get('api/state'),
    conflicts: () => get('api/conflicts'),
    post: (state, headers) =>
      fetch(`${url}api/state`, { method: 'POST', headers, body: JSON.stringify({ state }) }),
  }
}

export const readStateFile = (folder) => JSON.parse(readFileSync(join(folder, 'data/state.json'), 'utf8'))
