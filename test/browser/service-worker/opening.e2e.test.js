import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { createServer, request as httpRequest } from 'node:http'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import {
  holdPage,
  newContext,
  newDevice,
  storeOpened,
  until,
  untilInstalled,
  untilPageHas,
  untilStatus,
} from '../../support/browser.js'
import { serve, tempFolder } from '../../support/cli.js'
import { request } from '../../support/http.js'
import { addItem, idsOf, plainPage, plainTool } from '../../support/plain-tool.js'
import { openAsReleased } from '../../support/released-client.js'

/** A page, a script, a module and a module that is loaded late. Each says which version it is. */
const filesOf = (version) => ({
  'lib/late é.js': `export default '${version}'`,
  'lib/module.js': `window.moduleVersion = '${version}'`,
  'script.js': `window.scriptVersion = '${version}'`,
  'index.html': `${plainPage({ title: version })}<script src="script.js"></script><script type="module" src="lib/module.js"></script>`,
})
const save = (folder, files) =>
  Object.entries(files).map(([name, text]) => writeFileSync(join(folder, name), text))
async function versionsIn(tab) {
  await tab.waitForLoadState()
  return tab.evaluate(`import('./lib/late é.js').then((late) =>
    [...new Set([document.title, scriptVersion, moduleVersion, late.default])])`)
}

test('a page opens without waiting for a link that hangs', async () => {
  const device = await newDevice(await serve(tempFolder(filesOf('one'))))
  await untilInstalled(await device.open())
  // With its timers stopped, a worker that waited at all would wait for ever.
  await device.context.serviceWorkers()[0].evaluate(() => Object.assign(self, { setTimeout() {} }) && null)
  device.network.set('hang')
  const tab = await device.open()
  expect(await versionsIn(tab)).toEqual(['one'])
  await tab.reload()
  expect(await versionsIn(tab)).toEqual(['one'])
})

test("our scripts are kept as they came, and the page's own modules keep their query", async () => {
  const folder = tempFolder({ ...filesOf('one'), 'own.js': 'export default import.meta.url' })
  const device = await newDevice(await serve(folder))
  await untilInstalled(await device.open())
  device.goOffline()
  const tab = await device.open()
  expect(await tab.evaluate(`import('./own.js?size=2').then((own) => own.default)`)).toMatch(/\?size=2$/)
  // Only such an answer has an address of its own, and only for it does Chromium keep the compiled code.
  const kept = await tab.evaluate(
    async () => (await caches.match('synctool.js', { ignoreSearch: true, ignoreVary: true })).url,
  )
  expect(kept).toMatch(/synctool\.js$/)
})

test('a page keeps the files of its version, also past the end of its worker, and the next one has the new', async () => {
  const folder = tempFolder(filesOf('one'))
  const device = await newDevice(await serve(folder))
  const old = await device.open()
  await untilInstalled(old)
  await holdPage(old)
  save(folder, filesOf('two'))
  await old.getByRole('button', { name: 'Load new version' }).waitFor()

  device.goOffline()
  const devtools = await device.context.newCDPSession(old)
  await devtools.send('ServiceWorker.enable')
  await devtools.send('ServiceWorker.stopAllWorkers')
  expect([await versionsIn(old), await versionsIn(await device.open())]).toEqual([['one'], ['two']])
})

/** An HTTP proxy. `route(request)` gives the path to ask the server for, or nothing to refuse. */
async function startHttpProxy(server, route) {
  const proxy = createServer((incoming, outgoing) => {
    const path = route(incoming)
    if (!path) return outgoing.writeHead(incoming.url.includes('late') ? 502 : 404).end()
    const headers = { ...incoming.headers, 'x-forwarded-for': '127.0.0.1' }
    const upstream = httpRequest({
      host: '127.0.0.1',
      port: server.port,
      path,
      method: incoming.method,
      headers,
    })
    upstream.on('response', (answer) => answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)))
    incoming.pipe(upstream.on('error', () => outgoing.destroy()))
  })
  await once(proxy.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => proxy.close().closeAllConnections())
  return { port: proxy.address().port }
}

