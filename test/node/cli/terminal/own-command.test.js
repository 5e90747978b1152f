import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { goTo, ownCommand } from '../../../../src/node/cli/terminal/own-command.ts'
import { packageFile } from '../../../../src/node/io/package-files.ts'
import { tempFolder } from '../../../support/cli.js'
import { pretendPlatform } from '../../../support/platform.js'

vi.mock('../../../../src/node/io/package-files.ts')

test('on Windows the steps suit cmd and PowerShell, however synctool was installed', () => {
  const bin = 'my npm/node_modules/synctool/bin/synctool.js'
  const root = tempFolder({
    [bin]: '',
    'my npm/synctool.cmd': '',
    'my npm/node_modules/.bin/synctool.cmd': '',
  })
  packageFile.mockReturnValue(join(root, bin))
  pretendPlatform('win32')
  onTestFinished(() => vi.unstubAllEnvs())
  expect(goTo("Ada's tool")).toBe(`pushd "Ada's tool"`)
  expect(ownCommand('serve', root)).toEqual([`node "${join(root, bin)}" serve`])
  expect(ownCommand('serve', join(root, 'my npm/habits'))).toEqual(['npx.cmd synctool serve'])
  vi.stubEnv('PATH', join(root, 'my npm'))
  expect(ownCommand('serve', root)).toEqual(['synctool.cmd serve'])
})
