import { expect, test } from 'vitest'
import { applyPlan } from '../../../src/shared/formats/apply.ts'
import { stepsOf } from '../../../src/shared/formats/steps.ts'
import { importInto, lines } from '../../support/imports.js'

const statement = (count) =>
  lines(
    'Date,Description,Amount',
    ...Array.from({ length: count }, (_, at) => `2026-03-14,Shop ${at},-${at + 1}.00`),
  )

function after(steps) {
  const state = {}
  for (const step of steps) applyPlan(state, { additions: JSON.parse(step) })
  return state
}

test('a small import is one step', () => {
  expect(stepsOf(importInto('budget', statement(1000)).additions)).toHaveLength(1)
})

test('the steps of a large one add up to it, and importing again completes any first few', () => {
  const file = statement(4000)
  const { additions, state } = importInto('budget', file)
  const steps = stepsOf(additions)
  expect(steps.length).toBeGreaterThan(5)
  expect(after(steps)).toEqual(state)
  expect(importInto('budget', file, { state: after(steps.slice(0, 3)) }).state).toEqual(state)
})
