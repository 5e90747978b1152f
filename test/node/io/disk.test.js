import { expect, test, vi } from 'vitest'
import { Disk, identityOf } from '../../../src/node/io/disk.ts'
import { diskError, MemoryFs } from '../../support/memory-fs.js'
import { pretendPlatform } from '../../support/platform.js'

test('on Windows a rename outlasts a scanner that holds the file', () => {
  pretendPlatform('win32')
  const fs = new MemoryFs()
  const refusals = ['EPERM', 'EBUSY']
  fs.beforeStep = (step) => {
    if (step === 'rename' && refusals.length) throw diskError(refusals.pop())
  }
  new Disk(fs).replace('/file', Buffer.from('new'))
  expect(String(fs.readFileSync('/file'))).toBe('new')
})

test('on Windows a file is opened for writing to be flushed', () => {
  pretendPlatform('win32')
  const fs = new MemoryFs()
  fs.save('/file', '')
  const open = vi.spyOn(fs, 'openSync')
  new Disk(fs).sync('/file')
  expect(open.mock.calls[0][1]).toBe('r+')
})

test('files are told apart whose inodes are the same as numbers', () => {
  const statSync = (path, { bigint }) => ({ ino: (bigint ? BigInt : Number)(2n ** 60n + BigInt(path)) })
  const disk = new Disk({ statSync })
  expect(identityOf(disk.stat('1'))).not.toBe(identityOf(disk.stat('2')))
})
