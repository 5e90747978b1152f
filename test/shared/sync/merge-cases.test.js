import { describe, expect, test, vi } from 'vitest'
import { applyMutations } from '../../../src/node/store/revisions/device-edits.ts'
import { settleConflicts } from '../../../src/node/store/revisions/settle.ts'
import { MAX_BYTES } from '../../../src/shared/limits.ts'
import { previewConflict } from '../../../src/shared/sync/restore-conflict.ts'
import { memoryStore, offlineWriter } from '../../support/memory-store.js'

/** A store that holds `base`. Each of `devices` is one device's changes to that, and they arrive in this order. */
function arrive(base, ...devices) {
  const made = memoryStore()
  const { store } = made
  let writers = 0
  made.set(structuredClone(base))
  const world = {
    ...made,
    /** A device's changes, made on `seen`. */
    send(changes, seen = store.head.state, rev = seen === store.head.state ? store.head.rev : undefined) {
      const writer = offlineWriter(`w${++writers}`, seen, rev)
      for (const change of [changes].flat()) writer.edit(change)
      writer.sendTo(store)
    },
    settle(choice, conflict = store.head.conflicts.at(-1)) {
      store.transact((batch) => settleConflicts(batch, [conflict.id], choice, 'owner'))
      return store.head.state
    },
    state: () => store.head.state,
    lost: () => store.head.conflicts.map(({ value }) => value),
    preview: () => previewConflict(store.head.state, store.head.conflicts.at(-1)),
  }
  for (const changes of devices) world.send(changes, base, 1)
  return world
}
const put = (fields) => (state) => Object.assign(state, fields)
const push =
  (...rows) =>
  (state) =>
    state.list.push(...rows)
const putRow = (at, row) => (state) => state.list.splice(at, 1, row)
const dropRow = (at) => (state) => state.list.splice(at, 1)

describe('texts', () => {
  const note = (...lines) => put({ note: lines.join('\n') })
  const BASE = { note: 'milk\n6 eggs\nrice' }

  test('changes to different lines make no conflict', () => {
    const world = arrive(BASE, note('milk', '12 eggs', 'rice'), note('oat milk', '6 eggs'))
    expect([world.state().note, world.lost()]).toEqual(['oat milk\n12 eggs', []])
  })

  test('restoring a clash changes those words alone, whatever was written since', () => {
    const world = arrive(BASE, note('milk', '12 eggs', 'rice'), note('milk', '4 eggs', 'rice', 'tea'))
    expect([world.state().note, world.lost()]).toEqual([
      'milk\n4 eggs\nrice\ntea',
      ['milk\n12 eggs\nrice\ntea'],
    ])
    world.send(note('bread', '4 eggs', 'tea'))
    expect(world.preview().both).toBe('bread\n4 eggs\n12 eggs\ntea')
    expect(world.settle('restore').note).toBe('bread\n12 eggs\ntea')
  })

  test('a line that one moves and the other deletes stays, and its deletion can be restored', () => {
    const changes = [note('b', 'c', 'd', 'a'), note('b', 'c', 'd')]
    for (const order of [changes, changes.toReversed()]) {
      const world = arrive({ note: 'a\nb\nc\nd' }, ...order)
      expect([world.state().note, world.settle('restore').note]).toEqual(['b\nc\nd\na', 'b\nc\nd'])
    }
  })

  test('so does one that is moved and changed', () => {
    const changes = [note('x', 'y', 'call the bank today'), note('x', 'y')]
    for (const order of [changes, changes.toReversed()]) {
      const world = arrive({ note: 'call the bank\nx\ny' }, ...order)
      expect([world.state().note, world.settle('restore').note]).toEqual([
        'x\ny\ncall the bank today',
        'x\ny',
      ])
    }
  })

  test('typing on at one of two clashes does not drop the words of the other', () => {
    const a = [note('A', '6 eggs', 'a'), note('AA', '6 eggs', 'a')]
    const world = arrive(BASE)
    const writer = offlineWriter('a', BASE).edit(a[0])
    writer.sendTo(world.store)
    world.send(note('B', '6 eggs', 'b'), BASE)
    writer.edit(a[1]).sendTo(world.store)
    expect([world.state().note, world.lost()]).toEqual(['AA\n6 eggs\nb', ['A\n6 eggs\na', 'B\n6 eggs\nb']])
  })

  test.each([
    ['2026-03-02', '2026-03-09', undefined],
    ['done', 'reading', undefined],
    ['Call the bank', 'Phone the plumber', 'Phone the plumber / Call the bank'],
  ])('keeping both of %j and %j gives %j', (first, second, both) => {
    const world = arrive({ note: '' }, note(first), note(second))
    expect(world.preview()).toEqual({ now: second, restored: first, both })
    if (!both) expect(() => world.settle('both')).toThrow('cannot both be kept')
  })

  test('a burst of typing is one entry in history, with a time of change beside it too', () => {
    const long = { note: 'word '.repeat(10_000), changed: 0 }
    const keys = Array.from({ length: 40 }, (_, at) => (state) => {
      state.note += 'x'
      state.changed = Math.floor(at / 3)
    })
    const { store } = arrive(long, keys)
    expect([...store.history.revisions()]).toMatchObject([{ rev: 41, summary: 'Edited note' }, { rev: 1 }])
    expect(store.history.stateAt(21).note).toBe(long.note + 'x'.repeat(20))
  })
})

