import { existsSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { synctool, tempFolder } from '../../support/cli.js'

const PAGE = '<meta name="synctool-id" content="habits-1">'

test('no form of new makes a tool inside another', async () => {
  const cwd = tempFolder({
    'habits/index.html': PAGE,
    'habits/a/x': '',
    'page.html': '<p>',
    'rows.csv': 'a,b\n1,2',
  })
  symlinkSync('habits/a', join(cwd, 'link'))
  for (const args of [
    ['habits/b/c/budget'],
    ['link/budget', '--from', 'page.html'],
    ['habits/budget', '--from', 'rows.csv'],
  ]) {
    const { exitCode, stderr } = await synctool(['new', ...args], { cwd })
    expect([exitCode > 0, existsSync(join(cwd, args[0]))]).toEqual([true, false])
    expect(stderr).toContain(`inside the tool ${join(cwd, 'habits')},`)
  }
})

test('a command in a data folder that is a link finds its tool', async () => {
  const parent = tempFolder({ 'habits/index.html': PAGE, 'share/state.json': '{"a":1}' })
  const cwd = join(parent, 'habits/data')
  symlinkSync('../share', cwd)
  const { stdout } = await synctool(['export'], { cwd, env: { PWD: cwd } })
  expect(JSON.parse(stdout)).toEqual({ a: 1 })
})
