// biome-ignore-all lint/complexity/useIndexOf: comparing in a callback is what is tested
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { edit } from '../../../../src/browser/client/state/draft.ts'
import { freeze } from '../../../../src/shared/json.ts'
import { diff } from '../../../../src/shared/sync/diff.ts'

const start = () => ({
  list: [1, 2, 3, 4].map((id) => ({ id, n: 0, tags: ['a'] })),
  done: [],
  box: { inner: { n: 0 } },
})
const bump = (item) => item && item.n++

/** What people write inside `update`. Each takes the state and a small number. */
const STEPS = [
  (s, k) => bump(s.list.find(({ id }) => id === k)),
  (s, k) => bump(s.list.findLast(({ n }) => n === k)),
  (s, k) => bump(s.list[s.list.findIndex(({ n }) => n >= k)]),
  (s, k) => s.list.filter(({ id }) => id > k).forEach(bump),
  (s, k) => Object.assign(s, { list: s.list.filter(({ n }) => n !== k) }),
  (s, k) => Object.assign(s, { list: s.list.filter((item) => item !== s.list[k]) }),
  (s, k) => Object.assign(s, { list: s.list.map((item) => ({ ...item, m: k })) }),
  (s, k) => Object.assign(s, { list: s.list.slice(k).concat(s.list.slice(0, k)) }),
  (s, k) => s.list.splice(k, 1).forEach((item) => void s.done.push(Object.assign(item, { n: 9 }))),
  (s, k) => s.list.splice(k, 0, { id: k + 10, n: 0, tags: [] }),
  (s, k) => s.list.unshift({ id: k + 20, n: k, tags: [] }),
  (s, k) => s.list.at(k)?.tags.push(k),
  (s, k) => s.done.push(s.list.indexOf(s.list[k]), s.list.includes(s.list[0])),
  (s, k) => Object.assign(s.list, { length: Math.min(k + 2, s.list.length) }),
  (s) => s.list.length && s.done.push(Object.assign(s.list.shift(), { n: 7 })),
  (s) => s.list.length && s.done.push(Object.assign(s.list.pop(), { n: 8 })),
  (s) => bump(s.list.sort((a, b) => b.n - a.n)[0]),
  (s) => bump(s.list.reverse()[0]),
  (s) => [...s.list].some((item) => bump(item)),
  (s) => Object.values(s.box).forEach(bump),
  (s) => Object.assign(s, { box: { ...s.box, other: { n: Object.keys(s.box).length } } }),
  (s) => delete s.box.inner,
  (s, k) => s.list.find((item, at, list) => item.id === k && Object.assign(list[at], { n: 5 })),
  (s, k) => s.list.findIndex((_, at, list) => at === k && list.push({ id: 30, n: 0, tags: [] })),
  (s) => s.done.push(...Array.from({ length: 30 }, (_, n) => ({ n }))),
  (s, k) =>
    s.done.push(
      s.list.some((item) => item.n++ > k),
      s.list.every((item) => item.n >= 0),
    ),
  (s, k) => {
    const found = s.list.find((item) => item.id === k)
    s.list = s.list.filter((item) => item !== found || item.n > 1)
  },
  (s) => {
    s.list = s.list.filter((item) => {
      const first = s.list.find((other) => other.id % 2 === item.id % 2)
      if (first !== item) first.n += item.n + 1
      return first === item
    })
  },
  (s, k) => {
    let calls = 0
    s.list.filter((_, at, list) => calls++ < k && list[at].n)
    s.done.push(calls)
  },
  // `outside` has the records as the page held them before the edit.
  (s, k, outside) =>
    s.done.push(
      s.list.findIndex((item) => item === outside[k]),
      s.list.indexOf(outside[k]),
    ),
  (s, k, outside) =>
    s.done.push(
      s.list.some((item) => item === outside[k]),
      s.list.includes(outside[k]),
    ),
  (s, k, outside) => bump(s.list.find((item) => item === outside[k])),
  (s, k, outside) => {
    const chosen = outside.slice(k)
    s.list = s.list.filter((item) => chosen.includes(item))
  },
  (s, k, outside) => s.done.push(s.list.findIndex((item) => Object.is(item, outside[k]))),
  (s, k, outside) => {
    const chosen = outside.slice(k)
    s.done.push(s.list.findIndex((item) => chosen.some((one) => one === item)))
  },
  (s) => {
    const seen = new Set()
    s.list = s.list.filter((item) => !seen.has(item) && seen.add(item))
  },
  (s, k) => Object.assign(s, { numbers: [k] }).done.push(structuredClone(s.numbers)),
  (s) => s.done.push(JSON.stringify(s.box), 'inner' in s.box, Array.isArray(s.list)),
]

