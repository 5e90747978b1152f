import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { askHolder } from '../../../../src/node/store/lock.ts'
import { diff } from '../../../../src/shared/sync/diff.ts'
import { newTool, ROOT, readStateFile, serve, synctool, tempFolder } from '../../../support/cli.js'
import { importInto, lines } from '../../../support/imports.js'
import { inTerminal, KEYS } from '../../../support/terminal.js'

const STATEMENT = lines('Date,Description,Amount', '01/02/2026,Café,3.50', '\u009b2J,Broken,1.00')
const ANSWERS = ['--dates', 'dmy', '--spending', 'positive']

async function budgetWithStatement() {
  const cwd = await newTool('budget')
  writeFileSync(join(cwd, 'card.csv'), STATEMENT)
  return { cwd, run: (...args) => synctool(args, { cwd }) }
}

test('import --add names the flags that it needs, adds one revision beside a server, and nothing twice', async () => {
  const { cwd, run } = await budgetWithStatement()
  const server = await serve(cwd)
  const typed = { id: 'a', day: '2026-01-01', amount: -100 }
  await server.post({ entries: [typed] })

  const asked = await run('import', '--add', 'card.csv')
  expect(asked.exitCode).toBe(1)
  expect(asked.stderr).toMatch(/--dates dmy.*--dates mdy.*--spending negative.*--spending positive/)
  expect((await run('import', '--add', 'card.csv', '--dry-run', ...ANSWERS)).stdout).toContain(
    'Would add 1 entry.',
  )
  expect(await server.state()).toEqual({ entries: [typed] })

  const { stdout } = await run('import', '--add', 'card.csv', ...ANSWERS)
  expect(stdout).toContain('Line 3: "2J" is not a date.')
  expect(stdout).toContain('Added 1 entry as revision 2. To undo: synctool restore 1')
  expect((await server.state()).entries).toMatchObject([
    typed,
    { day: '2026-02-01', amount: -350, decimals: 2, note: 'Café' },
  ])
  expect((await run('import', '--add', 'card.csv', ...ANSWERS)).stdout).toContain(
    'Already there: 1 entry.\nNothing to add.',
  )
})

test('on a terminal it asks, and keeps an edit that is made meanwhile', async () => {
  const { cwd } = await budgetWithStatement()
  const server = await serve(cwd)
  const terminal = inTerminal(['import', '--add', 'card.csv'], { cwd })
  await terminal.shows('Month first: 2 January 2026')
  await server.post({ entries: [{ id: 'meanwhile' }] })
  terminal.type(KEYS.down + KEYS.enter)
  await terminal.shows('spending is positive')
  terminal.type(KEYS.down + KEYS.enter)
  expect((await terminal.ended()).exitCode).toBe(0)
  expect((await server.state()).entries).toMatchObject([
    { id: 'meanwhile' },
    { day: '2026-01-02', amount: -350 },
  ])
})

test('the server merges an import that was planned before its latest edit', async () => {
  const cwd = await newTool('budget')
  const server = await serve(cwd)
  const file = lines('Date,Memo,Amount (EUR)', '2026-03-14,Tea,-2.00')
  const operations = diff({}, importInto('budget', file).state)
  await server.post({ entries: [{ id: 'meanwhile' }], settings: { currency: 'CHF' } })
  await askHolder(join(cwd, 'data'), { action: 'Added', operations })
  expect(await server.state()).toMatchObject({
    entries: [{ id: 'meanwhile' }, { note: 'Tea' }],
    settings: { currency: 'CHF' },
  })
})

test('a tool of 0.1.0 takes its own files, and says which tool another is for', async () => {
  const cwd = tempFolder({
    'index.html': readFileSync(join(ROOT, 'test/fixtures/release-0.1.0/habits.html')),
    'Checkmarks.csv': lines('Date,Run,', '2026-03-14,2,'),
    'card.csv': lines('Date,Description,Amount,Balance', '2026-03-14,Inn,-8.70,91.30'),
  })
  const refusal = async (...args) => (await synctool(['import', ...args], { cwd })).stderr
  expect(await refusal('--add', 'card.csv')).toContain("It is a bank's CSV, which is for a budget tool.")
  expect(await refusal('Checkmarks.csv')).toContain('use: synctool import --add')
  expect(await refusal('Checkmarks.csv', '--dry-run')).toContain('--dry-run goes with --add')
  expect((await synctool(['import', '--add', 'Checkmarks.csv'], { cwd })).exitCode).toBe(0)
  expect(readStateFile(cwd).habits).toMatchObject([{ name: 'Run', days: { '2026-03-14': true } }])
})

test('export --out writes UTF-8, replaces an earlier export, and never the page or the data', async () => {
  const { cwd, run } = await budgetWithStatement()
  await run('import', '--add', 'card.csv', ...ANSWERS)
  await run('export', '--out', 'out/backup')
  expect(JSON.parse(readFileSync(join(cwd, 'out/backup'), 'utf8'))).toEqual(readStateFile(cwd))
  await run('export', '--csv', '--out', 'out/backup')
  expect(readFileSync(join(cwd, 'out/backup'), 'utf8')).toMatch(
    /^\ufeffDate,.*\r\n2026-02-01,-3\.50,,spending,,Café,/,
  )
  expect(readdirSync(join(cwd, 'out'))).toEqual(['backup'])
  expect((await run('export', '--out', 'index.html')).stderr).toContain("is the tool's own page")
  expect((await run('export', '--out', 'data/x.json')).stderr).toContain("lies in the tool's data folder")
  expect(existsSync(join(cwd, 'data/x.json'))).toBe(false)
})

test('a column in doubt is asked on a terminal, and elsewhere the error shows the columns', async () => {
  const cwd = await newTool('budget')
  writeFileSync(
    join(cwd, 'trip.csv'),
    lines('Aa,Bb,Cc,Dd', '2026-03-14,Inn,-10.00,-8.70', '2026-03-15,Bus,-2.00,-1.74'),
  )
  const { exitCode, stderr } = await synctool(['import', '--add', 'trip.csv'], { cwd })
  expect(exitCode).toBe(1)
  expect(stderr).toMatch(/--column amount=3 or --column amount=4.*2 Bb \(Inn\), 3 Cc \(-10.00\)/)
  const terminal = inTerminal(['import', '--add', 'trip.csv'], { cwd })
  await terminal.shows('Dd (-8.70)')
  terminal.type(KEYS.down + KEYS.enter)
  expect((await terminal.ended()).text).toContain('Not imported: the column "Cc".')
  expect(readStateFile(cwd).entries).toMatchObject([{ amount: -870 }, { amount: -174 }])
})

test("another app's JSON is added, and replaces the state on a terminal only after a yes", async () => {
  const cwd = await newTool('reading')
  writeFileSync(join(cwd, 'links.json'), JSON.stringify([{ href: 'https://example.com/', description: 'A' }]))
  expect((await synctool(['import', '--add', 'links.json'], { cwd })).stdout).toContain('Added 1 link')
  const terminal = inTerminal(['import', 'links.json'], { cwd })
  await terminal.shows("does not look like this tool's state")
  terminal.type(KEYS.enter)
  expect((await terminal.ended()).text).toContain('Nothing was changed.')
  expect(readStateFile(cwd).items).toMatchObject([{ title: 'A' }])
})
