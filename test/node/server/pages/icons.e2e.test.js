import { expect, test } from 'vitest'
import { newDevice, until, untilInstalled } from '../../../support/browser.js'
import { serve, tempFolder } from '../../../support/cli.js'
import { plainPage } from '../../../support/plain-tool.js'

const pageWith = (id, icon) =>
  `${plainPage({ id })}<meta name="synctool-icon" content="${icon}"><meta name="theme-color" content="#b45309">`

test("a glyph is the tool's icon everywhere, offline too, unless it has a template's or a file", async () => {
  const server = await serve(
    tempFolder({
      'car/index.html': pageWith('car', '🚗'),
      'named/index.html': pageWith('named', 'habits'),
      'own/index.html': pageWith('own', '🚗'),
      'own/icon-192.png': 'own',
      'plain/index.html': plainPage(),
    }),
  )
  const text = async (path) => (await fetch(server.url + path)).text()
  expect(await text('car/icon.svg')).toMatch(/#b45309.*>🚗</s)
  expect(await text('plain/icon.svg')).toContain('>P<')
  expect(await text('named/icon.svg')).toContain('<title>Habits')
  const firstIcon = async (name) => (await server.get(`${name}/manifest.webmanifest`)).icons[0].src
  expect(await Promise.all(['car', 'named', 'own'].map(firstIcon))).toEqual([
    'icon.svg',
    'icon-192.png',
    'icon-192.png',
  ])
  expect((await text('')).match(/(?<=<img src="data:image\/)\w+/g)).toEqual(['svg', 'png', 'png', 'svg'])

  const device = await newDevice(server)
  const page = await device.open('car/')
  await untilInstalled(page)
  device.goOffline()
  await page.reload()
  await until(page, () => document.querySelector('[rel=apple-touch-icon]')?.href.startsWith('data:image/png'))
  expect(decodeURIComponent(await page.locator('[rel=icon]').getAttribute('href'))).toContain('>🚗<')
})
