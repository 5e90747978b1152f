import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { id } from '../../../../src/browser/client/state/ids.ts'
import { Schema } from '../../../../src/browser/client/state/schema.ts'
import { DATA } from '../../../simulation/server.js'
import { memoryTool } from '../../../support/memory-tool.js'

/** A tool with this state at version 1, on a phone and a laptop. `page(n)` has the first migrations up to version n. */
async function toolWith(initial, ...steps) {
  const tool = memoryTool()
  const page = (version = steps.length + 1) => ({
    initial: version === 1 ? initial : {},
    migrations: Object.fromEntries(steps.slice(0, version - 1).map((step, at) => [at + 2, step])),
  })
  const [laptop, phone] = [(await tool.open(page(1))).sync(), (await tool.open(page(1))).sync()]
  const upgrade = async (tab, version) => (await tab.reload(page(version))).sync()
  return { ...tool, laptop, phone, page, upgrade, state: () => tool.head().state }
}

const put = (at, fields) => (state) => Object.assign(state.items[at], fields)
const push = (item) => (state) => state.items.push(item)
const shift = (state) => state.items.shift()

function renameTitle(state) {
  for (const item of state.items) {
    item.name = item.title
    delete item.title
  }
}

describe('a migration that gathers tags into a list', () => {
  const ITEMS = [
    { id: 'a', tag: 'work' },
    { id: 'b', tag: 'work' },
    { id: 'c', tag: 'home' },
  ]
  const gathering = (newId) => (state) => {
    state.tags = []
    for (const item of state.items) {
      if (!state.tags.some((tag) => tag.name === item.tag))
        state.tags.push({ id: newId(state), name: item.tag })
      item.tagId = state.tags.find((tag) => tag.name === item.tag).id
      delete item.tag
    }
  }
  const tagsOf = ({ items, tags }) =>
    items.map(({ id, tagId }) => `${id} ${tags.find((tag) => tag.id === tagId)?.name}`)
  const namesOf = ({ tags }) => tags.map(({ name }) => name).sort()
  const tagNew = (name) => (state) =>
    state.items.push({ id: 'n', tagId: state.tags.find((tag) => tag.name === name).id })

  test.each([
    ['synctool.id()', id],
    ['a count', (state) => state.tags.length + 1],
  ])('by %s gives an offline record its tag, though the first of that tag is deleted', async (_, newId) => {
    const tool = await toolWith(
      { items: [ITEMS[2], ...ITEMS].map((item, at) => ({ ...item, id: 'zabc'[at] })) },
      gathering(newId),
    )
    tool.phone.edit(push({ id: 'n', tag: 'work' }), push({ id: 'm', tag: 'new' }))
    await tool.upgrade(tool.laptop.edit(shift, shift).sync())
    await tool.upgrade(tool.phone)
    expect([tagsOf(tool.state()), namesOf(tool.state()), tool.lost()]).toEqual([
      ['b work', 'c home', 'n work', 'm new'],
      ['home', 'new', 'work'],
      [],
    ])
  })

  test('keeps a tag for new records when an old edit deletes the first of it', async () => {
    const tool = await toolWith({ items: ITEMS }, gathering(id))
    tool.phone.edit(shift)
    ;(await tool.upgrade(tool.laptop)).edit(tagNew('work')).sync()
    await tool.upgrade(tool.phone)
    expect([tagsOf(tool.state()), namesOf(tool.state()), tool.lost()]).toEqual([
      ['b work', 'c home', 'n work'],
      ['home', 'work'],
      [],
    ])
  })

  test('sets aside a tag that an old edit leaves unused, while a new record has it', async () => {
    const tool = await toolWith({ items: ITEMS }, gathering(id))
    tool.phone.edit((state) => state.items.pop())
    ;(await tool.upgrade(tool.laptop)).edit(tagNew('home')).sync()
    await tool.upgrade(tool.phone)
    expect(tagsOf(tool.restore())).toEqual(['a work', 'b work', 'n home'])
  })

  test.each([
    ['under another id', [shift], 0],
    ['not at all', [shift, shift], 1],
  ])('on a device by itself names a tag that the server has %s', async (_, meanwhile, conflicts) => {
    const tool = await toolWith({ items: ITEMS }, gathering(id))
    const phone = (await tool.phone.reload(tool.page())).edit(tagNew('work'))
    await tool.upgrade(tool.laptop.edit(...meanwhile).sync())
    phone.sync()
    expect(tool.lost()).toHaveLength(conflicts)
    const state = conflicts ? tool.restore() : tool.state()
    expect([tagsOf(state).at(-1), namesOf(state)]).toEqual(['n work', ['home', 'work']])
  })
})

