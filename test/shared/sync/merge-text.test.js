import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { mergeText } from '../../../src/shared/sync/merge-text.ts'
import { applyChanges, textChanges, wordChanges } from '../../../src/shared/sync/text.ts'
import { createRandom } from '../../simulation/random.js'
import { tempFolder } from '../../support/cli.js'

const SEEDED = { seed: 20, numRuns: 1500 }

// Each row is the base, the side that arrived first, the side that arrived second, and the result.
test.each([
  ['lines apart', 'a\nb\nc\n', 'A\nb\nc\n', 'a\nb\nC\n', 'A\nb\nC\n'],
  [
    'neighbouring lines',
    'milk\n6 eggs\nrice',
    'milk\n12 eggs\nrice',
    'milk\n6 eggs\nrices',
    'milk\n12 eggs\nrices',
  ],
  ['words apart', 'one two three', 'ONE two three', 'one two THREE', 'ONE two THREE'],
  ['both ends of a word', 'milk', 'buy milk', 'milk today', 'buy milk today'],
  ['lines at the end', 'milk', 'milk\neggs', 'milk\nrice', 'milk\neggs\nrice'],
  ['lines behind a line end', 'milk\n', 'milk\neggs', 'milk\nrice', 'milk\neggs\nrice'],
  ['lines at the start', 'milk', 'eggs\nmilk', 'rice\nmilk', 'eggs\nrice\nmilk'],
  ['lines into nothing', '', 'a\n', 'b\n', 'a\nb\n'],
  ['blocks that share a line', 'a\nz', 'a\nb\nc\nz', 'a\nc\nd\nz', 'a\nb\nc\nc\nd\nz'],
  [
    'two days of a diary',
    'Sunday\n- 2 tablets',
    'Sunday\n- 2 tablets\nMonday\n- 2 tablets\n- slept well',
    'Sunday\n- 2 tablets\nTuesday\n- 2 tablets\n- headache',
    'Sunday\n- 2 tablets\nMonday\n- 2 tablets\n- slept well\nTuesday\n- 2 tablets\n- headache',
  ],
  ['blocks that end alike', '', 'Mon\nok\n', 'Tue\nok\n', 'Mon\nok\nTue\nok\n'],
  ['blocks that begin alike', 'a', 'a\n---\nMon', 'a\n---\nTue', 'a\n---\nMon\n---\nTue'],
  ['a block and one of its later lines', 'a', 'a\nMon\nok', 'a\nok', 'a\nMon\nok\nok'],
  ['a block beside a line that became one of its own', 'a\nx', 'a\nx\nMon\nok', 'a\nok', 'a\nok\nMon\nok'],
  ['the same block twice', 'a b c', 'A b c\nMon\nok', 'a b C\nMon\nok', 'A b C\nMon\nok'],
  ['the same addition, which one side went on with', 'a', 'a\nb', 'a\nb\nc', 'a\nb\nc'],
  ['the same line, once in place of another', 'a\nx\nb', 'a\nx\nnew\nb', 'a\nnew\nb', 'a\nnew\nb'],
  ['a changed line below a new one', 'a b c\nd e', 'x y z\na b C\nD', 'A b c\nd e', 'x y z\nA b C\nD'],
  ['paragraphs', 'a', 'a\n\nb', 'a\n\nc', 'a\n\nb\n\nc'],
  ['Windows line ends', 'a\r\nb', 'a\r\nb\r\nc', 'a\r\nb\r\nd', 'a\r\nb\r\nc\r\nd'],
  ['a changed last line and a new one', 'milk', 'oat milk', 'milk\neggs', 'oat milk\neggs'],
  ['a new line and a changed first one', 'milk', 'eggs\nmilk', 'Milk', 'eggs\nMilk'],
  ['a line changed and followed on both sides', 'a b c', 'A b c\nx', 'a b C\ny', 'A b C\nx\ny'],
  ['a deleted line beside a changed one', 'a\nb\nc', 'a\nc', 'a\nb\nC', 'a\nC'],
  ['a deleted last line', 'a\nb', 'a', 'A\nb', 'A'],
  ['overlapping deletions', 'a\nb\nc\nd', 'a\nd', 'a\nb', 'a'],
  ['a line amid deleted ones', 'a\nb\nc\nd', 'a\nd', 'a\nb\nnew\nc\nd', 'a\nnew\nd'],
  ['a split line', 'one two three four', 'one\ntwo three four', 'one two three FOUR', 'one\ntwo three FOUR'],
  ['the same change and another', 'a b c', 'A b c', 'A b C', 'A b C'],
  ['a change to a moved line', 'a b c\nx\ny', 'x\ny\na b c', 'a c\nx\ny', 'x\ny\na c'],
  ['a line moved and changed', 'a b c d\nx\ny', 'a c d\nx\ny', 'x\ny\na b c d e', 'x\ny\na c d e'],
  ['emoji apart', '👩‍👩‍👧 and 😀', '👩‍👩‍👦 and 😀', '👩‍👩‍👧 and 😁', '👩‍👩‍👦 and 😁'],
])('%s merge', (_, base, current, arriving, result) => {
  expect(mergeText(base, current, arriving)).toEqual([result, result])
})

