import { expect, test } from 'vitest'
import { placeOf } from '../../../src/browser/served-page/error-place.ts'

test('an error is placed in the first frame that is not the package, in the stacks of each engine', () => {
  const [client, page] = ['http://localhost:8300/synctool.js:3:900', 'http://localhost:8300/?a=1:12:7']
  for (const stack of [`TypeError: x\n    at r (${client})\n    at ${page}`, `r@${client}\n@${page}\n`]) {
    const reported = { url: 'http://localhost:8300/synctool.js', line: 3, column: 900 }
    expect(placeOf(stack, reported)).toEqual({ url: 'http://localhost:8300/?a=1', line: 12, column: 7 })
  }
})
