import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readStateFile, synctool, tempFolder } from '../../support/cli.js'
import { lines } from '../../support/imports.js'
import { inTerminal, KEYS } from '../../support/terminal.js'
import { workbook } from '../../support/workbooks.js'

const CAR = lines('Datum;km;Kosten;PLZ', '03.08.2026;45.210;68,15 €;01067')
const UNCLEAR = lines('Day,km', '2026-08-03,45.210')

test('new --from prints each column, and the tool takes later files and its own export', async () => {
  const cwd = tempFolder({ 'car.csv': CAR, 'later.csv': `${CAR}17.08.2026;45.830;70,00 €;80331\n` })
  const made = await synctool(['new', 'car', '--from', 'car.csv'], { cwd, env: { LC_ALL: 'en_US.UTF-8' } })
  expect(made.stdout).toMatch(
    /Datum +day +2026-08-03\n +km +number +45210\n +Kosten +number, EUR +68.15\n +PLZ +text +01067/,
  )
  const inTool = (...args) => synctool(args, { cwd: join(cwd, 'car') })
  expect((await inTool('import', '--add', '../later.csv')).stdout).toMatch(
    /Already there: 1 record.\nAdded 1 record/,
  )
  await inTool('export', '--csv', '--out', '../out.csv')
  expect((await inTool('import', '--add', '../out.csv')).stdout).toContain('Nothing to add.')
  await synctool(['new', 'copy', '--from', 'out.csv'], { cwd })
  expect(readStateFile(join(cwd, 'copy')).copy).toEqual(readStateFile(join(cwd, 'car')).car)
})

test('each sheet of a workbook is a table, which export has to be told', async () => {
  const cwd = tempFolder({ 'a.xlsx': workbook({ Wine: [['Name'], ['Barolo']], Shops: [['Town'], ['Ulm']] }) })
  await synctool(['new', 'cellar', '--from', 'a.xlsx'], { cwd })
  const exported = (...args) => synctool(['export', '--csv', ...args], { cwd: join(cwd, 'cellar') })
  expect((await exported()).stderr).toContain('--table. The tool has: "Wine", "Shops".')
  expect((await exported('--table', 'shops')).stdout).toMatch(/Town,Synctool id\r\nUlm,/)
})

test("an app's export makes its template, unless --template says otherwise", async () => {
  const cwd = tempFolder({
    'links.html': '<!DOCTYPE NETSCAPE-Bookmark-file-1><DL><DT><A HREF="https://example.com/">One</A></DL>',
    'bank.csv': lines('Date,Description,Amount,Balance', '2026-08-03,Shop,-5.00,95.00'),
  })
  const make = async (name, ...args) => {
    await synctool(['new', name, '--from', ...args], { cwd, reject: true })
    return readStateFile(join(cwd, name))
  }
  expect((await make('a', 'links.html')).items).toMatchObject([{ title: 'One' }])
  expect((await make('b', 'bank.csv')).entries).toMatchObject([{ amount: -500 }])
  expect((await make('c', 'bank.csv', '--template', 'table')).c).toMatchObject([{ amount: -5, balance: 95 }])
  expect(readFileSync(join(cwd, 'b/index.html'), 'utf8')).toContain("transfer('budget')")
})

test.each([
  [UNCLEAR, [], 'Pass --decimal point (45.21: the decimal mark is a point) or --decimal comma (45210'],
  ['', [], 'It is empty.'],
  ['%PDF-1.4', [], 'It is a PDF.'],
  [CAR, ['--template', 'dashboard'], 'The dashboard template imports no file.'],
  [CAR, ['--column', 'Day=9'], 'It has no column "9".'],
])('a new --from that fails says why, and leaves nothing: %j', async (file, args, message) => {
  const cwd = tempFolder({ 'in.csv': file })
  const { stderr, exitCode } = await synctool(['new', 'deep/car', '--from', 'in.csv', ...args], { cwd })
  expect([stderr, exitCode, readdirSync(cwd)]).toEqual([expect.stringContaining(message), 1, ['in.csv']])
})

test('on a terminal, what the file cannot decide is asked before anything is written', async () => {
  const cwd = tempFolder({ 'in.csv': UNCLEAR })
  const terminal = inTerminal(['new', 'car', '--from', 'in.csv'], { cwd })
  await terminal.shows('Which number is "45.210" in "km"?')
  expect(existsSync(join(cwd, 'car'))).toBe(false)
  terminal.type(KEYS.down + KEYS.enter)
  expect((await terminal.ended()).exitCode).toBe(0)
  expect(readStateFile(join(cwd, 'car')).car).toMatchObject([{ km: 45210 }])
})
