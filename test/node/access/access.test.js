import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { Access } from '../../../src/node/access/access.ts'
import { tempFolder } from '../../support/cli.js'

const MINUTE = 60_000

test('a code from a clock that was far ahead does not work, and a new one does', () => {
  let now = Date.parse('2040-01-01')
  const access = new Access([tempFolder()], () => now)
  const { code } = access.createCode()
  now = Date.parse('2026-01-01')
  expect(access.pair(code, 'Phone')).toBeUndefined()
  const next = access.createCode()
  now -= MINUTE
  expect(access.pair(next.code, 'Phone')).toBeDefined()
})

test('last seen is written when a device returns or the state changes, and not while it only stays', () => {
  const folder = tempFolder()
  let minute
  const access = new Access([folder], () => minute * MINUTE)
  minute = 0
  const token = access.add('Tablet')
  const seenBy = (one) => Date.parse(one.devices()[0].lastSeen) / MINUTE
  function stay(from, to) {
    for (minute = from; minute <= to; minute++) access.authenticate(token)
    return [seenBy(access), seenBy(new Access([folder]))]
  }
  expect(stay(100, 200)).toEqual([200, 100])
  writeFileSync(join(folder, 'state.json'), '{}')
  expect(stay(201, 300)).toEqual([300, 201])
  expect(stay(9_000_000, 9_000_000)).toEqual([9_000_000, 9_000_000])
  expect(stay(400, 450), 'the clock is set back').toEqual([450, 400])
  access.saveLastSeen()
  expect(seenBy(new Access([folder]))).toBe(450)
})
