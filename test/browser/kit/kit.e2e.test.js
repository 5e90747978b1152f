import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import { newContext, untilStatus } from '../../support/browser.js'
import { synctool as run, tempFolder } from '../../support/cli.js'
import { KIT_PAGE, serveKitTool } from '../../support/kit-tool.js'
import { changeElsewhere, expectNoOverflow, openPhone, textOf, typingState } from '../../support/templates.js'

async function openKit(fields, options) {
  const server = await serveKitTool(fields)
  const { page, context } = await openPhone(server, options)
  let ticks = 0
  return {
    server,
    page,
    devtools: await context.newCDPSession(page),
    field: (name) => page.getByLabel(name, { exact: true }),
    button: (name) => page.getByRole('button', { name, exact: true }),
    row: () => expect.poll(async () => (await server.state()).rows[0]),
    /** Changes the state as another device, and waits until the page has drawn that. */
    async elsewhere(change) {
      await page.evaluate(() => window.store.sync())
      await changeElsewhere(server, (state) => {
        change(state.rows[0], state)
        state.tick = ++ticks
      })
      await textOf(page.locator('h1')).toBe(`${ticks} ticks`)
    },
  }
}

const putCaret = (field, at) =>
  field.evaluate((element, place) => {
    element.focus()
    element.setSelectionRange(place, place)
  }, at)

describe('while another device changes a field', () => {
  test('the change shows at once, the caret stays with its text, and nothing comes back or doubles', async () => {
    const { server, page, field, row, elsewhere } = await openKit()
    await putCaret(field('Note'), 16)
    await page.keyboard.type(' c')
    await elsewhere((row) => Object.assign(row, { note: row.note.replace('milk\n6', '12') }))
    expect(await typingState(field('Note'))).toEqual({ value: '12 eggs\nrice c', caret: 14 })
    await page.keyboard.type('ake')

    // This field saves its text trimmed, and must keep the blank.
    await putCaret(field('Title'), 11)
    await page.keyboard.type(' a')
    await elsewhere((row) => Object.assign(row, { title: row.title.replace('Weekly', 'Big') }))
    await page.keyboard.type('t noon')
    await row().toMatchObject({ note: '12 eggs\nrice cake', title: 'Big shop at noon' })
    expect(await server.conflicts()).toEqual([])
  })

  test('a word that an input method is composing is not disturbed, and both changes stay', async () => {
    const { server, page, devtools, field, row, elsewhere } = await openKit()
    const compose = (text) =>
      devtools.send('Input.imeSetComposition', {
        text,
        selectionStart: text.length,
        selectionEnd: text.length,
      })
    await putCaret(field('Note'), 16)
    await page.keyboard.type(' ')
    await compose('に')
    await elsewhere((row) => Object.assign(row, { note: row.note.replace('6', '12') }))
    await compose('にほ')
    await elsewhere((row) => Object.assign(row, { note: `tea\n${row.note}` }))
    await compose('にほん')
    expect(await field('Note').inputValue()).toBe('milk\n6 eggs\nrice にほん')
    await devtools.send('Input.insertText', { text: '日本' })
    const note = 'tea\nmilk\n12 eggs\nrice 日本'
    await expect.poll(() => typingState(field('Note'))).toEqual({ value: note, caret: note.length })
    await page.keyboard.type('!')
    await row().toMatchObject({ note: `${note}!` })
    expect(await server.conflicts()).toEqual([])
  })

  test('what is saved later, on leaving the field or by its form, merges or makes a conflict', async () => {
    const { server, page, field, button, row, elsewhere } = await openKit()
    await field('Size').click()
    await page.keyboard.type('3000')
    await elsewhere((row) => Object.assign(row, { size: 5 }))
    await button('Open').click()
    await row().toMatchObject({ size: 3000 })
    expect(await server.conflicts()).toMatchObject([{ value: 5, current: 3000 }])

    await field('Name').fill('Weekly shop at noon')
    await elsewhere((row) => Object.assign(row, { title: 'Big shop' }))
    await page.keyboard.press('Enter')
    await row().toMatchObject({ title: 'Big shop at noon' })
  })
})

test('a row that is deleted elsewhere stays while it is edited, and a change brings it back', async () => {
  const { page, field, button, row, elsewhere } = await openKit()
  const deleteElsewhere = () => elsewhere((_, state) => state.rows.pop())
  await field('Size').fill('7')
  await deleteElsewhere()
  await textOf(page.getByRole('status').filter({ hasText: 'Deleted' })).toContain('on another device')
  await page.keyboard.type('5\n')
  await row().toMatchObject({ id: 'a', size: 75, note: 'milk\n6 eggs\nrice' })

  await button('Open').click()
  await field('Name').fill('Kept')
  await deleteElsewhere()
  await page.keyboard.press('Enter')
  await row().toMatchObject({ title: 'Kept', size: 75 })

  // Left unchanged, it goes.
  await field('Note').focus()
  await deleteElsewhere()
  expect(await field('Note').count()).toBe(1)
  await field('Note').blur()
  await field('Note').waitFor({ state: 'detached' })
  await row().toBeUndefined()
})

test('a row that is deleted here goes at once, also on iOS, where a tap leaves the focus in its field', async () => {
  const { page, field, button, row } = await openKit()
  await field('Size').fill('7')
  await button('Delete').dispatchEvent('click')
  expect(await field('Size').count()).toBe(0)
  await page.getByRole('button', { name: 'Undo' }).click()
  await row().toMatchObject({ size: 7 })
})