test('any run of steps does to a draft what it does to plain data, and leaves the state untouched', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.constantFrom(...STEPS), fc.nat(4)), { maxLength: 12 }), (steps) => {
      const run = (state, outside) => {
        for (const [step, number] of steps) step(state, number, outside)
      }
      const [plain, frozen] = [start(), freeze(start())]
      run(plain, [...plain.list])
      expect(edit(frozen, (draft) => run(draft, frozen.list))).toEqual(plain)
      expect(frozen).toEqual(start())
    }),
    { seed: 3, numRuns: 5000 },
  )
})

test('what a draft tells of its changes gives the very operations that a look at everything finds', () => {
  const steps = [
    ...STEPS,
    (s, k) => k < s.list.length && Object.assign(s.list, { [k]: s.list[0] }),
    (s, k) => k < s.list.length && Object.defineProperty(s.list, k, { value: { id: 40, n: 0, tags: [] } }),
    (s, k) => s.list.splice(k, 0, ...s.list.splice(0, 1)),
    (s, k) => s.list[k] && Object.assign(s.list[k], { id: k + 50 }),
    (s) => Object.assign(s, { moved: s.list, list: start().list.map((item) => ({ ...item, n: 3 })) }),
    (s) => Object.assign(s, { copy: s.list }),
  ]
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.constantFrom(...steps), fc.nat(4)), { maxLength: 4 }), (chosen) => {
      const [before, successors] = [freeze(start()), new Map()]
      const run = (state) => {
        for (const [step, number] of chosen) step(state, number, before.list)
      }
      const after = edit(before, run, { successors })
      expect(diff(before, after, { successors })).toEqual(diff(before, after))
    }),
    { seed: 3, numRuns: 10_000 },
  )
})

test('an edit of one record, or an addition at the end, names the few places of its list that may differ', () => {
  const [before, successors] = [freeze(start()), new Map()]
  const run = (state) => state.list.push({ id: 5 }) && bump(state.list.find(({ id }) => id === 2))
  const after = edit(before, run, { successors })
  expect(successors.get(before.list)).toEqual([after.list, [1, 4]])
})

test('a record that is changed by defineProperty is still known as the same one', () => {
  const [before, successors] = [freeze(start()), new Map()]
  const run = (state) => state.done.push(Object.defineProperty(state.list.pop(), 'n', { value: 1 }))
  const after = edit(before, run, { successors })
  expect(successors.get(before.list[3])[0]).toBe(after.done[0])
})

test('what an edit did not touch is shared with the state before', () => {
  const before = freeze(start())
  const after = edit(before, (state) => bump(state.list.find(({ id }) => id === 4)))
  expect([
    after.box === before.box,
    after.list[0] === before.list[0],
    after.list[3] === before.list[3],
  ]).toEqual([true, true, false])
})

test('what an edit only read is shared too', () => {
  const before = freeze(start())
  expect(edit(before, (state) => void JSON.stringify(state))).toBe(before)
})

describe.each([
  ['nothing', () => {}],
  ['some', (list) => list.some((item) => item.n > 9)],
  ['sort', (list) => list.sort((a, b) => a.id - b.id)],
  ['a loop', (list) => [...list].map((item) => item.n)],
])('after %s has read a list', (_, read) => {
  const before = freeze(start())
  const [, second] = before.list
  const idsAfter = (change) =>
    edit(before, (state) => {
      read(state.list)
      change(state)
    }).list.map(({ id }) => id)

  test('a record of the frozen state is found by comparing', () => {
    expect(
      idsAfter(
        ({ list }) =>
          void list.splice(
            list.findIndex((item) => item === second),
            1,
          ),
      ),
    ).toEqual([1, 3, 4])
  })

  const isOpen = (item) => item.n === 0
  const isSecond = (item) => item === second
  test.each([
    ['beside a helper', (item) => isOpen(item) && item === second],
    ['in a helper', (item) => isSecond(item)],
    ['beside a built-in function', (item) => Math.abs(item.id) > 0 && [second].includes(item)],
  ])('so is one that is compared %s', (_, callback) => {
    expect(idsAfter((state) => Object.assign(state, { list: state.list.filter(callback) }))).toEqual([2])
  })

  test('a comparison that would see a field as it was before the edit throws', () => {
    const change = ({ list }) => {
      list[1].n = 1
      list.filter((item) => item === second && item.n === 0)
    }
    expect(() => idsAfter(change)).toThrow('Compare their ids')
  })

  test('a callback that has no need of its item does not throw', () => {
    const matches = (item, query) => !query || item.id === query
    expect(
      idsAfter((state) => Object.assign(state, { list: state.list.filter((item) => matches(item, '')) })),
    ).toHaveLength(4)
  })
})

