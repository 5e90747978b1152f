import { against, atMost, below, lowest, number, Table } from '../support/report.js'

export const QUEUED_EDITS = 1000
const MAX_EDIT_BYTES = 300
const ABOVE_RELAY = 1.15

const FIGURES = {
  edit: ["Edit on A to B's store, median", ' ms'],
  slowEdit: ["Edit on A to B's store, 95th percentile", ' ms'],
  blocked: ["The edit's call on A, finding the record by id", ' ms'],
  bytes: ["Bytes for the edit on A's link, both ways", ' B'],
  firstSync: ["A new device's first sync", ' ms'],
  reopen: ['Reopening offline, to state ready', ' ms'],
  queued: [`${number(QUEUED_EDITS)} edits queued offline, until B has them`, ' ms'],
  memory: ['Server memory after the edits', ' MiB'],
  disk: ['Server disk after the edits', ' MiB'],
}

/** Each figure's targets at this size. */
function targetsAt({ size, yjs, tinybase, relay }) {
  const faster = (name) => lowest(yjs[name], tinybase[name])
  const bytes = {
    text: `at most ${MAX_EDIT_BYTES} B`,
    base: MAX_EDIT_BYTES,
    holds: (ours) => ours <= MAX_EDIT_BYTES,
  }
  const queued = [atMost(0.7, 'the faster peer', faster('queued'))]
  // Yjs flushes nothing, so on a slow disk it is faster than anything that does.
  const edit = (limit) =>
    yjs.edit < relay.edit && limit * yjs.edit < ABOVE_RELAY * relay.edit
      ? atMost(ABOVE_RELAY, 'the bare relay', relay.edit)
      : atMost(limit, 'Yjs', yjs.edit)
  const targets = {
    1000: { queued },
    10000: {
      edit: [edit(1)],
      slowEdit: [atMost(1.5, 'Yjs', yjs.slowEdit)],
      queued,
      firstSync: [atMost(0.3, 'the faster peer', faster('firstSync'))],
      reopen: [atMost(0.2, 'the faster peer', faster('reopen'))],
      memory: [below('Yjs', yjs.memory)],
    },
    100000: { edit: [edit(2)] },
  }
  return { bytes: [bytes], ...targets[size] }
}

export function printSize(result) {
  const { size, stateBytes, ours, yjs, tinybase, relay } = result
  const title = `Sync, ${number(size)} records (${number(stateBytes)} B of JSON)`
  const table = new Table(title, ['synctool', 'Yjs', 'TinyBase', 'Bare relay'])
  const targets = targetsAt(result)
  for (const [name, [figure, unit]] of Object.entries(FIGURES)) {
    const values = [ours[name], yjs[name], tinybase[name], relay[name]]
    for (const target of targets[name] ?? [against('Yjs', yjs[name])]) table.add(figure, unit, values, target)
  }
  table.print()
}

export function printGrowth(small, large) {
  const columns = [small, large].map(({ size }) => `${number(size)} records`)
  const table = new Table("synctool's growth with the data", columns, 1)
  const growth = large.stateBytes / small.stateBytes
  table.add(
    'The state as JSON',
    ' B',
    [small.stateBytes, large.stateBytes],
    against('the smaller', small.stateBytes),
  )
  for (const name of ['edit', 'blocked', 'firstSync', 'reopen', 'queued', 'memory', 'disk']) {
    const target = { ...atMost(growth, '', small.ours[name]), text: 'no faster than the data' }
    table.add(...FIGURES[name], [small.ours[name], large.ours[name]], target)
  }
  table.print()
}
