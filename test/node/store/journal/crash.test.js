import { expect, test } from 'vitest'
import { diskError, MemoryFs, PowerLoss } from '../../../support/memory-fs.js'
import { memoryStore } from '../../../support/memory-store.js'

const STATE_FILE = '/data/state.json'
const FIRST_SEGMENT = '/data/history/000000000000.jsonl'
const fileOf = (fs) => JSON.parse(fs.readFileSync(STATE_FILE))
const add = (store, key, value = true) =>
  store.transact((batch) => batch.apply([{ op: 'set', path: [key], value }], { device: 'test' }))

/** A life with every kind of write in it. `acknowledged` hears of each key once it must survive. */
function live(fs, acknowledged, attempt = (step) => step()) {
  const { store } = memoryStore({ fs })
  const commit = (key, value) => attempt(() => acknowledged.push(add(store, key, value) && key))
  const flush = () => attempt(() => store.flush())
  commit('first')
  flush()
  commit('second')
  if (fs.statSync(STATE_FILE)) {
    fs.save(STATE_FILE, JSON.stringify({ ...fileOf(fs), byHand: true }))
    acknowledged.push('byHand')
  }
  flush()
  commit('fillsTheSegment', 'x'.repeat(140_000))
  flush()
  fs.save(STATE_FILE, '{"damaged')
  flush()
  commit('last')
  flush()
}

/** Runs `check` with a disk whose first step fails, then its second, and so on through a whole life. */
function forEachStep(check) {
  const counted = new MemoryFs()
  const kinds = new Set()
  let steps = 0
  counted.beforeStep = (kind) => kinds.add(kind) && steps++
  live(counted, [])
  expect([...kinds].sort()).toEqual(['create', 'mkdir', 'rename', 'sync', 'write'])
  expect(counted.readdirSync('/data/history')).toHaveLength(2)
  for (let step = 0; step < steps; step++) check(step)
}

function expectWhole(fs, acknowledged, step) {
  fs.beforeStep = () => {}
  const left = fs.statSync(STATE_FILE) && String(fs.readFileSync(STATE_FILE))
  if (left && left !== '{"damaged') JSON.parse(left)
  const { store, warnings } = memoryStore({ fs })
  expect(Object.keys(store.head.state), `step ${step}`).toEqual(expect.arrayContaining(acknowledged))
  expect(warnings.join()).not.toContain('journal is damaged')
  const handEdits = [...store.history.revisions()].filter(({ device }) => device === 'state.json')
  expect(handEdits.length, `step ${step}`).toBe(acknowledged.includes('byHand') ? 1 : 0)
  if (store.head.rev) expect(fileOf(fs)).toEqual(store.head.state)
}

test.each([
  ['nothing', () => 0],
  ['half', () => 0.5],
  ['everything', () => 1],
])(
  'a power cut at any step, with %s of the unflushed data surviving, loses no acknowledged edit',
  (_, chance) => {
    forEachStep((step) => {
      const fs = new MemoryFs()
      const acknowledged = []
      let left = step
      fs.beforeStep = () => {
        if (left-- <= 0) throw new PowerLoss()
      }
      expect(() => live(fs, acknowledged)).toThrow(PowerLoss)
      fs.powerCycle(chance)
      expectWhole(fs, acknowledged, step)
    })
  },
)

test('a failure of any one step, and a power cut later, loses no acknowledged edit', () => {
  forEachStep((step) => {
    const fs = new MemoryFs()
    const acknowledged = []
    let left = step
    fs.beforeStep = () => {
      if (left-- === 0) throw diskError('EIO')
    }
    live(fs, acknowledged, (work) => {
      try {
        work()
      } catch (error) {
        expect((error.cause ?? error).code).toBe('EIO')
        work()
      }
    })
    fs.powerCycle(() => 0)
    expect(acknowledged).toContain('last')
    expectWhole(fs, acknowledged, step)
  })
})

test('a journal torn at any byte of its last record opens without it, and goes on', () => {
  const { fs, store } = memoryStore()
  add(store, 'kept')
  const whole = fs.statSync(FIRST_SEGMENT).size
  add(store, 'torn')
  const bytes = fs.readFileSync(FIRST_SEGMENT)
  for (let size = whole; size < bytes.length; size++) {
    fs.restore(STATE_FILE, undefined)
    fs.save(FIRST_SEGMENT, bytes.subarray(0, size))
    const opened = memoryStore({ fs })
    add(opened.store, 'next')
    const again = memoryStore({ fs })
    expect([again.store.head.state, opened.warnings, again.warnings]).toEqual([
      { kept: true, next: true },
      [],
      [],
    ])
  }
})

test('one wrong byte anywhere in the journal is reported with its line, and the state is saved', () => {
  const { fs, store } = memoryStore()
  for (const key of ['a', 'b', 'c']) add(store, key)
  store.flush()
  const backup = fs.backUp('/data')
  const bytes = fs.readFileSync(FIRST_SEGMENT)
  for (let at = 0; at < bytes.length; at++) {
    fs.restore('/data', backup)
    const damaged = Buffer.from(bytes)
    damaged[at] ^= 1
    fs.save(FIRST_SEGMENT, damaged)
    const { store: repaired, warnings } = memoryStore({ fs })
    const line = bytes.subarray(0, at).toString().split('\n').length
    expect(warnings[0], `byte ${at}`).toContain(`The journal is damaged: ${FIRST_SEGMENT}, line ${line}`)
    expect(repaired.head.state, `byte ${at}`).toEqual({ a: true, b: true, c: true })
    expect(fs.readFileSync(FIRST_SEGMENT).equals(damaged)).toBe(true)
    expect(memoryStore({ fs }).warnings).toEqual([])
  }
})

test('intact records behind the damage are kept even where state.json never got them', () => {
  const { fs, store } = memoryStore()
  for (const key of ['before', 'unreadable', 'after']) add(store, key)
  fs.save(FIRST_SEGMENT, String(fs.readFileSync(FIRST_SEGMENT)).replace('unreadable', 'unreadab1e'))
  const { store: repaired } = memoryStore({ fs })
  expect(repaired.head.state).toEqual({ before: true, after: true })
  // A device that had the lost record is asked for its replica.
  expect(repaired.transact((batch) => batch.covers(store.head))).toBe(false)
})

test('a backup that caught a failed write is not taken for the revision that was made in its place', () => {
  const { fs, store } = memoryStore()
  add(store, 'first')
  fs.beforeStep = (kind) => {
    if (kind === 'sync') throw diskError('EIO')
  }
  expect(() => add(store, 'refused')).toThrow('cannot save')
  fs.beforeStep = () => {}
  const backup = fs.backUp('/data')
  add(store, 'second')
  fs.restore('/data', backup)
  store.flush()
  expect(store.head.state).toEqual({ first: true, refused: true, second: true })
})
