import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { expect, onTestFinished } from 'vitest'
import { newDevice, untilStatus } from './browser.js'
import { newTool, serve } from './cli.js'

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8')

export const PHONE = { width: 375, height: 760 }
export const DESKTOP = { width: 1280, height: 800 }
/** Text that would show as an element, and throw, if a page took it for markup. */
export const MARKUP = '<img src=x onerror="throw Error(1)"><b>&amp;'

/** Makes a tool from a template and serves it, holding `state` if one is given. */
export async function serveTemplate(name, state, options) {
  const server = await serve(await newTool(name), options)
  if (state !== undefined) expect((await server.post(state)).status).toBe(200)
  return server
}

/**
 * A phone with the tool open and synced: the device, with its `page`. A request to another host fails the test.
 * `now` sets its clock, which then runs on; the remaining options are those of `newDevice`.
 */
export async function openPhone(server, { now, ...options } = {}) {
  const defaults = { viewport: PHONE, locale: 'en-US', timezoneId: 'UTC', reducedMotion: 'reduce' }
  const device = await newDevice(server, { ...defaults, ...options })
  const outside = []
  device.context.on('request', (request) => {
    if (/^http/.test(request.url()) && !request.url().startsWith(device.url)) outside.push(request.url())
  })
  onTestFinished(() => expect(outside).toEqual([]))
  if (now) await device.context.clock.install({ time: new Date(now) })
  const page = await device.open()
  await untilStatus(page, 'synced')
  return { ...device, page }
}

/** Takes the devices offline, runs `work`, then brings them back one by one until each has sent its edits. */
export async function whileOffline(devices, work) {
  for (const device of devices) device.goOffline()
  for (const device of devices) await untilStatus(device.page, 'offline')
  await work()
  for (const device of devices) {
    await device.goOnline()
    await untilStatus(device.page, 'synced')
  }
}

/** Changes the server's state as another device would. */
export async function changeElsewhere(server, change) {
  const state = await server.state()
  change(state)
  expect((await server.post(state)).status).toBe(200)
}

/** Moves an open page to another time zone. Open its device with `timezoneId: undefined`. */
export async function timeZoneSwitch(page) {
  const devtools = await page.context().newCDPSession(page)
  return (timezoneId) => devtools.send('Emulation.setTimezoneOverride', { timezoneId })
}

/** Runs axe-core on what the page shows now, in light and in dark. Any finding fails. */
export async function expectAccessible(page) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(AXE)
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme })
    const findings = await page.evaluate(async (onlyColours) => {
      const { violations } = await window.axe.run(onlyColours ? { runOnly: ['color-contrast'] } : {})
      return violations.flatMap(({ id, nodes }) =>
        nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
      )
    }, colorScheme === 'dark')
    expect(findings, colorScheme).toEqual([])
  }
}

/** Neither the page nor its open sheet scrolls sideways. */
export async function expectNoOverflow(page) {
  const excess = await page.evaluate(() =>
    [...document.querySelectorAll('html, dialog[open]')].map((box) => box.scrollWidth - box.clientWidth),
  )
  expect(Math.max(...excess)).toBeLessThanOrEqual(0)
}

/** `MARKUP` is on the page as text, and made no element. */
export async function expectMarkupAsText(page) {
  await expect.poll(() => page.locator('body').textContent()).toContain(MARKUP)
  expect(await page.locator('img[src="x"]').count()).toBe(0)
}

export const countElements = (page) => page.evaluate(() => document.body.querySelectorAll('*').length)

/** The focused field's text and caret, as `{ value, caret }`; null when `field` does not have the focus. */
export const typingState = (field) =>
  field.evaluate((element) =>
    element === document.activeElement ? { value: element.value, caret: element.selectionStart } : null,
  )

/** Polls a locator's text, with its white space collapsed: `await textOf(row).toContain('3 days')`. */
export const textOf = (locator) =>
  expect.poll(async () => (await locator.allInnerTexts()).join(' ').replace(/\s+/g, ' ').trim())
