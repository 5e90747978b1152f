import { join } from 'node:path'
import { expect } from 'vitest'
import { newDevice } from './browser.js'
import { serve, synctool, tempFolder } from './cli.js'

/** A list of tasks as people write one. `load` and `save` are the source text of its habits. */
export const listPage = ({
  load = "items = JSON.parse(localStorage.getItem('items') ?? '[]')",
  save = "localStorage.setItem('items', JSON.stringify(items))",
  row = '{ text }',
  head = '',
  more = '',
} = {}) => `<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><title>Tasks</title>${head}</head>
<body>
<form><input aria-label="Task"></form>
<ul></ul>
<script>
  let items = []
  const save = () => { ${save} }
  function draw() {
    document.querySelector('ul').replaceChildren(...items.map((item) => {
      const li = document.createElement('li')
      const button = (textContent, act) =>
        Object.assign(document.createElement('button'), { textContent, onclick() { act(); save(); draw() } })
      li.dataset.text = item.text + (item.done ? '!' : '')
      li.append(
        button('Tick ' + item.text, () => { item.done = true }),
        button('Delete ' + item.text, () => { items = items.filter((other) => other !== item) }),
      )
      return li
    }))
  }
  document.querySelector('form').onsubmit = (event) => {
    event.preventDefault()
    const text = event.target[0].value
    items.push(${row})
    event.target.reset()
    save()
    draw()
  }
  document.addEventListener('DOMContentLoaded', async () => { ${load}; draw(); document.body.dataset.ready = '' })
  ${more}
</script>
</body>
</html>
`

/** Runs `new --from` on a folder of these files, and returns the tool's folder. */
export async function toolFrom(page, files = {}, parent = tempFolder()) {
  const source = tempFolder({ 'tasks.html': page, ...files })
  await synctool(['new', 'tasks', '--from', join(source, 'tasks.html')], { cwd: parent, reject: true })
  return join(parent, 'tasks')
}

export const untilReady = (tab) => tab.waitForSelector('body[data-ready]', { state: 'attached' })

export async function openList(device, path = '') {
  const tab = await device.context.newPage()
  await tab.goto(device.url + path)
  await untilReady(tab)
  return tab
}

/** A served list page, open on two devices. */
export async function listSetup(habits, files) {
  const server = await serve(await toolFrom(listPage(habits), files))
  const devices = [await newDevice(server), await newDevice(server)]
  const tabs = [await openList(devices[0]), await openList(devices[1])]
  return { server, devices, tabs }
}

export async function add(tab, text) {
  await tab.getByLabel('Task').fill(text)
  await tab.keyboard.press('Enter')
}

export const press = (tab, name) => tab.getByRole('button', { name, exact: true }).click()

/** Waits, across the page's own reloads, until it lists these. A ticked one ends in "!". */
export const untilShows = (tab, ...texts) =>
  expect
    .poll(() =>
      tab
        .evaluate(
          () =>
            'ready' in document.body.dataset &&
            [...document.querySelectorAll('li')].map((li) => li.dataset.text).sort(),
        )
        .catch(() => false),
    )
    .toEqual(texts.toSorted())
