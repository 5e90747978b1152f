import { writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, onTestFinished, test } from 'vitest'
import { newContext, newDevice, untilInstalled, untilStatus } from '../../support/browser.js'
import { readStateFile, serve, synctool, tempFolder } from '../../support/cli.js'
import { ENGINES, eventually, useEngine } from '../../support/engines/engine.js'
import {
  add,
  listPage,
  listSetup,
  openList,
  press,
  toolFrom,
  untilReady,
  untilShows,
} from '../../support/own-page.js'

const textsOn = async (server) => (await server.state()).storage?.items?.map(({ text }) => text)

const CLASSIC = {
  load: `const state = await (await fetch('/api/state')).json()
    items = state.items ?? []
    localStorage.copy = JSON.stringify({ version: 3, items })`,
  save: `localStorage.copy = JSON.stringify({ version: 3, items })
    clearTimeout(window.timer)
    window.timer = setTimeout(() => fetch('/api/state', { method: 'POST', body: '{"state":' + localStorage.copy + '}' }), 1000)`,
}

test.each([
  ['localStorage', { row: '{ id: items.length + 1, text }' }],
  [
    'window.storage',
    {
      load: "items = JSON.parse((await window.storage.get('items'))?.value ?? '[]')",
      save: "window.storage.set('items', JSON.stringify(items))",
    },
  ],
  ['the classic recipe', CLASSIC],
])('a page on %s follows another device, opens offline, and loses no edit', async (_, habits) => {
  const { server, devices, tabs } = await listSetup(habits)
  await untilInstalled(tabs[1])
  await add(tabs[0], 'a')
  await untilShows(tabs[1], 'a')
  await devices[1].goOffline()
  await add(tabs[1], 'b')
  await tabs[1].close()
  const phone = await openList(devices[1])
  await untilShows(phone, 'a', 'b')
  await press(phone, 'Tick a')
  await add(tabs[0], 'c')
  await devices[1].goOnline()
  for (const tab of [phone, tabs[0]]) await untilShows(tab, 'a!', 'b', 'c')
  expect(await server.conflicts()).toEqual([])
})

test("a classic page's state keeps its shape and its own version, and a conflict in it can be restored", async () => {
  const state = { version: 3, items: [{ id: 'x', text: 'a' }] }
  const server = await serve(await toolFrom(listPage(CLASSIC), { 'state.json': JSON.stringify(state) }))
  const device = await newDevice(server)
  const tab = await openList(device)
  await untilStatus(tab, 'synced')
  await device.goOffline()
  await server.post({ version: 4, items: [] })
  await press(tab, 'Tick a')
  await device.goOnline()
  await expect.poll(server.conflicts).toHaveLength(1)
  await server.post({ version: 5, items: [] })
  const [{ id, rev }] = await server.conflicts()
  await fetch(`${server.url}api/_owner/conflicts/${id}`, {
    method: 'POST',
    body: JSON.stringify({ choice: 'restore', rev }),
  })
  expect(await server.state()).toEqual({ version: 5, items: [{ id: 'x', text: 'a', done: true }] })
})

test('a page that holds typed text is not reloaded: the badge offers it, and its next write removes nothing', async () => {
  const { server, tabs } = await listSetup()
  await tabs[1].getByLabel('Task').pressSequentially('b')
  await add(tabs[0], 'a')
  await tabs[1].getByRole('button', { name: 'Show changes' }).waitFor()
  await tabs[1].keyboard.press('Enter')
  await expect.poll(() => textsOn(server)).toEqual(['a', 'b'])
  await untilShows(tabs[1], 'a', 'b')
})

test("a page that listens hears of a PATCH with no reload, and of none of the client's keys", async () => {
  const more = `window.heard = []
    addEventListener('storage', (event) => { heard.push(event.key); items = JSON.parse(event.newValue); draw() })`
  const { server, devices, tabs } = await listSetup({ more })
  await add(await openList(devices[0]), 'a')
  await untilShows(tabs[0], 'a')
  await expect.poll(() => textsOn(server)).toEqual(['a'])
  await fetch(`${server.url}api/state`, {
    method: 'PATCH',
    headers: { 'Content-Type': 'application/json-patch+json' },
    body: JSON.stringify([{ op: 'add', path: '/storage/items/-', value: { text: 'b' } }]),
  })
  await untilShows(tabs[0], 'a', 'b')
  expect(await tabs[0].evaluate(() => heard)).toEqual(['items', 'items'])
})