test.each([
  ['2026-03-01', '2027-03-01', '2026-03-15'],
  ['2026-03-01 08:00', '2026-03-02 08:00', '2026-03-01 09:30'],
  ['2026-03-01', '2026-03-02', '2026-03-01 08:00'],
  ['https://example.com/a/b?c=1', 'https://example.org/a/b?c=1', 'https://example.com/a/b?c=2'],
  ['colour', 'Colour', 'colours'],
  ['', 'one title', 'another'],
  ['👩‍👩‍👧', '👨‍👩‍👧', '👩‍👩‍👦'],
  ['a b c', '', 'a b C'],
  ['a\nb c\nd', 'a\nd', 'a\nb C\nd'],
])('%j is never spliced: %j or %j', (base, current, arriving) => {
  expect(mergeText(base, current, arriving)).toEqual([current, arriving])
})

test('a line that only resembles a deleted one does not take its tick', () => {
  const [gas, rest] = ['- [ ] pay the gas bill\n', '- [ ] call mum\n- [ ] walk dog\n']
  const ticked = gas.replace('[ ]', '[x]')
  const water = `${rest}- [ ] pay the water bill\n`
  expect(mergeText(gas + rest, water, ticked + rest)).toEqual([water, ticked + water])
})

test('around a clash, all other changes merge', () => {
  expect(mergeText('a\nb c d e\nf', 'A\nb c d one\nf', 'a\nB c d two\nF')).toEqual([
    'A\nB c d one\nF',
    'A\nB c d two\nF',
  ])
})

const text = fc
  .array(fc.constantFrom('a', 'b', 'cd', ' ', ' ', '\n', '\n', '\r\n', '😀', '😁'), { size: 'medium' })
  .map((parts) => parts.join(''))

test('changes lead from one text to the other, and split no character', () => {
  fc.assert(
    fc.property(text, text, (before, after) => {
      for (const changes of [textChanges(before, after), wordChanges(before, after)]) {
        expect(applyChanges(before, changes)).toBe(after)
        expect(
          changes.every(([, removed, inserted]) => removed.isWellFormed() && inserted.isWellFormed()),
        ).toBe(true)
      }
    }),
    SEEDED,
  )
})

test('a side that changed nothing, or the same, leaves the other as it is', () => {
  fc.assert(
    fc.property(text, text, (base, side) => {
      expect(
        [mergeText(base, base, side), mergeText(base, side, base), mergeText(base, side, side)].flat(),
      ).toEqual(Array(6).fill(side))
    }),
    SEEDED,
  )
})

const wordsOf = (value) => value.match(/\S+/g) ?? []

test('no word is invented, and each new word is in the result, or in the text that is set aside', () => {
  fc.assert(
    fc.property(text, text, text, (base, current, arriving) => {
      const [withCurrent, withArriving] = mergeText(base, current, arriving).map(wordsOf)
      const written = new Set([base, current, arriving].flatMap(wordsOf))
      expect([...withCurrent, ...withArriving].filter((word) => !written.has(word))).toEqual([])
      const newIn = (side) => wordsOf(side).filter((word) => !wordsOf(base).includes(word))
      expect(withCurrent).toEqual(expect.arrayContaining(newIn(current)))
      expect(withArriving).toEqual(expect.arrayContaining(newIn(arriving)))
    }),
    SEEDED,
  )
})

/** Lines that are all different, changed by inserts, deletions, rewrites and moves. */
function editLines(lines, random, name) {
  const edited = [...lines]
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    const place = () => random.below(edited.length + 1)
    const line = `${name}${edits} ${random.pick(['x', 'y'])}`
    random.pick([
      () => edited.splice(place(), 0, line),
      () => edited.splice(place(), 1, line),
      () => edited.splice(place(), 1 + random.below(2)),
      () => {
        const [from, count] = [place(), 1 + random.below(3)]
        const moved = edited.splice(from, count)
        edited.splice(Math.max(0, from + random.below(7) - 3), 0, ...moved)
      },
    ])()
  }
  return edited
}

test('whatever git merge-file merges cleanly gives the same text', () => {
  const folder = tempFolder()
  const cases = Number(process.env.SEEDS ?? 400)
  let clean = 0
  for (let seed = 1; seed <= cases; seed++) {
    const random = createRandom(seed)
    const lines = Array.from({ length: 4 + random.below(20) }, (_, at) => `line${at} x`)
    const ending = random.pick(['\n', ''])
    const [base, current, arriving] = [
      lines,
      editLines(lines, random, 'a'),
      editLines(lines, random, 'b'),
    ].map((each) => each.join('\n') + (random.chance(0.9) ? ending : '\n'))
    for (const [name, content] of Object.entries({ base, current, arriving }))
      writeFileSync(join(folder, name), content)
    const git = spawnSync('git', ['merge-file', '-p', 'current', 'base', 'arriving'], {
      cwd: folder,
      encoding: 'utf8',
    })
    if (git.status !== 0) continue
    clean++
    expect(mergeText(base, current, arriving), `seed ${seed}`).toEqual([git.stdout, git.stdout])
  }
  expect(clean).toBeGreaterThan(cases / 5)
})

test('two long texts with nothing in common in their order still give their changes', () => {
  const lines = Array.from({ length: 5000 }, (_, at) => `line ${at}\n`)
  const [before, after] = [lines.join(''), lines.toReversed().join('')]
  expect(applyChanges(before, textChanges(before, after))).toBe(after)
})
