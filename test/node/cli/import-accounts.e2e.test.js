import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readStateFile, synctool, tempFolder } from '../../support/cli.js'
import { lines } from '../../support/imports.js'

const FILES = {
  'current.csv': lines(
    'Date,Description,Amount',
    '2026-03-01,ACME SALARY,2000.00',
    '2026-03-03,TESCO,-120.50',
    '2026-03-05,TRANSFER TO SAVINGS,-500.00',
    '2026-03-20,BARCLAYCARD DD,-275.00',
    '2026-03-28,MONTHLY FEE,-5.00',
  ),
  'card.csv': lines(
    'Date,Payee,Amount',
    '2026-03-07,ZARA,-140.00',
    '2026-03-09,TRAINLINE,-88.20',
    '2026-03-14,ZARA,40.00',
    '2026-03-22,PAYMENT RECEIVED - THANK YOU,275.00',
    '2026-03-28,MONTHLY FEE,-5.00',
  ),
  'savings.csv': lines(
    'Date,Description,Amount',
    '2026-03-06,FROM CURRENT,500.00',
    '2026-03-31,INTEREST,1.25',
  ),
  'later.csv': lines('Date,Payee,Amount', '2026-03-09,TRAINLINE.COM LONDON,-88.20'),
}

test('a current account, a card and savings add up to what was really spent and earned', async () => {
  const cwd = tempFolder(FILES)
  const signs = ['--spending', 'negative']
  await synctool(['new', 'money', '--template', 'budget', '--from', 'current.csv', '--account', 'Current'], {
    cwd,
    reject: true,
  })
  const add = async (file, ...flags) =>
    (
      await synctool(['import', '--add', `../${file}`, ...signs, ...flags], {
        cwd: join(cwd, 'money'),
        reject: true,
      })
    ).stdout
  expect(await add('card.csv', '--account', 'Card')).toMatch(
    /Transfers.*\n +275.00 .*"BARCLAYCARD DD" \(Current\) > .*\(Card\)/,
  )
  await add('savings.csv', '--account', 'Savings')
  expect(await add('current.csv')).toMatch(/The rows go to "Current".*Nothing to add.$/s)
  expect(await add('later.csv')).toMatch(
    /go to "Card".*Matched.*"TRAINLINE.COM LONDON" = 2026-03-09 "TRAINLINE"/s,
  )

  const counted = readStateFile(join(cwd, 'money')).entries.filter(({ transfer }) => !transfer)
  const isIncome = (entry) => entry.amount > 0 && !('refundIn' in entry)
  const total = (entries) => entries.reduce((sum, { amount }) => sum + amount, 0)
  expect(total(counted.filter((entry) => !isIncome(entry)))).toBe(-31_870)
  expect(total(counted.filter(isIncome))).toBe(200_125)
})
