import { cpSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { execa } from 'execa'
import { expect, onTestFinished, test } from 'vitest'
import { ROOT, readStateFile, tempFolder } from './support/cli.js'

// npm has just installed these packages for the checkout, so its cache holds them.
const NPM = {
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_yes: 'true',
  npm_config_update_notifier: 'false',
}
// What the npm that runs these tests tells its scripts about the checkout must not reach another npm.
const INHERITED = Object.entries(process.env).filter(
  ([name]) => !/^npm_(config_(local_|global_)?prefix|command|package_)/.test(name),
)
const OPTIONS = { env: { ...Object.fromEntries(INHERITED), ...NPM }, extendEnv: false }
const SLOW = { timeout: 900_000 }

const npm = (args, cwd) => execa('npm', args, { cwd, ...OPTIONS })

/** The files of a fresh clone, elsewhere: building there leaves alone the dist/ that other tests run from. */
async function freshClone() {
  const clone = tempFolder()
  const { stdout } = await execa('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: ROOT,
  })
  for (const file of stdout.split('\0').filter((name) => name && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(clone, file))
  }
  return clone
}

/** npx keeps what it ran, and would gather a copy for each run of the tests. */
async function removeFromNpxCache(repository) {
  const cache = join((await npm(['config', 'get', 'cache'])).stdout, '_npx')
  for (const entry of existsSync(cache) ? readdirSync(cache) : []) {
    const manifest = join(cache, entry, 'package.json')
    if (existsSync(manifest) && readFileSync(manifest, 'utf8').includes(repository))
      rmSync(join(cache, entry), { recursive: true })
  }
}

/** Starts a command that serves a tool, in a process group of its own, and returns `{url, stop}`. */
function startServing(program, args, cwd) {
  const child = execa(program, args, { cwd, ...OPTIONS, all: true, detached: true, reject: false })
  let ended = false
  child.then(() => {
    ended = true
  })
  onTestFinished(async () => {
    if (!ended) process.kill(-child.pid, 'SIGKILL')
    await child
  })
  /** Signals the command alone, and waits until nothing is left that holds its output open. */
  const stop = () => {
    child.kill('SIGTERM')
    return expect.poll(() => ended).toBe(true)
  }
  let log = ''
  return new Promise((resolve, reject) => {
    child.all.on('data', (chunk) => {
      log += chunk
      const url = /Local: +(http:\S+)\n/.exec(log)?.[1]
      if (url) resolve({ url, stop })
    })
    child.then(() => reject(new Error(`${program} ended: ${log}`)))
  })
}

async function expectHabitsAt({ url }) {
  const get = async (path) => (await fetch(url + path)).text()
  expect(await get('')).toContain('<title>Habits</title>')
  expect(await get('synctool.js')).toContain('synctool-badge')
  await fetch(`${url}api/state`, { method: 'POST', body: '{"state":{"a":1}}' })
  expect(await get('api/state')).toBe('{"a":1}')
  const { icons } = JSON.parse(await get('manifest.webmanifest'))
  for (const path of ['_sync/', ...icons.map(({ src }) => src)])
    expect((await fetch(url + path)).status).toBe(200)
}

test('the tarball holds only what it needs, and every kind of command runs from it', SLOW, async () => {
  const clone = await freshClone()
  symlinkSync(join(ROOT, 'node_modules'), join(clone, 'node_modules'))
  cpSync(join(clone, 'LICENSE'), join(clone, 'dist/cli/stale.js'))
  // A list before npm 12, and an object by name since.
  const [{ filename, files }] = Object.values(JSON.parse((await npm(['pack', '--json'], clone)).stdout))
  const needed =
    /^(package\.json|README\.md|LICENSE|bin\/[\w.]+|dist\/(cli|browser|templates)\/[\w.-]+|docs\/.+|templates\/icons\/.+)$/
  expect(files.map(({ path }) => path).filter((path) => !needed.test(path) || /stale/.test(path))).toEqual([])

  const project = tempFolder({ 'package.json': '{}' })
  await npm(['install', join(clone, filename)], project)
  const npx = (...args) => npm(['exec', '--no', '--', 'synctool', ...args], project)
  expect((await npx('new', 'habits')).stdout).toContain('  npx synctool serve --open')
  const bin = join(project, 'node_modules/.bin/synctool')
  await expectHabitsAt(await startServing(bin, ['serve', '--port', '0'], project))
  // Each of these loads dependencies of its own.
  const run = (...args) => execa(bin, args, { cwd: project, ...OPTIONS, reject: false })
  expect((await run('bundle')).stdout).toContain('Wrote')
  expect((await run('pair')).exitCode).toBe(0)
  expect((await run('deploy-config', '--check')).stdout).toContain('nginx -t: passed')
  expect((await run('new', 'x', '--template', 'habit')).stderr).toContain('Did you mean')
})

test("the README's commands install it from a git URL, and run it without installing", SLOW, async () => {
  const repository = await freshClone()
  const git = (...args) =>
    execa('git', ['-c', 'user.name=test', '-c', 'user.email=test@localhost', ...args], { cwd: repository })
  await git('init')
  await git('add', '.')
  await git('commit', '--no-gpg-sign', '--message', 'Test')

  const prefix = tempFolder()
  const cwd = tempFolder()
  onTestFinished(() => removeFromNpxCache(repository))
  const readme = readFileSync(join(ROOT, 'README.md'), 'utf8')
  const commands = readFileSync(join(ROOT, 'docs/commands.md'), 'utf8')
  const inClone = (command, env) =>
    execa('bash', ['-c', command], { ...OPTIONS, cwd: repository, env: { ...OPTIONS.env, ...env } })
  expect((await inClone(/`(npx .*git\+file[^`]*)`/.exec(commands)[1])).stdout).toContain('Made Habits')
  await inClone(/^npm install --global .*/m.exec(readme)[0].replace('~/.local', prefix))
  expect(readdirSync(join(prefix, 'lib/node_modules/synctool/node_modules'))).not.toContain('esbuild')
  const bin = join(prefix, 'bin/synctool')
  await execa(bin, ['new', 'habits'], { cwd })
  await expectHabitsAt(await startServing(bin, ['serve', '--port', '0'], cwd))
})

test(
  'npm start goes from a fresh clone to a served habit tracker that git ignores, and stops',
  SLOW,
  async () => {
    const clone = await freshClone()
    const server = await startServing('npm', ['start', '--', '--port', '0'], clone)
    await expectHabitsAt(server)
    await server.stop()
    expect(readStateFile(join(clone, 'my-tools/habits'))).toEqual({ a: 1 })
    await execa('git', ['init'], { cwd: clone })
    expect((await execa('git', ['check-ignore', 'my-tools'], { cwd: clone })).stdout).toBe('my-tools')
  },
)

test('where npm test cannot install a system package, it fails with the command to run', async () => {
  const script = `(await import('./scripts/system-programs.js')).installSystemPrograms()`
  const options = { cwd: ROOT, env: { PATH: tempFolder(), CHROMIUM: undefined }, reject: false }
  const { stderr, exitCode } = await execa(
    process.execPath,
    ['--input-type=module', '--eval', script],
    options,
  )
  expect(stderr).toMatch(/need these system packages: chromium.*sudo apt-get install .*chromium/)
  expect(exitCode).toBe(1)
})
