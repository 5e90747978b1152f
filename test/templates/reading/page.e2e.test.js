import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { storeOpened, untilInstalled } from '../../support/browser.js'
import { button, complaintOf, enter, field, openFile, tabTo } from '../../support/controls.js'
import { openReleasedPhone } from '../../support/released-page.js'
import {
  changeElsewhere,
  countElements,
  DESKTOP,
  expectAccessible,
  expectMarkupAsText,
  expectNoOverflow,
  MARKUP,
  openPhone,
  serveTemplate,
  textOf,
  timeZoneSwitch,
  typingState,
  whileOffline,
} from '../../support/templates.js'

const NOW = '2026-03-14T12:00:00Z'
const book = (id, title, more) => ({ id, kind: 'book', title, status: 'to-read', tags: [], ...more })
const link = (id, url, more) => ({ id, kind: 'link', url, status: 'to-read', tags: [], ...more })

const inSheet = (page, name) => page.getByRole('dialog').getByLabel(name, { exact: true })
const entry = (page) => field(page, 'Link or book title')
const titles = (page) => expect.poll(() => page.locator('.item h2').allInnerTexts())
const saved = (server) => expect.poll(async () => (await server.state()).items)

const add = (page, text) => enter(entry(page), text)
const addTags = (page, text) => enter(inSheet(page, 'Add tags'), text)

test('a book goes from the empty list to done, with tags, progress, notes and a rating', async () => {
  const server = await serveTemplate('reading')
  const { page } = await openPhone(server, { now: NOW })
  await textOf(page.locator('main')).toContain('What will you read next?')
  await expectAccessible(page)

  await entry(page).fill('Middlemarch')
  await field(page, 'Author').fill('George Eliot')
  await field(page, 'Tags').fill('Novels, #classics, novels')
  await button(page, 'Add').click()
  await button(page, 'Start Middlemarch').click()
  await button(page, /^Reading 1/).click()
  await button(page, 'Middlemarch').click()
  await inSheet(page, 'On page').fill('many')
  await inSheet(page, 'On page').press('Enter')
  expect(await complaintOf(inSheet(page, 'On page'))).toContain('whole number')
  await inSheet(page, 'On page').fill('250')
  await inSheet(page, 'Of pages').fill('1,000')
  await button(page, 'Remove tag classics').click()
  await addTags(page, 'victorian')
  await button(page, '4 stars').click()
  await page.getByRole('textbox', { name: 'Notes' }).fill('Dorothea!')
  await expectAccessible(page)
  await expectNoOverflow(page)
  await page.keyboard.press('Escape')
  await textOf(page.locator('.item')).toContain('25%')

  await button(page, 'Finish Middlemarch').click()
  await button(page, /^Done 1/).click()
  await textOf(page.locator('.item')).toContain('★★★★ Today')
  await textOf(page.locator('header')).toMatch(/1 finished this year/i)
  await expectAccessible(page)
  const finished = book(expect.any(String), 'Middlemarch', {
    author: 'George Eliot',
    status: 'done',
    tags: ['novels', 'victorian'],
    notes: 'Dorothea!',
    rating: 4,
    page: 250,
    pages: 1000,
    added: '2026-03-14',
    finished: '2026-03-14',
  })
  await saved(server).toEqual([finished])

  await button(page, 'Details of Middlemarch').click()
  await button(page, 'Delete').click()
  await saved(server).toEqual([])
  await button(page, 'Undo').click()
  await saved(server).toEqual([finished])
})

test('a link needs no https://, and only web links become links', async () => {
  const unsafe = [
    'javascript:alert(1)',
    ' JaVaScRiPt://example.com/%0Aalert(1)',
    'data:text/html,hi',
    'file:///notes.txt',
  ]
  const server = await serveTemplate('reading', { items: unsafe.map((url, index) => link(`u${index}`, url)) })
  const { page } = await openPhone(server)
  await add(page, 'example.com/essay?part=2')
  await add(page, 'http://old.example.org')
  await entry(page).fill('Node.js')
  await page.getByRole('radio', { name: 'Book' }).check()
  await button(page, 'Add').click()

  await entry(page).fill('javascript:alert(2)')
  await page.getByRole('radio', { name: 'Link' }).check()
  await button(page, 'Add').click()
  expect(await complaintOf(entry(page))).toContain('not a web address')
  expect(await entry(page).inputValue()).toBe('javascript:alert(2)')

  await titles(page).toEqual([
    'Node.js',
    'old.example.org',
    'Essay',
    ...unsafe.map((url) => url.trim()).reverse(),
  ])
  const addresses = await page.locator('main a').evaluateAll((links) => links.map((anchor) => anchor.href))
  expect(addresses).toEqual(['http://old.example.org/', 'https://example.com/essay?part=2'])
})

