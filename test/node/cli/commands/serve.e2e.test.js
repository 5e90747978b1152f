import { chmodSync, existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { newTool, readStateFile, serve, synctool, tempFolder } from '../../../support/cli.js'
import { copyPackage, openFolder, UNPRIVILEGED } from '../../../support/package-copy.js'
import { addItem, plainPage, plainSetup, plainTool, syncAll } from '../../../support/plain-tool.js'

function expectOneLine({ exitCode, stderr }, message) {
  expect([exitCode, stderr.split('\n').length]).toEqual([1, 1])
  expect(stderr).toContain(message)
}

test('a new tool is served at / from its parent folder too, with a short request log', async () => {
  const server = await serve(dirname(await newTool('habits')))
  expect(await (await fetch(`${server.url}?private=words`)).text()).toContain('<title>Habits</title>')
  await expect.poll(server.log).toMatch(/\d\d:\d\d:\d\d GET \/ 200 \d+ ms\n/)
  expect(server.log()).not.toMatch(/private|\[\d+m/)
})

test('a title cannot steer the terminal', async () => {
  const server = await serve(plainTool({ title: 'A&#27;[2Jb' }))
  expect(server.log()).toContain('Serving A\\u001b[2Jb')
})

test('mistakes end in one line that names the fix', async () => {
  const folder = plainTool()
  const { port } = await serve(plainTool())
  const twins = tempFolder({ 'a/index.html': plainPage(), 'b/index.html': plainPage() })
  for (const [args, message] of [
    [['--port', String(port)], `Port ${port} is taken`],
    [['--port', '80a'], '"80a" is not a port'],
    [['--port', '65536'], 'is not a port'],
    [['--cors', 'example.com'], 'Write it like https://example.com'],
    [['--cors', 'https://example.com/app'], 'Use --cors https://example.com'],
    [['--auth', 'maybe'], 'auto, pair, none'],
    [['--lan', '--host', '127.0.0.1'], 'cannot be used with'],
    [['--data', '.'], 'a folder of its own'],
    [['missing'], 'is not a folder'],
    [[tempFolder()], 'Make one: synctool new habits'],
    [[twins], 'the same synctool-id'],
  ]) {
    expectOneLine(await synctool(['serve', ...args], { cwd: folder }), message)
  }
})

test('an unwritable folder is one line too', async () => {
  const folder = openFolder({ 'index.html': plainPage() })
  chmodSync(folder, 0o555)
  const result = await copyPackage().run(['serve', '--port', '0'], { cwd: folder, ...UNPRIVILEGED })
  chmodSync(folder, 0o755)
  expectOneLine(result, `${folder}/data: permission denied`)
})

test.each(['SIGINT', 'SIGTERM'])(
  '%s writes state.json and exits with a browser connected',
  async (signal) => {
    const {
      folder,
      server,
      tabs: [tab],
    } = await plainSetup({ count: 1 })
    await expect.poll(async () => (await server.get('api/_owner/status')).connected).toBe(1)
    await addItem(tab, 'last')
    await syncAll(tab)
    expect(await server.stop(signal)).toBe(0)
    expect(readStateFile(folder)).toEqual({ items: [{ id: 'last' }] })
  },
)

test('a second server says who holds the data; a killed one blocks nothing', async () => {
  const folder = plainTool()
  const first = await serve(folder)
  expectOneLine(
    await synctool(['serve', '--port', '0'], { cwd: folder }),
    `(process ${first.pid}, at ${first.url})`,
  )
  await first.post({ n: 1 })
  await first.stop('SIGKILL')
  expect(await (await serve(folder)).state()).toEqual({ n: 1 })
})

test('--open hands the address to the system, and --data keeps the data elsewhere', async () => {
  const programs = tempFolder({ 'xdg-open': '#!/bin/sh\necho "$1" > "$0.got"\n' })
  chmodSync(join(programs, 'xdg-open'), 0o755)
  const [folder, elsewhere] = [plainTool(), tempFolder()]
  const data = ['--data', join(elsewhere, 'data')]
  const server = await serve(folder, {
    args: ['--open', ...data],
    env: { PATH: `${programs}:${process.env.PATH}` },
  })
  await expect.poll(() => readFileSync(join(programs, 'xdg-open.got'), 'utf8')).toBe(`${server.url}\n`)
  await server.post([1])
  expect(JSON.parse((await synctool(['export', ...data], { cwd: folder })).stdout)).toEqual([1])
  await server.stop()
  expect([readStateFile(elsewhere), existsSync(join(folder, 'data'))]).toEqual([[1], false])
})
