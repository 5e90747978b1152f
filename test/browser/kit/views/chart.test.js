import { expect, test } from 'vitest'
import { gridFor } from '../../../../src/browser/kit/views/chart.ts'

test('a chart’s grid is round, and has height even for one value', () => {
  expect([gridFor([0, 72]), gridFor([0]), gridFor([-3, 4])]).toEqual([
    [0, 50, 100],
    [0, 0.5],
    [-5, 0, 5],
  ])
})
