import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { chromium } from 'playwright-core'
import { expect, onTestFinished, test, vi } from 'vitest'
import { markHashOf } from '../../../../src/node/store/journal/segment.ts'
import {
  holdPage,
  newDevice,
  storeOpened,
  until,
  untilInstalled,
  untilStatus,
} from '../../../support/browser.js'
import { serve, synctool, tempFolder } from '../../../support/cli.js'
import { ask, newCode, openSocket, pairWith, request, setKey } from '../../../support/http.js'
import { addItem, idsOf, plainPage, syncAll } from '../../../support/plain-tool.js'
import { CHROMIUM_ARGS, findChromium } from '../../../support/programs.js'
import { openAsReleased } from '../../../support/released-client.js'

const pageOf = (name) => plainPage({ id: name, title: name })
const toolsNamed = (...names) =>
  tempFolder(Object.fromEntries(names.map((name) => [`${name}/index.html`, pageOf(name)])))

function addTool(parent, name) {
  mkdirSync(join(parent, name))
  writeFileSync(join(parent, name, 'index.html'), pageOf(name))
}

const untilLogged = (server, text) => expect.poll(server.log).toContain(text)
const postTo = (server, path, state) =>
  fetch(`${server.url}${path}api/state`, { method: 'POST', body: JSON.stringify({ state }) })

/** The server's last write after an edit is the seal, just behind `state.json`. Until then `rm -r` and `cp -r` can fail. */
const untilAtRest = (folder, state) =>
  vi.waitFor(
    () => {
      const read = (name) => readFileSync(join(folder, 'data', name))
      expect(JSON.parse(read('state.json'))).toEqual(state)
      expect(JSON.parse(read('seal.json')).file.hash).toBe(markHashOf(read('state.json')))
    },
    { timeout: 20_000 },
  )

test('tools that are made, renamed, copied and removed are picked up, and share the paired devices', async () => {
  const parent = toolsNamed('habits')
  const server = await serve(parent)
  const { token } = (await pairWith(server, (await newCode(parent)).code)).json()
  await server.post({ of: 'habits' })

  const { stdout } = await synctool(['new', 'my notes', '--template', 'blank'], { cwd: parent })
  expect(stdout).toContain(`The running server picks it up:\n\n  ${server.url}my%20notes/`)
  await untilLogged(server, `Now serving my notes at ${server.url}my%20notes/`)
  // A script, or a page without an id, that knows only the old address.
  expect(await server.state()).toEqual({ of: 'habits' })

  const socket = await openSocket(server.port, { path: '/habits/api/sync?tool=habits&schema=1' })
  renameSync(join(parent, 'habits'), join(parent, 'routines'))
  await untilLogged(server, `${server.url}routines/`)
  await expect.poll(() => socket.readyState).toBe(socket.CLOSED)
  expect((await fetch(`${server.url}habits/?a=1`)).url).toBe(`${server.url}routines/?a=1`)
  const again = await openSocket(server.port, { path: '/habits/api/sync?tool=habits&schema=1' })
  await ask(again, { mutations: [setKey('w', 1, 'late', true)] })
  await untilAtRest(join(parent, 'routines'), { of: 'habits', late: true })

  cpSync(join(parent, 'routines'), join(parent, 'copy'), { recursive: true })
  await untilLogged(server, 'copy is not served: routines has the same synctool-id')
  writeFileSync(join(parent, 'copy/index.html'), pageOf('copy'))
  await untilLogged(server, `${server.url}copy/`)

  for (const name of ['routines', 'copy']) rmSync(join(parent, name), { recursive: true })
  for (const name of ['routines', 'copy']) await untilLogged(server, `No longer serving ${name}`)
  const refused = await request(server.port, '/routines/api/sync?tool=habits', { method: 'POST', body: '{}' })
  expect([refused.status, refused.json().error.code]).toEqual([404, 'no-tool'])
  const headers = { Authorization: `Bearer ${token}` }
  expect((await request(server.port, '/my%20notes/api/state', { headers })).status).toBe(200)
  expect(await server.stop()).toBe(0)
  expect(['habits', 'routines', 'copy'].filter((name) => existsSync(join(parent, name)))).toEqual([])
  expect((await synctool(['new', 'later'], { cwd: parent })).stdout).toContain('serve --open')
})

