import { expect, test } from 'vitest'
import { nameOf, urlOf } from '../../../src/shared/api/listing.ts'

test.each(['index.html', 'a b/é.js', '100%.css', 'a#b?.js', 'constructor'])(
  '%s is found again by its address',
  (name) => {
    const home = 'https://tools.test/habits/'
    expect(nameOf(`${new URL(urlOf(name, home))}?v=1`, home)).toBe(name)
  },
)
