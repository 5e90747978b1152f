import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { untilInstalled } from './browser.js'
import { ROOT } from './cli.js'

const FILES = join(ROOT, 'test/fixtures/release-0.1.0')

/**
 * Opens `page` on the device with the client and the service worker that 0.1.0 shipped, and with the headers that
 * it sent. Nothing syncs there, so the tab's edits stay unsent. The device is left offline.
 */
export async function openAsReleased(device, page) {
  const hasWorker = device.url.includes('localhost')
  const released = createServer(({ url }, response) => {
    const isScript = ['/synctool.js', '/synctool-worker.js'].includes(url)
    if (!isScript && url !== '/') return response.writeHead(503).end()
    response.writeHead(200, {
      'Content-Type': isScript ? 'text/javascript' : 'text/html',
      'Cache-Control': hasWorker ? 'private, no-cache' : 'private, max-age=31536000',
      'x-synctool': 'file',
    })
    response.end(isScript ? readFileSync(join(FILES, url)) : page)
  })
  await once(released.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => released.close())

  const { targetPort } = device.network
  device.network.targetPort = released.address().port
  const tab = await device.open()
  if (hasWorker) await untilInstalled(tab)
  device.network.targetPort = targetPort
  device.goOffline()
  return tab
}
