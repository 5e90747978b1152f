import { describe, expect, test } from 'vitest'
import { MAX_BYTES } from '../../../../src/shared/limits.ts'
import { memoryTool } from '../../../support/memory-tool.js'

const LINES = Array.from({ length: 20 }, (_, line) => `This is line ${line}`).join('\n')
const PAGE = { initial: { note: LINES, rows: [{ n: 0 }], todo: [{ id: 'c', title: 'Card' }], done: [] } }
const type = (keys) => (state) => Object.assign(state, { note: state.note + keys })
const addRow = (n) => (state) => state.rows.push({ n })
const only = (pick) => (request) => ({ ...request, mutations: request.mutations && pick(request.mutations) })

describe('an edit counts once, and whole, when', () => {
  const EDITS = [addRow(1), type('\nmi'), type('lk'), addRow(1), (state) => state.done.push(state.todo.pop())]
  const LATER = [type('\nte'), type('a'), addRow(2)]

  test.each([
    ['its reply is lost', (tab) => tab.send()],
    ['its request comes twice', (tab) => tab.send() && tab.send()],
    ['only the first of a queue arrives', (tab) => tab.send(only((all) => all.slice(0, 2)))],
    ['the server restarts before it answers', (tab, server) => tab.send() && server.restart()],
    ['another tab sends it too', async (tab) => (await tab.beside()).sync()],
    ['another tab sends it, and the reply is lost', async (tab) => (await tab.beside()).send()],
    ['the page is reloaded without the reply', (tab) => tab.send() && tab.reload()],
    [
      'a request from before comes after all',
      (tab) => {
        const stale = tab.session.request()
        tab.sync().send(() => stale)
      },
    ],
  ])('%s', async (_, meanwhile) => {
    const { server, open, head, lost } = memoryTool()
    const [laptop, first] = [(await open(PAGE)).sync(), (await open(PAGE)).sync()]
    laptop.edit((state) => Object.assign(state, { note: `Top\n${state.note}` }), addRow(9)).sync()
    const next = await meanwhile(first.edit(...EDITS), server)
    ;(next?.edit ? next : first).edit(...LATER).sync()
    expect([head().state, lost()]).toEqual([
      {
        note: `Top\n${LINES}\nmilk\ntea`,
        rows: [0, 9, 1, 1, 2].map((n) => ({ n })),
        todo: [],
        done: PAGE.initial.todo,
      },
      [],
    ])
  })
})

describe("a gap in a writer's sequence", () => {
  const rowsOf = ({ state }) => state.rows.map(({ n }) => n)

  test.each([1, 2, 3])('is refused in protocol %i, and the missing edit still counts', async (v) => {
    const { open, head } = memoryTool()
    const tab = (await open(PAGE)).sync().edit(addRow(1), addRow(2), addRow(3))
    const reply = tab.send((request) => ({ ...only(([one, , three]) => [one, three])(request), v }))
    expect([reply.error.code, rowsOf(head())]).toEqual(['gap', [0, 1]])
    tab.sync()
    expect(rowsOf(head())).toEqual([0, 1, 2, 3])
  })

  test.each([
    ['is filled from storage by a tab that missed an edit', () => {}, [0, 1, 2]],
    [
      'holds nothing up once the edit is nowhere on the device',
      ({ queue }) => queue.drop([queue.edits[0]]),
      [0, 2],
    ],
  ])('%s', async (_, meanwhile, rows) => {
    const { open, head } = memoryTool()
    const author = (await open(PAGE)).sync()
    const other = (await author.beside()).sync()
    author.edit(addRow(1), addRow(2))
    meanwhile(author.copy)
    other.events.shift()
    other.device.deliverStorageEvent(other)
    expect(() => other.sync()).toThrow('has not arrived')
    await new Promise(setImmediate)
    other.sync()
    expect(rowsOf(head())).toEqual(rows)
  })
})

test('the removal of all that a full state holds can be undone', async () => {
  const { open, head } = memoryTool()
  const text = 'x'.repeat(MAX_BYTES - 100)
  const tab = (await open({ initial: {} })).sync()
  tab.edit((state) => Object.assign(state, { text })).sync()
  tab.edit((state) => delete state.text).sync()
  expect(tab.copy.undo()).toBe(true)
  tab.sync()
  expect([head().state.text === text, head().conflicts]).toEqual([true, []])
})
