import { expect, test } from 'vitest'
import { eventually, useEngine } from '../../support/engines/engine.js'
import { serveKitTool } from '../../support/kit-tool.js'

const webkit = useEngine('WebKit')

test('in WebKit too, a click selects a number, a note grows, and a sheet opens without a ring', {
  timeout: 240_000,
}, async () => {
  const server = await serveKitTool({ note: 'line\n'.repeat(12) })
  const tab = await webkit.open(server.url)
  await tab.untilStatus('synced')
  const hiddenHeight = () => {
    const note = document.querySelector('textarea')
    return note.scrollHeight - note.clientHeight
  }
  await eventually(async () => expect(await tab.evaluate(hiddenHeight)).toBe(0))
  await tab.click('textbox', 'Size')
  await tab.type('3000')
  await tab.click('button', 'Open')
  await eventually(async () => expect((await server.state()).rows[0].size).toBe(3000))
  const focus = () => [document.activeElement.tagName, getComputedStyle(document.activeElement).outlineStyle]
  expect(await tab.evaluate(focus)).toEqual(['DIALOG', 'none'])
})
