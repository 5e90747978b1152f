import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, afterEach, expect, vi } from 'vitest'
import { findControl } from './find-control.js'
import { chromium, firefox } from './puppeteer.js'
import { startRelay } from './relay.js'
import { webkit } from './webkit.js'

const DRIVERS = { Chromium: chromium, Firefox: firefox, WebKit: webkit }
export const ENGINES = Object.keys(DRIVERS)
const PHONE = { width: 390, height: 800 }

/** Tries `check` until it stops throwing. Unlike `expect.poll`, it gives a busy browser a minute. */
export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 100 })

/**
 * One browser and one profile for all the tests of a `describe`, started on first use. After each test its tabs
 * are closed and its network mended. An uncaught error in a page fails the test.
 */
export function useEngine(name) {
  const driver = DRIVERS[name]
  const errors = []
  let home
  let relay
  let running
  let windows = []

  const homeFolder = () => {
    home ??= mkdtempSync(join(tmpdir(), 'synctool-test-'))
    return home
  }

  async function network() {
    relay ??= await startRelay()
    return relay
  }

  async function start() {
    const inherited = Object.entries(process.env).filter(([variable]) => !/^XDG_|_proxy$/i.test(variable))
    return driver.start({
      home: homeFolder(),
      env: {
        ...Object.fromEntries(inherited),
        HOME: home,
        LANG: 'en_US.UTF-8',
        MOZ_CRASHREPORTER_DISABLE: '1',
      },
      viewport: PHONE,
      relayPort: (await network()).port,
      onError: (message) => errors.push(message),
    })
  }

  async function end(how) {
    const ending = running
    running = undefined
    windows = []
    // A start that failed has failed its test, and left nothing to end.
    await (await ending?.catch(() => {}))?.[how]()
  }

  afterEach(async ({ task }) => {
    relay?.mend()
    // A browser in an unknown state must not fail the next test too.
    if (task.result?.state === 'fail') await end('kill')
    for (const window of windows.splice(0)) await window.close()
    expect(errors.splice(0)).toEqual([])
  })
  afterAll(async () => {
    await end('kill')
    relay?.close()
    if (home) rmSync(home, { recursive: true, force: true, maxRetries: 10 })
  })

  return {
    async open(url) {
      running ??= start()
      const window = await (await running).newWindow()
      windows.push(window)
      await window.goto(url)
      return tabOf(window, () => {
        windows = windows.filter((other) => other !== window)
      })
    },
    /** Quits, as its user would. The next `open` starts it again. */
    quit: () => end('close'),
    kill: () => end('kill'),
    /** Trusts a root in this browser alone. Only Chromium takes it up while it runs. */
    async trust(root) {
      const file = join(mkdtempSync(join(homeFolder(), 'root-')), 'root.pem')
      writeFileSync(file, root)
      await driver.trust(home, file)
    },
    /** A browser writes a service worker's registration down a while after the worker has taken control. */
    untilWorkerStored: (url) =>
      eventually(() => {
        const files = readdirSync(home, { recursive: true })
          .filter((path) => /service ?worker/i.test(path) && !/CacheStorage/.test(path))
          .map((path) => join(home, path))
        const holdsIt = (file) =>
          statSync(file).isFile() && readFileSync(file).includes(`${url}synctool-worker.js`)
        expect(files.some(holdsIt), 'the registration is on disk').toBe(true)
      }),
    cut: async (host) => (await network()).cut(host),
    mend: () => relay.mend(),
  }
}

/** What a test does in a tab: all by real clicks and keys, on controls found by role and name. */
function tabOf(window, onClose) {
  const evaluate = (inPage, ...args) => window.run(`(${inPage})(...${JSON.stringify(args)})`)
  // biome-ignore lint/performance/useDomNodeTextContent: only what can be seen counts.
  const text = () => evaluate(() => document.body.innerText)

  async function click(role, name) {
    const pattern = name.source ?? `^${name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}$`
    await window.toFront()
    let last
    const point = await eventually(async () => {
      // A busy WebKit may draw no frame between two looks, and then a moving control seems to stand still.
      await evaluate(() => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn))))
      const [before, found] = [last, await evaluate(findControl, role, pattern)]
      last = found
      if (typeof found === 'string') throw new Error(`${role} ${name}: ${found}`)
      expect(found, 'a control that stays in its place').toEqual(before)
      return found
    })
    await window.clickAt(...point)
  }

  return {
    ...window,
    evaluate,
    text,
    click,
    /** Types over what a field holds. */
    async fill(name, value) {
      await click('textbox', name)
      await evaluate(() => (document.activeElement.shadowRoot ?? document).activeElement.select())
      await window.type(value)
    },
    untilText: (wanted) => eventually(async () => expect(await text()).toMatch(wanted)),
    untilStatus: (wanted) =>
      eventually(async () => {
        expect(await evaluate(() => document.querySelector('synctool-badge')?.getAttribute('status'))).toBe(
          wanted,
        )
      }),
    /** The service worker takes control once it holds the tool's files. */
    untilInstalled: () =>
      eventually(async () => expect(await evaluate(() => !!navigator.serviceWorker.controller)).toBe(true)),
    close() {
      onClose()
      return window.close()
    },
  }
}
