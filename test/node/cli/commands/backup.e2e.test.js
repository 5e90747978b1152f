import {
  chownSync,
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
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

test("with no server it holds a crash's last edit, a hand edit, --data and linked files, and changes no data", async () => {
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
    (await execa('sh', ['-c', 'find -L . -type f ! -name last-backup.json | xargs cksum'], { cwd: data }))
      .stdout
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
    [['../missing/', '--keep', '3'], `${join(root, 'missing')}: no such file or folder`],
    [['../named.tar.gz', '--keep', '3'], '--keep needs a folder'],
    [['..', '--keep', '0'], 'whole number from 1'],
    [['--data', '../unmounted'], 'holds no data'],
  ]) {
    const { exitCode, stderr } = await backUp(folder, ...args)
    expect([exitCode, stderr], String(args)).toEqual([1, expect.stringContaining(message)])
  }
  expect(readdirSync(root)).toEqual(['habits', 'link.tar.gz', 'taken.tar.gz'])
  expect(readFileSync(join(root, 'taken.tar.gz'), 'utf8')).toBe('precious')

  expect((await backUp(folder, 'inside.tar.gz')).stderr).toContain('so move it')
  const restored = await unpack(join(folder, 'inside.tar.gz'))
  expect([readdirSync(restored), existsSync(join(folder, 'data/history'))]).toEqual([
    ['data', 'index.html'],
    false,
  ])
})

const writtenBy = ({ stdout }) => [...stdout.matchAll(/^Wrote (.+) \(/gm)].map(([, path]) => path)
const membersOf = async (archive) => (await execa('tar', ['-tf', archive])).stdout.split('\n')

test("--keep removes the tool's own older archives, and none that another tool or the owner has named", async () => {
  const disk = tempFolder()
  const [own, namesake] = [toolIn({ 'data/state.json': '1' }), toolIn({ 'data/state.json': '2' })]
  const make = async ({ folder }, ...args) => writtenBy(await backUp(folder, ...args))[0]
  const [others, named, renamed] = await Promise.all([
    make(namesake, disk),
    make(own, join(disk, 'habits-2020-01-01-000000.tar.gz')),
    make(own, own.root),
  ])
  const precious = join(disk, 'habits-2020-01-02-000000.tar.gz')
  renameSync(renamed, precious)
  await make(own, disk)
  const kept = [await make(own, disk), await make(own, `${disk}/`, '--keep', '2')]
  expect(readdirSync(disk).map((name) => join(disk, name))).toEqual([others, named, precious, ...kept].sort())
})

test('in a folder of tools it goes on past one that fails, and leaves each other one a note', async () => {
  const root = tempFolder({
    'a/index.html': plainPage({ id: 'a' }),
    'b/index.html': plainPage({ id: 'b' }),
    'b/data/state.json': '{}',
    'c/index.html': plainPage({ id: 'c' }),
    'c/data/state.json': '{}',
    'c/data/last-backup.json/in-the-way': '',
  })
  symlinkSync('/unmounted', join(root, 'a/data'))
  const isRoot = process.getuid() === 0
  if (isRoot) chownSync(join(root, 'b/data'), 1234, 1234)
  const result = await backUp(root, `${tempFolder()}/`, '--keep', '14')
  expect([result.exitCode, writtenBy(result).length]).toEqual([1, 2])
  expect(result.stderr).toMatch(/a: .*link[\s\S]*The backup is good[\s\S]*failed for 1 of 3 tools/)
  expect(statSync(join(root, 'b/data/last-backup.json')).uid).toBe(isRoot ? 1234 : process.getuid())
  expect((await backUp(root, 'all.tar.gz')).stderr).toContain('Several tools need a folder')
})

test('an archive holds no earlier one under any name, no runtime and no note, but all that only looks like them', async () => {
  const { root, folder } = toolIn({
    'data/state.json': '{}',
    'data/files/file-aaaaaaaaaaaa.gz': '',
    'deploy/runtime/node': 'large',
    'deploy/habits.service': '',
    'backups/notes.txt': '',
  })
  const [first] = writtenBy(await backUp(folder, 'backups/'))
  for (const name of [
    'renamed.bin',
    '.cut-short.tmp',
    'data/moved.tar.gz',
    'data/files/file-aaaaaaaaaaaa.gz',
  ])
    copyFileSync(first, join(folder, name))
  symlinkSync(first, join(folder, 'latest'))
  const asReleased = ['--no-recursion', 'habits', 'habits/data', 'habits/data/state.json']
  await execa('tar', ['-cf', 'habits/backups/released.tar', ...asReleased], { cwd: root })
  await execa('tar', ['-czf', 'sources.tar.gz', 'deploy'], { cwd: folder })
  const members = await membersOf(writtenBy(await backUp(folder, 'backups/'))[0])
  expect(members.filter((name) => !name.endsWith('/')).sort()).toEqual(
    [
      'backups/notes.txt',
      'data/files/file-aaaaaaaaaaaa.gz',
      'data/state.json',
      'deploy/habits.service',
      'index.html',
      'sources.tar.gz',
    ].map((name) => `habits/${name}`),
  )
})

test('backup, export and import count the files that are missing or left behind', async () => {
  const state = JSON.stringify({
    photos: ['a', 'b', 'b'].map((letter) => ({ file: `file-${letter.repeat(12)}` })),
    note: 'See api/files/file-cccccccccccc about profile-organization.',
  })
  const { folder } = toolIn({ 'new.json': state, 'data/files/file-aaaaaaaaaaaa.jpg': '' })
  const run = async (...args) => (await synctool(args, { cwd: folder, reject: true })).stderr
  expect(await run('import', 'new.json')).toContain('names 2 files that')
  expect(await run('export')).toMatch(/names 2 files that[\s\S]*leaves 1 file behind/)
  expect(await run('backup')).toContain('names 2 files that')
})
