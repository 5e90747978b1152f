import {
  appendFileSync,
  chmodSync,
  chownSync,
  closeSync,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { encodeLine } from '../../../src/node/store/journal/segment.ts'
import { readStateFile, serve, synctool } from '../../support/cli.js'
import { ask, fillDisk, openSocket, request, SYNC_PATH, setKey } from '../../support/http.js'
import { copyPackage, openFolder, UNPRIVILEGED } from '../../support/package-copy.js'
import {
  addItem,
  badgeOf,
  idsOf,
  plainPage,
  plainSetup,
  plainTool,
  stateOf,
  syncAll,
} from '../../support/plain-tool.js'

const statePath = (folder) => join(folder, 'data/state.json')
const historyOf = async (folder) =>
  JSON.parse((await synctool(['history', '--json'], { cwd: folder })).stdout)

async function servedWith(state) {
  const folder = plainTool()
  const server = await serve(folder)
  await server.post(state)
  await expect.poll(() => readStateFile(folder)).toEqual(state)
  return { folder, server }
}

test('100 kill -9s under write load lose no acknowledged edit and leave no unreadable file', async () => {
  const folder = plainTool()
  const acknowledged = {}
  let count = 0
  for (let round = 0; round <= 100; round++) {
    if (existsSync(statePath(folder))) readStateFile(folder)
    const server = await serve(folder)
    const state = await server.state()
    expect(
      Object.keys(acknowledged).filter((key) => state[key] !== acknowledged[key]),
      `round ${round}`,
    ).toEqual([])
    expect(server.log()).not.toContain('synctool:')
    if (round === 100) break

    // New writers each round, since the last one's may have had an edit under way.
    const seqs = { a: 0, b: 0, c: 0 }
    const write = async (writer) => {
      const key = `k${++count}`
      const mutations = [setKey(writer + round, ++seqs[writer], key, count)]
      const message = { v: 1, id: 1, at: ['', 0], mutations }
      const value = count
      const { status } = await request(server.port, SYNC_PATH, {
        method: 'POST',
        body: JSON.stringify(message),
      })
      expect(status).toBe(200)
      acknowledged[key] = value
    }
    const keepWriting = async (writer) => {
      try {
        for (let left = 2000; left > 0; left--) await write(writer)
      } catch (error) {
        expect(error.code).toMatch(/^(ECONNRESET|ECONNREFUSED|EPIPE)$/)
      }
    }
    await write('a')
    const load = Promise.all(['a', 'b', 'c'].map(keepWriting))
    // Every tenth lives about until state.json is due, so that some kills fall into that write too.
    await sleep(round % 10 ? round % 37 : 540 + round)
    await server.stop('SIGKILL')
    await load
  }
  expect(Object.keys(acknowledged).length).toBeGreaterThan(100)
  expect((await historyOf(folder)).filter(({ device }) => device === 'state.json')).toEqual([])
}, 300_000)

test('hand edits by rename and by slow truncation reach a device', async () => {
  const {
    folder,
    server,
    tabs: [tab],
  } = await plainSetup({ count: 1 })
  await expect.poll(() => readStateFile(folder)).toEqual({ items: [] })
  writeFileSync(`${statePath(folder)}~`, '{"items": [{"id": "renamed"}]}')
  renameSync(`${statePath(folder)}~`, statePath(folder))
  await expect.poll(async () => idsOf(await stateOf(tab))).toEqual(['renamed'])

  const file = openSync(statePath(folder), 'w')
  writeSync(file, '\ufeff{"items":\r\n')
  // Blocking, so that the pause is the same however busy the machine is with this process.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 450)
  writeSync(file, '[{"id": "truncated"}]}\r\n')
  closeSync(file)
  await expect.poll(async () => idsOf(await stateOf(tab))).toEqual(['truncated'])
  expect(server.log()).not.toContain('synctool:')
})

test('a hand edit and the edits that arrive around it all survive, also when made while the server is stopped', async () => {
  const { folder, server } = await servedWith({ start: true })
  const socket = await openSocket(server.port)
  const editByHand = (fields) =>
    writeFileSync(statePath(folder), JSON.stringify({ ...readStateFile(folder), ...fields }))
  await ask(socket, { mutations: [setKey('w', 1, 'before', 1)] })
  // An editor that saves what it read before the server's last write undoes that write, by design.
  process.kill(server.pid, 'SIGSTOP')
  editByHand({ live: 1 })
  process.kill(server.pid, 'SIGCONT')
  await ask(socket, { mutations: [setKey('w', 2, 'after', 1)] })
  await expect.poll(() => readStateFile(folder)).toEqual({ start: true, before: 1, live: 1, after: 1 })

  await ask(socket, { mutations: [setKey('w', 3, 'onlyInJournal', 1)] })
  await server.stop('SIGKILL')
  editByHand({ stopped: 1, start: undefined })
  expect(await (await serve(folder)).state()).toEqual({
    before: 1,
    live: 1,
    after: 1,
    onlyInJournal: 1,
    stopped: 1,
  })
})

test('a damaged state.json is kept and named by line and column, a missing one is written again', async () => {
  const { folder, server } = await servedWith({ good: true })
  const kept = () =>
    readdirSync(join(folder, 'data'))
      .filter((name) => name.startsWith('state.damaged-'))
      .map((name) => readFileSync(join(folder, 'data', name), 'utf8'))
  writeFileSync(statePath(folder), '{\n  "good": tru\n}')
  expect(await server.state()).toEqual({ good: true })
  await expect.poll(server.log).toContain('state.json, line 2, column 11')
  await expect.poll(() => readStateFile(folder)).toEqual({ good: true })
  rmSync(statePath(folder))
  await expect.poll(() => readStateFile(folder)).toEqual({ good: true })

  await server.stop()
  writeFileSync(statePath(folder), '')
  const again = await serve(folder)
  expect([await again.state(), readStateFile(folder)]).toEqual([{ good: true }, { good: true }])
  expect(kept().sort()).toEqual(['', '{\n  "good": tru\n}'])
})

test('with no journal to fall back on, a damaged state.json is a clear error and stays as it is', async () => {
  const folder = plainTool({}, { 'data/state.json': '{"id": 12345678901234567890}' })
  for (const command of [['serve', '--port', '0'], ['export']]) {
    const { exitCode, stderr, stdout } = await synctool(command, { cwd: folder })
    expect([exitCode, stdout]).toEqual([1, ''])
    expect(stderr).toMatch(/^synctool: .*state.json, line 1, column 8: .* no journal to fall back on[^\n]*$/)
  }
  expect(readFileSync(statePath(folder), 'utf8')).toBe('{"id": 12345678901234567890}')
})

test('a torn journal tail is no fault; damage in the middle is reported in the log and to the owner', async () => {
  const { folder, server } = await servedWith({ text: 'first' })
  await server.post({ text: 'second' })
  await server.stop()
  const journal = join(folder, 'data/history/000000000000.jsonl')
  appendFileSync(journal, '["0123abcd",{"rev":3,"op')
  const afterTear = await serve(folder)
  expect([await afterTear.state(), afterTear.log().includes('synctool:')]).toEqual([
    { text: 'second' },
    false,
  ])
  await afterTear.stop()

  writeFileSync(journal, readFileSync(journal, 'utf8').replace('first', 'fir$t'))
  const afterDamage = await serve(folder)
  expect(await afterDamage.state()).toEqual({ text: 'second' })
  await expect.poll(afterDamage.log).toContain(`The journal is damaged: ${journal}, line 2.`)
  expect((await afterDamage.get('api/_owner/status')).notices[0]).toContain('line 2')
})

test('data in a newer format is refused, not repaired', async () => {
  const folder = plainTool({}, { 'data/history/000000000000.jsonl': encodeLine({ format: 4 }) })
  expect((await synctool(['serve', '--port', '0'], { cwd: folder })).stderr).toContain(
    'data format 4, from a newer synctool',
  )
})

test('on a full disk nothing is acknowledged, devices keep their edits, and all resumes by itself', async () => {
  const {
    folder,
    server,
    tabs: [tab],
  } = await plainSetup({ count: 1 })
  const freeDisk = await fillDisk(server)
  await addItem(tab, 'waiting')
  await expect.poll(() => badgeOf(tab)).toBe('Server error · 1 unsent')
  expect([await server.state(), (await fetch(`${server.url}api/health`)).status]).toEqual([
    { items: [] },
    503,
  ])
  await freeDisk()
  await expect.poll(() => readStateFile(folder)).toEqual({ items: [{ id: 'waiting' }] })
  await expect.poll(() => server.get('api/health')).toEqual({ ok: true })
  await syncAll(tab)
})

test('the same on a disk that turns read-only; and a command under sudo leaves the files to their owner', async () => {
  const folder = openFolder({ 'index.html': plainPage(), 'new.json': '3' })
  if (UNPRIVILEGED.uid) chownSync(folder, UNPRIVILEGED.uid, UNPRIVILEGED.gid)
  const { node, bin } = copyPackage()
  await synctool(['import', 'new.json'], { cwd: folder, reject: true })
  const server = await serve(folder, { program: [node, bin], ...UNPRIVILEGED })
  const paths = ['data', 'data/history/000000000000.jsonl'].map((path) => join(folder, path))
  for (const path of paths) chmodSync(path, 0o500)
  const refused = await server.post(1)
  for (const path of paths) chmodSync(path, 0o700)
  expect([refused.status, (await refused.json()).error.message]).toEqual([
    500,
    'The server cannot save: it may not write to its data folder.',
  ])
  expect([(await server.post(2)).status, await server.state()]).toEqual([200, 2])
  await synctool(['import', 'new.json'], { cwd: folder, reject: true })
  expect(await server.state()).toBe(3)
})
