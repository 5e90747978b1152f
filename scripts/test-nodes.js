// `npm run test:nodes`: the test suite on each supported Node and npm. Arguments go to vitest.
import { execFileSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { attempt, build, fail, installPackages, ROOT, run, VITEST } from './setup.js'
import { installSystemPrograms } from './system-programs.js'

/** Each Node runs with another npm, since they differ in what they will install. */
const NPM_FOR_NODE = { 20: '10', 22: '11', 24: '12' }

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

/** The folder that holds this npm's commands. */
function npmOf(major) {
  const prefix = join(ROOT, 'node_modules/.cache', `npm-${major}`)
  const commands = join(prefix, 'node_modules/.bin')
  if (!existsSync(join(commands, 'npm'))) {
    console.log(`Installing npm ${major} into ${prefix}`)
    run('npm', ['install', '--prefix', prefix, '--no-audit', '--no-fund', `npm@${major}`])
  }
  return commands
}

installPackages()
installSystemPrograms()
build()

const results = Object.entries(NPM_FOR_NODE).map(([nodeMajor, npmMajor]) => {
  const node = nodeOf(nodeMajor)
  const version = execFileSync(node, ['--version'], { encoding: 'utf8' }).trim()
  console.log(`\nTesting on Node ${version} with npm ${npmMajor}`)
  // First on the PATH, so that npm and installed commands run on it too.
  const env = { ...process.env, PATH: [npmOf(npmMajor), dirname(node), process.env.PATH].join(delimiter) }
  const passed = attempt(node, [...VITEST, ...process.argv.slice(2)], { env })
  return { version, passed }
})

for (const { version, passed } of results) console.log(`Node ${version}: ${passed ? 'passed' : 'FAILED'}`)
if (results.some(({ passed }) => !passed)) fail('The suite does not pass on every supported Node.')
