import {
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { newDevice, untilStatus } from '../../../support/browser.js'
import { newTool, ROOT, serve, synctool, tempFolder } from '../../../support/cli.js'

const PRISTINE = '.synctool/pristine.html'
const read = (...path) => readFileSync(join(...path), 'utf8')
const change = (folder, file, edit) => writeFileSync(join(folder, file), edit(read(folder, file)))
const upgrade = (cwd, ...args) => synctool(['upgrade', ...args], { cwd })
const filesOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [name, read(folder, name)]),
  )

/** A tool as an earlier release would have made it: `older` turns today's page into that release's. */
async function olderTool(
  older = (page) => page.replace('</body>', '<p>Old</p></body>'),
  parent = tempFolder(),
) {
  await synctool(['new', 'habits', '--title', 'Mine & $& <yours>'], { cwd: parent })
  const folder = join(parent, 'habits')
  const today = read(folder, 'index.html')
  for (const file of ['index.html', PRISTINE]) change(folder, file, older)
  return { folder, today }
}
const withAuthor = (page) => page.replace('<head>', '<head>\n<meta name="author" content="Zoë">')

test('a tool that is up to date is not written to, changed or not', async () => {
  const folder = await newTool('budget')
  change(folder, 'index.html', withAuthor)
  const before = filesOf(folder)
  expect(await upgrade(folder)).toMatchObject({ stdout: 'budget: the page is up to date.', exitCode: 0 })
  expect(filesOf(folder)).toEqual(before)
})

test('the owner’s changes, title and id stay, the old page is saved, and a dry run only tells', async () => {
  const { folder, today } = await olderTool()
  const owned = (page) => withAuthor(page).replace('<title>Mine', '<title>Ours')
  change(folder, 'index.html', owned)
  writeFileSync(join(folder, 'synctool-kit.js'), 'old')
  change(folder, 'README.md', (text) => `${text}My notes\n`)
  const server = await serve(folder)
  await expect.poll(server.log).toContain('A newer page is ready for habits. Run: synctool upgrade')
  await server.post({ habits: [{ id: 'a' }] })
  await server.stop()
  const before = filesOf(folder)

  const dry = await upgrade(folder, '--dry-run')
  expect(filesOf(folder)).toEqual(before)
  const { stdout, exitCode } = await upgrade(folder)
  expect(exitCode).toBe(0)
  expect(stdout).toContain("upgraded to today's habits template, with your changes")
  expect(dry.stdout).toContain(stdout)
  expect(filesOf(folder)).toEqual({
    ...before,
    'index.html': owned(today),
    [/The page before is (.*)\./.exec(stdout)[1]]: before['index.html'],
    [PRISTINE]: expect.not.stringContaining('<p>Old'),
    'synctool-kit.js': read(ROOT, 'dist/browser/synctool-kit.js'),
  })
  expect((await upgrade(folder)).stdout).toBe('habits: the page is up to date.')
  const restarted = await serve(folder)
  await restarted.stop()
  expect(restarted.log()).not.toContain('upgrade')
})

describe('where changes collide', () => {
  async function collided() {
    const { folder, today } = await olderTool()
    change(folder, 'index.html', (page) => page.replace('<p>Old', '<p>Mine'))
    const page = read(folder, 'index.html')
    const { stdout, exitCode } = await upgrade(folder)
    expect(stdout).toMatch(/collide in one place.*\n.*Settle each place marked <{7} in index.merged.html/)
    expect(exitCode).toBe(1)
    expect(read(folder, 'index.html')).toBe(page)
    const settle = () =>
      change(folder, 'index.merged.html', (text) =>
        text.replace(/^<{7}.*\n.*<p>Mine[\s\S]*?^={7}\n(.*)<\/body>\n>{7}.*\n/m, '$1<p>Both</p></body>\n'),
      )
    return { folder, settle, settled: today.replace('</body>', '<p>Both</p></body>') }
  }

  test('a half-settled merge is kept, and a settled one taken, with what the page gained meanwhile', async () => {
    const { folder, settle, settled } = await collided()
    change(folder, 'index.merged.html', (text) => `${text}<!-- begun -->\n`)
    const before = filesOf(folder)
    expect((await upgrade(folder)).stdout).toContain('not settled')
    expect(filesOf(folder)).toEqual(before)

    settle()
    change(folder, 'index.html', withAuthor)
    expect((await upgrade(folder)).exitCode).toBe(0)
    expect(read(folder, 'index.html')).toBe(`${withAuthor(settled)}<!-- begun -->\n`)
    expect(existsSync(join(folder, 'index.merged.html'))).toBe(false)
    expect((await upgrade(folder)).stdout).toContain('up to date')
  })

  test('the owner may move the merge over the page, or delete it to start over', async () => {
    const { folder, settle } = await collided()
    rmSync(join(folder, 'index.merged.html'))
    expect((await upgrade(folder)).stdout).toContain('collide in one place')
    settle()
    renameSync(join(folder, 'index.merged.html'), join(folder, 'index.html'))
    const page = read(folder, 'index.html')
    expect((await upgrade(folder)).stdout).toContain('up to date')
    expect(read(folder, 'index.html')).toBe(page)
  })

  test('a merge of separate lines that would not start is no upgrade', async () => {
    const { folder } = await olderTool((page) => page.replace(/^const store\b/m, 'const oldStore'))
    change(folder, 'index.html', (page) => page.replace('<script type="module">', '$&\nconst store = 1\n'))
    const page = read(folder, 'index.html')
    expect((await upgrade(folder)).stdout).toMatch(/would not start: .*'store' has already been declared/)
    expect(read(folder, 'index.html')).toBe(page)
  })
})

