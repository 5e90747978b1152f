import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { ClassicState } from '../../../src/browser/stand-in/classic/classic-state.ts'
import { DeviceItems } from '../../../src/browser/stand-in/device-items.ts'
import { PageItems } from '../../../src/browser/stand-in/page-items.ts'
import { renumberItems } from '../../../src/browser/stand-in/stored-items.ts'
import { markRising } from '../../../src/browser/stand-in/values/stamps.ts'
import { memoryTool } from '../../support/memory-tool.js'

/** Two devices of the real client and server. `load()` gives one's items as a page that has just started has them. */
async function twoDevices(start = {}) {
  const tool = memoryTool()
  async function device() {
    const tab = (await tool.open({ initial: {} })).sync()
    tab.copy.mark = markRising
    const store = {
      get state() {
        return tab.state
      },
      update: (recipe, seen) => tab.copy.update(recipe, seen),
    }
    function load(isLoading = false) {
      const notes = renumberItems(store)
      const items = Object.assign(new PageItems(store, new DeviceItems(undefined, 'tool'), () => false), {
        isLoading,
      })
      const read = (key) => JSON.parse(items.get(key))
      const write = (key, value) => items.set(key, JSON.stringify(value))
      function change(key, recipe) {
        const value = read(key)
        recipe(value)
        write(key, value)
      }
      return { items, notes, read, write, change, store }
    }
    return { tab, load }
  }
  const [a, b] = [await device(), await device()]
  const sync = () => {
    for (const { tab } of [a, b, a]) tab.sync()
  }
  for (const [key, value] of Object.entries(start))
    a.load().items.set(key, typeof value === 'string' ? value : JSON.stringify(value))
  sync()
  return { a, b, sync, lost: tool.lost, storage: () => tool.head().state.storage, head: tool.head }
}

describe('values', () => {
  test.each([
    ['a word', 'dark', 'dark'],
    ['a quoted word', '"dark"', 'dark'],
    ['a number', '7', 7],
    ['a number that JSON would spell otherwise', '7.50', '7.50'],
    ['indented JSON', '{\n  "a": [\n    1\n  ]\n}', { a: [1] }],
    ['JSON inside JSON', '{"ui":"{\\"open\\":true}"}', { ui: { $json: { open: true } } }],
    ['a number too large to parse', '[12345678901234567891, 1]', { $text: '[12345678901234567891,%201]' }],
    ['JSON with names of ours', '{"$json":1}', { $text: '{"$json":1}' }],
    ['a row with an id of its own', '[{"id":"k3f9x2m7qp1a"}]', [{ id: 'k3f9x2m7qp1a' }]],
    ['a row with a counted id', '[{"a":1,"id":3}]', [{ id: expect.stringMatching(/^~/), a: 1, '~id': 3 }]],
  ])('%s lies readable in the state, and comes back as it was written', async (_, text, value) => {
    const { b, storage } = await twoDevices({ key: text })
    expect([storage().key, b.load().items.get('key')]).toEqual([value, text])
  })

  test('any text after any other reaches the other device as it was written', async () => {
    const id = fc.constantFrom(1, 2, 't1', 'k3f9x2m7qp1a', '~x', null)
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom('', 'a b', 0, true, null),
        fc.array(tie('value'), { maxLength: 4 }),
        tie('row'),
        tie('value').map(JSON.stringify),
      ),
      row: fc.record(
        { id, t1: tie('value'), text: fc.constantFrom('x', 'y') },
        { requiredKeys: [], noNullPrototype: true },
      ),
    }))
    const texts = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.tuple(value, fc.constantFrom(0, 0, 2)).map(([one, indent]) => JSON.stringify(one, null, indent)),
    )
    // An edit does not reorder an object's keys.
    const sorted = (text) => [...text].sort().join('')
    await fc.assert(
      fc.asyncProperty(fc.array(texts, { minLength: 1, maxLength: 4 }), async (written) => {
        const { a, b, sync, lost } = await twoDevices()
        const { items } = a.load()
        for (const [at, text] of written.entries()) {
          items.set('key', text)
          sync()
          const read = b.load().items.get('key')
          expect(at ? sorted(read) : read).toBe(at ? sorted(text) : text)
        }
        expect(lost()).toEqual([])
      }),
      { seed: 1, numRuns: 400 },
    )
  })

  test('ticking one of 5,000 rows is one small operation', async () => {
    const { a } = await twoDevices({
      items: Array.from({ length: 5000 }, (_, n) => ({ text: `Row ${n % 9}`, done: false })),
    })
    a.load().change('items', (rows) => Object.assign(rows[2500], { done: true }))
    expect(a.tab.copy.outbox.flatMap(({ ops }) => ops)).toMatchObject([
      { op: 'set', value: true, old: false },
    ])
  })
})

