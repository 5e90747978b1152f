import { expect, test } from 'vitest'
import { newDevice, untilInstalled, untilStatus } from '../../../support/browser.js'
import { serve, tempFolder } from '../../../support/cli.js'
import { KIT_PAGE } from '../../../support/kit-tool.js'

const PAGE = KIT_PAGE.replace('<h1>', `<input id="first"><h1>\${store.device.name}: `).replace(
  /<\/script>$/,
  "document.querySelector('#first').focus()</script>",
)

test('a new device shows its page with its data, or after a wait, and from then on knows its name', async () => {
  const server = await serve(tempFolder({ 'index.html': PAGE }))
  await server.post({ tick: 5 })
  async function openHanging() {
    const device = await newDevice(server)
    let letThrough
    const gate = new Promise((resolve) => {
      letThrough = resolve
    })
    await device.context.route(/api\/sync/, (route) => gate.then(() => route.continue()))
    await device.context.clock.install({ time: 0 })
    await device.context.clock.pauseAt(60_000)
    return { ...device, letThrough, page: await device.open() }
  }
  const shown = (page) => expect.poll(() => page.locator('main').innerText())

  const slow = await openHanging()
  await slow.page.waitForSelector('h1', { state: 'attached' })
  await shown(slow.page).toBe('')
  slow.letThrough()
  await shown(slow.page).toBe('this computer: 5 ticks')
  expect(await slow.page.evaluate(() => document.activeElement.id)).toBe('first')

  await slow.context.clock.resume()
  await untilInstalled(slow.page)
  slow.goOffline()
  await slow.page.reload()
  await untilStatus(slow.page, 'offline')
  await shown(slow.page).toContain('this computer')

  const { page, context } = await openHanging()
  await context.clock.runFor(2000)
  await shown(page).toBe(': 0 ticks')

  await page.evaluate(() => synctool.kit.edit(() => {}, 'Nothing new'))
  expect(await page.locator('.toast').innerText()).toBe('Nothing new')
})

test("loading the kit makes no use of Intl, whose first use is slow, and the week is still the reader's", async () => {
  const server = await serve(
    tempFolder({ 'index.html': '<!doctype html><script src="synctool.js"></script>' }),
  )
  const { context, url } = await newDevice(server, { locale: 'de-DE' })
  const page = await context.newPage()
  await page.goto(url)
  await page.evaluate(() => {
    window.used = []
    window.Intl = new Proxy(Intl, {
      get: (real, name) =>
        new Proxy(real[name], { construct: (Kind, args) => used.push(name) && new Kind(...args) }),
    })
  })
  await page.addScriptTag({ url: 'synctool-kit.js' })
  expect(await page.evaluate(() => used)).toEqual([])
  expect(await page.evaluate(() => [synctool.kit.firstWeekday, synctool.kit.readNumber('1.250')])).toEqual([
    1, 1250,
  ])
  expect(await page.evaluate(() => Object.assign(synctool.kit, { firstWeekday: 6 }).firstWeekday)).toBe(6)
})