describe('lists with odd rows', () => {
  const [X, Y] = [
    { id: 'x', n: 1 },
    { id: 'y', n: 2 },
  ]

  test.each([
    [[{ n: 1 }], { n: 2 }, { n: 3 }],
    [[{ n: 1 }], { n: 2 }, { n: 2 }],
    [[70, 70], 71, 69],
    [[70, 70], 70, 70],
    [[X, { n: 5 }], { id: 'a' }, { id: 'b' }],
    [[X, Y, X], { id: 'a' }, { id: 'b' }],
    [[X], { n: 5 }, { id: 'b' }],
    [[null, [1]], [1], null],
  ])('additions to %j all survive: %j and %j', (list, a, b) => {
    const world = arrive({ list }, push(a), push(b))
    expect([world.state().list, world.lost()]).toEqual([[...list, a, b], []])
  })

  test('a list that gains a repeat still takes the additions of a device that has not seen it', () => {
    const world = arrive({ list: [70, 71, 72] }, [push(72), push(73)], [push(69), push(73)])
    expect([world.state().list, world.lost()]).toEqual([[70, 71, 72, 72, 73, 69, 73], []])
  })

  test('records with ids merge field by field beside them, in operations that name the record alone', () => {
    const list = [X, { n: 5 }, Y]
    const world = arrive({ list }, putRow(0, { ...X, a: 1 }), [putRow(0, { ...X, b: 2 }), dropRow(2)])
    expect([world.state().list, world.lost()]).toEqual([[{ ...X, a: 1, b: 2 }, { n: 5 }], []])
    const paths = [...world.store.recent.newestFirst()].slice(0, 3).map(({ ops }) => ops[0].path)
    expect(paths).toEqual([
      ['list', ['y']],
      ['list', ['x'], 'b'],
      ['list', ['x'], 'a'],
    ])
  })

  test('the same row changed twice is a conflict about that row alone', () => {
    const world = arrive(
      { list: [{ n: 1 }, { n: 2 }, { n: 3 }] },
      [putRow(1, { n: 20 }), push({ n: 4 })],
      putRow(1, { n: 22 }),
    )
    expect(world.lost()).toEqual([{ n: 20 }])
    world.send([dropRow(0), push({ n: 5 })])
    expect(world.preview()).toEqual({ now: { n: 22 }, restored: { n: 20 }, both: [{ n: 22 }, { n: 20 }] })
    expect(world.settle('restore').list).toEqual([{ n: 20 }, { n: 3 }, { n: 4 }, { n: 5 }])
  })

  test('a row deleted and changed comes back at its place, in either order', () => {
    const base = { list: [{ n: 1 }, { n: 2 }, { n: 3 }] }
    const changes = [dropRow(1), putRow(1, { n: 20 })]
    for (const world of [arrive(base, ...changes), arrive(base, ...changes.toReversed())]) {
      expect([world.state().list, world.lost()]).toEqual([[{ n: 1 }, { n: 3 }], [{ n: 20 }]])
      expect(world.settle('restore').list).toEqual([{ n: 1 }, { n: 20 }, { n: 3 }])
    }
  })

  test.each([
    [[5, 3, 8], [6, 3, 8], [5, 3, 6], [6, 3, 6], []],
    [[5, 3, 8], [6, 3, 8], [7, 3, 8], [7, 3, 8], [6]],
    [[5, 3, 8], [3, 8, 1], [3, 8, 2], [3, 8, 1, 2], []],
    [
      [true, false, true, false],
      [false, true, true, false],
      [true, false, false, true],
      [false, true, false, true],
      [],
    ],
  ])('plain values changed in their slots: %j to %j and %j', (list, a, b, merged, lost) => {
    const world = arrive({ list }, put({ list: a }), put({ list: b }))
    expect([world.state().list, world.lost()]).toEqual([merged, lost])
  })

  test('a row that is moved and changed is still the row that another device deleted', () => {
    const [row, ...others] = ['Milk', 'Eggs', 'Rice'].map((text) => ({ text, done: false }))
    const changes = [put({ list: [...others, { ...row, done: true }] }), dropRow(0)]
    for (const order of [changes, changes.toReversed()]) {
      const world = arrive({ list: [row, ...others] }, ...order)
      expect([world.state().list, world.lost()]).toEqual([others, [{ ...row, done: true }]])
    }
  })

  test('typing in a row that was deleted elsewhere makes one conflict', () => {
    const world = arrive(
      { list: [{ t: 'a' }] },
      dropRow(0),
      ['a1', 'a12', 'a123'].map((t) => putRow(0, { t })),
    )
    expect(world.lost()).toEqual([{ t: 'a123' }])
  })

  test('two devices that sort alike double nothing', () => {
    const sort = (state) => state.list.sort((a, b) => a.n - b.n)
    const world = arrive({ list: [{ n: 3 }, { n: 1 }, { n: 2 }] }, sort, sort)
    expect(world.state().list).toEqual([{ n: 1 }, { n: 2 }, { n: 3 }])
  })

  test('a conflict that 0.1.0 made of an addition goes back beside the other rows', () => {
    const world = arrive({ list: [70, 71, 72, 72, 73] })
    const conflict = { id: 'old', schema: 1, kind: 'deleted', path: ['list'], value: [69] }
    world.store.transact((batch) => batch.apply([], { device: 'test' }, { conflicts: [conflict] }))
    expect(world.settle('restore').list).toEqual([70, 71, 72, 72, 73, 69])
  })
})

