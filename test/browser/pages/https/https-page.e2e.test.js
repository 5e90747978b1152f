// The page that takes a device from plain HTTP to HTTPS, in a Chromium that really checks certificates.

import { join } from 'node:path'
import { expect, test } from 'vitest'
import { makeAuthority, makeLeaf } from '../../../../src/node/server/tls/issue.ts'
import { DAY_MS } from '../../../../src/shared/time.ts'
import { readStateFile, serve, synctool, tempFolder } from '../../../support/cli.js'
import { eventually, useEngine } from '../../../support/engines/engine.js'
import { newCode } from '../../../support/http.js'
import { serveHttps } from '../../../support/https.js'
import { idsOf, plainPage, plainTool } from '../../../support/plain-tool.js'

const browser = useEngine('Chromium')
const PAIRED = ['--lan', '--auth', 'pair']

const add = (tab, id) => tab.evaluate((item) => store.update((state) => void state.items.push(item)), { id })
const untilAt = (tab, url) => eventually(async () => expect(await tab.run('location.href')).toBe(url))
const untilNote = (tab, words) =>
  eventually(async () =>
    expect(await tab.run('document.querySelector("synctool-badge").textContent')).toMatch(words),
  )
const devicesOf = async (cwd) => JSON.parse((await synctool(['devices', '--json'], { cwd })).stdout)

/** Leaves an unsent edit in a closed tab, as a phone does that was last used away from home. */
async function strandEdit(url, id) {
  const tab = await browser.open(url)
  await tab.untilStatus('synced')
  await browser.cut(new URL(url).hostname)
  await add(tab, id)
  await tab.untilStatus('offline')
  await tab.close()
  browser.mend()
}

async function pairAt(origin, folder) {
  const tab = await browser.open(`${origin}/_sync/pair?plain#${(await newCode(folder)).code}`)
  await untilAt(tab, `${origin}/`)
  await tab.close()
}

test('a new device is shown the steps, and once it trusts the root it pairs over HTTPS by name', async () => {
  const folder = plainTool()
  const server = await serveHttps(folder, { args: PAIRED })
  const tab = await browser.open(
    `http://phone.test:${server.port}/_sync/pair#${(await newCode(folder)).code}`,
  )
  await tab.untilText('Download the certificate')
  await eventually(() => expect(server.log()).toContain('A device does not trust the certificate yet.'))
  expect(await devicesOf(folder)).toEqual([])

  await browser.trust(server.root)
  await untilAt(tab, `https://${server.name}:${server.port}/`)
  await tab.untilStatus('synced')
  await tab.untilInstalled()
  expect(await devicesOf(folder)).toHaveLength(1)
})

test('a device on plain HTTP moves with the unsent edits of every tool, under the address and the name', async () => {
  const folder = tempFolder({
    'one/index.html': plainPage({ id: 'one-1' }),
    'two/index.html': plainPage({ id: 'two-1' }),
  })
  const { port, name, root, stop } = await serveHttps(folder)
  await stop()
  const plain = await serve(folder, { port, args: PAIRED })
  const [byAddress, byName] = [`http://old.test:${port}`, `http://${name}:${port}`]
  for (const origin of [byAddress, byName]) await pairAt(origin, folder)
  await strandEdit(`${byAddress}/two/`, 'by address')
  await strandEdit(`${byName}/two/`, 'by name')

  const tab = await browser.open(`${byAddress}/one/`)
  await untilNote(tab, 'cannot be installed')
  await tab.click('button', /^Synced/)
  await tab.click('link', 'Get HTTPS')
  await tab.untilText('synctool serve --lan --https')
  await plain.stop()

  const server = await serveHttps(folder, { port, args: PAIRED })
  await browser.trust(root)
  await tab.run('location.reload()')
  await untilAt(tab, `https://${name}:${port}/one/`)
  await tab.untilStatus('synced')
  await server.stop()
  expect(idsOf(readStateFile(join(folder, 'two')))).toEqual(['by address', 'by name'])
  expect(await devicesOf(folder)).toHaveLength(2)
})

test('where the name does not resolve, the address is offered', async () => {
  const folder = plainTool()
  const server = await serveHttps(folder, { args: PAIRED })
  await browser.trust(server.root)
  await browser.cut(server.name)
  const tab = await browser.open(
    `http://127.0.0.1:${server.port}/_sync/https#${(await newCode(folder)).code}`,
  )
  await tab.click('button', 'Use 127.0.0.1')
  await untilAt(tab, `https://127.0.0.1:${server.port}/`)
  await tab.untilStatus('synced')
})

test('a signed-out device with unsent edits is held back, sends them, and moves as the same device', async () => {
  const folder = plainTool()
  const server = await serveHttps(folder, { args: PAIRED })
  const origin = `http://revoked.test:${server.port}`
  await pairAt(origin, folder)
  await strandEdit(`${origin}/`, 'unsent')
  await synctool(['devices', 'revoke', (await devicesOf(folder))[0].id], { cwd: folder })
  await browser.trust(server.root)

  const tab = await browser.open(`${origin}/_sync/pair#${(await newCode(folder)).code}`)
  await tab.click('link', 'Sign in here to send them')
  await tab.click('button', /^Synced/)
  await tab.click('link', 'Get HTTPS')
  await untilAt(tab, `https://${server.name}:${server.port}/`)
  await tab.untilStatus('synced')
  expect(await tab.run('store.state.items')).toEqual([{ id: 'unsent' }])
  expect(await devicesOf(folder)).toHaveLength(1)
})

test("offline past the end of the owner's certificate, the badge says so", async () => {
  const authority = await makeAuthority('own.local')
  const { cert, key } = await makeLeaf(authority, ['own.local'], Date.now())
  const cwd = tempFolder({ cert: cert + authority.intermediate.cert, key })
  const server = await serve(plainTool(), {
    args: ['--auth', 'none', '--cert', join(cwd, 'cert'), '--key', join(cwd, 'key')],
  })
  await browser.trust(authority.root)
  const tab = await browser.open(`https://own.local:${server.port}/`)
  await tab.untilInstalled()
  await eventually(async () => expect(await tab.run('JSON.stringify(localStorage)')).toContain('expires'))
  await browser.cut('own.local')
  await tab.run('location.reload()')
  await untilNote(tab, 'its certificate may be the cause')

  await tab.evaluate(
    (later) => {
      Date.now = () => later
      dispatchEvent(new Event('online'))
    },
    Date.now() + 400 * DAY_MS,
  )
  await untilNote(tab, 'certificate expired on')
  browser.mend()
  await tab.untilStatus('synced')
  await untilNote(tab, /^$/)
})

test('past a certificate warning that was clicked away, the badge says what is missing', async () => {
  const server = await serveHttps(plainTool(), { args: ['--auth', 'none'] })
  const tab = await browser.open('about:blank')
  await tab.run(`location.assign('https://${server.name}:${server.port}/')`)
  await tab.click('button', 'Advanced')
  await tab.click('link', /^Proceed/)
  await untilNote(tab, 'does not trust the server’s certificate')
})
