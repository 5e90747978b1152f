import { expect, test } from 'vitest'
import { parseJsonFile } from '../../../src/node/io/json-text.ts'

const VALUE = { name: 'Zoë ☕ 😀', quote: 'a "b" \\', list: [1, 2.5] }
const TEXT = JSON.stringify(VALUE, null, 2)
const parse = (content) => parseJsonFile(Buffer.from(content), 'f.json')
const utf16 = (text) => Buffer.from(text, 'utf16le')
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth)

test.each([
  ['a byte-order mark', `\ufeff${TEXT}`],
  ['CRLF', TEXT.replaceAll('\n', '\r\n')],
  ['UTF-16LE', utf16(`\ufeff${TEXT}`)],
  ['UTF-16BE', utf16(`\ufeff${TEXT}`).swap16()],
  ['UTF-16LE without a mark', utf16(TEXT)],
  ['UTF-16BE without a mark', utf16(TEXT).swap16()],
])('%s reads like a clean file', (_, content) => {
  expect(parse(content)).toEqual(VALUE)
})

test.each([
  [
    Buffer.from('{\n "a": "Zoë"}', 'latin1'),
    'f.json, line 2, column 10: not UTF-8; perhaps a legacy code page',
  ],
  [Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0]), 'UTF-32'],
  ['{\r\n  "a": 1,\r\n}', 'line 3, column 1: expected a key'],
  ['{\n  "a": 1\n  "b": 2\n}', 'line 3, column 3: comma expected'],
  ['{ “a”: 1 }', 'line 1, column 3: “a” is not JSON'],
  ['// note\n{}', 'line 1, column 1: JSON has no comments'],
  ['{"a": [1, ', 'line 1, column 11: the text ends too early'],
  ['{"a": NaN}', 'line 1, column 7: NaN is not JSON'],
  ['{"a": 1,\n "a": 2}', 'line 2, column 2: the key "a" appears twice'],
  [' \n', 'f.json is empty'],
  [nested(101), 'line 1, column 101: nested more than 100 deep'],
])('%s is refused with its cause and place', (content, message) => {
  expect(() => parse(content)).toThrow(message)
})

test.each(['9007199254740993', '-12345678901234567890', '0.12345678901234567890', '1e400', '1e-400'])(
  'the number %s is refused rather than changed',
  (number) => {
    expect(() => parse(`{"n": ${number}}`)).toThrow(
      `cannot hold the number ${number.replace(/^-/, '')} exactly`,
    )
    expect(parse(`{"n": "${number}"}`)).toEqual({ n: number })
  },
)

test('numbers that keep their value are read however they are spelled', () => {
  const text =
    '[9007199254740992, 1.50000000000000000000, 1E3, 1.5e-7, 0.30000000000000004, 1e21, 0e999, -100000000000000000000000]'
  expect(parse(text)).toEqual(JSON.parse(text))
})

test('the limits are 100 levels and 16 MiB, not counting indentation', () => {
  expect(JSON.stringify(parse(nested(100)))).toBe(nested(100))
  const string = (bytes) => `"${'x'.repeat(bytes - 2)}"`
  expect(parse(`   ${string(2 ** 24)}   `)).toHaveLength(2 ** 24 - 2)
  expect(() => parse(string(2 ** 24 + 1))).toThrow('16 MiB')
  expect(() => parse(`"${'é'.repeat(2 ** 23)}"`)).toThrow('16 MiB')
})
