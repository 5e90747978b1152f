import { renameSync } from 'node:fs'
import { join } from 'node:path'
import { execa } from 'execa'
import { expect, onTestFinished, test } from 'vitest'
import { BIN, synctool, tempFolder } from '../../../support/cli.js'
import { plainPage } from '../../../support/plain-tool.js'

test('under the unit, a faulty tool keeps no other down, and a mount that has gone stale ends the server', async () => {
  const parent = tempFolder({
    'a/index.html': plainPage({ id: 'a' }),
    'a/data/.keep': '',
    'api/index.html': plainPage({ id: 'b' }),
  })
  const script = 'mount --bind a/data a/data && exec "$0" "$1" serve --port 0'
  const server = execa('unshare', ['-rm', 'sh', '-c', script, process.execPath, BIN], {
    cwd: parent,
    env: { SYNCTOOL_SANDBOX: 'tools' },
    reject: false,
    all: true,
  })
  onTestFinished(() => server.kill())
  let log = ''
  server.all.on('data', (chunk) => {
    log += chunk
  })
  await expect.poll(() => log).toContain('api is not served')
  expect((await synctool(['new', 'c'], { cwd: parent })).stdout).toContain('does not serve it yet')
  renameSync(join(parent, 'a'), join(parent, 'a.old'))
  expect((await server).exitCode).toBe(75)
})
