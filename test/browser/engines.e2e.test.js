// One compact suite in Chromium, Firefox and WebKit. The other browser tests go deeper, in Chromium alone.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import { newTool, serve, synctool } from '../support/cli.js'
import { ENGINES, eventually, useEngine } from '../support/engines/engine.js'
import { MAIN_PATHS } from '../support/engines/main-paths.js'
import { newCode } from '../support/http.js'
import { serveHttps } from '../support/https.js'
import { idsOf, plainPage, plainTool } from '../support/plain-tool.js'

/** Browsers put `localStorage` on the disk this late, so a shorter spell of edits would hide what a kill loses. */
const PAST_FIRST_FLUSH_MS = 6000

const add = (tab, id) => tab.evaluate((item) => store.update((state) => void state.items.push(item)), { id })
const untilIds = (read, ids) =>
  eventually(async () => expect(idsOf(await read()).toSorted()).toEqual(ids.toSorted()))
const untilShown = (tab, ids) => untilIds(() => tab.run('store.state'), ids)
const untilAt = (tab, url) => eventually(async () => expect(await tab.run('location.href')).toBe(url))

/** Runs in the page: all that its IndexedDB has committed, as text. */
async function committedText() {
  const result = (request) =>
    new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)))
  const database = await result(indexedDB.open('synctool:plain-1'))
  const stores = [...database.objectStoreNames]
  const values = await Promise.all(
    stores.map((name) => result(database.transaction(name).objectStore(name).getAll())),
  )
  database.close()
  return JSON.stringify(values)
}