test('a version that has arrived only in part is not opened', async () => {
  const folder = tempFolder(filesOf('one'))
  const server = await serve(folder, { args: ['--auth', 'none'] })
  let refusals
  const proxy = await startHttpProxy(server, ({ url }) =>
    url.includes('late') && refusals?.push(url) ? undefined : url,
  )
  const device = await newDevice(proxy)
  await untilInstalled(await device.open())
  refusals = []
  save(folder, filesOf('two'))
  await expect.poll(() => refusals.length).toBeGreaterThan(1)
  const tab = await device.open()
  expect(await versionsIn(tab)).toEqual(['one'])
  refusals = undefined
  await untilPageHas(tab, '<title>two')
  expect(await versionsIn(tab)).toEqual(['two'])
})

test('on plain HTTP all of a version is replaced together, and opens offline', async () => {
  const folder = tempFolder(filesOf('one'))
  const device = await newDevice(await serve(folder, { args: ['--auth', 'none'] }), { host: 'home.test' })
  await (await device.open()).close()
  save(folder, filesOf('two'))
  await untilPageHas(await device.open(), '<title>two')
  device.goOffline()
  expect(await versionsIn(await device.open())).toEqual(['two'])
})

test("a proxy's login is reached from the badge, and by opening the tool again", async () => {
  const device = await newDevice(await serve(plainTool()))
  const first = await device.open()
  await untilInstalled(first)
  await first.close()
  device.network.set('login-redirect')
  const tab = await device.open()
  await tab.getByRole('link', { name: 'Sign in' }).click()
  await tab.waitForURL('**/login')
  await expect.poll(() => tab.goto(device.url).then(() => tab.title())).toBe('Login')
  device.network.set('online')
  await untilStatus(await device.open(), 'synced')
})

test('another tool on the port takes the place of a page that is opened, but not of one that was open', async () => {
  const device = await newDevice(await serve(plainTool()))
  const open = await device.open()
  await untilInstalled(open)
  device.network.targetPort = (await serve(plainTool({ id: 'other', title: 'Other' }))).port
  device.network.set('online')
  await untilPageHas(await device.open(), 'Other')
  await open.getByRole('button', { name: 'Load what is here now' }).waitFor()
  expect(await open.title()).toBe('Plain')
})

test('with no room for a new version, it comes from the server, and the old one still opens offline', async () => {
  const folder = tempFolder(filesOf('one'))
  const device = await newDevice(await serve(folder))
  const tab = await device.open()
  await untilInstalled(tab)
  const devtools = await device.context.newCDPSession(tab)
  await devtools.send('Storage.overrideQuotaForOrigin', { origin: new URL(device.url).origin, quotaSize: 1 })
  save(folder, filesOf('two'))
  await untilPageHas(tab, '<title>two')
  expect(await versionsIn(tab)).toEqual(['two'])
  device.goOffline()
  expect(await versionsIn(await device.open())).toEqual(['one'])
})

test.each(['localhost', 'home.test'])(
  'a device that 0.1.0 set up on %s moves over, with its unsent edit',
  async (host) => {
    const server = await serve(tempFolder(filesOf('two')), { args: ['--auth', 'none'] })
    const device = await newDevice(server, { host })
    const old = await openAsReleased(device, plainPage())
    await addItem(old, 'unsent')
    await old.close()

    await device.goOnline()
    const tab = await device.context.newPage()
    const isNewOffline = async () => {
      device.network.set('online')
      await tab.goto('about:blank')
      await tab.goto(device.url)
      await untilStatus(tab, 'synced')
      if (host === 'localhost') await until(tab, () => caches.match('_sync/versions').then(Boolean))
      await tab.waitForLoadState('networkidle')
      device.goOffline()
      return versionsIn(await device.open())
    }
    await expect.poll(isNewOffline).toEqual(['two'])
    expect(idsOf(await server.state())).toEqual(['unsent'])
  },
)

