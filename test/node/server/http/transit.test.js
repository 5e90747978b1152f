import { expect, test } from 'vitest'
import { holdReply, Transit } from '../../../../src/node/server/http/transit.ts'
import { MAX_RECOVERY_BYTES } from '../../../../src/shared/limits.ts'

test("a device's messages share one limit, which is not another device's", () => {
  const first = new Transit('phone')
  expect(first.take(MAX_RECOVERY_BYTES)).toBe(true)
  expect([new Transit('phone').take(1), new Transit('laptop').take(1)]).toEqual([false, true])
  first.release()
  expect(new Transit('phone').take(1)).toBe(true)
})

test('a device gets no more replies while it leaves large ones unread', () => {
  const large = { length: MAX_RECOVERY_BYTES + 1 }
  const release = holdReply('tablet', large)
  expect(() => holdReply('tablet', '{}')).toThrow('too much under way')
  release()
  holdReply('tablet', large)
})
