import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT, synctool, tempFolder } from '../../support/cli.js'
import { inTerminal } from '../../support/terminal.js'

const COMMANDS = 'new serve deploy-config pair devices history restore export import bundle'.split(' ')
// biome-ignore lint/suspicious/noControlCharactersInRegex: it looks for escape sequences
const COLOUR = /\x1b\[[\d;]*m/

test('--version prints the version of the package', async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))
  expect(await synctool(['--version'])).toMatchObject({ stdout: version, exitCode: 0 })
})

test('--help lists every command, and each has help with an example', async () => {
  const [overview, ...pages] = await Promise.all(
    [[], ...COMMANDS].map((name) => synctool([name, '--help'].flat())),
  )
  expect(overview.exitCode).toBe(0)
  for (const [index, name] of COMMANDS.entries()) {
    expect(overview.stdout).toMatch(new RegExp(`^  ${name} `, 'm'))
    expect(pages[index].stdout).toContain(`Examples:\n  synctool ${name}`)
  }
})

test.each([
  [['serv'], /unknown command 'serv'.*Did you mean serve\?/],
  [['deploy-confg'], /Did you mean deploy-config\?/],
  [['new', 'x', '--templat', 'blank'], /Did you mean --template\?/],
  [['new'], /missing required argument 'name'/],
  [['new', 'book', 'club'], /too many arguments/],
])('the mistake in %j is named in one line', async (args, message) => {
  const { stdout, stderr, exitCode } = await synctool(args, { cwd: tempFolder() })
  expect(stderr).toMatch(message)
  expect(stderr).toMatch(/^synctool: [^\n]+$/)
  expect({ stdout, exitCode }).toEqual({ stdout: '', exitCode: 1 })
})

test('output is coloured on a terminal, but not in a pipe or under NO_COLOR', async () => {
  const onTerminal = async (env) =>
    (await inTerminal(['new', 'blank'], { cwd: tempFolder(), env }).ended()).raw
  expect(await onTerminal({})).toMatch(COLOUR)
  const colourless = [
    await onTerminal({ NO_COLOR: '1' }),
    await onTerminal({ TERM: 'dumb' }),
    (await synctool(['new', 'blank'], { cwd: tempFolder() })).stdout,
  ]
  for (const output of colourless) {
    expect(output).toContain('Made Blank')
    expect(output).not.toMatch(COLOUR)
  }
})

test('a question is not coloured under NO_COLOR', async () => {
  const terminal = inTerminal(['new', 'notes'], { cwd: tempFolder(), env: { NO_COLOR: '1' } })
  await terminal.shows('which template?')
  terminal.type('\r')
  expect((await terminal.ended()).raw).not.toMatch(COLOUR)
})