test('behind a proxy that strips a sub-path, the address works without its last slash', async () => {
  const one = await serve(plainTool(), { args: ['--auth', 'none'] })
  const several = await serve(
    tempFolder({ 'a/index.html': plainPage({ id: 'a' }), 'b/index.html': plainPage({ id: 'b' }) }),
    {
      args: ['--auth', 'none'],
    },
  )
  const guarded = await serve(plainTool())
  // As Caddy's `handle_path /habits*` does.
  const strip = ({ url }) => url.startsWith('/habits') && url.replace(/^\/habits\/?/, '/')
  const tab = await (await newContext()).newPage()
  for (const [server, shown] of [
    [one, 'synctool-badge[status=synced]'],
    [several, '.tools'],
    [guarded, 'input.code'],
  ]) {
    const base = `http://localhost:${(await startHttpProxy(server, strip)).port}/habits`
    await tab.goto(`${base}?a=1#b`, { waitUntil: 'commit' })
    await expect.poll(() => tab.url()).toBe(`${base}/?a=1#b`)
    await tab.waitForSelector(shown, { state: 'attached' })
  }
})

test.each([1000, 3_000_000])('a file of %i bytes is sent in ranges', async (size) => {
  const bytes = Buffer.from(Array.from({ length: size }, (_, at) => at % 251))
  const { port } = await serve(plainTool({}, { 'clip.m4a': bytes }))
  const ask = (headers, method) => request(port, '/clip.m4a', { method, headers })
  const whole = await ask()
  expect(whole.headers).toMatchObject({ 'accept-ranges': 'bytes', 'content-type': 'audio/mp4' })

  const part = await ask({ Range: 'bytes=300-', 'If-Range': whole.headers.etag })
  expect([part.status, part.headers['content-range']]).toEqual([206, `bytes 300-${size - 1}/${size}`])
  expect(part.bytes.equals(bytes.subarray(300))).toBe(true)
  expect([...(await ask({ Range: 'bytes=0-1' })).bytes]).toEqual([0, 1])
  expect((await ask({ Range: 'bytes=0-1' }, 'HEAD')).headers['content-length']).toBe('2')
  expect((await ask({ Range: 'bytes=0-1', 'If-Range': '"older"' })).bytes.length).toBe(size)
  expect((await ask({ Range: 'bytes=0-1', 'If-None-Match': whole.headers.etag })).status).toBe(304)
  const past = await ask({ Range: `bytes=${size}-`, Origin: 'http://localhost:1' })
  expect([past.status, past.headers]).toMatchObject([
    416,
    { 'content-range': `bytes */${size}`, 'access-control-allow-origin': 'http://localhost:1' },
  ])
})

function silence(seconds) {
  const header = Buffer.from(
    'RIFF....WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x40\x1f\0\0\x01\0\x08\0data....',
    'latin1',
  )
  header.writeUInt32LE(36 + seconds * 8000, 4)
  header.writeUInt32LE(seconds * 8000, 40)
  return Buffer.concat([header, Buffer.alloc(seconds * 8000, 128)])
}

test('a browser seeks in a long sound, and offline in a short one; a large file that was used is there offline', async () => {
  const files = { 'long.wav': silence(600), 'short.wav': silence(20), 'words.txt': 'w'.repeat(1_000_000) }
  const device = await newDevice(await serve(plainTool({}, files)))
  const tab = await device.open()
  await untilInstalled(tab)
  const seek = (name, time) =>
    tab.evaluate(
      async ([src, to]) => {
        const sound = new Audio(src)
        const next = (type) =>
          new Promise((resolve, reject) => Object.assign(sound, { [`on${type}`]: resolve, onerror: reject }))
        await next('loadedmetadata')
        sound.currentTime = to
        await next('seeked')
        return sound.currentTime
      },
      [name, time],
    )
  const wordsLength = () => tab.evaluate(async () => (await (await fetch('words.txt')).text()).length)
  expect([await seek('long.wav', 500), await wordsLength()]).toEqual([500, 1_000_000])
  await until(tab, () => caches.match('words.txt', { ignoreVary: true }).then(Boolean))
  device.goOffline()
  await tab.reload()
  await storeOpened(tab)
  expect([await seek('short.wav', 15), await wordsLength()]).toEqual([15, 1_000_000])
})
