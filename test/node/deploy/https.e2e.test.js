import { chownSync, mkdirSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { synctool } from '../../support/cli.js'
import { freePort, readUnit, startUnit, withFactsOf } from '../../support/deployment.js'
import { newCode, request } from '../../support/http.js'
import { secureRequest } from '../../support/https.js'
import { copyPackage, openFolder, UNPRIVILEGED } from '../../support/package-copy.js'

const toolFolder = () =>
  join(openFolder({ 'habits/index.html': '<meta name="synctool-id" content="a-1">' }), 'habits')

test('--https writes a unit alone, which serves the name over HTTPS and pairs', async () => {
  const [folder, port] = [toolFolder(), await freePort()]
  const args = ['deploy-config', '--domain', `pi.local:${port}`, '--https', '--check']
  const { stdout } = await copyPackage().run(args, { cwd: folder })
  expect(readdirSync(join(folder, 'deploy'))).toEqual(['habits.service', 'install.sh'])
  expect(await withFactsOf(join(folder, 'deploy/install.sh'), 'echo "[$site$needs]"')).toBe('[]')
  expect(stdout).toContain('systemd-analyze verify: passed')
  expect(Number(/exposure ([\d.]+)/.exec(stdout)[1])).toBeLessThan(2)

  const unit = join(folder, 'deploy/habits.service')
  expect((await readUnit(unit)).command.join(' ')).toContain(
    `--lan --https --auth pair --url https://pi.local:${port}/`,
  )
  mkdirSync(join(folder, 'data'))
  if (UNPRIVILEGED.uid) chownSync(join(folder, 'data'), UNPRIVILEGED.uid, UNPRIVILEGED.gid)
  const service = await startUnit(unit)
  await expect.poll(service.log).toContain('fingerprint')

  const server = { port, name: 'pi.local', root: (await request(port, '/_sync/root.crt')).text }
  expect((await secureRequest(server, '/api/state')).status).toBe(401)
  const { code, url } = await newCode(folder)
  expect(url).toBe(`http://pi.local:${port}/_sync/pair#${code}`)
  const page = await request(port, '/_sync/pair', { headers: { host: `pi.local:${port}` } })
  expect(page.text).toContain('Set up HTTPS')
  const paired = await secureRequest(server, '/api/pair', { method: 'POST', body: JSON.stringify({ code }) })
  expect(paired.status).toBe(200)
})

test.each([
  [['--domain', 'habits.example.com'], 'is for a .local name or a private address'],
  [['--tunnel'], '--tunnel would'],
  [['--auth', 'basic'], '--auth basic would'],
  [['--domain', 'pi.local:8443', '--port', '8400'], 'there is one port'],
])('--https with %j is refused, and nothing is written', async (flags, message) => {
  const cwd = toolFolder()
  expect((await synctool(['deploy-config', '--https', ...flags], { cwd })).stderr).toContain(message)
  expect(readdirSync(cwd)).toEqual(['index.html'])
})
