import { expect, test } from 'vitest'
import { memoryTool } from '../../../support/memory-tool.js'

test("a reply names the device, but not in an earlier release's protocol", async () => {
  const tab = await memoryTool().open()
  expect(tab.copy.deviceName).toBe('')
  expect(tab.sync().copy.deviceName).toBe('a device')
  expect(tab.send((request) => ({ ...request, v: 2 }))).not.toHaveProperty('device')
})
