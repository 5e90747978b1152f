import { expect, test } from 'vitest'
import { followSelection } from '../../../../src/browser/kit/fields/caret.ts'

test.each([
  ['milk\n6 eggs\nri|ce', 'milk\n12 eggs\nri|ce'],
  ['mi|lk\n6 eggs', 'mi|lk\n12 eggs'],
  ['milk|', 'milk|\ntea'],
  ['milk\n6 e|ggs\nrice', 'milk\n|rice'],
  ['a |big| cat', 'one |big| cat'],
  ['|4000|', '|35|'],
  ['milk\nri|ce\ntea', 'oat milk\nri|ce\ngreen tea'],
  ['a\nb|\nc', 'x\nb|\ny'],
])('the caret in %j goes to %j', (before, after) => {
  const bare = (text) => text.replaceAll('|', '')
  const places = (text) => [text.indexOf('|'), Math.max(text.indexOf('|'), text.lastIndexOf('|') - 1)]
  expect(followSelection(bare(before), bare(after), ...places(before))).toEqual(places(after))
})