describe.each(ENGINES)('%s', { timeout: 300_000 }, (engine) => {
  const browser = useEngine(engine)

  test.each(Object.keys(MAIN_PATHS))('the main path of %s', async (template) => {
    const server = await serve(await newTool(template))
    const tab = await browser.open(`http://${template}.localhost:${server.port}/`)
    await tab.untilStatus('synced')
    const saved = await MAIN_PATHS[template](tab)
    await eventually(async () => expect(await server.state()).toMatchObject(saved))
    expect(await tab.run('document.documentElement.scrollWidth <= innerWidth'), 'fits a phone').toBe(true)
  })

  test('a dropped file in a legacy code page is imported', async () => {
    const server = await serve(await newTool('budget'))
    const tab = await browser.open(`http://import.localhost:${server.port}/`)
    await tab.untilStatus('synced')
    await tab.evaluate(
      (bytes) => {
        const dataTransfer = new DataTransfer()
        dataTransfer.items.add(new File([new Uint8Array(bytes)], 'bank.csv'))
        dispatchEvent(Object.assign(new Event('drop', { cancelable: true }), { dataTransfer }))
      },
      [...Buffer.from('Datum;Text;Betrag\r\n14. März 2026;Café;-3,50', 'latin1')],
    )
    await tab.click('button', 'Add 1 entry')
    const entries = [{ day: '2026-03-14', amount: -350, note: 'Café' }]
    await eventually(async () => expect(await server.state()).toMatchObject({ entries }))
  })

  test('two devices see each other live, and merge what both did apart', async () => {
    const server = await serve(plainTool())
    // Another host is another origin, with storage of its own.
    const hosts = ['phone.localhost', 'laptop.localhost']
    const phone = await browser.open(`http://${hosts[0]}:${server.port}/`)
    const laptop = await browser.open(`http://${hosts[1]}:${server.port}/`)
    for (const tab of [phone, laptop]) await tab.untilStatus('synced')
    await add(phone, 'live')
    await untilShown(laptop, ['live'])

    for (const host of hosts) await browser.cut(host)
    await add(phone, 'phone')
    await add(laptop, 'laptop')
    for (const tab of [phone, laptop]) await tab.untilStatus('offline')
    browser.mend()
    for (const tab of [phone, laptop]) await tab.run('store.sync()')
    for (const tab of [phone, laptop]) await untilShown(tab, ['live', 'phone', 'laptop'])
    expect(await server.conflicts()).toEqual([])
  })

  test('a held page keeps its version when its files are saved, and then reloads into the new one offline', async () => {
    const folder = plainTool({}, { 'late.txt': 'old' })
    const tab = await browser.open(`http://edit.localhost:${(await serve(folder)).port}/`)
    const until = (code, value) => eventually(async () => expect(await tab.run(code)).toEqual(value))
    const late = 'fetch("late.txt").then((answer) => answer.text())'
    await tab.untilInstalled()
    await tab.run('document.body.toggleAttribute("data-unsaved")')
    writeFileSync(join(folder, 'late.txt'), 'new')
    writeFileSync(join(folder, 'index.html'), plainPage({ title: 'New' }))
    await until('!!document.querySelector("synctool-badge").shadowRoot.querySelector(".offer")', true)
    expect(await tab.run(late)).toBe('old')

    await browser.cut('edit.localhost')
    await tab.run('document.body.toggleAttribute("data-unsaved")')
    await until('document.title', 'New')
    await until(late, 'new')
  })

  test('a photo that is pasted offline is scaled down, outlives its tab, and shows on another device', async () => {
    const server = await serve(await newTool('reading'))
    await server.post({ items: [{ id: 'b', kind: 'book', title: 'Emma' }] })
    const [here, there] = ['here', 'there'].map((name) => `http://${name}.localhost:${server.port}/`)
    const untilPictured = (tab) =>
      eventually(async () =>
        expect(await tab.run('document.querySelector("li [data-shown] img")?.naturalHeight')).toBe(800),
      )
    const tab = await browser.open(here)
    await tab.untilStatus('synced')
    await tab.click('button', 'Details of Emma')
    await browser.cut('here.localhost')
    await tab.evaluate(() => {
      const canvas = Object.assign(document.createElement('canvas'), { width: 1000, height: 2000 })
      canvas.getContext('2d').fillRect(0, 0, 1000, 2000)
      canvas.toBlob((blob) => {
        const clipboardData = new DataTransfer()
        clipboardData.items.add(new File([blob], 'cover.png', { type: blob.type }))
        dispatchEvent(Object.assign(new Event('paste', { cancelable: true }), { clipboardData }))
      })
    })
    await untilPictured(tab)
    await tab.close()
    browser.mend()
    await (await browser.open(here)).untilStatus('synced')
    await untilPictured(await browser.open(there))
  })

  test('a bundle opened from a file pairs and syncs', async () => {
    const folder = plainTool()
    const server = await serve(folder)
    await synctool(['bundle', '--server', server.url, '--out', 'one.html'], { cwd: folder, reject: true })
    const tab = await browser.open(pathToFileURL(join(folder, 'one.html')).href)
    await tab.untilStatus('signed-out')
    await add(tab, 'from a file')
    await tab.click('button', 'Sign in')
    await tab.fill('Pairing code', (await newCode(folder)).code)
    await tab.click('button', 'Pair')
    await tab.untilStatus('synced')
    await untilIds(server.state, ['from a file'])
  })

  test('a device pairs, moves to HTTPS with an unsent edit, and opens offline after a restart and a kill', async () => {
    const folder = plainTool()
    const server = await serveHttps(folder, { args: ['--lan'] })
    const [plain, secure] = [`http://home.test:${server.port}/`, `https://${server.name}:${server.port}/`]

    let tab = await browser.open(plain)
    await tab.click('link', 'stay on plain HTTP')
    await tab.fill('Pairing code', `${(await newCode(folder)).code}\n`)
    await tab.untilStatus('synced')
    await browser.cut('home.test')
    await add(tab, 'plain')
    await tab.untilStatus('offline')
    await browser.quit()

    browser.mend()
    await browser.trust(server.root)
    tab = await browser.open(`${plain}_sync/https`)
    await untilAt(tab, secure)
    await untilShown(tab, ['plain'])
    await tab.untilInstalled()
    await browser.untilWorkerStored(secure)
    await eventually(async () => expect(await tab.evaluate(committedText)).toContain('plain'))
    await browser.quit()

    await browser.cut(server.name)
    tab = await browser.open(secure)
    await tab.untilStatus('offline')
    await untilShown(tab, ['plain'])
    const ids = ['plain']
    for (const end = Date.now() + PAST_FIRST_FLUSH_MS; Date.now() < end; ) {
      ids.push(`edit ${ids.length}.`)
      await add(tab, ids.at(-1))
      await eventually(async () => expect(await tab.evaluate(committedText)).toContain(ids.at(-1)))
    }
    await browser.kill()

    tab = await browser.open(secure)
    await untilShown(tab, ids)
    browser.mend()
    await tab.run('store.sync()')
    await untilIds(server.state, ids)
  })
})