describe('lists of words', () => {
  const words = (text) => text.split(' ').map((word) => word.replace('_', ''))

  test.each([
    ['chop fry simmer serve', 'dice fry simmer serve', 'chop brown simmer serve', 'dice brown simmer serve'],
    ['pasta rice fish pie', 'soup rice fish pie', 'pasta rice soup pie', 'soup rice soup pie'],
    ['pasta rice fish', 'soup rice fish', 'soup rice stew', 'soup rice stew'],
    ['pasta rice fish', 'pasta rice pasta', 'pasta soup fish', 'pasta soup pasta'],
    ['x _ _ x', '_ x _ x', 'x _ y x', '_ x y x'],
    ['chop fry serve', 'dice fry serve', 'chop salt fry serve', 'dice salt fry serve'],
    [
      'chop fry simmer serve',
      'chop simmer serve',
      'chop fry salt stir simmer serve',
      'chop salt stir simmer serve',
    ],
    ['chop fry serve', 'chop serve', 'dice fry salt serve', 'dice salt serve'],
    ['home', 'home work', 'home work', 'home work'],
    ['home old', 'old work', 'home old work', 'old work'],
    ['a b c', 'x b c work', 'a b c work', 'x b c work'],
    ['a b c d', 'x b c d work', 'a y c d work', 'x y c d work'],
    ['pasta rice', 'soup rice', 'pasta rice soup', 'soup rice soup'],
    ['home old', 'home work', 'home old work', 'home work'],
  ])('%j changed to %j and to %j is %j, in either order', (base, one, other, merged) => {
    const changes = [one, other].map((side) => put({ list: words(side) }))
    for (const order of [changes, changes.toReversed()]) {
      const world = arrive({ list: words(base) }, ...order)
      expect([world.state().list, world.lost()]).toEqual([words(merged), []])
    }
  })

  test('two new values for one slot are a conflict', () => {
    const world = arrive({ list: ['pasta', 'rice'] }, putRow(0, 'soup'), putRow(0, 'stew'))
    expect([world.state().list, world.settle('restore').list]).toEqual([
      words('stew rice'),
      words('soup rice'),
    ])
  })
})

