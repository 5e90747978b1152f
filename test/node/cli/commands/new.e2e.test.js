import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { execa } from 'execa'
import { describe, expect, test } from 'vitest'
import { newContext, storeOpened } from '../../../support/browser.js'
import { BIN, newTool, ROOT, synctool, tempFolder } from '../../../support/cli.js'
import { copyPackage, openFolder, UNPRIVILEGED } from '../../../support/package-copy.js'
import { inTerminal, KEYS } from '../../../support/terminal.js'

const FILES = [
  '.gitignore',
  '.synctool',
  'README.md',
  'index.html',
  'synctool-formats.js',
  'synctool-kit.css',
  'synctool-kit.js',
  'synctool-table.js',
  'synctool.d.ts',
  'synctool.js',
]
const read = (...path) => readFileSync(join(...path), 'utf8')
const idOf = (folder) => /name="synctool-id" content="(.*?)"/.exec(read(folder, 'index.html'))[1]
const stepsIn = (stdout) => stdout.match(/(?<=^ {2}).+/gm)

/** Whether the tool holds the script of this template. */
const isMadeFrom = (folder, template) =>
  read(folder, 'index.html').includes(
    /<script type="module">.*?<\/script>/s.exec(read(ROOT, `dist/templates/${template}.html`))[0],
  )

function expectRefusal({ stdout, stderr, exitCode }, message) {
  expect(stderr).toMatch(message)
  expect(stderr).toMatch(/^synctool: [^\n]+$/)
  expect({ stdout, exitCode }).toEqual({ stdout: '', exitCode: 1 })
}

test.each(['habits', 'budget', 'reading', 'workout', 'dashboard', 'blank'])(
  'new %s makes one page, with the client and the kit beside it',
  async (name) => {
    const folder = await newTool(name)
    expect(readdirSync(folder).sort()).toEqual(FILES)
    expect(isMadeFrom(folder, name)).toBe(true)
    expect(idOf(folder)).toMatch(new RegExp(`^${name}-[a-z0-9]{6}$`))
    expect(read(folder, 'index.html')).not.toMatch(
      /(src|href)="(?!synctool)[\w-]+\.(js|css)"|^(import|export) /m,
    )
    expect(read(folder, 'synctool.js')).toBe(read(ROOT, 'dist/browser/synctool.js'))
  },
)

test('two tools of one name get different ids', async () => {
  expect(idOf(await newTool('blank'))).not.toBe(idOf(await newTool('blank')))
})

test('git ignores the data of a new tool, and nothing else', async () => {
  const cwd = await newTool('blank')
  await execa('git', ['init'], { cwd })
  const { stdout } = await execa('git', ['check-ignore', 'data/state.json', ...FILES], { cwd })
  expect(stdout).toBe('data/state.json')
})

test.each([
  [['book-club'], 'book-club', 'blank', 'Book club'],
  [['Habits'], 'Habits', 'habits', 'Habits'],
  [['habits', '--template', 'BUDGET', '--title', 'Our money'], 'habits', 'budget', 'Our money'],
  [['my/tools/budget/'], 'my/tools/budget', 'budget', 'Budget'],
])('off a terminal, new %j makes %s from %s', async (args, path, template, title) => {
  const cwd = tempFolder()
  const { stdout } = await synctool(['new', ...args], { cwd })
  expect(stdout).toContain(`from the ${template} template`)
  expect(isMadeFrom(join(cwd, path), template)).toBe(true)
  expect(read(cwd, path, 'index.html')).toContain(`<title>${title}</title>`)
})

test.each([
  ['Café Übersicht', /^cafe-ubersicht-/],
  ['日記', /^tool-/],
  [`it's "$&" $1 $(touch x) \`touch y\` \\ &amp;`, /^it-s-1-touch-x-touch-y-amp-/],
  ['</title><script>throw 1</script>', /^title-script-throw-1-script-/],
  ['-rf', /^rf-/],
  ["bell\x07 'red'\x1b[31m\x9b", /^bell-red-31m-/],
])('the name %j stays text in the page, the terminal and the printed commands', async (name, id) => {
  const cwd = tempFolder()
  const { stdout } = await synctool(['new', '--template', 'habits', '--', name], { cwd })
  const entries = readdirSync(cwd)
  const folder = join(cwd, entries[0])
  expect(idOf(folder)).toMatch(id)
  expect(stdout.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u)

  const shell = await execa('bash', ['-c', `${stepsIn(stdout)[0]} && pwd`], { cwd })
  expect(shell.stdout).toBe(folder)
  expect(readdirSync(cwd)).toEqual([entries[0]])

  const page = await (await newContext()).newPage()
  await page.goto(pathToFileURL(join(folder, 'index.html')).href)
  await storeOpened(page)
  expect(await page.locator('title').textContent()).toBe(name)
  expect(await page.locator('h1').textContent()).toBe(await page.title())
})

