// Chromium over its own protocol, and Firefox over WebDriver BiDi.
import { once } from 'node:events'
import { existsSync, mkdirSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { execa } from 'execa'
import puppeteer from 'puppeteer-core'
import { vi } from 'vitest'
import { CHROMIUM_ARGS, findChromium, findFirefox } from '../programs.js'

const PATIENCE_MS = 120_000

const UNCAUGHT = 'Uncaught in the page:'

function logUncaught(prefix) {
  addEventListener('error', ({ message }) => console.error(`${prefix} ${message}`))
  addEventListener('unhandledrejection', ({ reason }) => console.error(`${prefix} ${reason}`))
}

const certutil = (folder, ...args) => execa('certutil', ['-d', `sql:${folder}`, ...args])

/** The folder, with an NSS database in it: where these browsers keep the roots that their user added. */
async function nssDatabase(folder) {
  mkdirSync(folder, { recursive: true })
  if (!existsSync(join(folder, 'cert9.db'))) await certutil(folder, '-N', '--empty-password')
  return folder
}

const trustInNss = async (folder, rootFile) =>
  certutil(await nssDatabase(folder), '-A', '-n', rootFile, '-t', 'C,,', '-i', rootFile)

export const chromium = {
  trust: (home, rootFile) => trustInNss(join(home, '.pki/nssdb'), rootFile),
  async start(options) {
    // Unless this one exists at its start, Chromium uses another.
    await nssDatabase(join(options.home, '.pki/nssdb'))
    return start(options, {
      executablePath: findChromium(),
      args: [
        ...CHROMIUM_ARGS.filter((arg) => arg !== '--no-proxy-server'),
        '--no-sandbox',
        `--proxy-server=socks5://127.0.0.1:${options.relayPort}`,
        '--proxy-bypass-list=<-loopback>',
      ],
    })
  },
}

export const firefox = {
  trust: (home, rootFile) => trustInNss(join(home, 'profile'), rootFile),
  start: (options) =>
    start(options, {
      browser: 'firefox',
      executablePath: findFirefox(),
      extraPrefsFirefox: {
        // Everything goes to the relay, names and localhost included, and nothing goes round it.
        'network.proxy.type': 1,
        'network.proxy.socks': '127.0.0.1',
        'network.proxy.socks_port': options.relayPort,
        'network.proxy.socks5_remote_dns': true,
        'network.proxy.allow_hijacking_localhost': true,
        'network.proxy.testing_localhost_is_secure_when_hijacked': true,
        'network.proxy.failover_direct': false,
        'network.proxy.allow_bypass': false,
        'network.dns.disabled': true,
        'network.trr.mode': 5,
        'network.captive-portal-service.enabled': false,
        'network.connectivity-service.enabled': false,
        // Spare processes would take the time of those under test.
        'dom.ipc.processPrelaunch.enabled': false,
      },
    }),
}

async function start({ home, env, viewport, onError }, launchOptions) {
  const userDataDir = join(home, 'profile')
  mkdirSync(userDataDir, { recursive: true })
  // Some time after Firefox has ended, Puppeteer puts back the settings that it had set aside.
  const isTidy = () => !readdirSync(userDataDir).some((name) => name.endsWith('.puppeteer'))
  await vi.waitUntil(isTidy, PATIENCE_MS)
  const browser = await puppeteer.launch({
    ...launchOptions,
    userDataDir,
    env,
    defaultViewport: viewport,
    timeout: PATIENCE_MS,
    protocolTimeout: PATIENCE_MS,
  })
  return {
    async newWindow() {
      const page = await browser.newPage()
      page.setDefaultTimeout(PATIENCE_MS)
      // Not Puppeteer's "pageerror", which in Firefox also comes for a connection that failed.
      await page.evaluateOnNewDocument(logUncaught, UNCAUGHT)
      page.on('console', (message) => message.text().startsWith(UNCAUGHT) && onError(message.text()))
      return {
        goto: (url) => page.goto(url),
        run: (expression) => page.evaluate(expression),
        toFront: () => page.bringToFront(),
        clickAt: (x, y) => page.mouse.click(x, y),
        type: (text) => page.keyboard.type(text),
        press: (key) => page.keyboard.press(key),
        screenshot: (path) => page.screenshot({ path }),
        close: () => page.close(),
      }
    },
    close: () => browser.close(),
    async kill() {
      // Puppeteer gives the browser a process group of its own.
      const child = browser.process()
      process.kill(-child.pid, 'SIGKILL')
      await once(child, 'exit')
    },
  }
}