describe('a page that is ahead, behind or between', () => {
  const addKind = (state) => {
    for (const item of state.items) item.kind = item.note === 'pay' ? 'income' : 'spending'
  }
  const sign = (state) => {
    for (const item of state.items) item.amount *= { income: 1, spending: -1 }[item.kind]
  }
  const PAY = { id: 'p', note: 'pay', amount: 100 }
  const amounts = (state) => state.items.map(({ amount }) => amount)

  test.each([
    ['skipped', [3]],
    ['went through', [2, 3]],
  ])('keeps what it did offline at a version that the server %s', async (_, versions) => {
    const tool = await toolWith({ items: [PAY] }, addKind, sign)
    tool.phone.edit(push({ id: 'o', note: 'tea', amount: 2 }))
    let phone = await tool.phone.reload(tool.page(2))
    phone.edit(put(0, { amount: 120 }), put(1, { amount: 3 }), push({ id: 'n', kind: 'spending', amount: 5 }))
    let { laptop } = tool
    for (const version of versions) laptop = await tool.upgrade(laptop, version)
    phone = await phone.reload(tool.page(3))
    expect(amounts(phone.state)).toEqual([120, -3, -5])
    phone.edit(put(2, { note: 'bus' })).sync()
    expect([amounts(tool.state()), tool.state().items[2].note, tool.lost()]).toEqual([
      [120, -3, -5],
      'bus',
      [],
    ])
    expect(phone.state).toEqual(tool.state())
  })

  test('goes back a version and forward again, and keeps the edits of both', async () => {
    const tool = await toolWith({ items: [PAY] }, addKind, sign)
    let phone = (await tool.phone.reload(tool.page(3))).edit(push({ id: 'n', amount: -5 }))
    phone = (await phone.reload(tool.page(1))).edit(put(0, { amount: 120 })).sync()
    expect([amounts(tool.state()), phone.copy.pending]).toEqual([[120], 1])
    await tool.upgrade(phone)
    expect([amounts(tool.state()), tool.lost()]).toEqual([[120, -5], []])
  })

  test('that never synced brings its records to a server that began at the new version', async () => {
    const tool = memoryTool()
    const newer = { initial: { items: [] }, migrations: { 2: renameTitle } }
    const old = await tool.open({ initial: { items: [] } })
    old.edit(push({ id: 'a', title: 'A' }), put(0, { title: 'B' }))
    ;(await tool.open(newer)).edit(push({ id: 'b', name: 'b' })).sync()
    const oneAtATime = (request) => ({ ...request, mutations: request.mutations?.slice(0, 1) })
    ;(await old.reload(newer)).sync(oneAtATime)
    expect([tool.head().state.items.map(({ name }) => name), tool.head().conflicts]).toEqual([['b', 'B'], []])
  })
})

describe('a conflict', () => {
  async function clash(migration, field = 'title') {
    const tool = await toolWith({ items: [{ id: 'a', title: 'Old', cost: 1 }] }, migration)
    const [one, other] = field === 'title' ? ['Laptop', 'Phone'] : [2, 3]
    tool.laptop.edit(put(0, { [field]: one })).sync()
    tool.phone.edit(put(0, { [field]: other }))
    return tool
  }

  test('that is open goes along, and its value reaches the renamed field', async () => {
    const tool = await clash(renameTitle)
    await tool.upgrade(tool.phone.sync())
    expect(tool.restore().items).toEqual([{ id: 'a', cost: 1, name: 'Laptop' }])
  })

  test('between an old edit and one from before the migration is in the new shape', async () => {
    const tool = await clash((state) => {
      for (const item of state.items) item.cost *= 100
    }, 'cost')
    await tool.upgrade(tool.laptop)
    await tool.upgrade(tool.phone)
    expect([tool.state().items[0].cost, tool.restore().items[0].cost]).toEqual([300, 200])
  })

  test('about a deleted record brings it back migrated', async () => {
    const tool = await clash(renameTitle)
    await tool.upgrade(tool.laptop.edit(shift).sync())
    await tool.upgrade(tool.phone)
    expect(tool.restore().items).toEqual([{ id: 'a', cost: 1, name: 'Phone' }])
  })

  test('about a field that the migration drops is refused, and stays', async () => {
    const tool = await clash((state) => delete state.items[0].title)
    await tool.upgrade(tool.phone.sync())
    expect(() => tool.restore()).toThrow('a migration has changed the shape')
    expect(tool.lost()).toEqual(['Laptop'])
  })
})

