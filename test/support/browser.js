import { chromium } from 'playwright-core'
import { afterAll, expect, onTestFinished, vi } from 'vitest'
import { CHROMIUM_ARGS, findChromium } from './programs.js'
import { startProxy } from './proxy.js'

let launched
afterAll(async () => (await launched)?.close())

/** A browser profile with storage of its own. An uncaught error in one of its pages fails the test, unless allowed. */
export async function newContext({ allowErrors = false, ...options } = {}) {
  launched ??= chromium.launch({
    executablePath: findChromium(),
    args: [...CHROMIUM_ARGS, '--ignore-certificate-errors'],
  })
  const context = await (await launched).newContext(options)
  const errors = []
  if (!allowErrors) context.on('weberror', (webError) => errors.push(webError.error().message))
  context.setDefaultTimeout(20_000)
  onTestFinished(async () => {
    await closeAllPages(context.browser())
    await context.close()
    expect(errors).toEqual([])
  })
  return context
}

/** Chromium forgets a request to close a page that is just reloading, as ours do by themselves. So it is asked again. */
async function closeAllPages(browser) {
  const devtools = await browser.newBrowserCDPSession()
  await vi.waitFor(
    async () => {
      const { targetInfos } = await devtools.send('Target.getTargets', { filter: [{ type: 'page' }] })
      await Promise.allSettled(
        targetInfos.map(({ targetId }) => devtools.send('Target.closeTarget', { targetId })),
      )
      expect(targetInfos).toEqual([])
    },
    { timeout: 60_000, interval: 25 },
  )
  await devtools.detach()
}

/**
 * A device: its own browser profile, behind its own network to `server`.
 * `host` gives the server another name; the remaining options are Playwright's, for the context.
 */
export async function newDevice(server, { host = 'localhost', ...options } = {}) {
  const network = await startProxy(server.port)
  const context = await newContext(options)
  const url = `http://${host}:${network.port}/`
  return {
    url,
    context,
    network,
    /** Opens a tab, and waits until its store is open. */
    async open(path = '') {
      const page = await context.newPage()
      await page.goto(url + path)
      await storeOpened(page)
      return page
    },
    goOffline: () => network.set('offline'),
    async goOnline() {
      network.set('online')
      for (const page of context.pages()) await page.evaluate(() => dispatchEvent(new Event('online')))
    },
  }
}

export const storeOpened = (page) => page.waitForSelector('synctool-badge', { state: 'attached' })

/** Waits until the page's store has this status, as its badge tells it. */
export const untilStatus = (page, status) =>
  page.waitForSelector(`synctool-badge[status="${status}"]`, { state: 'attached' })

/** Waits until the service worker controls the page, which it does once it holds the tool's files. */
export const untilInstalled = (page) =>
  expect.poll(() => page.evaluate(() => !!navigator.serviceWorker.controller)).toBe(true)

/** Waits until the tab has reloaded itself into a page with this text in its markup, and that has opened its store. */
export const untilPageHas = (page, text) =>
  page.waitForFunction(
    (wanted) =>
      document.documentElement.outerHTML.includes(wanted) && document.querySelector('synctool-badge'),
    text,
  )

/** Keeps a tab from reloading by itself, as unsaved work does. Returns the undoing. */
export async function holdPage(page) {
  await page.evaluate(() => {
    window.hold = (event) => event.isTrusted || event.preventDefault()
    addEventListener('beforeunload', hold)
  })
  return () => page.evaluate(() => removeEventListener('beforeunload', hold))
}

/** Waits until `check`, which may be async, gives true in the page. */
export const until = (page, check) => expect.poll(() => page.evaluate(check)).toBe(true)