test('a callback that acts runs once: it finds a record from outside, or says that it cannot', () => {
  const before = freeze(start())
  const [, second] = before.list
  const seen = []
  const isSecond = (item) => seen.push(0) && item === second
  const isOther = (item) => seen.push(0) && item !== second
  edit(before, ({ list }) => void expect([list.findIndex(isSecond), seen.length]).toEqual([1, 2]))
  expect(() => edit(before, ({ list }) => void [...list].at(list.findIndex(isSecond)))).toThrow('their ids')
  expect(() => edit(before, ({ list }) => void [...list].concat(list.filter(isOther)))).toThrow('their ids')
})

test('a helper that takes an item and its own draft for two, and changes it, throws', () => {
  const join = (list, item) => list[0] === item || bump(list[0])
  expect(() => edit(freeze(start()), ({ list }) => void list.filter((item) => join(list, item)))).toThrow(
    'their ids',
  )
})

test('__proto__ is just a key', () => {
  const name = '__proto__'
  const after = edit(freeze({ tags: {} }), ({ tags }) => {
    tags[name] ??= { count: 0 }
    tags[name].count++
  })
  expect(JSON.stringify(after)).toBe('{"tags":{"__proto__":{"count":1}}}')
  expect({}.count).toBeUndefined()
})

test.each([
  ['a Date', new Date(0)],
  ['a Map', new Map()],
  ['NaN', Number.NaN],
  ['Infinity', 1 / 0],
  ['function', () => {}],
  ['bigint', 1n],
])('a value that is %s throws, naming its path', (what, value) => {
  expect(() =>
    edit(freeze(start()), (state) => void Object.assign(state.list[1], { deep: [{ value }] })),
  ).toThrow(`state.list[1].deep[0].value is ${what}, which JSON cannot hold.`)
})

test('undefined removes a key, but cannot stand in a list', () => {
  expect(edit(freeze({ a: 1, b: 2 }), (state) => Object.assign(state, { a: undefined }))).toStrictEqual({
    b: 2,
  })
  expect(() => edit(freeze({ list: [] }), (state) => state.list.push(undefined))).toThrow(
    'state.list[0] is undefined',
  )
})

test('ways to lose an edit unnoticed throw instead', () => {
  const state = freeze(start())
  expect(() => edit(state, async () => {})).toThrow('cannot be async')
  expect(() => edit(state, (draft) => ({ ...draft, more: 1 }))).toThrow('in place')
  expect(() => edit(state, (draft) => void Object.assign(draft.box, { self: draft.box }))).toThrow(
    'holds itself',
  )
  let leaked
  edit(state, (draft) => {
    leaked = draft.box
  })
  expect(() => Object.assign(leaked, { late: true })).toThrow('This edit is over')
})

test('an item taken from the frozen state is found in the draft', () => {
  const before = freeze(start())
  const [, second] = before.list
  const after = edit(before, ({ list, done }) => {
    done.push(list.includes(second), list[1].id, list.lastIndexOf(second))
    list.splice(list.indexOf(second), 1)
  })
  expect([after.done, after.list.map(({ id }) => id)]).toEqual([
    [true, 2, 1],
    [1, 3, 4],
  ])
})

test('structuredClone of a draft says what works instead', () => {
  const state = freeze({ items: [{ id: 'a', tags: ['x'] }] })
  const copyFirst = (copy) => edit(state, ({ items }) => void items.push({ ...copy(items[0]), id: 'b' }))
  expect(() => copyFirst(structuredClone)).toThrow('Use JSON.parse(JSON.stringify(value))')
  expect(copyFirst((value) => JSON.parse(JSON.stringify(value))).items[1]).toEqual({ id: 'b', tags: ['x'] })
})

test('what JSON cannot hold is noticed wherever in a list it was put', () => {
  const puts = [
    (list, value) => list.splice(1, 0, value),
    (list, value) => list.unshift(value),
    (list, value) => list.fill(value, 1, 2),
    (list, value) => list.find((_, at, same) => Object.assign(same, { [at]: value })),
  ]
  for (const put of puts)
    for (const value of [Number.NaN, undefined, Infinity, new Date(0)])
      expect(() => edit(freeze(start()), (state) => void put(state.list, value))).toThrow('JSON cannot hold')
})

test('a list that is put in a second place becomes two lists', () => {
  const after = edit(freeze(start()), (state) => {
    bump(state.list[0])
    state.done = state.list
  })
  expect(after.done).toEqual(after.list)
  expect(after.done).not.toBe(after.list)
})