const longList = (length) => ({
  items: Array.from({ length }, (_, n) => ({ id: `i${n}`, title: `Item ${n}`, cents: n })),
})

describe.each([3, 5000])('among %i records, what the migration', (length) => {
  const manyEdits = Array.from({ length: 60 }, (_, n) => put(n % length, { cents: -1 - n }))
  const setAside = (tool) => tool.lost().flatMap((operations) => operations.map(({ value }) => value))

  test('drops is a conflict, and the other edits go on', async () => {
    const tool = await toolWith(
      { ...longList(length), note: '', gone: [{ id: 'x', title: '' }] },
      (state) => {
        delete state.note
        state.items = [...state.items, ...state.gone].filter((item) => item.id !== 'x')
        delete state.gone
      },
    )
    tool.phone.edit(
      (state) => Object.assign(state, { note: 'A note' }),
      ...manyEdits,
      (state) => Object.assign(state.gone[0], { title: 'X' }),
    )
    await tool.upgrade(tool.phone)
    expect([setAside(tool), tool.state().items[0].cents < 0]).toEqual([['A note', 'X'], true])
  })

  test('throws on is a conflict, and the other edits go on', async () => {
    const tool = await toolWith(
      longList(length),
      (state) => void state.items.map((item) => item.title.trim()),
    )
    tool.phone.edit(put(1, { title: null }), put(0, { cents: -1 }))
    await tool.upgrade(tool.phone)
    expect([setAside(tool), tool.state().items[0].cents]).toEqual([[null], -1])
  })
})

test('a total that the migration works out counts the edits of both devices', async () => {
  const tool = await toolWith(longList(4), (state) => {
    state.total = state.items.reduce((sum, { cents }) => sum + cents, 0)
  })
  tool.phone.edit(put(0, { cents: 10 }))
  await tool.upgrade(tool.laptop.edit(put(1, { cents: 11 })).sync())
  await tool.upgrade(tool.phone)
  expect([tool.state().total, tool.lost()]).toEqual([26, []])
})

test('rows that the migration gives ids are deleted and added as the device meant', async () => {
  const rows = (...texts) => texts.map((text) => ({ text }))
  const tool = await toolWith({ items: rows('a', 'b') }, (state) => {
    for (const item of state.items) item.id = id()
  })
  tool.phone.edit(shift, push({ text: 'c' }), push({ text: 'b' }))
  await tool.upgrade(tool.laptop.edit((state) => state.items.unshift({ text: 'new' })).sync())
  await tool.upgrade(tool.phone)
  expect([tool.state().items.map(({ text }) => text), tool.lost()]).toEqual([['new', 'b', 'c', 'b'], []])
})

test('a record that a migration makes of an item is made once, whatever changes in that item', async () => {
  const tool = await toolWith({ items: [{ id: 'a', note: 'Note', tags: ['x'] }] }, (state) => {
    for (const item of state.items) {
      item.notes = [{ id: id(), text: item.note }]
      item.tags = item.tags.map((name) => ({ id: id(), name }))
      delete item.note
    }
  })
  tool.phone.edit(put(0, { done: true, note: 'Edited', tags: ['new', 'x'] }))
  await tool.upgrade(tool.laptop.edit(put(0, { stars: 3 })).sync())
  await tool.upgrade(tool.phone)
  expect([tool.state().items, tool.lost()]).toMatchObject([
    [{ stars: 3, done: true, notes: [{ text: 'Edited' }], tags: [{ name: 'new' }, { name: 'x' }] }],
    [],
  ])
})

