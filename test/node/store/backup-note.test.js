import { expect, test } from 'vitest'
import { backupStatus, noteBackup } from '../../../src/node/store/backup-note.ts'
import { DAY_MS } from '../../../src/shared/time.ts'
import { tempFolder } from '../../support/cli.js'

test.each([
  ['nightly, one missed', [1, 2], [], 3.9, false],
  ['nightly, two missed', [1, 2], [], 4.1, true],
  ['one night only', [1], [], 3.1, true],
  ['weekly', [0, 7], [], 20, false],
  ['weekly, two missed', [0, 7], [], 22, true],
  ['by hand, long ago', [], [1], 1000, false],
  ['by hand, after the nightly ones stopped', [1, 2], [9], 9, true],
  ['the first in 1970', [0, 20_000], [], 20_003, true],
  ['the last dated years ahead', [1, 2000], [], 5, true],
  ['and mended by the next', [2000, 5], [], 5, false],
])('whether backups have stopped: %s', (_, regular, byHand, today, hasStopped) => {
  const folder = tempFolder({ 'last-backup.json': '{"cut' })
  for (const day of regular) noteBackup(folder, true, day * DAY_MS)
  for (const day of byHand) noteBackup(folder, false, day * DAY_MS)
  const { last, stoppedAfter } = backupStatus(folder, today * DAY_MS)
  expect([Date.parse(last) / DAY_MS, Boolean(stoppedAfter)]).toEqual([
    [...regular, ...byHand].at(-1),
    hasStopped,
  ])
})