describe('two devices that are apart', () => {
  test('tick, delete and add rows that have no ids, alike ones too', async () => {
    const { a, b, sync, lost } = await twoDevices({ items: [{ text: 'a' }, { text: 'b' }, { text: 'c' }] })
    const [one, other] = [a.load(), b.load()]
    one.change('items', (rows) => rows.shift())
    one.change('items', (rows) => Object.assign(rows[1], { done: true }))
    one.change('items', (rows) => rows.push({ text: 'tea' }))
    other.change('items', (rows) => Object.assign(rows[2], { text: 'C' }))
    other.change('items', (rows) => rows.push({ text: 'tea' }))
    sync()
    expect([a.load().read('items'), lost()]).toEqual([
      [{ text: 'b' }, { text: 'C', done: true }, { text: 'tea' }, { text: 'tea' }],
      [],
    ])
  })

  test('count up to one id: both rows stay, one gets another id, and the counter goes to the higher', async () => {
    const { a, b, sync, lost } = await twoDevices({ app: { nextId: 2, rows: [{ id: 1, text: 'a' }] } })
    const add = (page, text) => page.change('app', (app) => app.rows.push({ id: app.nextId++, text }))
    const one = a.load()
    add(one, 'b')
    add(one, 'c')
    add(b.load(), 'd')
    sync()
    const pages = [a.load(), b.load()]
    sync()
    const rows = [
      [1, 'a'],
      [2, 'b'],
      [3, 'c'],
      [100002, 'd'],
    ].map(([id, text]) => ({ id, text }))
    expect([...pages.map((page) => page.read('app')), lost()]).toEqual([
      { nextId: 4, rows },
      { nextId: 4, rows },
      [],
    ])
    expect(pages[0].notes).toEqual([expect.stringContaining('the id 2')])
  })

  test('count up to one key', async () => {
    const { a, b, sync, lost } = await twoDevices({ tasks: { t1: { title: 'a' } }, days: {} })
    for (const [device, title] of [
      [a, 'b'],
      [b, 'c'],
    ]) {
      device.load().change('tasks', (tasks) => Object.assign(tasks, { t2: { title } }))
      device.load().change('days', (days) => Object.assign(days, { day2: { [title]: 'yes' } }))
    }
    sync()
    expect([a.load().read('tasks'), a.load().read('days'), lost()]).toEqual([
      { t1: { title: 'a' }, t2: { title: 'b' }, t100002: { title: 'c' } },
      { day2: { b: 'yes', c: 'yes' } },
      [],
    ])
  })

  test('keep ids that the page itself repeats', async () => {
    const { a, b, sync } = await twoDevices({
      log: [
        { id: 1, day: 1 },
        { id: 1, day: 2 },
      ],
    })
    for (const device of [a, b]) device.load().change('log', (log) => log.push({ id: 2 }))
    sync()
    expect(
      a
        .load()
        .read('log')
        .map(({ id }) => id),
    ).toEqual([1, 1, 2, 2])
  })

  test('begin the same day, and make the same starter rows', async () => {
    const { a, b, sync, lost } = await twoDevices({ days: [] })
    for (const [device, meal] of [
      [a, 'tea'],
      [b, 'soup'],
    ]) {
      const page = device.load(true)
      page.write('tips', [{ text: 'Welcome' }])
      page.items.flush()
      device.load().change('days', (days) => days.push({ day: 'Monday', meals: [{ meal }] }))
    }
    sync()
    const { read } = a.load()
    expect([read('tips'), read('days'), lost()]).toEqual([
      [{ text: 'Welcome' }],
      [{ day: 'Monday', meals: [{ meal: 'tea' }, { meal: 'soup' }] }],
      [],
    ])
  })

  test('add to an index of other items', async () => {
    const { a, b, sync, lost } = await twoDevices({ todos: '' })
    for (const [device, id] of [
      [a, 'x'],
      [b, 'y'],
    ]) {
      const { items, write } = device.load()
      write(`todos-${id}`, { id })
      items.set('todos', items.get('todos') + id)
    }
    sync()
    expect([a.load().items.get('todos'), lost()]).toEqual(['x,y', []])
  })

  test('save a copy under the next number', async () => {
    const { a, b, sync } = await twoDevices({ 'board.1': [{ text: 'a' }] })
    for (const [{ read, write }, text] of [
      [a.load(), 'b'],
      [b.load(), 'c'],
    ])
      write('board.2', [...read('board.1'), { text }])
    sync()
    expect(
      a
        .load()
        .read('board.2')
        .map(({ text }) => text),
    ).toEqual(['a', 'b', 'c'])
  })

  test.each([
    ['a time of saving on both is no conflict', (n) => Date.now() + n, 0],
    ['nor is one as text', (n) => new Date(Date.now() + n).toISOString(), 0],
    ['a chosen time against it is one', (n) => Date.now() + (n === 1 ? 1e7 : 0), 1],
  ])('%s', async (_, stamp, conflicts) => {
    const { a, b, sync, lost } = await twoDevices({ app: { at: 5 } })
    a.load().write('app', { at: stamp(1) })
    b.load().write('app', { at: stamp(2) })
    sync()
    expect(lost()).toHaveLength(conflicts)
  })

  test('set an amount whose name only looks like a counter', async () => {
    const { a, b, sync, lost } = await twoDevices({ app: { lastPaid: 5 } })
    a.load().write('app', { lastPaid: 50 })
    b.load().write('app', { lastPaid: 20 })
    sync()
    expect(lost()).toEqual([50])
  })

  test('bring in old data, which unites, and only once', async () => {
    const { a, b, sync, lost } = await twoDevices()
    const old = (...texts) => new Map([['items', JSON.stringify(texts.map((text) => ({ text })))]])
    expect([a.load().items.takeOld(old('a', 'b')), b.load().items.takeOld(old('a', 'c'))]).toEqual([1, 1])
    sync()
    a.load().change('items', (rows) => rows.shift())
    expect(a.load().items.takeOld(old('a', 'b'))).toBe(0)
    expect([a.load().read('items'), lost()]).toEqual([[{ text: 'b' }, { text: 'c' }], []])
  })
})