test('a title stays text in the README', async () => {
  const cwd = tempFolder()
  await synctool(['new', 'blank', '--title', '<b>*a*</b> [b](c) $&\n# d'], { cwd })
  const [heading] = read(cwd, 'blank/README.md').split('\n')
  expect(heading).toBe('# &lt;b&gt;\\*a\\*&lt;/b&gt; \\[b\\](c) \\$&amp;&#10;\\# d')
})

describe('the next steps', () => {
  test('say synctool when it is on the PATH', async () => {
    const bin = tempFolder()
    symlinkSync(BIN, join(bin, 'synctool'))
    const { stdout } = await synctool(['new', 'habits'], { cwd: tempFolder(), env: { PATH: bin } })
    expect(stepsIn(stdout)).toEqual(['cd habits', 'synctool serve --open'])
  })

  test('define synctool when it is not', async () => {
    const cwd = tempFolder()
    const { stdout } = await synctool(['new', 'habits'], { cwd, env: { PATH: '' } })
    const script = stepsIn(stdout).join('\n').replace('--open', '--help')
    const shell = await execa('bash', ['-O', 'expand_aliases', '-ec', script], { cwd })
    expect(shell.stdout).toContain('Usage: synctool serve')
  })
})

describe('new refuses, and writes nothing, for', () => {
  test.each([
    [['x', '--template', 'habbits'], /no template "habbits"\. Did you mean --template habits\?/],
    [['x', '--template', 'dash'], /Did you mean --template dashboard\?/],
    [
      ['x', '--template', '../package'],
      /Choose from table, habits, budget, reading, workout, dashboard, blank\./,
    ],
    [['x', '--template', 'constructor'], /no template "constructor"/],
    [['x', '--title', ' '], /title is empty/],
    [[' '], /name is empty/],
    [['.'], /already exists/],
    [[`a/b/${'x'.repeat(300)}`], /name is too long/],
  ])('the arguments %j', async (args, message) => {
    const cwd = tempFolder()
    expectRefusal(await synctool(['new', ...args], { cwd }), message)
    expect(readdirSync(cwd)).toEqual([])
  })

  test('a name that a folder, a file or a dangling link has', async () => {
    const cwd = tempFolder({ 'full/index.html': 'mine', file: 'mine' })
    mkdirSync(join(cwd, 'empty'))
    symlinkSync('nowhere', join(cwd, 'link'))
    for (const name of ['full', 'file', 'empty', 'link']) {
      expectRefusal(await synctool(['new', name], { cwd }), /already exists\. Choose another name/)
    }
    expect(readdirSync(cwd, { recursive: true }).sort()).toEqual([
      'empty',
      'file',
      'full',
      'full/index.html',
      'link',
    ])
    expect([read(cwd, 'full/index.html'), read(cwd, 'file')]).toEqual(['mine', 'mine'])
  })

  test('a folder that it may not write to', async () => {
    const cwd = openFolder()
    chmodSync(cwd, 0o555)
    const result = await copyPackage().run(['new', 'habits'], { cwd, ...UNPRIVILEGED })
    expectRefusal(result, /habits: permission denied\. Change its owner or mode/)
    expect(readdirSync(cwd)).toEqual([])
  })

  test('a write that fails half-way', async () => {
    const cwd = tempFolder()
    // The README fits into this limit on a file's size; the client does not.
    const limited = ['-c', 'ulimit -f 8; exec "$@"', '-', process.execPath, BIN, 'new', 'tools/habits']
    expectRefusal(await execa('bash', limited, { cwd, reject: false }), /too large/)
    expect(readdirSync(cwd)).toEqual([])
  })
})

describe('on a terminal', () => {
  test.each([
    ['plants', '', 'which template?', 'table'],
    ['money', KEYS.down.repeat(2), 'which template?', 'budget'],
    ['habbits', '', 'Did you mean habits?', 'habits'],
  ])('new %s asks for the template', async (name, keys, question, template) => {
    const cwd = tempFolder()
    const terminal = inTerminal(['new', name], { cwd })
    await terminal.shows(question)
    terminal.type(keys + KEYS.enter)
    const { exitCode, text } = await terminal.ended()
    expect([exitCode, text]).toEqual([0, expect.stringContaining(`from the ${template} template`)])
    expect(existsSync(join(cwd, name, 'index.html'))).toBe(true)
  })

  test('new does not ask when the name is a template', async () => {
    const { text, exitCode } = await inTerminal(['new', 'habits'], { cwd: tempFolder() }).ended()
    expect(text).toMatch(/^Made Habits/)
    expect(exitCode).toBe(0)
  })

  test.each(['ctrlC', 'ctrlD', 'escape'])('%s cancels the question, and nothing is made', async (key) => {
    const cwd = tempFolder()
    const terminal = inTerminal(['new', 'money'], { cwd })
    await terminal.shows('which template?')
    terminal.type(KEYS[key])
    const { text, exitCode } = await terminal.ended()
    expect(text).toMatch(/synctool: Cancelled; nothing was written.*--template\.\s*$/)
    expect(exitCode).toBe(1)
    expect(existsSync(join(cwd, 'money'))).toBe(false)
  })
})
