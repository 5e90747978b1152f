import { readdirSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { readStateFile, serve, synctool, tempFolder } from '../../support/cli.js'
import { plainPage, plainTool } from '../../support/plain-tool.js'

const FIRST = { items: [{ id: 'a', name: 'Zoë' }] }
const SECOND = { items: [{ id: 'a', name: 'Zoë', done: true }] }

describe.each([
  ['running', true],
  ['stopped', false],
])('with the server %s', (_, isRunning) => {
  test('import, export, history and restore work, from the parent folder too', async () => {
    const parent = tempFolder({
      'tool/index.html': plainPage(),
      'first.json': Buffer.from(`\ufeff${JSON.stringify(FIRST)}`, 'utf16le'),
      'second.json': JSON.stringify(SECOND),
    })
    const folder = join(parent, 'tool')
    const server = isRunning && (await serve(folder))
    const run = async (...args) => (await synctool(args, { cwd: parent, reject: true })).stdout
    expect([await run('export'), await run('history'), await run('history', '--json')]).toEqual([
      '{}',
      'No revisions yet.',
      '[]',
    ])

    expect(await run('import', 'first.json')).toBe('Imported first.json as revision 1.')
    await run('import', 'second.json')
    expect(await run('import', 'second.json')).toContain('the same')
    expect(await run('restore', '1')).toBe('Restored revision 1 as revision 3. To undo: synctool restore 2')
    expect(await run('export')).toBe(JSON.stringify(FIRST, null, 2))
    await run('restore', '2')
    await expect.poll(() => readStateFile(folder)).toEqual(SECOND)
    if (server) expect(await server.state()).toEqual(SECOND)

    const entry = (rev, summary) => ({
      rev,
      summary,
      device: 'command line',
      time: expect.stringMatching(/^\d{4}-.*Z$/),
    })
    expect(JSON.parse(await run('history', '--json'))).toEqual([
      entry(4, 'Restored revision 2: Set done of "Zoë" in items to yes'),
      entry(3, 'Restored revision 1: Removed done of "Zoë" in items'),
      entry(2, 'Imported second.json: Set done of "Zoë" in items to yes'),
      entry(1, 'Imported first.json: Added items'),
    ])
    const data = join(folder, 'data')
    for (const name of ['', ...readdirSync(data, { recursive: true })]) {
      expect(statSync(join(data, name), { throwIfNoEntry: false })?.mode & 0o077, name).toBe(0)
    }
  })
})

test('bad input is one line with its cause, and changes nothing', async () => {
  const folder = plainTool(
    {},
    {
      'data/state.json': JSON.stringify(FIRST),
      'comma.json': '{\n"a": 1,\n}',
      'deep.json': '['.repeat(1e6),
      'huge.json': '',
    },
  )
  truncateSync(join(folder, 'huge.json'), 2 ** 33)
  for (const [args, message] of [
    [['import', 'comma.json'], 'comma.json, line 3, column 1'],
    [['import', 'deep.json'], 'more than 100 deep'],
    [['import', 'huge.json'], 'limit of 16 MiB'],
    [['import', '/dev/zero'], 'limit of 16 MiB'],
    [['import', 'missing.json'], 'missing.json: no such file'],
    [['import', 'data'], 'is a folder'],
    [['restore', '99'], 'no revision 99'],
    [['restore', 'last'], 'not a revision number'],
    [['devices', 'revoke', 'nobody'], 'No device has the id "nobody"'],
    [['devices', 'remove', 'x'], 'devices revoke <id>'],
  ]) {
    const { exitCode, stderr } = await synctool(args, { cwd: folder })
    expect([exitCode, stderr.split('\n')]).toEqual([1, [expect.stringContaining(message)]])
  }
  expect(JSON.parse((await synctool(['export'], { cwd: folder })).stdout)).toEqual(FIRST)
})

test('among several tools, a data command asks for one', async () => {
  const folder = join(
    tempFolder({ 'a/index.html': plainPage({ id: 'a' }), 'b/index.html': plainPage({ id: 'b' }) }),
    'a',
  )
  expect((await synctool(['export'], { cwd: dirname(folder) })).stderr).toContain('several tools here (a, b)')
})

test('commands that run at once all take effect, and text in the state cannot steer the terminal', async () => {
  const folder = plainTool()
  const texts = ['\u001b[2Jone', '\u009btwo', 'three']
  for (const [at, text] of texts.entries())
    writeFileSync(join(folder, `${at}.json`), JSON.stringify({ text }))
  await Promise.all(texts.map((_, at) => synctool(['import', `${at}.json`], { cwd: folder, reject: true })))
  const { stdout } = await synctool(['history'], { cwd: folder })
  expect(stdout.split('\n')).toHaveLength(4)
  expect(stdout).toContain('"\\u001b[2Jone"')
  expect(stdout).toContain('"\\u009btwo"')
})
