import { join } from 'node:path'
import { expect, test } from 'vitest'
import { installedUnits, refuseClashes } from '../../../src/node/deploy/installed.ts'
import { findToolSet } from '../../../src/node/tools/find-tools.ts'
import { tempFolder } from '../../support/cli.js'
import { freePort } from '../../support/deployment.js'
import { plainPage } from '../../support/plain-tool.js'

test("an installed unit's port is taken though it is stopped, unless that unit is being replaced", async () => {
  const home = tempFolder({ 'tools/a/index.html': plainPage(), 'tools/b/index.html': plainPage() })
  const port = await freePort()
  function clashOf(deployed, installed, url = 'http://a.local/') {
    const unit = `WorkingDirectory=${join(home, installed)}\nExecStart=node serve --port ${port} --url http://a.local/\n`
    const folder = join(home, deployed)
    const deployment = { folder, port, url, toolSet: findToolSet(folder), dataFolders: [] }
    const units = installedUnits(tempFolder({ 'synctool-x.service': unit, 'synctool-x.backup.service': '' }))
    return refuseClashes(deployment, units).catch(({ message }) => message)
  }
  expect(await clashOf('tools/a', 'tools/b')).toContain(`Port ${port} is taken by synctool-x, which serves`)
  expect(await clashOf('tools/a', 'tools')).toContain('is taken')
  expect(await clashOf('tools', 'unmounted', 'http://b.local/')).toContain('is taken')
  for (const replaced of ['tools', 'tools/a', 'moved-away'])
    expect(await clashOf('tools', replaced)).toBeUndefined()
})