describe('a page that is open', () => {
  async function withNews() {
    const devices = await twoDevices({ items: ['a'] })
    const page = devices.a.load()
    page.read('items')
    devices.b.load().change('items', (rows) => rows.push('b'))
    devices.sync()
    return { ...devices, page }
  }

  test('and ignores news reads what it had, and its next write takes nothing away', async () => {
    const { page, sync, storage } = await withNews()
    expect(page.items.announceNews(() => {})).toBe(true)
    page.change('items', (rows) => rows.push('c'))
    sync()
    expect([page.read('items'), storage().items]).toEqual([
      ['a', 'c'],
      ['a', 'b', 'c'],
    ])
  })

  test('and reads news when it is told has it from then on', async () => {
    const { page, sync, storage } = await withNews()
    expect(page.items.announceNews((key) => page.read(key))).toBe(false)
    page.change('items', (rows) => rows.pop())
    sync()
    expect(storage().items).toEqual(['a'])
  })

  test('and reads news but goes on without it takes nothing away', async () => {
    const { page, sync, storage } = await withNews()
    page.items.announceNews((key) => page.read(key))
    page.write('items', ['a', 'c'])
    sync()
    expect(storage().items).toEqual(['a', 'b', 'c'])
  })

  test("and stamps its save has no conflict with another's stamp that it has not shown", async () => {
    const { a, b, sync, lost } = await twoDevices({ app: { at: 5 } })
    const page = a.load()
    b.load().write('app', { at: Date.now() })
    sync()
    page.write('app', { at: Date.now() + 1 })
    sync()
    expect(lost()).toEqual([])
  })

  test('makes no edit of emptying its list and filling it again while it loads', async () => {
    const { a } = await twoDevices({ items: [{ text: 'a' }] })
    const { items, read, write } = a.load(true)
    const rows = read('items')
    write('items', [])
    write('items', rows)
    items.flush()
    expect(a.tab.copy.outbox).toEqual([])
  })
})

describe('a classic-recipe page', () => {
  const stateOf = (...texts) => ({ items: texts.map((text) => ({ id: text, text })) })

  async function classicPages() {
    const devices = await twoDevices()
    const pages = [devices.a, devices.b].map((device) => {
      const { items, write, store } = device.load()
      const classic = new ClassicState(store, items, 'tool')
      items.onWrite = (key) => classic.noticeWrite(key)
      classic.get()
      return { write, get: () => classic.get(), post: (state) => classic.post(JSON.stringify({ state })) }
    })
    pages[0].post(stateOf('a'))
    devices.sync()
    pages[1].write('copy', JSON.parse(pages[1].get()))
    const state = () => {
      devices.sync()
      return devices.head().state
    }
    return { one: pages[0], other: pages[1], state }
  }

  test('that gets the state and goes on without it takes nothing away', async () => {
    const { one, other, state } = await classicPages()
    other.post(stateOf('a', 'b'))
    state()
    one.get()
    one.post(stateOf('a', 'c'))
    expect(state()).toEqual(stateOf('a', 'b', 'c'))
  })

  test('makes edits of its copy, and of no other item', async () => {
    const { one, other, state } = await classicPages()
    one.write('ui', { items: [], tabs: ['x'] })
    other.write('ui', { selected: { items: [] } })
    other.write('copy', stateOf('a', 'b'))
    expect(state()).toEqual(stateOf('a', 'b'))
  })

  test('does not undo its copy by a post that is late', async () => {
    const { other, state } = await classicPages()
    other.write('copy', stateOf('a', 'b'))
    other.write('copy', stateOf('a', 'b', 'c'))
    other.post(stateOf('a', 'b'))
    expect(state()).toEqual(stateOf('a', 'b', 'c'))
  })
})
