// WebKitGTK over classic WebDriver, on a display of its own.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import { execa } from 'execa'
import { vi } from 'vitest'
import { freePort } from '../deployment.js'

const KEYS = { Enter: '\uE007', Tab: '\uE004', Escape: '\uE00C', Backspace: '\uE003', '\n': '\uE007' }
const UNCAUGHT = /CONSOLE JS ERROR (\w*Error\b|Unhandled Promise Rejection)/
const beside = (name) => fileURLToPath(new URL(name, import.meta.url))
const trustFiles = (home) => ({ LD_PRELOAD: join(home, 'trust.so'), TRUSTED_ROOT: join(home, 'root.pem') })

export const webkit = {
  async trust(home, rootFile) {
    const { LD_PRELOAD, TRUSTED_ROOT } = trustFiles(home)
    copyFileSync(rootFile, TRUSTED_ROOT)
    const source = beside('webkit-trust.c')
    await execa('gcc', ['-shared', '-fPIC', '-nostdlib', '-o', LD_PRELOAD, source, '-l:libgnutls.so.30'])
  },

  async start({ home, env, viewport, relayPort, onError }) {
    const { url, stop } = await startDriver(home, env, onError)
    try {
      const profile = join(home, 'profile')
      mkdirSync(profile, { recursive: true })
      const args = [profile, viewport.width, viewport.height, `socks5://127.0.0.1:${relayPort}`].map(String)
      const alwaysMatch = { 'webkitgtk:browserOptions': { binary: beside('webkit-window.py'), args } }
      await vi.waitFor(() => command(url, 'GET', '/status'), { timeout: 60_000 })
      const { sessionId } = await command(url, 'POST', '/session', { capabilities: { alwaysMatch } })
      const send = (...request) => command(`${url}/session/${sessionId}`, ...request)
      return {
        newWindow: await windowsOf(send),
        close: () => send('DELETE', '').finally(() => stop('SIGTERM')),
        kill: () => stop('SIGKILL'),
      }
    } catch (error) {
      await stop('SIGKILL')
      throw error
    }
  },
}

async function startDriver(home, env, onError) {
  const display = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1400x1000x24', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  })
  const [number] = await once(createInterface(display.stdout), 'line')
  const port = await freePort()
  const trust = trustFiles(home)
  // In a process group of its own, which the browser and its helpers join.
  const driver = spawn('WebKitWebDriver', [`--port=${port}`, '--host=127.0.0.1'], {
    detached: true,
    env: {
      ...env,
      ...(existsSync(trust.LD_PRELOAD) && trust),
      DISPLAY: `:${number}`,
      GDK_BACKEND: 'x11',
      // There is no desktop to ask.
      DBUS_SESSION_BUS_ADDRESS: 'disabled:',
      GSETTINGS_BACKEND: 'memory',
      NO_AT_BRIDGE: '1',
    },
  })
  for (const output of [driver.stdout, driver.stderr]) {
    createInterface(output).on('line', (line) => UNCAUGHT.test(line) && onError(line))
  }
  // Only once every process that shares the driver's output has ended.
  const ended = Promise.all([once(driver, 'close'), once(display, 'close')])
  const end = (signal) => {
    process.kill(-driver.pid, signal)
    display.kill()
  }
  const endAtExit = () => end('SIGKILL')
  process.once('exit', endAtExit)
  return {
    url: `http://127.0.0.1:${port}`,
    async stop(signal) {
      process.off('exit', endAtExit)
      end(signal)
      await ended
    },
  }
}

async function command(base, method, path, body) {
  const response = await fetch(base + path, { method, body: body && JSON.stringify(body) })
  const { value } = await response.json()
  if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`)
  return value
}

/** Returns the function that opens a window. WebDriver acts on one at a time, so each command selects its own. */
async function windowsOf(send) {
  // It stays blank and open, since the session ends with its last window.
  const first = await send('GET', '/window')
  let selected = first
  async function select(handle) {
    if (selected !== handle) await send('POST', '/window', { handle })
    selected = handle
  }

  return async () => {
    await select(first)
    const { handle } = await send('POST', '/window/new', { type: 'window' })
    async function inWindow(...request) {
      await select(handle)
      return send(...request)
    }
    const act = (type, actions) => inWindow('POST', '/actions', { actions: [{ type, id: type, actions }] })
    const press = (keys) =>
      act(
        'key',
        keys.flatMap((key) => ['keyDown', 'keyUp'].map((type) => ({ type, value: KEYS[key] ?? key }))),
      )
    return {
      goto: (url) => inWindow('POST', '/url', { url }),
      run: (expression) => inWindow('POST', '/execute/sync', { script: `return (${expression})`, args: [] }),
      toFront: () => select(handle),
      clickAt: (x, y) =>
        act('pointer', [
          { type: 'pointerMove', x, y, duration: 0 },
          { type: 'pointerDown', button: 0 },
          { type: 'pointerUp', button: 0 },
        ]),
      type: (text) => press([...text]),
      press: (key) => press([key]),
      screenshot: async (path) => writeFileSync(path, await inWindow('GET', '/screenshot'), 'base64'),
      close: () => inWindow('DELETE', '/window'),
    }
  }
}
