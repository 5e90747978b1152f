import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { newDevice, until, untilInstalled, untilPageHas, untilStatus } from '../../support/browser.js'
import { serve, tempFolder } from '../../support/cli.js'
import { idsOf, plainPage } from '../../support/plain-tool.js'

const formPage = (title) => `${plainPage({ title, options: '{ initial: { items: [{ id: "Milk" }] } }' })}
<link rel="stylesheet" href="style.css">
<form><input aria-label="New item"></form>
<textarea aria-label="Diary"></textarea>
<script>
const [form, diary] = document.querySelectorAll('form, textarea')
form.onsubmit = (event) => {
  event.preventDefault()
  store.update((state) => void state.items.push({ id: form[0].value + '!' }))
  form.reset()
}
diary.oninput = () => store.update((state) => void (state.diary = diary.value))
const shared = new URLSearchParams(location.search).get('text')
if (shared) {
  form[0].value = shared
  history.replaceState(null, '', './')
}
</script>`

async function setUp(options) {
  const folder = tempFolder({ 'index.html': formPage('First'), 'style.css': 'h1 { order: 1 }' })
  const server = await serve(folder, { args: ['--auth', 'none'] })
  const device = await newDevice(server, options)
  return { server, device, save: (name, text) => writeFileSync(join(folder, name), text) }
}

const offerIn = (tab) => tab.getByRole('button', { name: 'Load new version' })

async function lookTwice(tab) {
  for (const _ of [1, 2])
    await Promise.all([
      tab.waitForResponse('**/api/_files*'),
      tab.evaluate(() => dispatchEvent(new Event('focus'))),
    ])
}

test('an idle page does not ask for its version, and still hears of a new one', async () => {
  const { device, save } = await setUp()
  const tab = await device.context.newPage()
  await tab.addInitScript(() => {
    window.sockets = []
    window.WebSocket = class extends WebSocket {
      constructor(...args) {
        sockets.push(super(...args))
      }
    }
  })
  await tab.goto(device.url)
  await untilInstalled(tab)
  await until(tab, () => sockets.some(({ url, readyState }) => url.includes('version=') && readyState === 1))
  const asked = await tab.evaluate(async () => {
    const [ask, wait, urls] = [fetch, setTimeout, []]
    window.fetch = (url, options) => urls.push(url) && ask(url, options)
    // Each look ends by setting the timer for the next.
    await new Promise((resolve) => {
      let looks = 0
      window.setTimeout = (run, ms) => {
        if (ms === 1000 && ++looks === 2) resolve()
        return wait(run, ms)
      }
    })
    return urls.filter((url) => url.includes('_files'))
  })
  expect(asked).toEqual([])
  save('index.html', formPage('Second'))
  await untilPageHas(tab, 'Second')
})

test('on the serving computer a page reloads for each file that it uses, and for no other', async () => {
  const { device, save } = await setUp()
  const tab = await device.open()
  await untilInstalled(tab)
  await tab.getByRole('heading').click()
  save('style.css', 'h1 { order: 2 }')
  await tab.waitForFunction(() => getComputedStyle(document.querySelector('h1')).order === '2')

  let loads = 0
  tab.on('framenavigated', () => loads++)
  save('unused.js', '')
  await until(tab, async () => (await (await caches.match('_sync/versions')).text()).includes('unused.js'))
  // As an editor does: empty first.
  save('index.html', '')
  await lookTwice(tab)
  save('index.html', formPage('Second'))
  await untilPageHas(tab, 'Second')
  expect(loads).toBe(1)
})