test('a hand edit reaches the page where it is scrolled to, and so does a rewritten page', async () => {
  const habits = { head: '<style>body { height: 5000px }</style>' }
  const parent = tempFolder()
  const folder = await toolFrom(listPage(habits), {}, parent)
  const server = await serve(folder)
  await server.post({ storage: { items: [{ text: 'a' }] } })
  const tab = await openList(await newDevice(server))
  await tab.evaluate(() => scrollTo(0, 700))
  await expect.poll(() => readStateFile(folder)).toHaveProperty('storage')
  writeFileSync(
    join(folder, 'data/state.json'),
    JSON.stringify({ storage: { items: [{ text: 'by hand' }] } }),
  )
  await untilShows(tab, 'by hand')
  await expect.poll(() => tab.evaluate(() => scrollY)).toBe(700)

  await toolFrom(listPage(habits).replace('Tasks', 'Chores'), {}, parent)
  await expect.poll(() => tab.title().catch(() => {})).toBe('Chores')
  await untilShows(tab, 'by hand')
})

test('pages that write at each load come to rest, and a new device makes no starter data again', async () => {
  const load = `items = JSON.parse(localStorage.items ?? '[{"text":"starter"}]')
    localStorage.items = '[]'
    localStorage.visits = Number(localStorage.visits ?? 0) + 1
    sessionStorage.loads = Number(sessionStorage.loads ?? 0) + 1
    save()`
  const server = await serve(await toolFrom(listPage({ load })))
  const first = await openList(await newDevice(server))
  await press(first, 'Delete starter')
  await expect.poll(() => textsOn(server)).toEqual([])
  const second = await openList(await newDevice(server))
  await expect.poll(() => first.evaluate(() => sessionStorage.loads).catch(() => {})).toBe('2')
  await untilReady(first)
  // The answer to this edit comes after any that the reload has made.
  await first.evaluate(
    () => new Promise((done) => setTimeout(() => done(localStorage.setItem('other', '1')), 2500)),
  )
  await expect.poll(async () => (await server.state()).storage).toEqual({ items: [], visits: 2, other: 1 })
  expect(await second.evaluate(() => sessionStorage.loads)).toBe('1')
})

test("old data comes along from the same address, a double-clicked file and a paste, and no other page's", async () => {
  const folder = await toolFrom(listPage({ head: '<meta name="synctool-local" content="theme">' }))
  const server = await serve(folder)
  const device = await newDevice(server)
  const seed = async (tab, url, text) => {
    await tab.goto(url)
    await tab.evaluate(
      (one) =>
        Object.assign(localStorage, { items: JSON.stringify([{ text: one }]), theme: 'dark', secret: 'x' }),
      text,
    )
  }
  await seed(await device.context.newPage(), `${device.url}api/health`, 'here')
  const tab = await openList(device)
  await untilShows(tab, 'here')
  expect(await tab.evaluate(() => [localStorage.theme, localStorage.setItem('theme', 'light')][0])).toBe(
    'dark',
  )

  const file = await device.context.newPage()
  await seed(file, pathToFileURL(join(tempFolder({ 'old.html': '' }), 'old.html')).href, 'file')
  await file.goto(pathToFileURL(join(folder, 'index.html')).href)
  await untilShows(file, 'file')
  await press(file, 'On this device only')
  await file.getByText("Copy this page's data").click()
  await expect.poll(() => file.getByLabel("This page's data").inputValue()).toContain('file')
  await tab.getByRole('button', { name: 'Synced' }).click()
  await tab.getByText('Bring in old data').click()
  await tab.getByLabel('Old data').fill(await file.getByLabel("This page's data").inputValue())
  await press(tab, 'Bring in')
  await untilShows(tab, 'file', 'here')
  await expect.poll(async () => Object.keys((await server.state()).storage)).toEqual(['items'])
})

