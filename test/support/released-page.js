import { readFileSync } from 'node:fs'
import { newDevice, untilStatus } from './browser.js'
import { PHONE } from './templates.js'

const released = (name) => readFileSync(new URL(`../fixtures/release-0.1.0/${name}`, import.meta.url), 'utf8')
const ID_TAG = /<meta name="synctool-id"[^>]*>/

/** A phone that still runs the page and the client that 0.1.0 made of a template, synced with `server`. */
export async function openReleasedPhone(server, template, now) {
  const [idTag] = ID_TAG.exec(await (await fetch(server.url)).text())
  const options = { viewport: PHONE, locale: 'en-US', timezoneId: 'UTC', serviceWorkers: 'block' }
  const device = await newDevice(server, options)
  const files = {
    '': { contentType: 'text/html', body: released(`${template}.html`).replace(ID_TAG, idTag) },
    'synctool.js': { contentType: 'text/javascript', body: released('synctool.js') },
  }
  for (const [path, file] of Object.entries(files))
    await device.context.route(device.url + path, (route) => route.fulfill(file))
  await device.context.clock.install({ time: new Date(now) })
  const page = await device.open()
  await untilStatus(page, 'synced')
  return { ...device, page }
}
