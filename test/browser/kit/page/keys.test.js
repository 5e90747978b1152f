import { expect, test } from 'vitest'
import { belongsToInputMethod, isUndoKey } from '../../../../src/browser/kit/page/keys.ts'

test.each([
  ['z', 'KeyZ', true],
  ['Z', 'KeyZ', true],
  ['я', 'KeyZ', true],
  ['z', 'KeyY', true],
  ['y', 'KeyZ', false],
  [';', 'KeyZ', false],
  ['à', 'KeyZ', false],
])('Ctrl and %s on %s undoes: %s', (key, code, undoes) => {
  expect(isUndoKey({ key, code, ctrlKey: true })).toBe(undoes)
  // AltGr, which types ż in Polish.
  expect(isUndoKey({ key, code, ctrlKey: true, altKey: true })).toBe(false)
})

test('the Enter with which Safari ends a composition belongs to the input method', () => {
  expect([229, 13].map((keyCode) => belongsToInputMethod({ isComposing: false, keyCode }))).toEqual([
    true,
    false,
  ])
})
