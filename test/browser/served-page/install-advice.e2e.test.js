import { expect, test } from 'vitest'
import { newDevice } from '../../support/browser.js'
import { serve } from '../../support/cli.js'
import { addItem, plainTool, syncAll } from '../../support/plain-tool.js'

test('in Safari the badge says why to install, for as long as edits are unsent', async () => {
  const device = await newDevice(await serve(plainTool()))
  await device.context.addInitScript(() => {
    Object.defineProperty(navigator, 'vendor', { value: 'Apple Computer, Inc.' })
  })
  const tab = await device.open()
  await tab.waitForSelector('link[rel=manifest]', { state: 'attached' })
  await syncAll(tab)
  await device.goOffline()
  await addItem(tab, 'a')
  await tab.getByRole('button', { name: '1 unsent' }).click()
  const panel = () => tab.locator('synctool-badge [part=panel]').innerText()
  await expect.poll(panel).toContain('unless the tool is installed')
  await device.goOnline()
  await expect.poll(panel).not.toContain('installed')
})
