import { describe, expect, test } from 'vitest'
import { applyJsonPatch, readJsonPatch } from '../../../../src/node/server/patches/json-patch.ts'
import { applyMergePatch } from '../../../../src/node/server/patches/merge-patch.ts'
import { freeze } from '../../../../src/shared/json.ts'

const patch = (state, ...steps) => applyJsonPatch(freeze(state), readJsonPatch(steps))
const add = (path, value) => ({ op: 'add', path, value })
const replace = (path, value) => ({ op: 'replace', path, value })
const check = (path, value) => ({ op: 'test', path, value })
const remove = (path) => ({ op: 'remove', path })
const move = (from, path) => ({ op: 'move', from, path })
const copy = (from, path) => ({ op: 'copy', from, path })
const nested = (depth) => JSON.parse('['.repeat(depth) + ']'.repeat(depth))

function statusOf(work) {
  try {
    work()
  } catch (error) {
    return error.status ?? error
  }
}

describe('JSON Patch', () => {
  test.each([
    [{ a: [1, 3] }, [add('/a/1', 2), add('/a/3', 4), add('/a/-', [5])], { a: [1, 2, 3, 4, [5]] }],
    [{ a: 1, b: 2 }, [replace('/a', null), add('/b', false)], { a: null, b: false }],
    [{ a: [1, 2, 3] }, [remove('/a/0'), replace('/a/1', 9)], { a: [2, 9] }],
    [[1, 2, 3, 4], [move('/1', '/3')], [1, 3, 4, 2]],
    [{ a: { b: 1 }, c: 2 }, [move('/a', '/a'), move('/a/b', '/a')], { a: 1, c: 2 }],
    [{ a: { b: 1 } }, [move('/a', '')], { b: 1 }],
    [{ a: 1 }, [copy('', '/b')], { a: 1, b: { a: 1 } }],
    [{ a: {} }, [add('/a/x', 1), copy('/a', '/b'), add('/b/y', 2)], { a: { x: 1 }, b: { x: 1, y: 2 } }],
    [{}, [add('/~01', 1), add('/a~1b', 2), add('/', 3), add('/-', 4)], { '~1': 1, 'a/b': 2, '': 3, '-': 4 }],
    [{ a: { x: 1, y: 2 } }, [{ ...check('/a', { y: 2, x: 1 }), from: 7 }, replace('', 5)], 5],
  ])('%j with %j', (state, steps, expected) => {
    expect(JSON.stringify(patch(state, ...steps))).toBe(JSON.stringify(expected))
  })

  test.each([
    [400, null],
    [400, { op: 'add', path: '/x' }],
    [400, { op: 'move', path: '/x' }],
    [400, { op: 'toString', path: '/x', value: 1 }],
    [400, add('x', 1)],
    [400, add('/~2', 1)],
    [400, add('/list/0', nested(99))],
    [400, move('/deep', '/list/0')],
    [400, copy('/deep', '/list/0')],
    [409, add('/no/x', 1)],
    [409, add('/text/0', 1)],
    [409, add('/list/3', 1)],
    [409, add('/list/01', 1)],
    [409, replace('/list/-', 1)],
    [409, replace('/list/length', 0)],
    [409, remove('/list/2')],
    [409, remove('/constructor')],
    [409, remove('')],
    [409, add('/__proto__/x', 1)],
    [409, move('/list', '/list/0')],
    [409, check('/list/0', '1')],
    [409, check('/no', null)],
  ])('%i for %j', (status, step) => {
    expect(statusOf(() => patch({ list: [1, 2], text: 'ab', deep: nested(99) }, step))).toBe(status)
  })

  test('a malformed step counts before one that fails', () => {
    expect(statusOf(() => patch({}, remove('/no'), { op: 'add' }))).toBe(400)
  })

  test('a state that doubles is refused', () => {
    const steps = Array.from({ length: 60 }, (_, at) => copy('', `/${at}`))
    expect(statusOf(() => patch({ text: 'x'.repeat(1000) }, ...steps))).toBe(413)
  })
})

test.each([
  [
    { a: 1, b: 2 },
    { a: null, c: { d: null, e: 1 }, z: null },
    { b: 2, c: { e: 1 } },
  ],
  [{ a: [{ b: 1 }] }, { a: [null] }, { a: [null] }],
  [{ a: null }, { b: 1 }, { a: null, b: 1 }],
  [[1], { a: 1 }, { a: 1 }],
  [{ a: 1 }, null, null],
])('merge patch: %j with %j', (state, change, expected) => {
  expect(applyMergePatch(freeze(state), change)).toEqual(expected)
})

test('both keep what they do not change, and take __proto__ as a key', () => {
  const state = freeze({ kept: { a: 1 }, changed: { kept: [1] } })
  const results = [
    patch(state, add('/changed/__proto__', {}), add('/changed/__proto__/x', 1)),
    applyMergePatch(state, JSON.parse('{"changed": {"__proto__": {"x": 1}}}')),
  ]
  for (const result of results) {
    expect(result.kept).toBe(state.kept)
    expect(result.changed.kept).toBe(state.changed.kept)
    expect(JSON.stringify(result.changed)).toBe('{"kept":[1],"__proto__":{"x":1}}')
  }
  expect({}.x).toBeUndefined()
})

test.each([add('/0', 0), remove('/0'), move('/0', '/-')])('a long patch of %j is refused', (step) => {
  const list = Array(100_000).fill(0)
  expect(statusOf(() => patch(list, ...Array(3000).fill(step)))).toBe(413)
})