describe('a record that moves to another list', () => {
  const CARD = { id: 'c', title: 'Card', due: 'monday', tags: ['a', 'b'] }
  const BOARD = { todo: [CARD], doing: [], done: [] }
  const move = (from, to) => (state) => state[to].push(state[from].pop())
  const trim = (state) => {
    delete state.todo[0].due
    state.todo[0].tags.pop()
  }
  const TRIMMED = { id: 'c', title: 'Card', tags: ['a'] }
  const bothOrders = (...changes) => [arrive(BOARD, ...changes), arrive(BOARD, ...changes.toReversed())]

  test('takes an edit along, in either order and over several moves', () => {
    for (const world of bothOrders([move('todo', 'doing'), move('doing', 'done')], trim))
      expect([world.state(), world.lost()]).toEqual([{ todo: [], doing: [], done: [TRIMMED] }, []])
  })

  test('is there once after two moves, alike or not', () => {
    for (const to of ['doing', 'done']) {
      const world = arrive(BOARD, [trim, move('todo', 'doing')], move('todo', to))
      expect([world.state(), world.lost()]).toEqual([{ todo: [], doing: [], done: [], [to]: [TRIMMED] }, []])
    }
  })

  test('and is deleted elsewhere is a conflict, in either order', () => {
    for (const world of bothOrders(move('todo', 'done'), (state) => state.todo.pop())) {
      expect([world.state().done, world.lost()]).toEqual([[], [CARD]])
      expect(world.settle('restore').done).toEqual([CARD])
    }
  })

  /** The first edit of a page whose `initial` has the card. */
  function moveFromInitial(world, writer) {
    const ops = [
      { op: 'default', path: ['todo'], value: [CARD] },
      { op: 'set', path: ['done', ['c']], value: CARD },
      { op: 'remove', path: ['todo', ['c']], old: CARD },
    ]
    world.store.transact((batch) => applyMutations(batch, [{ writer, seq: 1, schema: 1, ops }], writer))
  }

  test('out of a list from `initial` is there once after two moves, and takes an edit along', () => {
    const world = arrive({ done: [] })
    for (const writer of ['a', 'b']) moveFromInitial(world, writer)
    world.send(trim, BOARD)
    expect([world.state(), world.lost()]).toEqual([{ todo: [], done: [TRIMMED] }, []])
  })

  test('stays there when another edit moves it to that list and copies it to a third', () => {
    const moveAndCopy = (state) => state.doing.push(CARD) && move('todo', 'done')(state)
    const world = arrive({ done: [], doing: [], todo: [CARD] })
    const seen = world.state()
    for (const change of [move('todo', 'done'), moveAndCopy]) world.send(change, seen)
    expect([world.state(), world.lost()]).toEqual([{ todo: [], doing: [CARD], done: [CARD] }, []])
  })

  test('is kept when it comes back to a list where another device has since used its id', () => {
    const world = arrive({ todo: [], done: [] })
    const offline = offlineWriter('a', world.state(), world.store.head.rev)
    offline.edit((state) => state.todo.push(CARD)).edit(move('todo', 'done'))
    offline.sendTo(world.store)
    world.send((state) => state.todo.push({ ...CARD, title: 'Other' }))
    offline.edit(move('done', 'todo')).sendTo(world.store)
    expect([world.state(), world.lost()]).toEqual([{ todo: [CARD], done: [] }, ['Other']])
  })

  test('takes nothing from a copy that is in that list already', () => {
    const world = arrive(BOARD, [(state) => state.done.push(CARD), trim], move('todo', 'done'))
    expect([world.state().done, world.lost()]).toEqual([[CARD], [TRIMMED]])
  })

  test('in two edits leaves the edit as a conflict', () => {
    const world = arrive(BOARD, [(state) => state.todo.pop(), (state) => state.done.push(CARD)], trim)
    expect(world.lost()).toEqual([TRIMMED])
  })

  test('takes its open conflicts along', () => {
    const rename = (title) => (state) => Object.assign(state.todo[0], { title })
    const world = arrive(BOARD, rename('A'), rename('B'))
    world.send(move('todo', 'done'))
    expect(world.settle('restore')).toEqual({ todo: [], doing: [], done: [{ ...CARD, title: 'A' }] })
  })

  describe('after another device has changed its every field', () => {
    const LISTS = { todo: [{ id: 'c', title: 'Card' }], done: [] }
    const RENAMED = { todo: [{ id: 'c', title: 'A' }], done: [] }
    const rename = (title) => (state) => Object.assign(state.todo[0], { title })

    test('is still followed by an edit', () => {
      const world = arrive(LISTS, rename('A'), move('todo', 'done'))
      world.send(rename('B'), RENAMED)
      expect([world.state().done, world.lost()]).toEqual([[{ id: 'c', title: 'B' }], []])
    })

    test('is still followed by a delete', () => {
      const world = arrive(LISTS, rename('A'), move('todo', 'done'))
      world.send((state) => state.todo.pop(), RENAMED)
      expect([world.state().done, world.lost()]).toEqual([[], RENAMED.todo])
    })

    test('still takes its open conflicts along', () => {
      const world = arrive(LISTS, rename('A'), rename('B'), move('todo', 'done'))
      expect(world.settle('restore')).toEqual({ todo: [], done: RENAMED.todo })
    })
  })

  test('is followed into a list where its id was in use', () => {
    const useId = (state) => state.done.push({ id: 'c', note: 'Other' })
    const world = arrive(BOARD, useId, move('todo', 'done'), trim)
    expect([world.state().done, world.lost()]).toEqual([[{ note: 'Other', ...TRIMMED }], []])
  })

  test('is followed by a delete after a change to it and a renaming of the list that it left', () => {
    const card = { id: 'c', title: 'Card' }
    const world = arrive({ todo: [card], done: [] }, [
      move('todo', 'done'),
      (state) => Object.assign(state.done[0], { title: 'New' }),
    ])
    world.set({ tasks: [], done: world.state().done })
    world.send((state) => state.tasks.pop(), { tasks: [card], done: [] })
    expect([world.state().done, world.lost()]).toEqual([[], [{ id: 'c', title: 'New' }]])
  })

  test('is not taken for another record that has the same id', () => {
    const swap = put({ todo: [], done: [{ id: 'c', title: 'Other' }] })
    const world = arrive(BOARD, swap, trim)
    expect([world.state().done, world.lost()]).toEqual([[{ id: 'c', title: 'Other' }], [TRIMMED]])
  })
})