test('the share sheet and the bookmarklet fill in the form, offline too, and save nothing unasked', async () => {
  const server = await serveTemplate('reading', { items: [] })
  const phone = await openPhone(server)
  const { page } = phone
  const form = async (shown) => [
    await entry(shown).inputValue(),
    await field(shown, 'Title').inputValue(),
    await shown.getByRole('textbox', { name: 'Notes' }).inputValue(),
  ]
  async function share(query) {
    await page.goto(`${phone.url}?${new URLSearchParams(query)}`)
    return form(page)
  }

  const manifest = await server.get('manifest.webmanifest')
  expect(manifest.share_target.params).toEqual({ title: 'title', text: 'text', url: 'url' })
  await button(page, 'Save from anywhere').click()
  const bookmarklet = await page.getByRole('link', { name: /^Save to/ }).getAttribute('href')
  const article = await phone.context.newPage()
  await article.goto(`${phone.url}api/health`)
  await article.setContent('<title>Cats &amp; dogs</title><p>A line to keep</p>')
  await article.getByText('A line to keep').selectText()
  const opening = phone.context.waitForEvent('page')
  await article.evaluate((code) => location.assign(code), bookmarklet)
  const opened = await opening
  await storeOpened(opened)
  expect(await form(opened)).toEqual([`${phone.url}api/health`, 'Cats & dogs', 'A line to keep'])
  await opened.close()
  await article.close()

  expect(await share({ title: 'Tea', text: 'https://example.com/Tea_(meal)' })).toEqual([
    'https://example.com/Tea_(meal)',
    'Tea',
    '',
  ])
  expect(await share({ text: 'Good read: https://example.com/a.' })).toEqual([
    'https://example.com/a',
    'Good read',
    '',
  ])
  await untilInstalled(page)
  await whileOffline([phone], async () => {
    expect(await share({ title: 'Maps', url: 'https://example.com/maps' })).toEqual([
      'https://example.com/maps',
      'Maps',
      '',
    ])
    expect(await page.locator('.item').count()).toBe(0)
    await page.keyboard.press('Enter')
  })
  await saved(server).toMatchObject([{ kind: 'link', title: 'Maps', url: 'https://example.com/maps' }])
  expect(page.url()).toBe(phone.url)
})

test('a duplicate is noticed before it is added, and search looks on every shelf', async () => {
  const server = await serveTemplate('reading', {
    items: [
      link('a', 'https://www.example.com/essay/?id=1', { title: 'An essay', status: 'done', tags: ['long'] }),
      book('b', 'Germinal', { author: 'Émile Zola', notes: 'From Ana', tags: ['long'], rating: 5 }),
      book('c', 'Beloved', { rating: 2 }),
    ],
  })
  const { page } = await openPhone(server, { viewport: DESKTOP })
  const notice = page.locator('.add .notice')
  await add(page, 'http://example.com/essay?utm_source=feed&id=1#top')
  await textOf(notice).toContain('Already on your list, under Done: An essay')
  expect(await complaintOf(entry(page))).toContain('already')
  await expectAccessible(page)
  await entry(page).fill('example.com/essay?id=2')
  await textOf(notice).toBe('')
  await entry(page).fill('germinal')
  await textOf(notice).toContain('Germinal')
  await field(page, 'Author').fill('Someone else')
  await textOf(notice).toBe('')
  await button(page, 'Cancel').click()

  await titles(page).toEqual(['Beloved', 'Germinal'])
  await field(page, 'Order').selectOption('Rating')
  await titles(page).toEqual(['Germinal', 'Beloved'])
  await field(page, 'Search').fill('ana EMILE')
  await titles(page).toEqual(['Germinal'])
  await field(page, 'Search').fill('example.com')
  await titles(page).toEqual(['An essay'])
  await button(page, 'long 2').click()
  await titles(page).toEqual(['Germinal', 'An essay'])

  await entry(page).fill('Beloved')
  await button(page, 'Add anyway').click()
  await titles(page).toEqual(['Beloved', 'Beloved', 'Germinal'])
  await textOf(page.locator('.notice')).toBe('')
})

