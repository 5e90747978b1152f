import { expect, test } from 'vitest'
import { Addresses } from '../../../../src/node/server/serving/addresses.ts'

test.each([
  [['a'], '/x.js', 'a'],
  [['a'], '/a/x.js', 'a nested'],
  [['own'], '/own/x.js', 'own'],
  [['api'], '/api/state', 'api'],
  [['a'], '/old/api/sync?tool=id-a', 'a nested'],
  [['a'], '/old/api/_files?tool=id-a', undefined],
  [['a'], '/api/sync?tool=other', 'a'],
  [['a', 'b'], '/', undefined],
  [['a', 'b'], '/api/state', undefined],
  [['a', 'b'], '/api/sync?tool=id-b', 'b'],
  [['a', 'b'], '/a/api/sync?tool=id-b', 'b nested'],
  [['a', 'b'], '/a/api/_files?tool=id-b', 'a nested'],
  [['a', 'b'], '/%ff/api/sync', undefined],
])('with the tools %j, %s goes to %s', (names, url, expected) => {
  const addresses = new Addresses((_, name) => name === 'own')
  addresses.use(names.map((name) => ({ id: `id-${name}`, tool: { name } })))
  const found = addresses.destinationOf(url)
  expect(found && found.served.tool.name + (found.nested ? ' nested' : '')).toBe(expected)
})
