import { describe, expect, test } from 'vitest'
import { addDays } from '#kit'
import { edit } from '../../../src/browser/client/state/draft.ts'
import { freeze } from '../../../src/shared/json.ts'
import {
  addOne,
  changePlan,
  setAmount,
  setNote,
  setSkipped,
  setTicked,
  startOfChange,
  takeOne,
} from '../../../templates/habits/edits.js'
import { amountOn, isDone, isSkipped, planOn } from '../../../templates/habits/progress.js'
import { habitsOf } from '../../../templates/habits/state.js'
import { streaksOf } from '../../../templates/habits/streaks.js'
import { memoryStore, offlineWriter } from '../../support/memory-store.js'

const NOW = '2026-03-18'
const ago = (count) => addDays(NOW, -count)
const glasses = (...counts) => Object.fromEntries(counts.map((count) => [ago(count), { total: 8 }]))
const streak = (habit) => streaksOf(habit, NOW).current.length
const stateWith = (fields) => freeze({ habits: [{ id: 'a', name: 'Water', ...fields }] })

/** A step is `[edit, ...its arguments after the state and the habit]`. */
const afterStep = (state, [change, ...rest]) =>
  freeze(edit(state, (draft) => change(draft, habitsOf(state)[0], ...rest)))
const after = (fields, ...steps) => habitsOf(steps.reduce(afterStep, stateWith(fields)))[0]
const changeOn = (day, changes) => [
  (state, habit) => changePlan(state, habit, changes, startOfChange(habit, changes, day)),
]

/** Each device takes its steps offline, and then they reach the store in turn. */
function merged(fields, ...devices) {
  const { store, set } = memoryStore()
  set(stateWith(fields))
  for (const [at, steps] of devices.entries()) {
    let seen = stateWith(fields)
    const writer = offlineWriter(`device${at}`, seen)
    for (const step of steps) {
      seen = afterStep(seen, step)
      writer.edit((state) => Object.assign(state, seen))
    }
    writer.sendTo(store)
  }
  return { habit: habitsOf(store.head.state)[0], conflicts: store.head.conflicts.length }
}

describe('a change of plan', () => {
  const week = { goal: 8, days: glasses(1, 2, 3, 4, 5, 6, 7) }

  test('applies from today on', () => {
    const habit = after(week, changeOn(NOW, { goal: 9 }))
    expect([streak(habit), planOn(habit, ago(1)).goal, planOn(habit, NOW).goal]).toEqual([7, 8, 9])
  })

  test('waits for tomorrow rather than undo today', () => {
    const habit = after({ goal: 8, days: glasses(0, 1) }, changeOn(NOW, { goal: 9 }))
    expect([streak(habit), planOn(habit, ago(-1)).goal]).toEqual([2, 9])
  })

  test('makes no past day done', () => {
    expect(streak(after({ ...week, goal: 10 }, changeOn(NOW, { goal: 5 })))).toBe(0)
  })

  test('may be changed again the same day', () => {
    const habit = after(
      { goal: 8, days: glasses(0, 1) },
      changeOn(NOW, { goal: 9 }),
      changeOn(NOW, { goal: 6 }),
    )
    expect([1, 0, -1].map((count) => planOn(habit, ago(count)).goal)).toEqual([8, 6, 6])
  })

  test('leaves old ticks as ticks when the habit gets a limit', () => {
    const habit = after({ days: { [ago(1)]: true } }, changeOn(NOW, { goal: 0, atMost: true }))
    expect([streak(habit), planOn(habit, ago(1)).atMost, planOn(habit, NOW).atMost]).toEqual([1, false, true])
  })

  test('reaches all days if asked to', () => {
    expect(streak(after(week, changeOn(ago(3), { goal: 7 }), [changePlan, { goal: 9 }]))).toBe(0)
    expect(
      streak(after({ ...week, goal: 80 }, changeOn(ago(3), { goal: 70 }), [changePlan, { goal: 8 }])),
    ).toBe(7)
  })
})

