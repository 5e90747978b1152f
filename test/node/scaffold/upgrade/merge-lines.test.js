import { spawnSync } from 'node:child_process'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { mergeLines } from '../../../../src/node/scaffold/upgrade/merge-lines.ts'
import { tempFolder } from '../../../support/cli.js'

const BASE = Array.from({ length: 12 }, (_, at) => `line ${at}\n`)
const EDITS = {
  keep: (line) => line,
  remove: () => '',
  change: (line) => `changed ${line}`,
  reword: (line) => `reworded ${line}`,
  add: (line) => `${line}after ${line}`,
}
const anEdit = fc.constantFrom(...Array(20).fill('keep'), ...Object.keys(EDITS))
const aSide = fc
  .array(anEdit, { minLength: BASE.length, maxLength: BASE.length })
  .map((edits) => BASE.map((line, at) => EDITS[edits[at]](line)).join(''))

test('lines merge and collide as they do in git merge-file', () => {
  const seen = new Set()
  const property = fc.property(aSide, aSide, (yours, todays) => {
    const base = BASE.join('')
    const cwd = tempFolder({ base, yours, todays })
    const git = spawnSync('git', ['merge-file', '-p', '--diff3', 'yours', 'base', 'todays'], { cwd })
    const { text, collisions } = mergeLines(base, yours, todays)
    const unlabelled = (merged) => merged.replace(/^([<|>]{7}) .*/gm, '$1')
    expect([unlabelled(text), collisions]).toEqual([unlabelled(`${git.stdout}`), git.status])
    seen.add(collisions > 0)
  })
  fc.assert(property, { seed: 1, numRuns: 150 })
  expect(seen.size).toBe(2)
})

test('a mark starts its own line after a last line without an end', () => {
  expect(mergeLines('a', 'b', 'c').text).toMatch(/^<{7} .*\nb\n\|{7} .*\na\n={7}\nc\n>{7} .*\n$/)
})
