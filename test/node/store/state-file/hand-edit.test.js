import { describe, expect, test } from 'vitest'
import { DiskTool } from '../../../support/disk-store.js'

const GIT = 'git -c user.name=test -c user.email=test@example.com'

/** How editors put `buffer` in the file's place. Each step may meet a tick. */
const SAVE_STYLES = {
  'in place': [': > $FILE', 'cat buffer >> $FILE'],
  'by renaming over it': ['cp buffer $FILE.tmp', 'mv $FILE.tmp $FILE'],
  'after renaming it away': ['mv $FILE $FILE~', 'cp buffer $FILE', 'rm $FILE~'],
}
const item = (id, text = id) => ({ id, text })
const withMilk = () => new DiskTool().add('a', 'Buy mlik').add('b')

function save(tool, steps = SAVE_STYLES['by renaming over it']) {
  for (const step of steps) {
    tool.sh(step)
    tool.ticks(2)
  }
  return tool.ticks()
}

describe.each(Object.entries(SAVE_STYLES))('saved %s', (_, steps) => {
  test('a word fixed in a stale buffer is fixed, and the item that came meanwhile is a conflict', () => {
    const tool = withMilk()
    tool.sh('sed s/mlik/milk/ $FILE > buffer')
    save(tool.add('phone'), steps)
    expect([tool.state.items, tool.lost]).toEqual([[item('a', 'Buy milk'), item('b')], [item('phone')]])
    expect(tool.restoreConflicts().state.items).toEqual([item('a', 'Buy milk'), item('b'), item('phone')])
  })

  test('edits of the current file make no conflict, nor does taking one back', () => {
    const tool = withMilk().add('c')
    for (const script of ['s/mlik/milk/', 's/milk/mlik/', '3,6d']) {
      tool.sh(`sed ${script} $FILE > buffer`)
      save(tool, steps)
    }
    expect([tool.ids, tool.lost, tool.warnings]).toEqual([['b', 'c'], [], []])
  })
})

test.each([
  ['a changed field', (state) => Object.assign(state.items[1], { text: 'new' })],
  ['a new key', (state) => Object.assign(state, { theme: 'dark' })],
  ['a removed item', (state) => state.items.splice(1, 1)],
  ['a removed field', (state) => delete state.items[1].text],
  ['a row without an id', (state) => state.rows.push([3, 4])],
  ['sixty items', (state) => state.items.push(...Array.from({ length: 60 }, (_, at) => item(`n${at}`)))],
])('%s that a stale save undid is one conflict, and restoring it keeps the fix', (_, change) => {
  const tool = withMilk().edit((state) => Object.assign(state, { rows: [[1, 2]] }))
  tool.sh('sed s/mlik/milk/ $FILE > buffer')
  const expected = JSON.parse(JSON.stringify(tool.edit(change).state).replace('mlik', 'milk'))
  expect(save(tool).lost).toHaveLength(1)
  expect(tool.restoreConflicts().state).toEqual(expected)
})

test('a row without an id that a stale save changed comes back with its conflict, though it is gone since', () => {
  const setRows = (rows) => (state) => Object.assign(state, { rows })
  const tool = withMilk().edit(setRows([{ n: 1, text: '' }, 70, 70]))
  tool.sh('sed s/mlik/milk/ $FILE > buffer')
  save(tool.edit(setRows([{ n: 1, text: 'mine' }, 70, 70])))
  tool.edit(setRows([70, 70]))
  expect(tool.restoreConflicts().state.rows).toEqual([{ n: 1, text: 'mine' }, 70, 70])
})

test('what a stale save revives beside a newer value at the same key is a conflict', () => {
  const tool = withMilk().edit((state) => Object.assign(state, { day: { am: 'run' } }))
  tool.sh('sed s/mlik/milk/ $FILE > buffer')
  tool.edit((state) => delete state.day).ticks()
  tool.sh('cp buffer $FILE')
  tool.edit((state) => Object.assign(state, { day: { pm: 'swim' } })).ticks()
  expect([tool.state.day, tool.lost.length]).toEqual([{ am: 'run', pm: 'swim' }, 1])
  expect(tool.restoreConflicts().state.day).toEqual({ pm: 'swim' })
})

test('a stale save of the very text that a device lengthened keeps that text as a conflict', () => {
  const tool = withMilk()
  tool.sh('sed s/Buy/Get/ $FILE > buffer')
  save(tool.edit((state) => Object.assign(state.items[0], { text: 'Buy mlik and some eggs' })))
  expect([tool.state.items[0].text, tool.lost]).toEqual(['Get mlik', [expect.stringContaining('some eggs')]])
})