test('a page keeps its line ends, its link and its mode, and one in a code page is refused', async () => {
  const { folder, today } = await olderTool()
  const crlf = (text) => withAuthor(text).replaceAll('\n', '\r\n')
  const page = read(folder, 'index.html')
  writeFileSync(join(folder, 'index.html'), Buffer.from(crlf(page), 'latin1'))
  expect((await upgrade(folder)).stderr).toContain('is not UTF-8')

  writeFileSync(join(folder, 'real.html'), Buffer.from(`\ufeff${crlf(page)}`, 'utf16le'))
  chmodSync(join(folder, 'real.html'), 0o640)
  rmSync(join(folder, 'index.html'))
  symlinkSync('real.html', join(folder, 'index.html'))
  expect((await upgrade(folder)).exitCode).toBe(0)
  expect(read(folder, 'real.html')).toBe(crlf(today))
  expect(lstatSync(join(folder, 'index.html')).isSymbolicLink()).toBe(true)
  expect(statSync(join(folder, 'real.html')).mode & 0o777).toBe(0o640)
})

test('in a folder of tools, a damaged or newer one holds up no other, and an own page is left alone', async () => {
  const parent = tempFolder()
  const [own, damaged, newer] = [
    await newTool('blank', parent),
    await newTool('budget', parent),
    await newTool('dashboard', parent),
  ]
  const { folder, today } = await olderTool(undefined, parent)
  change(own, PRISTINE, (page) => page.replace('</body>', '<p>Old</p></body>'))
  change(own, 'index.html', withAuthor)
  writeFileSync(join(damaged, PRISTINE), '')
  change(newer, PRISTINE, (page) => page.replace(/synctool [\d.]+,/, 'synctool 10.0.0,'))
  const before = [own, damaged, newer].map(filesOf)
  const { stdout, stderr, exitCode } = await upgrade(parent)
  expect(stdout).toContain('blank: the page is your own')
  expect(stderr).toMatch(/budget.* is damaged.*\n.*dashboard.* is from synctool 10\.0\.0/)
  expect(exitCode).toBe(1)
  expect([own, damaged, newer].map(filesOf)).toEqual(before)
  expect(read(folder, 'index.html')).toBe(today)
})

describe('a tool of 0.1.0', () => {
  const fixture = (name) => readFileSync(join(ROOT, 'test/fixtures/release-0.1.0', name))
  const identified = (page) =>
    page.replace(/<title>.*</, '<title>Mine<').replace(/(synctool-id" content=")[^"]*/, '$1mine-1')
  const releasedTool = (template) =>
    tempFolder({
      'index.html': identified(`${fixture(`${template}.html`)}`),
      'README.md': fixture('README.md'),
      'synctool.js': 'old',
    })

  test.each(['habits', 'budget', 'reading', 'workout', 'dashboard', 'blank'])(
    'an unchanged %s page is replaced, and its README too',
    async (template) => {
      const folder = releasedTool(template)
      expect((await upgrade(folder)).stdout).toContain(`upgraded to today's ${template} template.`)
      const made = await newTool(template)
      expect(read(folder, 'index.html')).toBe(identified(read(made, 'index.html')))
      expect(read(folder, 'README.md')).toBe(read(made, 'README.md').replace(/.*/, '# Mine'))
      expect(read(folder, 'synctool-kit.css')).toBe(read(made, 'synctool-kit.css'))
    },
  )

  test('a device that had the old page gets the new one, and its data', async () => {
    const folder = releasedTool('habits')
    const server = await serve(folder)
    await server.post({ habits: [{ id: 'a', name: 'Stretch' }] })
    const page = await (await newDevice(server)).open()
    await untilStatus(page, 'synced')
    await upgrade(folder)
    await expect
      .poll(async () => {
        await page.reload()
        return page.evaluate(() => 'kit' in window.synctool)
      })
      .toBe(true)
    await page.getByText('Stretch').first().waitFor()
  })

  test('a changed page is never overwritten, and the one offered beside it can be upgraded later', async () => {
    const folder = releasedTool('habits')
    change(folder, 'index.html', withAuthor)
    const page = read(folder, 'index.html')
    expect((await upgrade(folder)).stdout).toContain('no pristine copy')
    change(folder, 'index.new.html', withAuthor)
    expect((await upgrade(folder)).exitCode).toBe(1)
    expect(read(folder, 'index.html')).toBe(page)

    renameSync(join(folder, 'index.new.html'), join(folder, 'index.html'))
    expect((await upgrade(folder)).stdout).toContain('up to date')
    expect(read(folder, 'index.html')).toBe(
      withAuthor(identified(read(await newTool('habits'), 'index.html'))),
    )
    expect(existsSync(join(folder, PRISTINE))).toBe(true)
  })
})
