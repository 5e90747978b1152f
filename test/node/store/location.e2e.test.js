import {
  chmodSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { execa } from 'execa'
import { expect, test } from 'vitest'
import { BIN, serve, synctool, tempFolder } from '../../support/cli.js'
import { newCode, pairWith } from '../../support/http.js'
import {
  addItem,
  idsOf,
  plainPage,
  plainSetup,
  plainTool,
  syncAll,
  update,
} from '../../support/plain-tool.js'

const healthOf = async (server) => (await fetch(`${server.url}api/health`)).status

/** Serves in a mount namespace of its own, as a container does. `inside` runs a command there. */
async function serveWithMounts(folder, mounts, args) {
  const script = join(tempFolder(), 'container.sh')
  const inner = `${mounts} && exec "${process.execPath}" "${BIN}" "$@"`
  writeFileSync(script, `exec unshare --map-root-user --mount sh -c '${inner}' sh "$@"`)
  const server = await serve(folder, { program: ['sh', script], args })
  const inside = (command) =>
    execa('nsenter', ['-t', server.pid, '--user', '--mount', '--preserve-credentials', 'sh', '-c', command])
  return { ...server, inside }
}

test('a browser that was used for an experiment in a copy leaves the original its records, as conflicts', async () => {
  const state = { items: [{ id: 'real1' }, { id: 'real2' }] }
  const { folder, server, devices, tabs } = await plainSetup({ count: 1, state })
  const [[{ network }], [tab]] = [devices, tabs]
  await server.stop()
  const copy = join(tempFolder(), 'copy')
  await execa('cp', ['-r', folder, copy])
  const experiment = await serve(copy)
  network.targetPort = experiment.port
  await update(tab, (state) => state.items.splice(0))
  await addItem(tab, 'junk')
  await syncAll(tab)
  expect([idsOf(await experiment.state()), await experiment.conflicts()]).toEqual([['junk'], []])
  await experiment.stop()

  const original = await serve(folder)
  network.targetPort = original.port
  await syncAll(tab)
  expect((await original.conflicts()).map(({ value }) => value)).toEqual(state.items)
})

test('a tool that is moved away takes no write and signs nobody out, and goes on once it is back', async () => {
  const folder = join(tempFolder({ 'tool/index.html': plainPage() }), 'tool')
  const server = await serve(folder)
  await server.post(1)
  const { token } = (await pairWith(server, (await newCode(folder)).code)).json()
  const headers = { Authorization: `Bearer ${token}` }
  const elsewhere = join(tempFolder(), 'tool')
  async function expectRefusal() {
    const refused = await server.post(2, headers)
    expect([refused.status, (await refused.json()).error.message]).toEqual([
      500,
      expect.stringContaining('moved'),
    ])
    expect([(await server.post(2)).ok, existsSync(folder)]).toEqual([false, false])
  }
  renameSync(folder, elsewhere)
  await expectRefusal()
  await expect.poll(server.log).toContain('No longer serving')
  await expectRefusal()
  expect(await healthOf(server)).toBe(503)
  renameSync(elsewhere, folder)
  await expect.poll(server.state).toBe(1)
  expect([(await server.post(3, headers)).status, await healthOf(server)]).toEqual([200, 200])
})

test('a --data folder that is missing or empty is said to be so, and a link to nowhere is refused', async () => {
  const [folder, share] = [plainTool(), tempFolder()]
  const data = join(share, 'habits')
  const exported = await synctool(['export', '--data', data], { cwd: folder })
  expect([exported.stderr, existsSync(data)]).toEqual([
    expect.stringContaining(`${data} holds no data`),
    false,
  ])
  for (const notice of [`Made a new, empty data folder at ${data}.`, `${data} holds no data`]) {
    const server = await serve(folder, { args: ['--data', data] })
    await expect.poll(server.log).toContain(notice)
    expect((await server.get('api/_owner/status')).notices).toEqual([expect.stringContaining('mounted')])
    await server.stop()
  }
  symlinkSync(join(share, 'unmounted'), join(folder, 'data'))
  const { exitCode, stderr } = await synctool(['serve', '--port', '0'], { cwd: folder })
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining('is a link to a folder that is not there')])
})

test('a share that is unmounted while it is served is not written beneath, and is used again once it is back', async () => {
  const [folder, mountPoint] = [plainTool(), tempFolder()]
  const spare = tempFolder()
  const mounts = `mount -t tmpfs share ${spare} && mount --bind ${spare} ${mountPoint}`
  const server = await serveWithMounts(folder, mounts, ['--data', mountPoint])
  await server.post(1)
  await server.inside(`umount --lazy ${mountPoint}`)
  expect((await server.post(2)).status).toBe(500)
  await expect.poll(() => healthOf(server)).toBe(503)
  expect(existsSync(join(mountPoint, 'history'))).toBe(false)
  await server.inside(`mount --bind ${spare} ${mountPoint}`)
  expect([(await server.post(3)).status, await server.state()]).toEqual([200, 3])
})

test('a state.json that is mounted by itself is written, and health fails while it cannot be', async () => {
  const folder = plainTool({}, { 'data/state.json': '' })
  const [hostFile, mounted] = [join(tempFolder(), 'state.json'), join(folder, 'data/state.json')]
  writeFileSync(hostFile, '{"count": 1}')
  const server = await serveWithMounts(folder, `mount --bind ${hostFile} ${mounted}`)
  const written = () => expect.poll(() => readFileSync(hostFile, 'utf8'))
  await server.post({ count: 2 })
  await written().toContain('"count": 2')

  await server.inside(`until mount -o remount,bind,ro ${mounted}; do sleep 0.1; done`)
  await server.post({ count: 3 })
  await expect.poll(() => healthOf(server)).toBe(503)
  await server.inside(`mount -o remount,bind,rw ${mounted}`)
  await written().toContain('"count": 3')
  await expect.poll(() => healthOf(server)).toBe(200)

  await execa('sed', ['-i', 's/3/4/', hostFile])
  await server.post({ count: 5 })
  await expect.poll(server.log).toContain('mounted from a file that has since been replaced')
  await expect.poll(() => healthOf(server)).toBe(503)
})

test('a data folder is made private once, and a mode that its owner gives it later stays', async () => {
  const folder = plainTool()
  const data = join(folder, 'data')
  mkdirSync(data, { mode: 0o755 })
  const server = await serve(folder)
  await server.post(1)
  await server.stop()
  expect(statSync(data).mode & 0o777).toBe(0o700)
  chmodSync(data, 0o750)
  await serve(folder)
  expect(statSync(data).mode & 0o777).toBe(0o750)
})
