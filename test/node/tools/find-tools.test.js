import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { findToolSet } from '../../../src/node/tools/find-tools.ts'
import { findPublicFile } from '../../../src/node/tools/public-files.ts'
import { tempFolder } from '../../support/cli.js'

// As on macOS and Windows, where only the native one mends the letter case of a path.
vi.mock('node:fs', async (original) => {
  const fs = await original()
  return { ...fs, realpathSync: Object.assign((path) => path, { native: fs.realpathSync.native }) }
})

test('a tool is found under the spelling by which its files are checked', () => {
  const parent = tempFolder({ 'habits/index.html': 'synctool.js' })
  symlinkSync('habits', join(parent, 'Habits'))
  const [tool] = findToolSet(join(parent, 'Habits')).tools
  expect(findPublicFile(tool, ['index.html'])).toBe(join(parent, 'habits/index.html'))
})