test('a buffer from several segments ago, saved while the server is stopped, loses none of what came since', () => {
  const tool = withMilk()
  tool.sh('sed s/mlik/milk/ $FILE > buffer')
  for (const id of ['x', 'y', 'z']) tool.add(id, id.repeat(300_000)).add(`after-${id}`)
  tool.sh('cp buffer $FILE')
  expect(tool.start().lost.map(({ id }) => id)).toEqual(['x', 'after-x', 'y', 'after-y', 'z', 'after-z'])
})

test.each(['running', 'stopped'])(
  'cp of an old file holds with no conflict while the server is %s',
  (when) => {
    const tool = withMilk()
    tool.sh('cp $FILE old')
    tool.add('regretted').sh('cp old $FILE && chmod -R g+r tool/data')
    if (when === 'stopped') tool.start()
    expect([tool.ticks().ids, tool.lost]).toEqual([['a', 'b'], []])
    expect(tool.warnings).toEqual(['state.json was put back to revision 2. To undo that: synctool restore 3'])
  },
)

test.each(['checkout -- .', 'stash', 'reset --hard'])(
  'git %s of a versioned state.json holds, and what it took is a conflict',
  (command) => {
    const tool = withMilk()
    tool.sh(`git init -q && git add $FILE && ${GIT} commit -qm state`)
    tool.add('phone').sh(`${GIT} ${command}`)
    expect([tool.ticks().ids, tool.lost]).toEqual([['a', 'b'], [item('phone')]])
  },
)

describe.each(['checkout -- .', 'stash', 'reset --hard'])(
  'git %s of a whole versioned data folder',
  (command) => {
    test.each(['running', 'stopped'])('loses nothing while the server is %s', (when) => {
      const tool = withMilk()
      tool.sh(`git init -q && git add tool && ${GIT} commit -qm data`)
      const device = tool.add('phone').remove('b').replica()
      tool.sh(`${GIT} ${command}`)
      if (when === 'stopped') tool.start().meet(device)
      expect([tool.ticks().file.items, tool.lost]).toEqual([device.state.items, []])
    })
  },
)

test("a checkout with Windows' line ends is no damage", () => {
  const tool = withMilk()
  tool.sh(`git init -q && git add tool && ${GIT} commit -qm data && git clone -qc core.autocrlf=true . clone`)
  expect(tool.sh('grep -c "\r" clone/tool/data/history/*')).not.toBe('0\n')
  const clone = new DiskTool(tool.root, 'clone/tool').add('c').start()
  expect([clone.ids, clone.store.head.rev, clone.warnings]).toEqual([['a', 'b', 'c'], 3, []])
})

test("a script's own state.json.tmp is left alone", () => {
  const tool = withMilk()
  tool.sh('echo mine > $FILE.tmp')
  expect(tool.add('c').sh('cat $FILE.tmp')).toBe('mine\n')
})

test('a second save of a buffer whose first one met an edit keeps that edit as a conflict', () => {
  const tool = withMilk()
  tool.sh('sed s/mlik/milk/g\\;s/text/name/ $FILE > buffer')
  save(
    tool.commit((state) => state.items.push(item('phone'))),
    ['cp buffer $FILE'],
  )
  expect([tool.ids, tool.lost]).toEqual([['a', 'b', 'phone'], []])
  tool.sh('sed -i s/milk/tea/ buffer')
  expect(save(tool).lost).toEqual([item('phone')])
})

test("a second editor's save, straight after one that met an edit, keeps the first's change as a conflict", () => {
  const tool = withMilk()
  tool.sh('sed s/mlik/milk/ $FILE > first; sed \'s/"text": "b"/"text": "bread"/\' $FILE > second')
  tool.commit((state) => state.items.push(item('phone')))
  for (const buffer of ['first', 'second']) {
    tool.sh(`cp ${buffer} $FILE`)
    tool.ticks(1)
  }
  expect([tool.ticks().state.items, tool.lost]).toEqual([
    [item('a', 'Buy mlik'), item('b', 'bread'), item('phone')],
    ['Buy milk'],
  ])
})

test.each([
  [
    'rewrites every field of the newest item',
    (state) => state.items.splice(2, 1, { id: 'c', a: 1, b: 2, c: 3 }),
  ],
  ['removes the oldest item', (state) => state.items.shift()],
  ['takes back a change that later edits followed', (state) => Object.assign(state, { title: 'first' })],
  ['replaces the value that was set last', (state) => Object.assign(state, { theme: 'blue' })],
])('an edit of the current file that %s makes no conflict', (_, change) => {
  const set = (fields) => (state) => Object.assign(state, fields)
  const tool = withMilk()
    .edit(set({ title: 'first' }))
    .edit(set({ title: 'second' }))
  const edited = tool.add('c').edit(set({ theme: 'dark' })).file
  change(edited)
  tool.sh(`echo '${JSON.stringify(edited)}' > buffer`)
  expect([save(tool).state, tool.lost]).toEqual([edited, []])
})
