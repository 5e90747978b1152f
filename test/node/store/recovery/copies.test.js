import { describe, expect, test } from 'vitest'
import { MAX_BYTES } from '../../../../src/shared/limits.ts'
import { DiskTool } from '../../../support/disk-store.js'

const item = (id) => ({ id, text: id })
const retitle = (title) => (state) => Object.assign(state, { title })
const original = () => new DiskTool().add('real1').add('real2')

/** Ways to put `backup` back. */
const RESTORES = {
  'a new folder': 'rm -r tool/data && cp -r backup tool/data',
  'cp -a over it': 'cp -a backup/. tool/data/',
  'cp -r over it': 'cp -r backup/. tool/data/',
  'tar over it': 'tar -C backup -cf - . | tar -C tool/data -xf -',
}
const cases = Object.keys(RESTORES).flatMap((how) => ['running', 'stopped'].map((when) => [how, when]))

describe.each(cases)('restored as %s while the server is %s', (how, when) => {
  function expectLatest(tool) {
    const device = tool.replica()
    tool.sh(RESTORES[how])
    if (when === 'stopped') tool.start().meet(device)
    expect([tool.ticks().state, tool.file]).toEqual([device.state, device.state])
    expect(tool.start().state).toEqual(device.state)
  }

  test('a backup from before 140 KB of further edits ends in the latest state', () => {
    const tool = original()
    tool.sh('cp -a tool/data backup')
    expectLatest(tool.add('large', 'x'.repeat(140_000)).add('newer').remove('real1'))
    expect(tool.lost).toEqual([])
  })

  test('so does one that took state.json first', () => {
    const tool = original()
    tool.sh('mkdir backup && cp -a $FILE backup')
    tool.add('between').sh('cp -a tool/data/history backup')
    expectLatest(tool)
    expect(tool.lost).toEqual([])
  })

  test.each([
    ['the other files', 'tool/data/*.json', []],
    // Nothing tells that file from a hand edit.
    ['state.json alone', '$FILE', [item('brief'), 'stale']],
  ])('so does one that took history/ first, and then %s', (_, files, lost) => {
    const tool = original().edit(retitle('first'))
    tool.sh('mkdir backup && cp -a tool/data/history backup')
    tool.add('brief').edit(retitle('stale')).sh(`cp -a ${files} backup`)
    expectLatest(tool.remove('brief').edit(retitle('latest')))
    expect(tool.lost).toEqual(lost)
  })
})

describe.each([
  ['little', 10],
  ['140 KB', 140_000],
])('a slow copy over a served folder, after %s of edits,', (_, size) => {
  test.each([
    ['state.json', 'history'],
    ['history', 'state.json'],
  ])('that brings %s first ends in the latest state', (...order) => {
    const tool = original()
    tool.sh('cp -a tool/data backup')
    const { state } = tool.add('large', 'x'.repeat(size)).add('newer')
    for (const name of order) {
      tool.sh(`cp -r backup/${name} tool/data/`)
      tool.ticks()
    }
    expect([tool.state, tool.file, tool.lost]).toEqual([state, state, []])
  })
})

test('with state.json newer than its history, devices from before and after it end in the latest state', () => {
  const tool = original()
  tool.sh('mkdir backup && cp -a tool/data/history backup')
  const early = tool.add('x').replica()
  tool.add('y').sh('cp -a tool/data/*.json backup')
  const late = tool.remove('y').add('z').replica()
  tool.sh(RESTORES['a new folder'])
  expect(tool.start().meet(early).ids).toEqual(['real1', 'real2', 'x', 'y'])
  expect([tool.meet(late).state, tool.lost]).toEqual([late.state, []])
})