test('two offline devices keep all their edits, and a link saved on both merges into one', async () => {
  const server = await serveTemplate('reading', { items: [book('b', 'Emma')] })
  const [one, two] = [await openPhone(server), await openPhone(server)]
  await whileOffline([one, two], async () => {
    for (const [{ page }, address, word] of [
      [one, 'example.com/a', 'first'],
      [two, 'www.example.com/a/', 'second'],
    ]) {
      await entry(page).fill(address)
      await field(page, 'Tags').fill(word)
      await page.getByRole('textbox', { name: 'Notes' }).fill(`${word} note`)
      await button(page, 'Add').click()
      await button(page, 'Emma').click()
      await addTags(page, word)
    }
    await button(one.page, '5 stars').click()
    await two.page.getByRole('radio', { name: 'Done' }).check()
  })
  await one.page.keyboard.press('Escape')
  await button(one.page, 'Merge them').click()
  await saved(server).toHaveLength(2)
  const [emma, merged] = (await server.state()).items
  expect(emma).toMatchObject({ rating: 5, status: 'done' })
  expect(emma.tags.toSorted()).toEqual(['first', 'second'])
  expect(merged.tags.toSorted()).toEqual(['first', 'second'])
  expect(merged.notes.split('\n\n').toSorted()).toEqual(['first note', 'second note'])
  expect(await server.conflicts()).toEqual([])
})

test('a change from another device, even a delete, leaves focus, caret and text alone', async () => {
  const server = await serveTemplate('reading', { items: [book('b', 'Emma')] })
  const { page } = await openPhone(server)
  await entry(page).fill('Half a tite')
  await page.keyboard.press('ArrowLeft')
  await changeElsewhere(server, (state) => state.items.push(book('c', 'Dune')))
  await titles(page).toEqual(['Dune', 'Emma'])
  expect(await typingState(entry(page))).toEqual({ value: 'Half a tite', caret: 10 })

  await button(page, 'Emma').click()
  const notes = page.getByRole('dialog').getByRole('textbox', { name: 'Notes' })
  await notes.fill('Wity')
  await page.keyboard.press('ArrowLeft')
  await saved(server).toMatchObject([{ notes: 'Wity' }, {}])
  await changeElsewhere(server, (state) => state.items.shift())
  await page.getByText('Deleted on another device').waitFor()
  expect(await typingState(notes)).toEqual({ value: 'Wity', caret: 3 })
  await page.keyboard.type('t')
  await saved(server).toContainEqual(book('b', 'Emma', { notes: 'Witty' }))
})

test('days are local, across midnight and travel, and are written as the locale writes them', async () => {
  const server = await serveTemplate('reading', {
    items: [
      book('a', 'Emma', { status: 'done', finished: '2026-10-05' }),
      book('b', 'Dune', { status: 'reading' }),
    ],
  })
  const { page } = await openPhone(server, {
    now: '2026-12-31T22:50:00Z',
    locale: 'de-DE',
    timezoneId: undefined,
  })
  const travelTo = await timeZoneSwitch(page)
  await travelTo('Europe/Berlin')
  await button(page, /^Reading/).click()
  await button(page, 'Finish Dune').click()
  await button(page, /^Done/).click()
  await textOf(page.locator('.item')).toMatch(/Dune Today .*Emma Mo\., 5\. Okt\.$/)
  await textOf(page.locator('header')).toMatch(/2 finished this year/i)

  await page.clock.fastForward('15:00')
  await textOf(page.locator('.item')).toMatch(/Dune Yesterday .*Emma Mo\., 5\. Okt\. 2026$/)
  await textOf(page.locator('header')).not.toMatch(/finished/i)
  await add(page, 'Berlin')
  await travelTo('America/New_York')
  await add(page, 'New York')
  await saved(server).toMatchObject([
    {},
    { finished: '2026-12-31' },
    { added: '2027-01-01' },
    { added: '2026-12-31' },
  ])
})