test('a click counts even if saving the field before it moves the button', async () => {
  const { page, field, button, row } = await openKit()
  await field('Size').fill('1')
  await button('Open').click()
  expect(await page.locator('dialog').count()).toBe(1)
  await row().toMatchObject({ size: 1 })
})

test('closing a sheet in any way saves what was typed, or offers it back', async () => {
  const { server, page, field, button, row } = await openKit()
  const closers = [
    () => button('Done').click(),
    () => button('Close').click(),
    () => page.keyboard.press('Escape'),
  ]
  for (const [at, close] of closers.entries()) {
    await button('Open').click()
    expect(await page.evaluate(() => document.activeElement.tagName)).toBe('DIALOG')
    await field('Value').fill(`7${at}.4`)
    await close()
    await page.locator('dialog').waitFor({ state: 'detached' })
  }
  await expect.poll(async () => (await server.state()).log).toEqual([70.4, 71.4, 72.4])

  await button('Open').click()
  await field('Value').fill('7o')
  await field('Name').fill('Half a na')
  await button('Done').click()
  expect(await field('Value').evaluate((input) => input.validationMessage)).toBe('Type a number.')
  await button('Close').click()
  await button('Reopen').click()
  expect([await field('Value').inputValue(), await field('Name').inputValue()]).toEqual(['7o', 'Half a na'])

  // The edit that one form makes must not hide the loss of the other's text.
  await field('Value').fill('7')
  await button('Done').click()
  await button('Reopen').click()
  await field('Name').press('Enter')
  await row().toMatchObject({ title: 'Half a na' })
  expect(await button('Reopen').count()).toBe(0)
})

/** The left edge on screen of each of these parts of an element's text. */
const leftEdges = (locator, parts) =>
  locator.evaluate((element, texts) => {
    const nodes = [...element.childNodes].filter((node) => node instanceof Text)
    return texts.map((text) => {
      const node = nodes.find(({ data }) => data.includes(text))
      const range = new Range()
      range.setStart(node, node.data.indexOf(text))
      range.setEnd(node, node.data.indexOf(text) + text.length)
      return range.getBoundingClientRect().left
    })
  }, parts)

test('in Arabic, a text reads from the right, figures keep their columns, and Undo is on the key of Z', async () => {
  const { page, devtools, field, button, row } = await openKit(
    { title: 'قرأت Dune أمس', size: 112.5 },
    { locale: 'ar-EG' },
  )
  const [first, last] = await leftEdges(page.locator('h2'), ['قرأت', 'أمس'])
  expect(first).toBeGreaterThan(last)
  const [weight, reps] = await leftEdges(page.locator('section p'), ['١١٢', '٦'])
  expect(weight).toBeLessThan(reps)
  expect(await field('Size').inputValue()).toBe('١١٢٫٥')

  await button('Delete').click()
  await row().toBeUndefined()
  await devtools.send('Input.dispatchKeyEvent', { type: 'keyDown', key: 'ئ', code: 'KeyZ', modifiers: 2 })
  await row().toMatchObject({ id: 'a' })
})

test('a page that the browser has translated goes on showing the state', async () => {
  const { page, elsewhere } = await openKit()
  for (const size of [1, 2]) {
    // As Chrome's translator leaves it: each text in a <font> of its own.
    await page.evaluate(() => {
      for (const node of [...document.querySelectorAll('h1, h2, p')].flatMap((parent) => [
        ...parent.childNodes,
      ])) {
        if (node instanceof Text)
          node.replaceWith(Object.assign(document.createElement('font'), { textContent: `«${node.data}»` }))
      }
    })
    await elsewhere((row) => Object.assign(row, { size: size }))
    await textOf(page.locator('section p')).toBe(`${size} × 6`)
  }
})

test('at 320 px with text at 200%, a number and a long note show whole, and a button keeps its word', async () => {
  const { page, field, button } = await openKit({ size: 112.5 }, { viewport: { width: 320, height: 640 } })
  await page.addStyleTag({ content: 'html { font-size: 200% }' })
  await field('Note').fill('line\n'.repeat(12))
  const hidden = (name) =>
    field(name).evaluate((box) => [box.scrollWidth - box.clientWidth, box.scrollHeight - box.clientHeight])
  expect([await hidden('Size'), await hidden('Note')]).toEqual([
    [0, 0],
    [0, 0],
  ])
  expect((await button('Delete').boundingBox()).height).toBeLessThan(64)
  await expectNoOverflow(page)
})

test('the kit is there offline on plain HTTP, and in a bundle', async () => {
  const device = await openPhone(await serveKitTool({}, { args: ['--auth', 'none'] }), { host: 'home.test' })
  const radius = (page) => page.evaluate(() => getComputedStyle(document.body).getPropertyValue('--radius'))
  device.goOffline()
  const offline = await device.open()
  await untilStatus(offline, 'offline')
  await textOf(offline.locator('h2')).toBe('Weekly shop')
  expect(await radius(offline)).toBe('18px')

  const out = join(tempFolder(), 'kit.html')
  const { stderr } = await run(['bundle', '--out', out], { cwd: tempFolder({ 'index.html': KIT_PAGE }) })
  expect(stderr).toBe('')
  const bundled = await (await newContext()).newPage()
  await bundled.goto(pathToFileURL(out).href)
  await textOf(bundled.locator('h1')).toBe('0 ticks')
  expect(await radius(bundled)).toBe('18px')
})
