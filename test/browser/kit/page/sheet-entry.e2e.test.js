import { expect, test } from 'vitest'
import { until } from '../../../support/browser.js'
import { serveKitTool } from '../../../support/kit-tool.js'
import { openPhone } from '../../../support/templates.js'

test("Back closes a sheet as Escape does, and a sheet leaves the page's history as it would be without", async () => {
  const server = await serveKitTool({ note: 'line\n'.repeat(80) })
  const { page, url } = await openPhone(server)
  const click = (name) => page.getByRole('button', { name, exact: true }).click()
  const value = page.getByLabel('Value')
  /** The hashes of the entries up to the current one. */
  const entries = () =>
    expect.poll(() =>
      page.evaluate(() =>
        navigation
          .entries()
          .slice(0, navigation.currentEntry.index + 1)
          .map((entry) => new URL(entry.url).hash),
      ),
    )
  const run = (script) => page.evaluate(`{ const { sheet, closeSheet } = synctool.kit; ${script} }`)
  await run("window.heard = 0; addEventListener('popstate', () => heard++)")

  await click('Open')
  await value.fill('many')
  await page.goBack()
  await click('Reopen')
  expect(await value.inputValue()).toBe('many')
  await value.fill('7')
  await page.goBack()
  await expect.poll(async () => (await server.state()).log).toEqual([7])
  await entries().toEqual([''])

  await run("sheet('One', () => 1); sheet('Two', () => 2); closeSheet(); sheet('Three', () => 3)")
  await entries().toEqual(['', ''])
  await run(
    "closeSheet(); navigation.addEventListener('navigate', () => sheet('During the step', () => 4), { once: true })",
  )
  await until(
    page,
    () => document.querySelector('dialog') && Number.isNaN(history.state) && !navigation.transition,
  )
  await run('closeSheet(); scrollTo(0, 300)')
  await entries().toEqual([''])
  expect(await run('[heard, scrollY, history.state]')).toEqual([0, 300, null])

  for (const [navigate, hashes] of [
    ["history.pushState({ own: 1 }, '', '#a')", ['', '#a']],
    ["history.replaceState(history.state, '', '#b')", ['', '#b']],
    ["location.hash = 'c'", ['', '#b', '#c']],
  ]) {
    await run(`sheet('One', () => 1); closeSheet(); ${navigate}`)
    await entries().toEqual(hashes)
  }

  await click('Open')
  await page.reload()
  await entries().toEqual(['', '#b', '#c'])
  await page.goBack()
  expect(await run('history.state')).toEqual({ own: 1 })

  await click('Open')
  await run("closeSheet(); location.href = '_sync/'")
  await page.waitForURL(`${url}_sync/`)
})