test('a server in the folder of one tool follows its renaming, and outlasts a page that is gone for a while', async () => {
  const parent = toolsNamed('habits')
  const server = await serve(join(parent, 'habits'))
  await server.post({ n: 1 })
  expect((await synctool(['new', 'blank'], { cwd: parent })).stdout).toContain(
    `${server.url} serves one tool only`,
  )
  renameSync(join(parent, 'habits'), join(parent, 'routines'))
  await untilLogged(server, `Now serving habits at ${server.url}\n`)
  rmSync(join(parent, 'routines/index.html'))
  await server.post({ n: 2 })
  await untilAtRest(join(parent, 'routines'), { n: 2 })

  rmSync(join(parent, 'routines'), { recursive: true })
  await untilLogged(server, 'No longer serving routines')
  expect((await fetch(`${server.url}api/health`)).status).toBe(503)
})

test('with --data, a tool keeps its data through a rename and when it is left alone', async () => {
  const [parent, data] = [toolsNamed('a', 'b'), tempFolder()]
  const server = await serve(parent, { args: ['--data', data] })
  await postTo(server, 'a/', { of: 'a' })
  renameSync(join(parent, 'a'), join(parent, 'c'))
  await untilLogged(server, `${server.url}c/`)
  expect(await server.get('c/api/state')).toEqual({ of: 'a' })
  await server.stop()
  rmSync(join(parent, 'b'), { recursive: true })
  const alone = await serve(parent, { args: ['--data', data] })
  expect([await alone.state(), await alone.get('c/api/state')]).toEqual([{ of: 'a' }, { of: 'a' }])

  const other = toolsNamed('first')
  const single = await serve(other, { args: ['--data', tempFolder()] })
  addTool(other, 'second')
  await untilLogged(single, 'second is not served: --data holds the data of first alone')
})

test('the root that devices trust outlasts the tool that it was made with', async () => {
  const parent = toolsNamed('first')
  const rootOf = async ({ url }) => (await fetch(`${url}_sync/root.crt`)).text()
  const server = await serve(parent, { args: ['--https'] })
  const root = await rootOf(server)
  expect(root).toContain('BEGIN CERTIFICATE')
  addTool(parent, 'second')
  await untilLogged(server, `${server.url}second/`)
  await server.stop()
  rmSync(join(parent, 'first'), { recursive: true })
  expect(await rootOf(await serve(parent, { args: ['--https'] }))).toBe(root)
})

/** Chromium cannot be told to show a tab as an installed app, so the page's one question about it is answered here. */
const asInstalledApp = (context) =>
  context.addInitScript(() => {
    const real = matchMedia
    window.matchMedia = (query) => (query.includes('standalone') ? { matches: true } : real(query))
  })

test.each(['localhost', 'home.test'])(
  'on %s, an app that was installed at / follows its tool, with its unsent edit',
  async (host) => {
    const parent = toolsNamed('habits')
    const server = await serve(parent, { args: ['--auth', 'none'] })
    const device = await newDevice(server, { host })
    await asInstalledApp(device.context)
    const tab = await device.open()
    if (host === 'localhost') await untilInstalled(tab)
    await tab.waitForFunction(() => Object.keys(localStorage).some((key) => key.startsWith('synctool-seen')))
    await syncAll(tab)
    const release = await holdPage(tab)
    device.goOffline()
    await addItem(tab, 'unsent')
    addTool(parent, 'budget')
    await untilLogged(server, `${server.url}budget/`)

    await device.goOnline()
    await expect.poll(async () => idsOf(await server.get('habits/api/state'))).toEqual(['unsent'])
    await release()
    await tab.waitForURL(`${device.url}habits/`)
    device.goOffline()
    const reopened = await device.context.newPage()
    await reopened.goto(device.url, { waitUntil: 'commit' })
    await storeOpened(reopened)
    expect(reopened.url()).toBe(`${device.url}habits/`)
  },
)

test.each(['localhost', 'home.test'])('on %s, so does an app that 0.1.0 installed', async (host) => {
  const server = await serve(toolsNamed('budget', 'habits'), { args: ['--auth', 'none'] })
  const device = await newDevice(server, { host })
  await asInstalledApp(device.context)
  const old = await openAsReleased(device, pageOf('habits'))
  await addItem(old, 'unsent')
  await device.goOnline()
  await expect.poll(async () => idsOf(await server.get('habits/api/state'))).toEqual(['unsent'])
  await old.close()
  const opensAt = async () => {
    const tab = await device.context.newPage()
    await tab.goto(device.url, { waitUntil: 'commit' })
    await untilStatus(tab, 'synced')
    return tab.url()
  }
  await expect.poll(opensAt).toBe(`${device.url}habits/`)
})

