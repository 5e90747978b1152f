import { expect } from 'vitest'
import { newDevice } from './browser.js'
import { serve, tempFolder } from './cli.js'

/** A page that does nothing but open a store, as `window.store`. `options` is the source text of `open`'s argument. */
export const plainPage = ({
  id = 'plain-1',
  options = '{ initial: { items: [] } }',
  title = 'Plain',
} = {}) => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>${title}</title>
<meta name="synctool-id" content="${id}">
<script src="synctool.js"></script>
<main><h1>${title}</h1></main>
<script type="module">window.store = await synctool.open(${options})</script>
`

export const plainTool = (page, files) => tempFolder({ 'index.html': plainPage(page), ...files })

/** A served plain tool, and an open, synced tab on each of `count` devices. */
export async function plainSetup({ count = 2, page, state, args } = {}) {
  const folder = plainTool(page)
  const server = await serve(folder, { args })
  if (state) await server.post(state)
  const devices = await Promise.all(Array.from({ length: count }, () => newDevice(server)))
  const tabs = await Promise.all(devices.map((device) => device.open()))
  await syncAll(...tabs)
  return { folder, server, devices, tabs }
}

/** Runs `recipe` as one edit in the tab. It travels as text, so its inputs must come through `input`. */
export const update = (tab, recipe, input) =>
  tab.evaluate(`store.update((state) => { (${recipe})(state, ${JSON.stringify(input)}) })`)

export const addItem = (tab, id, fields) =>
  update(tab, (state, item) => state.items.push(item), { id, ...fields })
export const stateOf = (tab) => tab.evaluate(() => store.state)
export const idsOf = (state, list = 'items') => state[list].map((item) => item.id)
export const badgeOf = (tab) => tab.locator('synctool-badge [part=pill]').innerText()

/** Syncs each tab twice round, so that each has what the others sent. */
export async function syncAll(...tabs) {
  for (const tab of [...tabs, ...tabs]) expect(await tab.evaluate(() => store.sync())).toBe(true)
}

/** Waits until the tab's snapshot is stored and its queue is empty. */
export const untilStored = (tab, rev) =>
  expect
    .poll(() =>
      tab.evaluate(async (wanted) => {
        const result = (request) =>
          new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)))
        const database = await result(
          indexedDB.open(`synctool:${document.querySelector('[name=synctool-id]').content}`),
        )
        const keys = await result(database.transaction('shelf').objectStore('shelf').getAllKeys())
        database.close()
        const queued = Object.keys(localStorage).some((key) => key.includes(':edit:'))
        return (
          !queued &&
          keys.some((key) => key.startsWith('snapshot:') && (!wanted || key.endsWith(`:${wanted}`)))
        )
      }, rev),
    )
    .toBe(true)
