// Runs before any package is installed, so it imports Node's own modules only.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('..', import.meta.url))

export function fail(message) {
  console.error(message)
  process.exit(1)
}

/** Runs a program in the checkout, with its output shown, and tells whether it succeeded. */
export function attempt(program, args, options) {
  // On Windows npm is a batch file.
  const shell = process.platform === 'win32' && program === 'npm'
  const { status, error } = spawnSync(program, args, { cwd: ROOT, stdio: 'inherit', shell, ...options })
  if (error) console.error(error.message)
  return status === 0
}

export function run(program, args, options) {
  if (!attempt(program, args, options)) fail(`Failed: ${[program, ...args].join(' ')}`)
}

export const build = () => run(process.execPath, ['scripts/build.js'])

export function checkSource() {
  run('npm', ['run', 'lint'])
  run('npm', ['run', 'typecheck'])
}

export const VITEST = ['node_modules/vitest/vitest.mjs', 'run']
export const runTests = (...args) => run(process.execPath, [...VITEST, ...args])

/** Installs the locked packages, unless they are there. */
export function installPackages() {
  const { packages } = readJson('package-lock.json')
  const isInstalled = ([path, { version, optional }]) =>
    !path || optional || readJson(join(path, 'package.json'))?.version === version
  if (Object.entries(packages).every(isInstalled)) return
  console.error('Installing the npm packages: npm ci')
  // Under `npm install --global` or `--omit=dev`, this npm would inherit those settings.
  const own = ['--global=false', '--include=dev', '--dry-run=false']
  // Its output goes to standard error, which leaves standard output to `npm pack --json`.
  run('npm', ['ci', ...own, '--ignore-scripts', '--no-audit', '--no-fund'], { stdio: ['ignore', 2, 2] })
}

function readJson(path) {
  const file = join(ROOT, path)
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined
}