describe('a delete against an edit', () => {
  const ITEM = { id: 'x', name: 'X', note: 'old' }
  const change = (fields) => (state) => Object.assign(state.list[0], fields)

  test('a second time holds the item as it was at the second deletion', () => {
    const world = arrive({ list: [ITEM] }, dropRow(0), change({ name: 'First' }))
    world.send([push(ITEM), change({ note: 'a week of work' })])
    const seen = world.state()
    world.send(dropRow(0))
    world.send(change({ done: true }), seen)
    expect(world.lost()).toEqual([
      { ...ITEM, name: 'First' },
      { ...ITEM, note: 'a week of work', done: true },
    ])
  })

  test('restored after the item has come back, makes the lost edit alone', () => {
    const changes = [dropRow(0), change({ name: 'Lost' })]
    for (const world of [
      arrive({ list: [ITEM] }, ...changes),
      arrive({ list: [ITEM] }, ...changes.toReversed()),
    ]) {
      world.send(push({ ...ITEM, note: 'newer' }))
      expect(world.settle('restore').list).toEqual([{ id: 'x', name: 'Lost', note: 'newer' }])
    }
  })
})

describe('a device that agrees with another, then changes its mind', () => {
  const tick = { op: 'set', path: ['mon'], value: true }
  const untick = { op: 'remove', path: ['mon'], old: true }
  const request = (store, mutation) =>
    store.transact((batch) => applyMutations(batch, [{ writer: 'b', schema: 1, ...mutation }], 'phone'))

  test.each([
    ['in a second request', { seen: 1 }, [true]],
    ['after a reload', { seen: 1, writer: 'b2', seq: 1 }, [true]],
    ['by protocol 1', {}, [true]],
    ['having heard of the agreement', { seen: 3 }, []],
  ])('%s', (_, second, lost) => {
    const { store, fs } = arrive({ sun: true }, put({ mon: true }))
    request(store, { seq: 1, seen: 1, ops: [tick] })
    const restarted = memoryStore({ fs }).store
    request(restarted, { seq: 2, ops: [untick], ...second })
    expect(restarted.head.conflicts.map(({ value }) => value)).toEqual(lost)
  })

  test.each([
    ['the same server', (world) => world.store],
    ['a restarted one', ({ fs }) => memoryStore({ fs }).store],
  ])('when only the disk still holds the agreement, on %s', (_, storeOf) => {
    const world = arrive({ sun: true }, put({ mon: true }))
    request(world.store, { seq: 1, seen: 1, ops: [tick] })
    for (const letter of 'abc') world.send(put({ [letter]: letter.repeat(300_000) }))
    world.store.flush()
    const store = storeOf(world)
    request(store, { seq: 2, seen: 1, ops: [untick] })
    expect(store.head.conflicts.map(({ value }) => value)).toEqual([true])
  })

  test('where nobody has agreed, the parts of a long queue do not read the journal', () => {
    const { store } = arrive({})
    const { rev: seen } = store.head
    const segments = vi.spyOn(store.history, 'segments')
    for (const seq of [1, 2, 3])
      request(store, { seq, seen, ops: [{ op: 'set', path: [`part${seq}`], value: 'x'.repeat(300_000) }] })
    expect([Object.keys(store.head.state).length, segments.mock.calls]).toEqual([3, []])
  })

  test.each([
    ['a word', '6 eggs\nx\nrice', '12 eggs\nx\nrice', '12 eggs\nx\nbeans', '6 eggs\nx\nbeans'],
    ['a new line', 'milk', 'milk\ntea', 'milk\ntea\njam', 'milk\njam'],
    ['a deleted line', 'milk\ntea\njam', 'milk\njam', 'milk\njam', 'milk\ntea\njam'],
    ['a row', [{ n: 1 }, { n: 2 }], [{ n: 5 }, { n: 2 }], [{ n: 5 }, { n: 2 }], [{ n: 1 }, { n: 2 }]],
    ['a deleted row', [{ n: 1 }, { n: 2 }], [{ n: 2 }], [{ n: 2 }], [{ n: 1 }, { n: 2 }]],
  ])('about %s leaves the other device its change', (_, base, other, alike, afterwards) => {
    const world = arrive({ value: base }, put({ value: other }), [
      put({ value: alike }),
      put({ value: afterwards }),
    ])
    expect([world.state().value, world.lost().length]).toEqual([afterwards, 1])
    expect(world.settle('restore').value).toEqual(alike)
  })

  test('about a removal leaves that removal as a conflict', () => {
    const drop = (state) => delete state.mon
    const world = arrive({ mon: true }, drop, [drop, put({ mon: true })])
    expect([world.state(), world.settle('restore')]).toEqual([{ mon: true }, {}])
  })
})

test('a record that two devices make alike keeps what the first has changed in it since', () => {
  const entry = { id: 'from-a-file', note: 'CARD 1234' }
  const world = arrive({ list: [] }, [push(entry), putRow(0, { ...entry, note: 'Lunch' })])
  offlineWriter('late', { list: [] }, 1).edit(push(entry)).sendTo(world.store)
  expect([world.state().list, world.lost()]).toEqual([[{ ...entry, note: 'Lunch' }], []])
})

test('an edit that would take the state past its limit is a conflict, and the edits behind it go on', () => {
  const half = 'x'.repeat(MAX_BYTES / 2)
  const world = arrive({ a: half }, [put({ before: 1 }), put({ b: half }), put({ behind: 1 })])
  expect(Object.keys(world.state())).toEqual(['a', 'before', 'behind'])
  expect(world.store.head.conflicts).toMatchObject([
    { kind: 'unapplied', reason: expect.stringContaining('16 MiB') },
  ])
})
