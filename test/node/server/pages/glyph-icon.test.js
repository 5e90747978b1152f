import { expect, test } from 'vitest'
import { glyphFor, glyphIcon } from '../../../../src/node/server/pages/glyph-icon.ts'

test.each([
  ['🚗', 'Car', '🚗'],
  ['👩🏽‍🌾', 'Farm', '👩🏽‍🌾'],
  ['🇩🇪', 'Words', '🇩🇪'],
  ['c', 'Fuel', 'c'],
  ['€', 'Money', '€'],
  ['', 'car log', 'C'],
  ['truck', '“élan”', 'É'],
  ['\x01', '🌱 Plants', '🌱'],
  ['', 'ßeta', 'ß'],
  ['', '...', '?'],
])('the icon %j of %j shows %s', (chosen, title, glyph) => {
  expect(glyphFor(chosen, title)).toBe(glyph)
})

test('the glyph and the colour stay text', () => {
  const svg = glyphIcon('<', '"/><script>')
  expect(svg).toContain('>&lt;</text>')
  expect(svg).toContain('fill="&quot;/&gt;&lt;script&gt;"')
})

test.each([
  ['#137540', 'fill="#fff" stroke="none"'],
  ['#FD0', 'fill="#1a1c1e" stroke="none"'],
  ['ivory', 'fill="#fff" stroke="#0008"'],
])('a letter can be read on %s', (color, ink) => {
  expect(glyphIcon('C', color)).toContain(ink)
})
