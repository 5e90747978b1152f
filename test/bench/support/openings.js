// Pairs of pages whose opening is compared: one with synctool, and what it would be without.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { newHost, newTab } from './browser.js'
import { scratchFolder } from './processes.js'
import { newTool, postState, startSynctool } from './servers.js'
import { settle } from './timing.js'
import { OWN_PAGE, SHOWN_TOOLS } from './years.js'

export const SLOWDOWN = 4
const DAYS = 3650
/** Long enough for a device to store its first snapshot. */
const UNTIL_STORED_MS = 1000

/** An address on a phone of its own. `button` is there once the page can be used. */
class Opening {
  constructor(port, { address = '', button }) {
    this.url = `http://${newHost()}:${port}/${address}`
    this.button = button
  }

  /** In a new tab, which `look` is given before it closes. Resolves with the time to `button`, and the page's text. */
  async open(slowdown = 1, look = () => {}) {
    const page = await newTab('taps')
    await page.setViewportSize({ width: 390, height: 800 })
    await page.emulateMedia({ reducedMotion: 'reduce' })
    const devtools = await page.context().newCDPSession(page)
    // A phone does not keep the worker running between two uses.
    await devtools.send('ServiceWorker.enable')
    await devtools.send('ServiceWorker.stopAllWorkers')
    await devtools.send('ServiceWorker.disable')
    await settle(500)
    await devtools.send('Emulation.setCPUThrottlingRate', { rate: slowdown })
    await page.goto(this.url, { waitUntil: 'commit' })
    const ms = await page.evaluate((button) => bench.usable(button), this.button)
    await devtools.send('Emulation.setCPUThrottlingRate', { rate: 1 })
    const text = await page.evaluate(() => document.querySelector('main').textContent)
    await look(page)
    await page.close()
    return { ms, text }
  }
}

/** Serves `files` (path to type and text) from memory. */
async function serveStatic(files) {
  const server = createServer(({ url }, response) => {
    const [type, text] = files[url] ?? []
    response
      .writeHead(type ? 200 : 404, { 'Content-Type': `${type ?? 'text/plain'}; charset=utf-8` })
      .end(text)
  })
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  return server.address().port
}

/** The tool in `folder`, on a phone that has its files and its state. */
async function synced(folder, state, tool) {
  const server = await startSynctool(folder)
  await postState(server, state)
  const opening = new Opening(server.port, tool)
  await opening.open(1, async (page) => {
    await page.waitForSelector('synctool-badge[status=synced]', { state: 'attached' })
    await page.evaluate(() => navigator.serviceWorker.ready)
    await sleep(UNTIL_STORED_MS)
  })
  return { server, opening }
}

function markupWithoutScripts() {
  const root = document.documentElement.cloneNode(true)
  for (const part of root.querySelectorAll('script, synctool-badge, link:not([rel=stylesheet])'))
    part.remove()
  return `<!doctype html>${root.outerHTML.replace(/<!--.*?-->/gs, '')}`
}

/** A template with ten years of data, and what it draws first as a page without scripts. */
export async function templatePair(name) {
  const tool = SHOWN_TOOLS[name]
  const state = tool.stateAfter(DAYS)
  const { server, opening } = await synced(await newTool(name, '--template', name), state, tool)
  let markup
  await opening.open(1, async (page) => {
    markup = await page.evaluate(markupWithoutScripts)
  })
  const styles = await (await fetch(`${server.url}synctool-kit.css`)).text()
  const port = await serveStatic({ '/': ['text/html', markup], '/synctool-kit.css': ['text/css', styles] })
  return { server, ours: opening, bare: new Opening(port, tool) }
}

/** A page that knows only `localStorage`, after `new --from` and as it was. */
export async function ownPagePair() {
  const tasks = OWN_PAGE.tasksAfter(DAYS)
  const source = join(scratchFolder({ 'tasks.html': OWN_PAGE.markup }), 'tasks.html')
  const folder = await newTool('tasks', '--from', source)
  const { server, opening } = await synced(folder, { storage: { tasks } }, OWN_PAGE)
  const bare = new Opening(await serveStatic({ '/': ['text/html', OWN_PAGE.markup] }), OWN_PAGE)
  await bare.open(1, (page) =>
    page.evaluate((text) => localStorage.setItem('tasks', text), JSON.stringify(tasks)),
  )
  return { server, ours: opening, bare }
}