describe('a record that lies in another list after the migration', () => {
  const BOARD = { items: [{ id: 'a', title: 'A' }], done: [] }

  test('takes along a conflict of old edits', async () => {
    const tool = await toolWith(BOARD, renameTitle)
    tool.phone.edit(put(0, { title: 'Phone' }))
    const laptop = await tool.upgrade(tool.laptop.edit(put(0, { title: 'Laptop' })).sync())
    laptop.edit((state) => state.done.push(state.items.pop())).sync()
    await tool.upgrade(tool.phone)
    expect(tool.restore()).toEqual({ version: 2, items: [], done: [{ id: 'a', name: 'Laptop' }] })
  })

  test('is followed there by an edit, if the migration itself moved it', async () => {
    const tool = await toolWith(BOARD, (state) => {
      state.done = state.items.filter((item) => item.ok)
      state.items = state.items.filter((item) => !item.ok)
    })
    const phone = (await tool.phone.reload(tool.page())).edit(put(0, { title: 'Phone' }))
    await tool.upgrade(tool.laptop.edit(put(0, { ok: true })).sync())
    phone.sync()
    expect([tool.state().items, tool.state().done, tool.lost()]).toEqual([
      [],
      [{ id: 'a', title: 'Phone', ok: true }],
      [],
    ])
  })
})

test('restoring words that were carried over keeps what was typed since they clashed', async () => {
  const tool = await toolWith({ note: 'one two three\n' }, (state) => {
    state.note = `# Notes\n${state.note}`
  })
  const write = (note) => (state) => Object.assign(state, { note })
  tool.phone.edit(write('one B three\n'))
  tool.laptop.edit(write('one A three\n')).sync()
  tool.phone.sync().edit(write('one B three\nlater\n')).sync()
  await tool.upgrade(tool.laptop)
  expect(tool.restore().note).toBe('# Notes\none A three\nlater\n')
})

test('old edits do what they would have done before the migration, in any parts and across a restart or a wipe', async () => {
  const recipes = [
    (at, n) => put(at, { cents: 1000 + n }),
    (at, n) => (state) => state.items.splice(at, 0, { id: `new${n}`, title: '', cents: n }),
    (at) => (state) => state.items.splice(at, 1),
    (at, n) => (state) => state.items.splice((at + n) % 4, 0, ...state.items.splice(at, 1)),
  ]
  const steps = fc.array(fc.tuple(fc.constantFrom(...recipes), fc.nat(3)), { minLength: 1, maxLength: 8 })
  const faults = fc.constantFrom('none', 'restart', 'wipe')
  const check = async (made, part, fault) => {
    const tool = await toolWith(longList(12), renameTitle)
    tool.phone.edit(...made.map(([recipe, at], n) => recipe(at, n)))
    const expected = new Schema({}, { 2: renameTitle }).migrate(tool.phone.state)
    const laptop = await tool.upgrade(tool.laptop)
    if (fault !== 'none')
      tool.server.restart(() => fault === 'wipe' && tool.server.fs.restore(DATA, undefined))
    laptop.sync()
    const phone = await tool.phone.reload(tool.page())
    expect(phone.state).toEqual(expected)
    phone.sync((request) => ({ ...request, mutations: request.mutations?.slice(0, part) }))
    expect([tool.state(), phone.state, tool.lost()]).toEqual([expected, expected, []])
  }
  await fc.assert(fc.asyncProperty(steps, fc.integer({ min: 1, max: 8 }), faults, check), {
    seed: 1,
    numRuns: 150,
  })
})

test('500 old edits migrate a long list a few times, and not once each', async () => {
  let runs = 0
  const tool = await toolWith(longList(2000), (state) => {
    runs++
    renameTitle(state)
  })
  tool.phone.edit(...Array.from({ length: 500 }, (_, n) => put(n, { title: 'Edited' })))
  await tool.upgrade(tool.laptop)
  runs = 0
  await tool.upgrade(tool.phone)
  expect(tool.state().items.filter(({ name }) => name === 'Edited')).toHaveLength(500)
  expect(runs).toBeLessThan(10)
})
