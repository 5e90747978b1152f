import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { Disk } from '../../../../src/node/io/disk.ts'
import { roomAt } from '../../../../src/node/io/room.ts'
import { FileFolder } from '../../../../src/node/store/files/file-folder.ts'
import { tempFolder } from '../../../support/cli.js'

vi.mock('../../../../src/node/io/room.ts')

const MIB = 2 ** 20

test.each([
  ['a large disk', 30_000, 0, 256],
  ['a small disk', 100, 0, 10],
  ['a small disk with a large state', 100, 4, 16],
])('%s keeps room for edits', (_, total, state, reserve) => {
  const files = new FileFolder(new Disk(), tempFolder({ 'state.json': Buffer.alloc(state * MIB) }))
  roomAt.mockReturnValue({ total: total * MIB, free: (reserve + 1) * MIB })
  files.requireRoom(MIB)
  expect(() => files.requireRoom(MIB + 1)).toThrow('too full')
})

test('an upload ends when others have taken the room meanwhile, and leaves nothing', async () => {
  const folder = tempFolder()
  async function* parts() {
    for (const free of [50, 5]) {
      roomAt.mockReturnValue({ total: 100 * MIB, free: free * MIB })
      yield Buffer.alloc(10)
    }
  }
  const added = new FileFolder(new Disk(), folder).add('file-aaaaaaaaaaaa', 'jpg', parts())
  await expect(added).rejects.toMatchObject({ status: 507 })
  expect(readdirSync(join(folder, 'files'))).toEqual([])
})
