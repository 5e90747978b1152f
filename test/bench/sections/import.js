import assert from 'node:assert/strict'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { newHost, openTab } from '../support/browser.js'
import { IMPORTS } from '../support/import-files.js'
import { BIN, startNode } from '../support/processes.js'
import { atMost, number, progress, Table } from '../support/report.js'
import { newTool, startSynctool } from '../support/servers.js'
import { median, settle, timed, within } from '../support/timing.js'

const SIZES = [10_000, 100_000]
const LIMIT_MS = 180_000
const AT_MOST_A_TENTH = { text: 'at most 10%', base: 10, holds: (share) => share <= 10 }
const PRINT_PEAK = "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))"

/** A new tool, with a file of `rows` rows in its folder. */
async function toolWithFile(tool, rows) {
  const folder = await newTool(tool)
  writeFileSync(join(folder, 'file'), IMPORTS[tool].file(rows))
  return folder
}

async function onCommandLine(tool, rows) {
  const cwd = await toolWithFile(tool, rows)
  await settle()
  const started = performance.now()
  const child = startNode(['--import', PRINT_PEAK, BIN, 'import', '--add', 'file'], {
    cwd,
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const output = await within(LIMIT_MS, text(child.stdout))
  const ms = performance.now() - started
  assert.equal(IMPORTS[tool].countIn(JSON.parse(readFileSync(join(cwd, 'data/state.json'), 'utf8'))), rows)
  return { ms, mib: Number(output.trim().split('\n').at(-1)) / 1024 }
}

async function inPage(rows) {
  const server = await startSynctool(await toolWithFile('budget', rows))
  const page = await openTab(`http://${newHost()}:${server.port}/`, 'import')
  page.setDefaultTimeout(LIMIT_MS)
  const synced = () => page.waitForSelector('synctool-badge[status="synced"]', { state: 'attached' })
  const longestPause = () => page.evaluate(() => globalThis.takeLongestPause())
  await synced()
  await page.getByRole('button', { name: /^Import/ }).click()
  await page.getByText('Choose a file').waitFor()
  await settle()
  await longestPause()
  const add = page.locator('.import-sheet footer button')
  const preview = await timed(() =>
    page.setInputFiles('.import-sheet input', join(server.folder, 'file')).then(() => add.waitFor()),
  )
  const readingPause = await longestPause()
  const adding = await timed(async () => {
    await add.click()
    await page.locator('.toast button').waitFor()
    await synced()
  })
  const addingPause = await longestPause()
  assert.equal((await server.readState()).entries.length, rows)
  const undo = await timed(async () => {
    await page.evaluate(() => dispatchEvent(new KeyboardEvent('keydown', { key: 'z', ctrlKey: true })))
    await synced()
  })
  assert.deepEqual((await server.readState()).entries, [])
  await page.close()
  await server.stop()
  return { preview, readingPause, adding, addingPause, share: (100 * addingPause) / adding, undo }
}

export async function run({ repeats }) {
  const table = new Table(
    'Import',
    SIZES.map((rows) => `${number(rows)} rows`),
    1,
  )
  /** Measures at each size, and adds a line for each of `figures`: its key, title and unit. */
  async function measure(take, figures) {
    const samples = SIZES.map(() => [])
    for (let round = 0; round < repeats(3); round++) {
      for (const [at, rows] of SIZES.entries()) samples[at].push(await take(rows))
    }
    for (const [key, title, unit] of figures) {
      const values = samples.map((taken) => median(taken.map((sample) => sample[key])))
      const linear = atMost(12, `${number(SIZES[0])} rows`, values[0])
      table.add(title, unit, values, key === 'share' ? AT_MOST_A_TENTH : linear)
    }
  }
  for (const [tool, { name }] of Object.entries(IMPORTS)) {
    progress(`import: ${name}`)
    await measure(
      (rows) => onCommandLine(tool, rows),
      [
        ['ms', `${name}: \`import --add\``, ' ms'],
        ['mib', `${name}: peak memory`, ' MiB'],
      ],
    )
  }
  progress('import: in the page')
  await measure(inPage, [
    ['preview', 'Bank CSV in the page: file to preview', ' ms'],
    ['readingPause', 'The longest pause meanwhile', ' ms'],
    ['adding', "Add, until the server's answer", ' ms'],
    ['addingPause', 'The longest pause meanwhile', ' ms'],
    ['share', 'That pause, of the time to add', '%'],
    ['undo', "Undo, until the server's answer", ' ms'],
  ])
  table.print()
}