test('10,000 items are paged, and can be searched and changed', async () => {
  const items = Array.from({ length: 10_000 }, (_, index) =>
    link(`i${index}`, `https://example.com/${index}`, {
      title: `Essay ${index}`,
      tags: [`topic ${index % 500}`],
    }),
  )
  const server = await serveTemplate('reading', { items })
  const { page } = await openPhone(server)
  await textOf(page.locator('.shelves')).toContain('1–30 of 10,000')
  await button(page, 'Next page').click()
  await titles(page).toContain('Essay 9969')
  expect(await countElements(page)).toBeLessThan(1000)
  await field(page, 'Search').fill('essay 4321')
  await titles(page).toEqual(['Essay 4321'])
  await button(page, 'Finish Essay 4321').click()
  await expect.poll(async () => (await server.state()).items[4321].status).toBe('done')
})

test('a hand-edited state renders, markup stays text, and unknown fields are kept', async () => {
  const odd = {
    title: 'No id',
    tags: 'one, two',
    rating: '9',
    status: 'constructor',
    added: 'soon',
    lentTo: 'Ana',
  }
  const marked = book('m', MARKUP, { author: MARKUP, notes: MARKUP, tags: [MARKUP] })
  const rest = [
    null,
    7,
    {},
    { id: 'w', title: 'W'.repeat(300), tags: [null, {}], notes: [], url: {} },
    marked,
  ]
  const server = await serveTemplate('reading', { items: [odd, ...rest], theme: 'sepia' })
  const { page } = await openPhone(server)
  await titles(page).toEqual([MARKUP, 'W'.repeat(300), 'Untitled', 'No id'])
  await expectNoOverflow(page)
  await button(page, `Details of ${MARKUP}`).click()
  await expectMarkupAsText(page)
  await expectNoOverflow(page)
  await page.keyboard.press('Escape')
  await button(page, 'Start No id').click()
  await expect.poll(server.state).toEqual({
    items: [{ ...odd, id: expect.any(String), status: 'reading' }, ...rest],
    theme: 'sepia',
  })

  await server.post({ items: 'none' })
  await textOf(page.locator('main')).toContain('What will you read next?')
})

test('it works from a file, with no server', async () => {
  const page = await openFile('reading', '?text=Emma')
  await button(page, 'Add').click()
  await page.reload()
  await titles(page).toEqual(['Emma'])
  expect(await entry(page).inputValue()).toBe('')
})

test('the keyboard alone adds, starts, rates and undoes', async () => {
  const server = await serveTemplate('reading')
  const { page } = await openPhone(server)
  await tabTo(entry(page))
  await page.keyboard.type('Emma\n')
  await tabTo(button(page, 'Details of Emma'))
  await page.keyboard.press('Enter')
  await tabTo(button(page, '3 stars'))
  await page.keyboard.press('Space')
  await page.keyboard.press('Escape')
  await page.keyboard.press('Shift+Tab')
  await page.keyboard.press('Enter')
  await saved(server).toMatchObject([{ title: 'Emma', rating: 3, status: 'reading' }])
  await page.keyboard.press('Control+z')
  await saved(server).toMatchObject([{ title: 'Emma', rating: 3, status: 'to-read' }])
})

test('words beside a link are its title, and many links are pasted at once', async () => {
  const server = await serveTemplate('reading', { items: [link('a', 'https://example.com/known')] })
  const { page } = await openPhone(server, { now: NOW })
  await add(page, 'How to sleep better https://example.com/sleep')
  await entry(page).focus()
  await page.keyboard.insertText(
    ['example.com/why-we-walk', 'https://example.com/known', 'example.org/tea', 'www.example.org/tea/'].join(
      '\n',
    ),
  )
  await textOf(page.locator('.add [role=status]')).toBe('2 new, 2 left out')
  await field(page, 'Tags').fill('health')
  await expectAccessible(page)
  await page.keyboard.press('Enter')
  await titles(page).toEqual(['Why we walk', 'Tea', 'How to sleep better', 'Known'])
  const added = (url, more) => link(expect.any(String), url, { added: '2026-03-14', ...more })
  await saved(server).toEqual([
    expect.anything(),
    added('https://example.com/sleep', { title: 'How to sleep better' }),
    added('https://example.org/tea', { tags: ['health'] }),
    added('https://example.com/why-we-walk', { tags: ['health'] }),
  ])
  await button(page, 'Undo').click()
  await saved(server).toHaveLength(2)
})