test("below a launcher it opens offline with its absolute paths and another host's script, and without its own worker", async () => {
  const host = createServer((_, response) =>
    response.writeHead(200, { 'Cache-Control': 'no-store' }).end('window.far = 1'),
  )
  await new Promise((listening) => host.listen(0, '127.0.0.1', listening))
  onTestFinished(() => host.close())
  const far = `http://127.0.0.1:${host.address().port}/far.js`
  const page = listPage({
    head: `<script src="${far}"></script><script defer src="/js/near.js"></script>`,
    more: "navigator.serviceWorker.register('sw.js')",
  })
  const parent = tempFolder()
  await toolFrom(page, { 'js/near.js': 'window.near = 2', 'sw.js': '' }, parent)
  await synctool(['new', 'blank'], { cwd: parent })
  const device = await newDevice(await serve(parent))
  const tab = await openList(device, 'tasks/')
  await expect.poll(() => tab.evaluate(async (url) => !!(await caches.match(url)), far)).toBe(true)
  host.close().closeAllConnections()
  await device.goOffline()
  await tab.reload()
  await untilReady(tab)
  expect(await tab.evaluate(() => [far, near, navigator.serviceWorker.controller.scriptURL])).toEqual([
    1,
    2,
    `${device.url}tasks/synctool-worker.js`,
  ])
})

test('on a read-only device the page opens, and the badge says that changes are not kept', async () => {
  const folder = await toolFrom(listPage())
  const server = await serve(folder, { args: ['--auth', 'pair'] })
  const device = await newDevice(server)
  const { stdout } = await synctool(['pair', '--read-only'], { cwd: folder })
  await device.context.request.post(`${device.url}api/pair`, {
    data: { code: /\b[A-Z\d]{4}-[A-Z\d]{4}\b/.exec(stdout)[0] },
  })
  const tab = await openList(device)
  await add(tab, 'a')
  await untilShows(tab, 'a')
  await tab.getByText('Changes are not kept').waitFor()
})

test('a bundle of such a page waits for its first sync, and then syncs', async () => {
  const folder = await toolFrom(listPage())
  const server = await serve(folder, { args: ['--auth', 'pair'] })
  const out = join(tempFolder(), 'tasks.html')
  await synctool(['bundle', '--server', server.url, '--out', out], { cwd: folder, reject: true })
  const tab = await (await newContext()).newPage()
  await tab.goto(pathToFileURL(out).href)
  await tab.getByRole('button', { name: 'Start without it' }).waitFor()
  await press(tab, 'Sign in')
  const { code } = JSON.parse((await synctool(['pair', '--json'], { cwd: folder })).stdout)
  await tab.getByLabel('Pairing code').fill(code)
  await press(tab, 'Pair')
  await untilReady(tab)
  await add(tab, 'a')
  await expect.poll(() => readStateFile(folder).storage?.items).toMatchObject([{ text: 'a' }])
})

/** Runs in a page: what each way to a `Storage` gives. */
function useEveryWay(storage) {
  storage.clear()
  storage.a = 1
  storage.setItem('b', null)
  Storage.prototype.setItem.call(storage, '__proto__', {})
  storage.setItem('length', 'x')
  const named = []
  for (const key in storage) if (Object.hasOwn(storage, key)) named.push(key)
  const before = [
    storage.length,
    storage.a,
    storage.getItem('length'),
    storage.getItem('__proto__'),
    'b' in storage,
  ]
  storage.removeItem('length')
  storage.removeItem('__proto__')
  delete storage.b
  const event = new StorageEvent('storage', { storageArea: storage })
  const after = [
    JSON.stringify(storage),
    storage.key(0),
    storage.key(1),
    storage.getItem('b'),
    typeof storage.b,
  ]
  return [
    before,
    named.includes('a'),
    after,
    storage instanceof Storage,
    String(storage),
    event.storageArea === storage,
  ]
}

describe.each(ENGINES)('in %s', (name) => {
  const engine = useEngine(name)

  test('the page gets its events, syncs both ways, and has a Storage like the real one', async () => {
    const more = "addEventListener('load', () => { document.body.append('Loaded ', document.compatMode) })"
    const server = await serve(await toolFrom(listPage({ more })))
    const tab = await engine.open(server.url)
    await tab.untilText('Loaded CSS1Compat')
    await tab.fill('Task', 'a\n')
    await eventually(async () => expect(await textsOn(server)).toEqual(['a']))
    await server.post({ storage: { items: [{ text: 'b' }] } })
    await tab.untilText('Tick b')
    const use = (storage) => tab.run(`(${useEveryWay})(${storage})`)
    expect(await use('localStorage')).toEqual(await use('sessionStorage'))
    await eventually(async () => expect((await server.state()).storage).toEqual({ a: 1 }))
  })
})
