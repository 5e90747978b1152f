import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { availableParallelism, cpus, loadavg, release, totalmem, type } from 'node:os'
import { parseArgs } from 'node:util'
import { fail } from '../../scripts/setup.js'
import { findChromium } from '../support/programs.js'
import { closeBrowser } from './support/browser.js'
import { progress } from './support/report.js'

const SECTIONS = [
  'sync',
  'typing',
  'disk',
  'tools',
  'opening',
  'bulk',
  'draft',
  'crowd',
  'size',
  'http',
  'start',
  'import',
]
const USAGE = `Usage: npm run bench -- [${SECTIONS.join('] [')}] [--records 1000,10000] [--quick]`

function readArguments() {
  const options = { records: { type: 'string' }, quick: { type: 'boolean' } }
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true })
    const sizes = (values.records ?? '1000,10000,100000').split(',').map(Number)
    if (!positionals.every((name) => SECTIONS.includes(name))) fail(USAGE)
    if (!sizes.every((size) => Number.isInteger(size) && size >= 1000)) fail(`${USAGE}\nSizes start at 1000.`)
    const repeats = (count) => (values.quick ? Math.ceil(count / 4) : count)
    return { sections: positionals.length ? positionals : SECTIONS, settings: { sizes, repeats } }
  } catch {
    fail(USAGE)
  }
}

function describeSetup(chromium) {
  const { dependencies } = JSON.parse(readFileSync(new URL('package.json', import.meta.url), 'utf8'))
  const browser = execFileSync(chromium, ['--version'], { encoding: 'utf8', stdio: 'pipe' })
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`
  const peers = Object.entries(dependencies).map((entry) => entry.join(' '))
  return [
    '### Hardware and versions\n',
    `- ${availableParallelism()} cores of ${cpus()[0].model}, ${memory}, ${type()} ${release()}`,
    `- Load average before the run: ${loadavg()[0].toFixed(1)}`,
    `- Node ${process.versions.node}, ${/^\D+[\d.]+/.exec(browser)[0]}`,
    `- ${peers.join(', ')}\n`,
  ].join('\n')
}

const { sections, settings } = readArguments()
if (process.platform !== 'linux')
  fail('The benchmark reads memory and CPU time from /proc, so it needs Linux.')
console.log(describeSetup(findChromium() ?? fail('Install Chromium, or set CHROMIUM to its path.')))
try {
  for (const name of sections) {
    progress(name)
    await (await import(`./sections/${name}.js`)).run(settings)
  }
} finally {
  await closeBrowser()
  progress('ended')
}
// A peer that ran out of time may have left timers behind.
process.exit()
