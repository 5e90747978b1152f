import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseAddress, suitsCertbot } from '../../../src/node/deploy/address.ts'

test.each([
  ['Habits.Example.COM', 'habits.example.com', undefined],
  [' HTTPS://habits.example.com/ ', 'habits.example.com', undefined],
  ['https://habits.example.com:443', 'habits.example.com', undefined],
  ['habits.example.com.', 'habits.example.com', undefined],
  ['habits.example.com:8443', 'habits.example.com', 8443],
  ['bücher.example', 'xn--bcher-kva.example', undefined],
  ['192.0.2.7', '192.0.2.7', undefined],
  ['http://[2001:DB8::1]/', '[2001:db8::1]', undefined],
])('the domain %j is understood', (typed, host, port) => {
  expect(parseAddress(typed)).toEqual({ host, port })
})

test.each([
  ...[
    '',
    'a.com;',
    'a b.com',
    'a\n.com',
    'a.com{',
    '$host',
    '"a.com"',
    "a'.com",
    '*.a.com',
    '~a.com',
    'a%2ecom',
  ],
  ...[
    '-a.com',
    'a..com',
    'me:secret@a.com',
    'ftp://a.com',
    'a.com:0',
    'a.com:70000',
    `${'a'.repeat(64)}.com`,
  ],
])('%j is not a domain', (typed) => {
  expect(() => parseAddress(typed)).toThrow('is not a domain')
})

test('a path is refused rather than dropped', () => {
  expect(() => parseAddress('https://example.com/habits')).toThrow('Use --domain example.com.')
})

test('whatever is accepted has no character that means something to nginx, systemd or a shell', () => {
  const typed = fc.string({ unit: 'binary', maxLength: 2 }).map((noise) => `a${noise}b.example`)
  const hostOf = (text) => {
    try {
      return parseAddress(text).host
    } catch {
      return 'refused'
    }
  }
  const ascii = Array.from({ length: 128 }, (_, code) => [`a${String.fromCharCode(code)}b.example`])
  const isHarmless = fc.property(typed, (text) => /^[a-z\d_.-]+$/.test(hostOf(text)))
  fc.assert(isHarmless, { examples: ascii, numRuns: 2000 })
})

test.each([
  ['habits.example.com', true],
  ['habits.example.com:8080', false],
  ['raspberrypi', false],
  ['pi.local', false],
  ['192.0.2.7', false],
  ['[2001:db8::1]', false],
])('whether certbot can serve %s is %s', (typed, suits) => {
  expect(suitsCertbot(parseAddress(typed))).toBe(suits)
})
