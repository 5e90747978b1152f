import * as fs from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { Disk } from '../../../src/node/io/disk.ts'
import { Store } from '../../../src/node/store/store.ts'
import { DiskTool } from '../../support/disk-store.js'
import { diskError, MemoryFs } from '../../support/memory-fs.js'
import { memoryStore } from '../../support/memory-store.js'

const AWAY = 'moved, renamed or unmounted'

test.each([
  ["the tool's folder", 'tool', 'renamed'],
  ['the data folder', 'tool/data', 'tool/data.old'],
])('while %s is renamed, writes are refused and its old path is not made again', (_, from, to) => {
  const tool = new DiskTool().add('a')
  tool.sh(`mv ${from} ${to}`)
  expect(() => tool.ticks().commit((state) => state.items.pop())).toThrow(AWAY)
  expect(() => tool.store.checkWritable()).toThrow(AWAY)
  expect([tool.ids, fs.existsSync(join(tool.root, from)), tool.warnings]).toEqual([
    ['a'],
    false,
    [expect.stringContaining(AWAY)],
  ])
  tool.sh(`mv ${to} ${from}`)
  expect(tool.add('b').start().ids).toEqual(['a', 'b'])
})

test('the same before the first edit', () => {
  const tool = new DiskTool()
  tool.sh('mv tool renamed')
  expect(() => tool.add('a')).toThrow(AWAY)
  expect(tool.sh('ls')).toBe('renamed\n')
})

test.each([
  ['a new tool', 'mkdir tool', ''],
  ['another tool', 'mv other tool', 'theirs'],
])("%s that takes over a served tool's name gets none of its data", (_, command, texts) => {
  const tool = new DiskTool().add('ours')
  new DiskTool(tool.root, 'other').add('theirs')
  tool.sh(`mv tool renamed && ${command}`)
  expect(() => tool.ticks().add('more')).toThrow(AWAY)
  expect(tool.sh('grep -rhoE "ours|theirs" tool | sort -u').trim()).toBe(texts)
})

test('a backup of the whole tool that takes its place under a running server gets the rest', () => {
  const tool = new DiskTool().add('a')
  tool.sh('cp -r tool backup')
  tool.add('b').sh('mv tool broken && mv backup tool')
  expect(tool.ticks().add('c').start().ids).toEqual(['a', 'b', 'c'])
})

test('a symbolic link is written through, also when its target is damaged or missing', () => {
  const tool = new DiskTool().add('a')
  tool.sh('mkdir safe && mv $FILE safe/habits.json && ln -s ../../safe/habits.json $FILE')
  for (const [id, command] of Object.entries({
    b: ':',
    c: 'echo { > safe/habits.json',
    d: 'rm safe/habits.json',
  })) {
    tool.sh(command)
    tool.add(id).sh('test -L $FILE')
    expect(JSON.parse(tool.sh('cat safe/habits.json'))).toEqual(tool.state)
  }
  expect([tool.sh('ls -A safe'), tool.sh('cat tool/data/state.damaged-*')]).toEqual(['habits.json\n', '{\n'])
  tool.sh('sed -i s/text/name/ safe/habits.json')
  expect(tool.ticks().state.items[0]).toEqual({ id: 'a', name: 'a' })
})

test('a link into a folder that is gone fails the health check, and is written once the folder is back', () => {
  const tool = new DiskTool().add('a')
  tool.sh('mkdir share && mv $FILE share/ && ln -s ../../share/state.json $FILE && mv share unmounted')
  tool.commit((state) => state.items.push({ id: 'b' })).ticks()
  expect(() => tool.store.checkWritable()).toThrow('cannot save')
  tool.sh('test ! -e share && mv unmounted share')
  tool.ticks().store.checkWritable()
  expect([tool.file, tool.ids]).toEqual([tool.state, ['a', 'b']])
})

test('a snapshot made of hard links stays as it was, and the owner hears that the link is not kept', () => {
  const tool = new DiskTool().add('a')
  const sums = () => tool.sh('find snapshot -type f | sort | xargs cksum')
  tool.sh('cp -al tool/data snapshot')
  const before = sums()
  expect([tool.add('b').start().ids, sums()]).toEqual([['a', 'b'], before])
  expect(tool.warnings).toEqual([expect.stringContaining('hard link')])
})

test("the owner's modes pass to each new state.json and journal segment", () => {
  const tool = new DiskTool().add('a')
  tool.sh('chmod -R g+r tool/data')
  tool.add('large', 'x'.repeat(140_000))
  expect(tool.sh('stat -c %a $FILE tool/data/history/*')).toBe('640\n640\n640\n')
})

test('a folder named state.json is set aside', () => {
  const tool = new DiskTool().add('a')
  tool.sh('rm $FILE && mkdir $FILE')
  expect([tool.ticks().file, tool.warnings]).toEqual([tool.state, [expect.stringContaining('is a folder')]])
})

test.each(['EPERM', 'EINVAL', 'ENOTSUP'])(
  'a share that answers chown and chmod with %s is served',
  (code) => {
    const refuse = () => {
      throw diskError(code)
    }
    const statSync = (...args) => {
      const stats = fs.statSync(...args)
      return stats && Object.assign(stats, { uid: 1234 })
    }
    const disk = new Disk({ ...fs, statSync, lchownSync: refuse, fchownSync: refuse, fchmodSync: refuse })
    const tool = new DiskTool()
    tool.store = new Store({ folder: tool.data, disk, warn: expect.fail })
    tool.add('a').add('b').store.checkWritable()
    expect(tool.file).toEqual(tool.state)
  },
)

test.each(['create', 'write', 'rename', 'sync'])(
  'while every %s of state.json fails, the health check fails and the idle folder does not grow',
  (failing) => {
    const disk = new MemoryFs()
    const { store, set } = memoryStore({ fs: disk })
    const idle = () => {
      for (let tick = 0; tick < 100; tick++) store.tick()
      return [disk.readdirSync('/data'), disk.statSync('/data/history/000000000000.jsonl').size]
    }
    set({ count: 1 })
    store.flush()
    disk.save('/data/state.json', '{"damaged')
    disk.beforeStep = (step, path) => {
      if (step === failing && path.includes('state.json')) throw diskError('EIO')
    }
    set({ count: 2 })
    expect(idle()).toEqual(idle())
    expect(() => store.checkWritable()).toThrow('its disk failed')
    disk.beforeStep = () => {}
    idle()
    store.checkWritable()
    expect(JSON.parse(disk.readFileSync('/data/state.json'))).toEqual({ count: 2 })
  },
)

test('the health check of a sound folder writes nothing', () => {
  const tool = new DiskTool().add('a')
  const disk = new Disk({ ...fs, openSync: expect.unreachable })
  new Store({ folder: tool.data, disk, warn: expect.fail }).checkHealth()
})
