import { pathToFileURL } from 'node:url'
import { newContext, storeOpened } from './browser.js'
import { newTool } from './cli.js'
import { PHONE } from './templates.js'

/** Makes a tool from a template and opens its page as a double-click does. */
export async function openFile(name, query = '') {
  const context = await newContext({ viewport: PHONE, locale: 'en-US', timezoneId: 'UTC' })
  await context.clock.install({ time: new Date('2026-03-11T12:00:00Z') })
  const page = await context.newPage()
  await page.goto(pathToFileURL(`${await newTool(name)}/index.html`) + query)
  await storeOpened(page)
  return page
}

// What follows finds and works a page's controls as its owner would: by their names.

export const button = (within, name) => within.getByRole('button', { name, exact: typeof name === 'string' })
export const field = (within, name) => within.getByLabel(name, { exact: true })

/** What the page says is wrong with a field. */
export const complaintOf = (input) => input.evaluate((element) => element.validationMessage)

export async function enter(input, text) {
  await input.fill(text)
  await input.press('Enter')
}

/** Types a text key by key, with \t for Tab and \n for Enter. */
export async function type(page, text) {
  for (const key of text) await page.keyboard.press(key === '\t' ? 'Tab' : key)
}

/** Presses Tab until `control` has the focus, and fails if it cannot be reached that way. */
export async function tabTo(control) {
  for (let presses = 0; presses < 40; presses++) {
    if (await control.evaluate((element) => element === document.activeElement)) return
    await control.page().keyboard.press('Tab')
  }
  throw new Error(`Tab does not reach ${control}`)
}
