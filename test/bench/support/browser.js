import { once } from 'node:events'
import { createServer } from 'node:http'
import { chromium } from 'playwright-core'
import { findChromium } from '../../support/programs.js'
import { bundle } from './bundle.js'
import { scratchFolder } from './processes.js'

const CHROMIUM_ARGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-proxy-server',
  '--host-resolver-rules=MAP *.localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
]

const scripts = new Map()
let profile
let blankPages
let hosts = 0

/** A host name that no page has used: it has its own storage and its own process, as a device has. */
export const newHost = () => `device${++hosts}.localhost`

/** The port of an empty page, for the contenders whose server serves none. */
export async function blankPagePort() {
  if (!blankPages) {
    blankPages = createServer((_, response) => {
      response.setHeader('Content-Type', 'text/html').end('<!doctype html><title>Bench</title>')
    })
    await once(blankPages.listen(0, '127.0.0.1').unref(), 'listening')
  }
  return blankPages.address().port
}

function scriptOf(client) {
  if (!scripts.has(client)) scripts.set(client, bundle(`import './clients/${client}.js'`))
  return { content: scripts.get(client) }
}

/** An empty tab. `clients/<client>.js`, if given, runs before each of its pages. */
export async function newTab(client) {
  // A profile on disk: an incognito one would keep IndexedDB in memory.
  profile ??= chromium.launchPersistentContext(scratchFolder(), {
    executablePath: findChromium(),
    args: CHROMIUM_ARGS,
  })
  const page = await (await profile).newPage()
  if (client) await page.addInitScript(scriptOf(client))
  return page
}

/** Opens a tab, and runs `clients/<client>.js` in it. */
export async function openTab(url, client) {
  const page = await newTab()
  await page.goto(url)
  await page.addScriptTag(scriptOf(client))
  return page
}

export const closeBrowser = async () => (await profile)?.close()