test('taking one back stops at nothing, which under a limit is a day kept', () => {
  const steps = [
    [addOne, NOW],
    [takeOne, NOW],
  ]
  expect(amountOn(after({ goal: 2 }, ...steps), NOW)).toBeUndefined()
  expect(isDone(after({ goal: 2, atMost: true }, ...steps), NOW)).toBe(true)
  expect(amountOn(after({ goal: 8 }, [setAmount, NOW, 2.5], [takeOne, NOW]), NOW)).toBe(1.5)
})

test('a tap leaves all else identical, so that nothing else is worked out again', () => {
  const before = freeze({
    habits: [{ id: 'a', goal: 8, days: glasses(1), skipped: { [ago(2)]: true } }, { id: 'b' }],
  })
  const state = afterStep(before, [addOne, NOW])
  expect(state.habits[0].days[ago(1)]).toBe(before.habits[0].days[ago(1)])
  expect(state.habits[0].skipped).toBe(before.habits[0].skipped)
  expect(streaksOf(habitsOf(state)[1], NOW)).toBe(streaksOf(habitsOf(before)[1], NOW))
})

describe('two offline devices', () => {
  const starts = [undefined, true, 4000, { total: 4000 }, { k3f9: 3000, x8d2: 1000 }]
  test.each(starts)('that type a total over %j leave one of them, and a conflict', (mark) => {
    const fields = { goal: 10_000, days: mark ? { [NOW]: mark } : {} }
    const { habit, conflicts } = merged(fields, [[setAmount, NOW, 8000]], [[setAmount, NOW, 8200]])
    expect([amountOn(habit, NOW), conflicts]).toEqual([8200, 1])
  })

  test.each([
    ['the same total agrees', {}, [[setAmount, NOW, 2.5]], [[setAmount, NOW, 2.5]], 2.5],
    [
      'taps add up',
      {},
      [
        [addOne, NOW],
        [addOne, NOW],
      ],
      [[addOne, NOW]],
      3,
    ],
    ['taps add to a number once', { [NOW]: 4 }, [[addOne, NOW]], [[addOne, NOW]], 6],
    [
      'a tap adds to a total typed without seeing it',
      { [NOW]: { k: 1 } },
      [[setAmount, NOW, 5]],
      [[addOne, NOW]],
      6,
    ],
    ['a tap outlives a clearing', { [NOW]: { k: 1 } }, [[setAmount, NOW, undefined]], [[addOne, NOW]], 1],
  ])('%s', (_, days, one, other, expected) => {
    for (const devices of [
      [one, other],
      [other, one],
    ]) {
      const { habit, conflicts } = merged({ goal: 8, days }, ...devices)
      expect([amountOn(habit, NOW), conflicts]).toEqual([expected, 0])
    }
  })

  test('keep their first skips and notes, and a tick beats a skip', () => {
    const { habit, conflicts } = merged(
      {},
      [
        [setSkipped, ago(1), true],
        [setSkipped, NOW, true],
        [setNote, NOW, 'Ill'],
      ],
      [
        [setSkipped, ago(2), true],
        [setTicked, NOW, true],
        [setNote, ago(2), 'Away'],
      ],
    )
    expect([2, 1, 0].map((count) => isSkipped(habit, ago(count)))).toEqual([true, true, false])
    expect([habit.notes, streak(habit), conflicts]).toEqual([{ [NOW]: 'Ill', [ago(2)]: 'Away' }, 1, 0])
  })

  test.each([0, 2])('change the goal and the schedule %i days apart, each from its own day', (apart) => {
    const { habit, conflicts } = merged(
      { goal: 8, days: glasses(3, 4) },
      [changeOn(ago(apart), { goal: 9 })],
      [changeOn(NOW, { schedule: 'weekly' })],
    )
    const plans = [3, 1, 0]
      .map((count) => planOn(habit, ago(count)))
      .map((plan) => `${plan.goal} ${plan.schedule}`)
    expect([plans, conflicts]).toEqual([['8 daily', apart ? '9 daily' : '8 daily', '9 weekly'], 0])
  })

  test('that set different goals leave a conflict, and the past as it was', () => {
    const { habit, conflicts } = merged(
      { goal: 8, days: glasses(1, 2) },
      [changeOn(NOW, { goal: 9 })],
      [changeOn(NOW, { goal: 10 })],
    )
    expect([habit.plan.goal, streak(habit), conflicts]).toEqual([10, 2, 1])
  })
})