test('an open tool follows its rename, also one that was made while the server was stopped', async () => {
  const parent = toolsNamed('budget', 'habits')
  const first = await serve(parent)
  const device = await newDevice(first)
  const tab = await device.open('habits/')
  await untilInstalled(tab)
  await first.stop()
  await addItem(tab, 'unsent')
  await tab.close()
  renameSync(join(parent, 'habits'), join(parent, 'routines'))
  const server = await serve(parent)
  device.network.targetPort = server.port
  const reopened = await device.open('habits/')
  await reopened.waitForURL(`${device.url}routines/`)
  await expect.poll(async () => idsOf(await server.get('routines/api/state'))).toEqual(['unsent'])
})

test('the launcher shows conflicts and new tools, opens offline with its tools, and each badge leads back', async () => {
  const parent = toolsNamed('budget', 'habits')
  const server = await serve(parent)
  const socket = await openSocket(server.port, { path: '/habits/api/sync?tool=habits&schema=1' })
  for (const writer of ['one', 'two'])
    await ask(socket, { mutations: [setKey(writer, 1, 'count', writer.charCodeAt(0))] })
  const device = await newDevice(server)
  const tab = await device.context.newPage()
  await tab.goto(device.url)
  const links = () => tab.getByRole('link').allInnerTexts()
  await expect.poll(links).toEqual(['budget', 'habits', '1 conflict'])
  addTool(parent, 'reading')
  await expect.poll(links).toEqual(['budget', 'habits', '1 conflict', 'reading'])
  await until(
    tab,
    async () =>
      (await navigator.serviceWorker.getRegistrations()).filter(({ active }) => active).length === 4,
  )

  device.goOffline()
  await tab.reload()
  await tab.getByText('Offline').waitFor()
  expect(await links()).toEqual(['budget', 'habits', '1 conflict', 'reading'])
  await tab.getByRole('link', { name: 'reading' }).click()
  await untilStatus(tab, 'offline')
  await device.goOnline()
  await tab.getByRole('button', { name: 'Synced' }).click()
  await tab.getByRole('link', { name: 'All tools' }).waitFor()
  device.goOffline()
  await tab.reload()
  await tab.getByRole('button', { name: 'Offline' }).click()
  await tab.getByRole('link', { name: 'All tools' }).click()
  await device.goOnline()
  await tab.getByRole('link', { name: '1 conflict' }).click()
  await tab.waitForURL(`${device.url}habits/_sync/`)
})

test('Chromium finds the launcher installable', async () => {
  const server = await serve(toolsNamed('budget', 'habits'))
  // A private window can install nothing, so this needs a real profile.
  const context = await chromium.launchPersistentContext(tempFolder(), {
    executablePath: findChromium(),
    args: CHROMIUM_ARGS,
  })
  onTestFinished(() => context.close())
  const page = await context.newPage()
  await page.goto(server.url)
  await untilInstalled(page)
  const devtools = await context.newCDPSession(page)
  const { errors, data } = await devtools.send('Page.getAppManifest')
  expect([errors, JSON.parse(data)]).toMatchObject([[], { name: 'Tools', start_url: './?launcher' }])
  expect((await devtools.send('Page.getInstallabilityErrors')).installabilityErrors).toEqual([])
})

test('a backup that is unpacked where a tool was takes over from the folder that was set aside', async () => {
  const parent = tempFolder({ 'habits/index.html': pageOf('habits'), 'budget/index.html': pageOf('budget') })
  const [habits, aside] = [join(parent, 'habits'), join(parent, 'habits.old')]
  const server = await serve(parent)
  renameSync(habits, aside)
  await untilLogged(server, `${server.url}habits.old/`)
  cpSync(aside, habits, { recursive: true })
  await untilLogged(server, 'habits.old is not served: habits has the same synctool-id')
  await server.stop()
  const again = await serve(parent)
  await untilLogged(again, 'habits.old is not served')
  expect((await fetch(`${again.url}habits/api/state`)).status).toBe(200)
})
