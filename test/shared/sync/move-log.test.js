import { describe, expect, test } from 'vitest'
import { DATA } from '../../simulation/server.js'
import { memoryTool } from '../../support/memory-tool.js'

const CARD = { id: 1, title: 'Card' }
const PAGE = { initial: { todo: [], doing: [], done: [] } }
const move = (from, to) => (state) => state[to].push(state[from].pop())
const add = (title) => (state) => state.todo.push({ id: 1, title })
const put = (list, fields) => (state) => Object.assign(state[list][0], fields)

async function board() {
  const tool = memoryTool()
  const laptop = (await tool.open(PAGE)).sync().edit(add('Card')).sync()
  const phone = (await tool.open(PAGE)).sync()
  const result = () => [tool.head().state, tool.lost()]
  return { ...tool, laptop, phone, result }
}
const holding = (lists) => [{ ...PAGE.initial, ...lists }, []]

test('an edit follows its record when history no longer has the move', async () => {
  const { server, laptop, phone, result } = await board()
  phone.edit(put('todo', { due: 'Monday' }))
  laptop.edit(move('todo', 'doing'), move('doing', 'done')).sync()
  for (const filler of ['x'.repeat(200_000), undefined])
    laptop.edit((state) => Object.assign(state, { filler })).sync()
  server.hub.store.flush()
  const segments = server.fs.readdirSync(`${DATA}/history`).sort()
  expect(segments).toHaveLength(2)
  server.restart(() => server.fs.restore(`${DATA}/history/${segments[0]}`, undefined))
  phone.sync()
  expect(result()).toEqual(holding({ done: [{ ...CARD, due: 'Monday' }] }))
})

test('a record that is changed in every field as it moves is the same record', async () => {
  const { laptop, phone, result } = await board()
  phone.edit(put('todo', { due: 'Monday' }))
  laptop.edit((state) => state.done.push(Object.assign(state.todo.pop(), { title: 'Done' }))).sync()
  phone.sync()
  expect(result()).toEqual(holding({ done: [{ id: 1, title: 'Done', due: 'Monday' }] }))
})

describe('where its id is used again in the list that a record has left', () => {
  test.each([
    ['an edit', put('todo', { due: 'Monday' }), [{ ...CARD, due: 'Monday' }], []],
    ['a move', move('todo', 'doing'), [], [CARD]],
  ])('%s that had not seen that goes to the first record', async (_, edit, done, doing) => {
    const { laptop, phone, result } = await board()
    phone.edit(edit)
    laptop.edit(move('todo', 'done'), add('Second')).sync()
    phone.sync()
    expect(result()).toEqual(holding({ todo: [{ id: 1, title: 'Second' }], doing, done }))
  })

  test('an edit that had seen it goes to the second, from another page load too', async () => {
    const { phone, result } = await board()
    const reloaded = await phone.edit(move('todo', 'done'), add('Second')).reload()
    reloaded.edit(put('todo', { due: 'Monday' })).sync()
    expect(result()).toEqual(holding({ todo: [{ id: 1, title: 'Second', due: 'Monday' }], done: [CARD] }))
  })
})

describe('after the folder is wiped', () => {
  const wipe = (server, keeping) =>
    server.restart(() => server.fs.restore(keeping ? `${DATA}/history` : DATA, undefined))

  test.each([
    ['first', ['laptop', 'phone']],
    ['last', ['phone', 'laptop']],
  ])('an edit follows a move whose device comes back %s', async (_, order) => {
    const tool = await board()
    tool.phone.edit(put('todo', { due: 'Monday' }))
    tool.laptop.edit(move('todo', 'done')).sync()
    wipe(tool.server)
    for (const name of order) tool[name].sync()
    expect(tool.result()).toEqual(holding({ done: [{ ...CARD, due: 'Monday' }] }))
  })

  test('a state.json from before the move does not leave the record in both lists', async () => {
    const { server, laptop, result } = await board()
    server.hub.store.flush()
    laptop.edit(move('todo', 'done')).sync()
    wipe(server, 'state.json')
    laptop.sync()
    expect(result()).toEqual(holding({ done: [CARD] }))
  })

  test('nor does a device from before it, and where nothing tells who moved it, that is a conflict', async () => {
    const { server, laptop, phone, result } = await board()
    laptop.edit(move('todo', 'done')).sync()
    server.hub.store.flush()
    wipe(server, 'state.json')
    phone.sync()
    expect(result()).toEqual([{ ...PAGE.initial, done: [CARD] }, [CARD]])
  })
})
