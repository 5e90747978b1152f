import { createPrivateKey, X509Certificate } from 'node:crypto'
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { execa } from 'execa'
import { expect, test } from 'vitest'
import { covers, validityOf } from '../../../../src/node/server/tls/certificate.ts'
import { makeAuthority, makeLeaf } from '../../../../src/node/server/tls/issue.ts'
import { LocalCertificate } from '../../../../src/node/server/tls/local-certificate.ts'
import { localName } from '../../../../src/node/server/tls/names.ts'
import { DAY_MS } from '../../../../src/shared/time.ts'
import { tempFolder } from '../../../support/cli.js'

function machine() {
  const self = { dataFolders: [tempFolder()], addresses: ['192.168.1.5'], now: Date.now(), warnings: [] }
  self.file = join(self.dataFolders[0], 'access/https-pi.local.json')
  self.start = (options) =>
    LocalCertificate.open({
      dataFolders: self.dataFolders,
      name: 'pi.local',
      isNameChosen: false,
      addresses: () => self.addresses,
      now: () => self.now,
      warn: (message) => self.warnings.push(message),
      ...options,
    })
  return self
}

/** OpenSSL's verdict on a chain that begins with the leaf. */
async function verdict(root, chain) {
  const cwd = tempFolder({ 'root.pem': root, 'chain.pem': chain })
  const args = 'verify -x509_strict -purpose sslserver -CAfile root.pem -untrusted chain.pem chain.pem'
  return (await execa('openssl', args.split(' '), { cwd, all: true, reject: false })).all
}

test('the key on disk can vouch for this computer and private addresses, and for nothing public', async () => {
  const authority = await makeAuthority('pi.local')
  const verdictFor = async (...hosts) =>
    verdict(authority.root, (await makeLeaf(authority, hosts, Date.now())).cert + authority.intermediate.cert)
  const home = [
    'pi.local',
    'localhost',
    '127.0.0.1',
    '::1',
    '10.1.2.3',
    '172.31.0.9',
    '192.168.0.2',
    'fd12::7',
  ]
  expect(await verdictFor(...home)).toBe('chain.pem: OK')
  for (const host of ['example.com', 'other.local', 'pi.local.example.com', '172.32.0.1', '2001:db8::1']) {
    expect(await verdictFor(host), host).toContain('permitted subtree violation')
  }
  for (const input of [authority.root, authority.intermediate.cert]) {
    const { stdout } = await execa('openssl', ['x509', '-noout', '-ext', 'nameConstraints'], { input })
    expect(stdout).toMatch(/critical[\s\S]*DNS:pi\.local/)
  }
})

test("the root's key is not kept, and what is kept is private", async () => {
  const pi = machine()
  const { root } = await pi.start()
  expect(readdirSync(join(pi.file, '..'))).toEqual(['https-pi.local.json'])
  expect(statSync(pi.file).mode & 0o077).toBe(0)
  const keys = readFileSync(pi.file, 'utf8').match(/-----BEGIN PRIVATE[^"]+/g)
  const isRoots = (key) => new X509Certificate(root).checkPrivateKey(createPrivateKey(JSON.parse(`"${key}"`)))
  expect(keys.map(isRoots)).toEqual([false, false])
})

test('the leaf follows a new address under the same root, and leaves out a public one', async () => {
  const pi = machine()
  const certificate = await pi.start()
  const { root, current } = certificate
  await certificate.refresh()
  expect(certificate.current).toBe(current)

  pi.addresses = ['203.0.113.9', '10.0.0.7']
  await certificate.refresh()
  expect(pi.addresses.map((address) => covers(certificate.current.cert, address))).toEqual([false, true])
  expect(await verdict(root, certificate.current.cert)).toBe('chain.pem: OK')
  expect((await pi.start()).current).toEqual(certificate.current)
})

test.each([
  ['nears its end', 380],
  ['has expired', 2000],
  ['lies ahead of a clock that was put back', -10],
])('the leaf is renewed when it %s', async (_, days) => {
  const pi = machine()
  const certificate = await pi.start()
  const { root } = certificate
  pi.now += days * DAY_MS
  await certificate.refresh()
  const { from, to } = validityOf(certificate.current.cert)
  expect([from < pi.now, to > pi.now + 300 * DAY_MS, (to - from) / DAY_MS]).toEqual([true, true, 397])
  expect((await pi.start()).root).toBe(root)
})

test('a tool that is added takes over the root, and keeps it when served alone', async () => {
  const pi = machine()
  const { root } = await pi.start()
  const added = tempFolder()
  expect((await pi.start({ dataFolders: [added, ...pi.dataFolders] })).root).toBe(root)
  expect((await pi.start({ dataFolders: [added] })).root).toBe(root)
})

test('a renamed computer keeps its root, until the owner asks for the new name', async () => {
  const pi = machine()
  const { root } = await pi.start()
  expect(await pi.start({ name: 'pi-2.local' })).toMatchObject({ root, name: 'pi.local' })
  expect(pi.warnings.pop()).toContain('--url https://pi-2.local')
  const renamed = await pi.start({ name: 'pi-2.local', isNameChosen: true })
  expect(covers(renamed.current.cert, 'pi-2.local')).toBe(true)
  expect(pi.warnings.pop()).toContain('Each device must trust it')
  expect((await pi.start({ name: 'pi-2.local' })).root).toBe(renamed.root)
})

test('a damaged file is told of, and replaced from a sound copy or by a new root', async () => {
  const pi = machine()
  pi.dataFolders.push(tempFolder())
  const { root } = await pi.start()
  writeFileSync(pi.file, '{"root": "')
  expect((await pi.start()).root).toBe(root)
  expect(pi.warnings).toEqual([`${pi.file} is damaged, and is not used.`])
  pi.dataFolders.pop()
  expect((await pi.start()).root).toBe(root)

  writeFileSync(pi.file, '{}')
  expect((await pi.start()).root).not.toBe(root)
})

test.each([
  ['Pi', 'pi.local'],
  ['MacBook-Air.local', 'macbook-air.local'],
  ['box.example.com', 'box.local'],
  ['my_pc', 'my-pc.local'],
  ['', 'synctool.local'],
])('the computer "%s" is %s', (host, name) => expect(localName(host)).toBe(name))

test.each(['1970-01-01', '2060-01-01'])(
  'a root that was made in %s is good once the clock is right',
  async (day) => {
    const pi = machine()
    pi.now = Date.parse(day)
    const certificate = await pi.start()
    pi.now = Date.now()
    await certificate.refresh()
    expect(await verdict(certificate.root, certificate.current.cert)).toBe('chain.pem: OK')
    expect((await pi.start()).root).toBe(certificate.root)
  },
)

test('a start in 1970 serves a leaf that devices accept, and one far ahead keeps the root', async () => {
  const pi = machine()
  const { root, current } = await pi.start()
  pi.now = 0
  expect((await pi.start()).current).toEqual(current)
  pi.addresses = ['10.0.0.7']
  expect(await verdict(root, (await pi.start()).current.cert)).toBe('chain.pem: OK')
  pi.now = Date.parse('2106-01-01')
  expect([(await pi.start()).root, pi.warnings]).toEqual([root, [expect.stringContaining('set the clock')]])
})
