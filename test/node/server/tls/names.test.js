import { expect, test, vi } from 'vitest'
import { localName } from '../../../../src/node/server/tls/names.ts'
import { pretendPlatform } from '../../../support/platform.js'

vi.mock('node:child_process', () => ({ spawnSync: () => ({ stdout: 'Adas-MacBook\n' }) }))

test('on macOS the name is the one that Bonjour announces', () => {
  pretendPlatform('darwin')
  expect(localName()).toBe('adas-macbook.local')
})
