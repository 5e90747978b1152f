import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { newTool, serve } from '../../../support/cli.js'
import { expectAccessible, openPhone, serveTemplate } from '../../../support/templates.js'

const click = (page, name) => page.getByRole('button', { name, exact: true }).click()
const shownSize = (page, within = '') =>
  page.locator(`${within} .image[data-shown] img`).evaluate((img) => [img.naturalWidth, img.naturalHeight])

/** A picture, as `setInputFiles` takes it. */
async function picture(page, width, height, { type = 'image/jpeg', isOpaque = true } = {}) {
  const url = await page.evaluate(
    ({ width, height, type, isOpaque }) => {
      const canvas = Object.assign(document.createElement('canvas'), { width, height })
      const context = Object.assign(canvas.getContext('2d'), { fillStyle: 'teal' })
      context.fillRect(0, 0, isOpaque ? width : width / 2, height)
      return canvas.toDataURL(type)
    },
    { width, height, type, isOpaque },
  )
  return {
    name: `picture.${type.slice(6)}`,
    mimeType: type,
    buffer: Buffer.from(url.split(',')[1], 'base64'),
  }
}

/** As a phone that was held upright stores it: on its side, with EXIF orientation 6. */
function onItsSide(photo) {
  const exif = Buffer.from('ffe100224578696600004d4d002a00000008000101120003000000010006000000000000', 'hex')
  return { ...photo, buffer: Buffer.concat([photo.buffer.subarray(0, 2), exif, photo.buffer.subarray(2)]) }
}

const hand = (page, way, { name, mimeType, buffer }) =>
  page.locator('dialog').evaluate(
    (dialog, [way, name, type, bytes]) => {
      const data = new DataTransfer()
      data.items.add(new File([new Uint8Array(bytes)], name, { type }))
      const options = { bubbles: true, cancelable: true, clipboardData: data, dataTransfer: data }
      dialog.dispatchEvent(way === 'paste' ? new ClipboardEvent(way, options) : new DragEvent(way, options))
    },
    [way, name, mimeType, [...buffer]],
  )

test('a receipt is scaled down and upright, keeps what was typed, and stays with one entry of a rule', async () => {
  const entries = [{ id: 'e', day: '2026-03-10', amount: -500, decimals: 2, note: 'Lunch' }]
  const recurring = [
    { id: 'r', every: 'month', start: '2026-03-01', amount: -900, decimals: 2, note: 'Rent' },
  ]
  const server = await serveTemplate('budget', { entries, recurring, settings: { currency: 'EUR' } })
  const { page } = await openPhone(server, { now: '2026-03-14T12:00Z', hasTouch: true })
  await page.getByText('Entries', { exact: true }).first().click()
  await page.getByRole('button', { name: /Lunch/ }).click()
  const sheet = page.locator('dialog')
  await sheet.getByLabel('Note').fill('Lunch out')
  await page.locator('input[capture]').setInputFiles(onItsSide(await picture(page, 4000, 3000)))
  expect(await shownSize(page)).toEqual([1800, 2400])
  await expectAccessible(page)
  await click(sheet, 'Save')
  expect(await page.getByText('Not saved').count()).toBe(0)
  const receipt = { name: 'picture.jpg', type: 'image/jpeg' }
  await expect.poll(server.state).toMatchObject({ entries: [{ note: 'Lunch out', receipt }] })

  await page.getByRole('button', { name: /Rent/ }).click()
  await hand(page, 'drop', { name: 'rent.pdf', mimeType: 'application/pdf', buffer: Buffer.from('%PDF-1.4') })
  const [download] = await Promise.all([page.waitForEvent('download'), click(sheet, 'Download')])
  expect([download.suggestedFilename(), readFileSync(await download.path(), 'utf8')]).toEqual([
    'rent.pdf',
    '%PDF-1.4',
  ])
  await sheet.getByLabel('Note').fill('New rent')
  await sheet.getByLabel('Change the later ones too').check()
  await click(sheet, 'Save')
  await expect
    .poll(async () => (await server.state()).recurring[0].from)
    .toEqual({ '2026-03-01': { note: 'New rent' } })
  expect((await server.state()).recurring[0].on['2026-03-01'].receipt.name).toBe('rent.pdf')
})

