import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { layOut, layOutInPieces } from '../../../../src/node/store/state-file/layout.ts'
import { DiskTool } from '../../../support/disk-store.js'

const items = Array.from({ length: 5000 }, (_, n) => ({ id: `i${n}`, text: `Zoë’s item ${n} 🙂` }))
const pathOf = (tool) => join(tool.data, 'state.json')
const scratchFiles = (tool) => readdirSync(tool.data).filter((name) => name.endsWith('.tmp'))

/** A large tool whose `state.json` is partly written, with `count: 1`. */
async function toolInMidWrite() {
  const tool = new DiskTool().edit((state) => Object.assign(state, { items, count: 0, title: 'Old' }))
  tool.commit((state) => state.count++).ticks(3)
  await nextTurn()
  expect([scratchFiles(tool).length, tool.file.count]).toEqual([1, 0])
  return tool
}

const untilFileHas = (tool, fields) => expect.poll(() => tool.ticks(1).file).toMatchObject(fields)

function editByHand(tool, fields) {
  writeFileSync(pathOf(tool), JSON.stringify({ ...tool.file, ...fields }))
}

test('the pieces of a state add up to the very bytes of state.json', () => {
  const key = fc.oneof(fc.string(), fc.nat(99).map(String), fc.constant('__proto__'))
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 5 }, tie('many'), fc.array(tie('value')), fc.dictionary(key, tie('value'))),
    many: fc.oneof(
      fc.jsonValue({ maxDepth: 1 }),
      fc.array(fc.jsonValue({ maxDepth: 1 }), { minLength: 33 }),
      fc.dictionary(key, fc.jsonValue({ maxDepth: 1 }), { minKeys: 33 }),
    ),
  }))
  fc.assert(
    fc.property(value, (state) => {
      expect([...layOutInPieces(state)].join('')).toBe(layOut(state).toString())
    }),
    { numRuns: 40 },
  )
})

test('a large file is written between edits, and a restart knows it for its own', async () => {
  const tool = await toolInMidWrite()
  tool.commit((state) => state.count++)
  await untilFileHas(tool, { count: 1 })
  const { rev } = tool.store.head
  expect([tool.start().store.head.rev, tool.state.count, tool.lost]).toEqual([rev, 2, []])

  tool.commit((state) => state.count++)
  await untilFileHas(tool, { count: 3 })
  expect(readFileSync(pathOf(tool)).equals(layOut(tool.state))).toBe(true)
  expect([scratchFiles(tool), tool.warnings]).toEqual([[], []])
})

test.each([
  ['while the next file is being written', 0],
  ['when the next file waits to take its place', 300],
])('a hand edit %s is merged, not replaced', async (_, waitMs) => {
  const tool = await toolInMidWrite()
  if (waitMs) await sleep(waitMs)
  editByHand(tool, { title: 'By hand' })
  await untilFileHas(tool, { count: 1, title: 'By hand' })
  expect([tool.state, tool.lost]).toEqual([{ items, count: 1, title: 'By hand' }, []])
})

test('a hand edit of a file that fell behind while it was written undoes no later edit', async () => {
  const tool = await toolInMidWrite()
  tool.commit((state) => state.count++)
  await untilFileHas(tool, { count: 1 })
  editByHand(tool, { title: 'By hand' })
  await untilFileHas(tool, { count: 2, title: 'By hand' })
  expect(tool.lost).toEqual([])
})

test('stopping writes the newest state, and the write that was under way leaves it alone', async () => {
  const tool = await toolInMidWrite()
  tool.edit((state) => state.count++)
  await sleep(300)
  expect([tool.ticks().file.count, scratchFiles(tool), tool.warnings]).toEqual([2, [], []])
})

test('a scratch file that is removed meanwhile is written again', async () => {
  const tool = await toolInMidWrite()
  tool.sh('rm tool/data/.*.tmp')
  await untilFileHas(tool, { count: 1 })
  expect(tool.file).toEqual(tool.state)
})

test('while edits keep coming a large file waits in proportion to its size, and follows once they stop', async () => {
  const tool = new DiskTool().edit((state) => Object.assign(state, { text: 'x'.repeat(2 ** 20), count: 0 }))
  const type = (keys) => {
    for (let key = 0; key < keys; key++) tool.commit((state) => state.count++).ticks(1)
  }
  type(30)
  expect([scratchFiles(tool), tool.file.count]).toEqual([[], 0])
  type(3)
  expect(scratchFiles(tool)).toHaveLength(1)
  await untilFileHas(tool, { count: 33 })
  type(1)
  tool.ticks(2)
  expect(scratchFiles(tool)).toHaveLength(1)
  await untilFileHas(tool, { count: 34 })
})
