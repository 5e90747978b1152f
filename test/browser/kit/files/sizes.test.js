import { expect, test } from 'vitest'
import { storedSize, withinAnyCanvas } from '../../../../src/browser/kit/files/sizes.ts'

test.each([
  ['a photo', [4000, 3000], 1600, [1600, 1200]],
  ['a wide photo', [3840, 2160], 1600, [1600, 900]],
  ['a small photo', [300, 200], 1600, [300, 200]],
  ['a long screenshot', [1080, 12000], 1600, [800, 8889]],
  ['a long receipt', [1080, 12000], 2400, [1080, 12000]],
  ['a panorama', [16000, 4000], 1600, [3200, 800]],
  ['a line', [9000, 1], 1600, [9000, 1]],
])('%s of %j, with a maxSide of %d, is stored at %j', (_, [width, height], maxSide, stored) => {
  expect(Object.values(storedSize({ width, height }, maxSide))).toEqual(stored)
})

test.each([
  [
    [8000, 8000],
    [4096, 4096],
  ],
  [
    [800, 32768],
    [400, 16384],
  ],
])('%j fits any canvas at %j', ([width, height], fitted) => {
  expect(Object.values(withinAnyCanvas({ width, height }))).toEqual(fitted)
})