test('a pasted cover is a placeholder on another device until its file has arrived', async () => {
  const server = await serveTemplate('reading', { items: [{ id: 'b', kind: 'book', title: 'Emma' }] })
  const [one, other] = [await openPhone(server), await openPhone(server)]
  let letThrough
  const gate = new Promise((resolve) => {
    letThrough = resolve
  })
  await one.context.route(/api\/files\?/, (route) => gate.then(() => route.continue()))
  await click(one.page, 'Details of Emma')
  await hand(one.page, 'paste', { name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('a') })
  await one.page.getByText('a.txt is not a kind of file').waitFor()
  const refused = other.page.waitForResponse((response) => /api\/files\//.test(response.url()))
  await hand(one.page, 'paste', await picture(one.page, 1000, 1600, { type: 'image/png', isOpaque: false }))
  expect((await refused).status()).toBe(404)
  expect(await other.page.locator('.cover .image:not([data-shown]) .icon').isVisible()).toBe(true)
  letThrough()
  expect(await shownSize(other.page)).toEqual([500, 800])
  expect((await server.state()).items[0].cover.type).toBe('image/png')

  const drawing = '<svg xmlns="http://www.w3.org/2000/svg" width="30" height="40"/>'
  await hand(one.page, 'drop', { name: 'a.svg', mimeType: 'image/svg+xml', buffer: Buffer.from(drawing) })
  await expect.poll(() => shownSize(other.page)).toEqual([30, 40])
  expect(await other.page.locator('.image img').getAttribute('src')).toMatch(/^data:/)
  await click(one.page, 'Remove')
  await expect.poll(() => other.page.locator('.image').count()).toBe(0)
})

test('a long screenshot stays legible, and a picture that cannot be shown says why', async () => {
  const server = await serveTemplate('reading', { items: [{ id: 'b', kind: 'book', title: 'Emma' }] })
  const { page } = await openPhone(server)
  await click(page, 'Details of Emma')
  const long = await picture(page, 540, 6000)
  await hand(page, 'drop', { ...long, name: 'screenshot', mimeType: '' })
  expect(await shownSize(page, 'dialog')).toEqual([400, 4444])
  await hand(page, 'drop', { ...long, buffer: long.buffer.subarray(0, 40) })
  await page.getByText('Not added. This picture is damaged').waitFor()
  await hand(page, 'drop', { ...long, buffer: Buffer.from('\0\0\0\x18ftypheic') })
  await page.locator('dialog').getByText('This browser cannot show HEIC pictures.').waitFor()
  await expect.poll(async () => (await server.state()).items[0].cover?.type).toBe('image/heic')
})

test("the guide's recipe box takes a photo offline on plain HTTP, and leaves nothing unsaved", async () => {
  const folder = await newTool('recipes')
  const guide = readFileSync(new URL('../../../../docs/guide/5-make-it-your-own.md', import.meta.url), 'utf8')
  writeFileSync(join(folder, 'index.html'), /```html\n([\s\S]*?)```/.exec(guide)[1])
  const server = await serve(folder, { args: ['--auth', 'none'] })
  const { page, goOffline, goOnline } = await openPhone(server, { host: 'home.test' })
  goOffline()
  await click(page, 'New recipe')
  const small = await picture(page, 300, 200)
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), click(page, 'Choose')])
  await chooser.setFiles(small)
  expect(await shownSize(page, 'dialog')).toEqual([300, 200])
  await click(page, 'Close')
  expect(await shownSize(page, 'li')).toEqual([300, 200])
  expect(await page.getByText('Not saved').count()).toBe(0)
  await goOnline()
  await page.waitForSelector('synctool-badge[status=synced]')
  const { file } = (await server.state()).recipes[0].photo
  expect(readFileSync(join(folder, `data/files/${file}.jpeg`))).toEqual(small.buffer)
  expect(await page.evaluate(() => dispatchEvent(new Event('beforeunload', { cancelable: true })))).toBe(true)
})
