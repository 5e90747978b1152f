import { expect, test } from 'vitest'
import { gridFor, labelsThatFit } from '../../../../src/browser/kit/views/chart.ts'

test('a chart’s grid is round, and has height even for one value', () => {
  expect([gridFor([0, 72]), gridFor([0]), gridFor([-3, 4])]).toEqual([
    [0, 50, 100],
    [0, 0.5],
    [-5, 0, 5],
  ])
})

test('twelve months fit as letters, and not as wide labels', () => {
  expect(
    [
      ['J', 'F'],
      ['1月', '12月'],
      ['1월', '12월'],
    ].map(labelsThatFit),
  ).toEqual([21, 8, 8])
})
