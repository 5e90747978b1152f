import {
  existsSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { execa } from 'execa'
import { expect, test } from 'vitest'
import { readStateFile, serve, synctool, tempFolder } from '../../../support/cli.js'
import { newCode, pairWith, request, SYNC_PATH, setKey } from '../../../support/http.js'
import { plainPage } from '../../../support/plain-tool.js'

function toolIn(files = {}) {
  const named = Object.entries({ 'index.html': plainPage(), ...files }).map(([name, text]) => [
    `habits/${name}`,
    text,
  ])
  const root = tempFolder(Object.fromEntries(named))
  return { root, folder: join(root, 'habits') }
}

async function unpack(archive) {
  const place = tempFolder()
  expect((await execa('tar', ['-C', place, '-xf', archive])).stderr).toBe('')
  return join(place, 'habits')
}

const backUp = (folder, ...args) => synctool(['backup', ...args], { cwd: folder })
const devicesInHistory = async (folder) =>
  JSON.parse((await synctool(['history', '--json'], { cwd: folder })).stdout).map(({ device }) => device)

test('a backup taken while edits arrive holds all that was acknowledged, its conflicts and its devices', async () => {
  const { root, folder } = toolIn()
  const server = await serve(folder)
  const { token } = (await pairWith(server, (await newCode(folder)).code)).json()
  const send = (...mutations) =>
    request(server.port, SYNC_PATH, {
      method: 'POST',
      body: JSON.stringify({ v: 1, id: 1, at: ['', 0], mutations }),
    })
  await send(setKey('a', 1, 'title', 'lost'), setKey('b', 1, 'title', 'won'))
  let count = 0
  const edit = () => send(setKey('w', ++count, `k${count}`, 'x'.repeat(2000)))
  await edit()
  let done
  const backup = backUp(folder).then((result) => (done = result))
  while (!done) await edit()
  await backup

  const [name] = readdirSync(root).filter((one) => one !== 'habits')
  expect([name, done.exitCode, done.stderr]).toEqual([
    expect.stringMatching(/^habits-[\d-]+\.tar\.gz$/),
    0,
    '',
  ])
  expect(statSync(join(root, name)).mode & 0o777).toBe(0o600)
  const restored = await unpack(join(root, name))
  const file = readStateFile(restored)
  const rev = Number(/revision (\d+)/.exec(done.stdout)[1])
  expect(Object.keys(file)).toEqual(['title', ...Array.from({ length: rev - 2 }, (_, at) => `k${at + 1}`)])
  expect(file.k1).toBeDefined()
  const again = await serve(restored)
  expect([await again.state(), await again.conflicts()]).toMatchObject([file, [{ value: 'lost' }]])
  expect((await again.post(file, { Authorization: `Bearer ${token}` })).status).toBe(200)
  expect(await devicesInHistory(restored)).not.toContain('state.json')
  expect(again.log()).not.toContain('synctool:')
})

test("with no server it holds a crash's last edit, a hand edit, --data and linked files, and changes nothing", async () => {
  const long = `assets/${'größe '.repeat(30)}.txt`
  const { root, folder } = toolIn({ [long]: 'long', '.gitignore': 'data/\n', 'empty.txt': '' })
  const data = tempFolder()
  writeFileSync(join(root, 'shared.css'), 'outside')
  symlinkSync('../shared.css', join(folder, 'style.css'))
  symlinkSync('index.html', join(folder, 'alias.html'))
  symlinkSync(join(root, 'linked.json'), join(data, 'state.json'))
  writeFileSync(join(root, 'linked.json'), '{"first": 1}')
  const server = await serve(folder, { args: ['--data', data] })
  await server.post({ first: 1, last: 2 })
  await server.stop('SIGKILL')
  const sums = async () =>
    (await execa('sh', ['-c', 'find -L . -type f | xargs cksum'], { cwd: data })).stdout
  const before = await sums()
  await backUp(folder, '../crash.tar', '--data', data)
  expect(await sums()).toBe(before)
  const restored = await unpack(join(root, 'crash.tar'))
  const read = (name) => readFileSync(join(restored, name), 'utf8')
  expect(readStateFile(restored)).toEqual({ first: 1, last: 2 })
  expect([long, '.gitignore', 'empty.txt', 'style.css'].map(read)).toEqual(['long', 'data/\n', '', 'outside'])
  expect(readlinkSync(join(restored, 'alias.html'))).toBe('index.html')

  writeFileSync(
    join(data, 'state.json'),
    readFileSync(join(data, 'state.json'), 'utf8').replace('1', '"by hand"'),
  )
  await backUp(folder, '../hand.tgz', '--data', data)
  expect(await (await serve(await unpack(join(root, 'hand.tgz')))).state()).toEqual({
    first: 'by hand',
    last: 2,
  })
})

test('it overwrites nothing, and refuses what would not be a good backup', async () => {
  const { root, folder } = toolIn({ 'data/state.json': '{"a": 1}' })
  writeFileSync(join(root, 'taken.tar.gz'), 'precious')
  symlinkSync('elsewhere', join(root, 'link.tar.gz'))
  for (const [args, message] of [
    [['../taken.tar.gz'], 'exists already'],
    [['../link.tar.gz'], 'exists already'],
    [['../backup.zip'], 'End its name in .tar.gz'],
    [['data/backup.tar.gz'], 'would be lost with it'],
    [['../missing/backup.tar.gz'], `${join(root, 'missing')}: no such file or folder`],
    [['--data', '../unmounted'], 'holds no data'],
  ]) {
    const { exitCode, stderr } = await backUp(folder, ...args)
    expect([exitCode, stderr], String(args)).toEqual([1, expect.stringContaining(message)])
  }
  expect(readdirSync(root)).toEqual(['habits', 'link.tar.gz', 'taken.tar.gz'])
  expect(readFileSync(join(root, 'taken.tar.gz'), 'utf8')).toBe('precious')

  expect((await backUp(folder, 'inside.tar.gz')).stderr).toContain('may be served')
  const restored = await unpack(join(folder, 'inside.tar.gz'))
  expect([readdirSync(restored), existsSync(join(folder, 'data/history'))]).toEqual([
    ['data', 'index.html'],
    false,
  ])
})
