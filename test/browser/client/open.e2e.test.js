import { expect, test } from 'vitest'
import { newContext } from '../../support/browser.js'
import { serve, tempFolder } from '../../support/cli.js'
import { addItem, idsOf, plainSetup, stateOf, syncAll, update } from '../../support/plain-tool.js'

test('without its meta tag, open() says which line to add', async () => {
  const server = await serve(tempFolder({ 'index.html': '<script src="synctool.js"></script>' }))
  const page = await (await newContext()).newPage()
  await page.goto(server.url)
  await expect(page.evaluate(() => synctool.open({}))).rejects.toThrow(
    /<meta name="synctool-id" content="tool-\w{6}">/,
  )
})

test('the state is frozen, and an update that throws changes nothing', async () => {
  const {
    tabs: [tab],
  } = await plainSetup({ count: 1, state: { items: [{ id: 'a', tags: [] }] } })
  const attempt = (recipe) =>
    update(tab, recipe).then(
      () => 'saved',
      ({ message }) => message,
    )
  expect(await attempt((state) => state.items.push({ id: 'b' }, { at: new Date() }))).toContain(
    'state.items[2].at is a Date',
  )
  expect(await attempt((state) => state.items.push(Object.freeze({ id: 'b', at: new Date() })))).toContain(
    'at is a Date',
  )
  expect(await attempt((state) => Object.assign(state, { text: 'x'.repeat(2 ** 24) }))).toContain('16 MiB')
  expect(await attempt((state) => Object.assign(state, { version: 2 }))).toContain('through migrations')
  expect(await attempt(() => store.update(() => {}))).toContain('inside another')
  expect(
    await attempt((state) => Object.assign(state, { deep: JSON.parse('['.repeat(100) + ']'.repeat(100)) })),
  ).toContain('100 deep')
  expect(
    await tab.evaluate(() => [store.state, store.pending, Object.isFrozen(store.state.items[0].tags)]),
  ).toEqual([{ items: [{ id: 'a', tags: [] }] }, 0, true])
})

test('subscribe calls at once, then for each change of state or status, until it is undone', async () => {
  const {
    tabs: [tab],
  } = await plainSetup({ count: 1 })
  const calls = await tab.evaluate(async () => {
    const seen = []
    const stop = store.subscribe((state) => seen.push([state.items.length, store.status, store.pending]))
    store.update((state) => state.items.push({ id: synctool.id() }))
    store.update(() => {})
    await store.sync()
    stop()
    store.update((state) => state.items.pop())
    return seen
  })
  expect(calls.slice(0, 2)).toEqual([
    [0, 'synced', 0],
    [1, 'syncing', 1],
  ])
  expect(calls.at(-1)).toEqual([1, 'synced', 0])
})

test("undo takes back this tab's edits one by one, and leaves another device's alone", async () => {
  const {
    server,
    tabs: [a, b],
  } = await plainSetup({ state: { items: [{ id: 'x' }, { id: 'y' }, { id: 'z' }] } })
  await update(a, (state) => state.items.splice(1, 1))
  await update(a, (state) => state.items.reverse())
  await syncAll(a, b)
  await addItem(b, 'from-b')
  await syncAll(b, a)
  expect(await a.evaluate(() => [store.undo(), store.undo(), store.undo()])).toEqual([true, true, false])
  await syncAll(a, b)
  expect(idsOf(await stateOf(b)).filter((id) => id !== 'from-b')).toEqual(['x', 'y', 'z'])
  expect([(await stateOf(b)).items.length, await server.conflicts()]).toEqual([4, []])
})

test("before it is drawn, the badge has its status and takes no part in the page's layout", async () => {
  const page = `<meta name="synctool-id" content="a"><script src="synctool.js"></script><script type="module">
    await synctool.open()
    const badge = document.querySelector('synctool-badge')
    window.seen = [badge.getAttribute('status'), getComputedStyle(badge).position]</script>`
  const server = await serve(tempFolder({ 'index.html': page }))
  const tab = await (await newContext()).newPage()
  await tab.goto(server.url)
  await expect.poll(() => tab.evaluate(() => window.seen)).toEqual(['syncing', 'fixed'])
})

test('persistent storage is asked for at the first edit', async () => {
  const {
    tabs: [tab],
  } = await plainSetup({ count: 1 })
  const asked = await tab.evaluate(() => {
    let count = 0
    navigator.storage.persist = async () => ++count
    for (const id of ['a', 'b']) store.update((state) => state.items.push({ id }))
    return count
  })
  expect(asked).toBe(1)
})