describe.each(['cp -r', 'cp -a', 'cp -al'])('a tool copied by %s', (copy) => {
  test('keeps what an experiment in the copy took away as conflicts, each time', () => {
    const tool = original()
    tool.sh(`${copy} tool copy`)
    const experiment = new DiskTool(tool.root, 'copy').remove('real1').add('junk')
    expect(tool.start().ids).toEqual(['real1', 'real2'])
    expect(tool.meet(experiment.replica()).lost).toEqual([item('real1')])
    experiment.meet(tool.replica()).edit((state) => Object.assign(state.items[0], { text: 'junk' }))
    expect(tool.meet(experiment.replica()).lost).toEqual([item('real1'), 'real2'])
    expect(tool.restoreConflicts().state.items).toEqual(
      expect.arrayContaining([item('real1'), item('real2')]),
    )
  })

  test('and restored in another place takes the removals that were made since, with no conflict', () => {
    const tool = original()
    tool.sh(`${copy} tool elsewhere`)
    const device = tool.remove('real1').add('new').replica()
    const restored = new DiskTool(tool.root, 'elsewhere')
    expect(restored.ids).toEqual(['real1', 'real2'])
    expect([restored.meet(device).state, restored.lost]).toEqual([device.state, []])
  })
})

test.each([
  '000000000000.sync-conflict-20260301-080000-ABCDEFG.jsonl',
  '000000000000 (conflicted copy 2026-03-01).jsonl',
  '000000000000 2.jsonl',
  '000000000000.jsonl.conflict1',
])("the edits in a file-sync program's %s are merged in once", (name) => {
  const tool = original()
  tool.sh('cp -r tool other')
  new DiskTool(tool.root, 'other').add('theirs').remove('real1')
  tool.add('ours').sh(`cp other/data/history/000000000000.jsonl "tool/data/history/${name}"`)
  expect([tool.ticks().ids, tool.lost]).toEqual([['real2', 'ours', 'theirs'], [item('real1')]])
  const { rev } = tool.store.head
  expect([tool.start().store.head.rev, tool.warnings]).toEqual([rev, [expect.stringContaining(name)]])
})

test("a conflict copy of state.json is named to the owner, and programs' temporary files are passed over", () => {
  const tool = original()
  const names = [
    '.syncthing.state.json.tmp',
    '.state.json.swp',
    'state.json~',
    'history/.000000000009.jsonl.Ab3dEf',
  ]
  for (const name of [...names, 'state.sync-conflict-20260301-080000-ABCDEFG.json'])
    tool.sh(`echo '{"items": []}' > tool/data/${name}`)
  expect([tool.ticks().ids, tool.warnings]).toEqual([
    ['real1', 'real2'],
    [expect.stringContaining('sync-conflict')],
  ])
})

test("a device whose data no longer fits beside the server's has it kept as a conflict, and is not stuck", () => {
  const tool = original()
  const half = 'x'.repeat(MAX_BYTES / 2)
  const { lineage, ...shared } = tool.replica()
  const device = {
    ...shared,
    epoch: 'lost',
    rev: 3,
    lineage: { ...lineage, lost: 3 },
    state: { ...tool.state, half },
  }
  tool.commit(retitle(half)).meet(device)
  expect([
    tool.store.head.lineage.lost,
    tool.lost.flat().map(({ path, value }) => [path, value.length]),
  ]).toEqual([3, [[['half'], half.length]]])
})

test('a backup from before a migration, put under a running server, ends in the latest state', () => {
  const tool = original()
  tool.sh('cp -a tool/data backup')
  const { state } = tool.edit((old) => Object.assign(old, { version: 2 })).add('new')
  tool.sh(RESTORES['a new folder'])
  expect(tool.ticks().file).toEqual(state)
})

test('a torn backup whose journal is the very same, copied over it just after an edit, undoes nothing', () => {
  const tool = original()
  tool.sh('mkdir backup && cp $FILE backup')
  tool.add('written').commit(retitle('not yet written'))
  const { state } = tool
  tool.sh(`cp -a tool/data/history backup && ${RESTORES['cp -a over it']}`)
  expect([tool.ticks().file, tool.lost]).toEqual([state, []])
})