test('on a phone with 500 items, any tag is within reach, and several items change at once', async () => {
  const items = Array.from({ length: 500 }, (_, at) =>
    book(`i${at}`, `Book ${at}`, { tags: [`topic ${at % 100}`] }),
  )
  const server = await serveTemplate('reading', { items })
  const { page } = await openPhone(server, { now: NOW })
  expect((await button(page, 'Tags').boundingBox()).y).toBeLessThan(400)
  await button(page, 'Tags').click()
  await enter(field(page, 'Find a tag'), '77')
  await titles(page).toEqual(['Book 477', 'Book 377', 'Book 277', 'Book 177', 'Book 77'])

  await button(page, 'Select').click()
  await button(page, 'All 5').click()
  await page.getByRole('checkbox', { name: 'Book 77' }).uncheck()
  await expectAccessible(page)
  await button(page, 'Change').click()
  // No Enter: what is typed counts.
  await inSheet(page, 'Add tags').fill('summer')
  await button(page.getByRole('dialog'), 'Done').click()
  const changed = () =>
    expect.poll(async () => (await server.state()).items.filter((item) => item.tags.includes('summer')))
  await changed().toMatchObject([177, 277, 377, 477].map((at) => ({ id: `i${at}`, status: 'done' })))
  await button(page, 'Undo').click()
  await changed().toMatchObject(Array(4).fill({ status: 'to-read' }))

  await button(page, 'Select').click()
  await button(page, 'All 5').click()
  await button(page, 'Change').click()
  await button(page, 'Delete 5 items').click()
  await saved(server).toHaveLength(495)
})

test('a slip costs no date, and the page of 0.1.0 shows the same and costs none either', async () => {
  const emma = book('b', 'Emma', { status: 'done', finished: '2026-03-01', rating: 4 })
  const dune = book('d', 'Dune', { status: 'reading', finished: '2020-05-05', reopened: '2026-02-01' })
  const server = await serveTemplate('reading', { items: [emma, dune] })
  const { page } = await openPhone(server, { now: NOW })
  const { page: old } = await openReleasedPhone(server, 'reading', NOW)
  for (const shown of [old, page]) await textOf(shown.locator('header')).toMatch(/1 finished this year/i)

  await button(page, /^Reading/).click()
  await button(page, 'Finish Dune').click()
  await button(page, /^Done/).click()
  await button(page, 'Emma').click()
  await button(page, '4 stars').click()
  await button(page, 'Undo').click()
  for (const name of ['Reading', 'Done']) await page.getByRole('radio', { name }).check()

  await button(old, /^Done 2/).click()
  await button(old, 'Dune').click()
  await button(old, '5 stars').click()
  await saved(server).toEqual([
    emma,
    book('d', 'Dune', { status: 'done', finished: '2026-03-14', readBefore: ['2020-05-05'], rating: 5 }),
  ])
})

test('bookmarks come in from the empty page, and go out from the settings', async () => {
  const { page } = await openPhone(await serveTemplate('reading'))
  await button(page, /^Import/).click()
  const address = 'https://example.com/why-we-walk'
  const buffer = Buffer.from(`<!DOCTYPE NETSCAPE-Bookmark-file-1><DL><DT><A HREF="${address}"></A></DL>`)
  await page.locator('[type=file]').setInputFiles({ name: 'bookmarks.html', mimeType: 'text/html', buffer })
  await button(page.getByRole('dialog'), /^Add/).click()
  await titles(page).toEqual(['Why we walk'])
  await button(page, 'Settings').click()
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Export bookmarks').click(),
  ])
  expect(readFileSync(await download.path(), 'utf8')).toContain(address)
})
