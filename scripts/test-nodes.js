// `npm run test:nodes`: the test suite on each supported Node. Arguments go to vitest.
import { execFileSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { attempt, build, fail, installPackages, ROOT, run } from './setup.js'
import { installSystemPrograms } from './system-programs.js'

const MAJORS = ['20', '22', '24']

/** The running Node if it is of this major, or else one from npm, kept for the next run. */
function nodeOf(major) {
  if (process.versions.node.startsWith(`${major}.`)) return process.execPath
  const prefix = join(ROOT, 'node_modules/.cache', `node-${major}`)
  // The package that `node` installs by a script. Naming it needs no script.
  const name = `node-${process.platform}-${process.arch}`
  const node = join(prefix, 'node_modules', name, 'bin/node')
  if (!existsSync(node)) {
    console.log(`Installing Node ${major} from npm into ${prefix}`)
    run('npm', ['install', '--prefix', prefix, '--no-audit', '--no-fund', `${name}@${major}`])
  }
  return node
}

installPackages()
installSystemPrograms()
build()

const results = MAJORS.map(nodeOf).map((node) => {
  const version = execFileSync(node, ['--version'], { encoding: 'utf8' }).trim()
  console.log(`\nTesting on Node ${version}`)
  // First on the PATH, so that npm and installed commands run on it too.
  const env = { ...process.env, PATH: dirname(node) + delimiter + process.env.PATH }
  const passed = attempt(node, ['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)], { env })
  return { version, passed }
})

for (const { version, passed } of results) console.log(`Node ${version}: ${passed ? 'passed' : 'FAILED'}`)
if (results.some(({ passed }) => !passed)) fail('The suite does not pass on every supported Node.')