test('unsaved text holds a reload until it is saved; text that is saved as it is typed does not', async () => {
  const { server, device, save } = await setUp()
  const tab = await device.open()
  // The same word is in the state already, and another edit follows. Neither saves it.
  await tab.getByLabel('New item').fill('Milk')
  await tab.getByLabel('Diary').fill('Dear diary')
  const shared = await device.open('?text=From%20another%20app')
  const witness = await device.open()
  await witness.getByLabel('Diary').fill('Dear diary, later')
  save('index.html', formPage('Second'))
  await untilPageHas(witness, 'Second')
  await lookTwice(tab)

  const questions = []
  tab.once('dialog', (dialog) => questions.push(dialog.message()) && dialog.dismiss())
  await offerIn(tab).click()
  expect(questions).toEqual([expect.stringContaining('not saved')])
  expect([await tab.title(), await tab.getByLabel('New item').inputValue()]).toEqual(['First', 'Milk'])
  await offerIn(shared).waitFor()
  expect(await shared.getByLabel('New item').inputValue()).toBe('From another app')

  await tab.getByLabel('Diary').fill('Dear diary, last')
  await tab.getByLabel('New item').press('Enter')
  await untilPageHas(tab, 'Second')
  await untilStatus(tab, 'synced')
  expect(idsOf(await server.state())).toEqual(['Milk', 'Milk!'])
})

test("the kit's word counts: a field that it saved in another form, or that was emptied again, holds nothing", async () => {
  const kitPage = (title) => `${plainPage({ title }).replace(/<script type="module">.*\n/, '')}
<script src="synctool-kit.js"></script>
<script type="module">
const { html, kit } = synctool
const store = await synctool.open({ initial: {} })
const save = ({ target }) => kit.edit((state) => void (state.cents = target.value * 100))
kit.start(store, () => html\`<input aria-label="Price" @change=\${save}><input aria-label="Note">\`)
</script>`
  const { device, save } = await setUp()
  save('index.html', kitPage('First'))
  const tab = await device.open()
  await tab.getByLabel('Price').fill('12.50')
  save('index.html', kitPage('Second'))
  await offerIn(tab).waitFor()
  await tab.getByLabel('Note').fill('never mind')
  await tab.getByLabel('Note').fill('')
  await untilPageHas(tab, 'Second')
})

test('elsewhere an untouched page reloads, and a touched one offers it', async () => {
  const { device, save } = await setUp({ host: 'home.test' })
  const [untouched, touched] = [await device.open(), await device.open()]
  await touched.getByRole('heading').click()
  save('index.html', formPage('Second'))
  await untilPageHas(untouched, 'Second')
  await offerIn(touched).waitFor()
  expect(await touched.title()).toBe('First')
  await offerIn(touched).click()
  await untilPageHas(touched, 'Second')
})

const scriptPage = (
  ...lines
) => `${plainPage().replace(/<script type="module">.*\n/, '')}<script type="module">
${lines.join('\n')}
</script>`

test('on the serving computer an error shows with its file and line, until it is mended', async () => {
  const open = 'const store = await synctool.open({ initial: {} })'
  const folder = tempFolder({
    'index.html': scriptPage('const a = {', '  b: 1', '  c: "<b>"', '}'),
    'lib/broken.js': '\n\nexport const = 1',
  })
  const server = await serve(folder, { args: ['--auth', 'none'] })
  const device = await newDevice(server, { allowErrors: true })
  const tab = await device.context.newPage()
  await tab.goto(device.url)
  const shown = () => tab.locator('synctool-errors section').innerText()
  await expect.poll(shown).toMatch(/index\.html, line 11\s+SyntaxError[\s\S]*10 +b: 1\n11 +c: "<b>"/)

  const phone = await newDevice(server, { host: 'home.test', allowErrors: true })
  const elsewhere = await phone.context.newPage()
  await Promise.all([elsewhere.waitForResponse('**/api/_files*'), elsewhere.goto(phone.url)])
  expect(await elsewhere.locator('synctool-errors').count()).toBe(0)

  for (const [lines, expected] of [
    [['import "./lib/broken.js"'], /lib\/broken\.js, line 3\s+SyntaxError/],
    [['import "./lib/missing.js"'], /imports could not be loaded/],
    [
      [open, 'store.update((state) => void (state.when = new Date()))'],
      /index\.html, line 10\s+TypeError.*when/,
    ],
    [[open, '', 'Promise.resolve().then(() => nothing.here)'], /index\.html, line 11\s+ReferenceError/],
  ]) {
    writeFileSync(join(folder, 'index.html'), scriptPage(...lines))
    await expect.poll(shown).toMatch(expected)
  }
  writeFileSync(join(folder, 'index.html'), scriptPage(open, '// mended'))
  await untilPageHas(tab, 'mended')
  expect(await tab.locator('synctool-errors').count()).toBe(0)
})
