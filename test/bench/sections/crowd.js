import assert from 'node:assert/strict'
import { randomBytes } from 'node:crypto'
import { MIB, startWorker } from '../support/processes.js'
import { against, below, number, Table } from '../support/report.js'
import { latencyOf, Rig, SYNCTOOL } from '../support/rig.js'
import { postState, SYNC_PATH } from '../support/servers.js'
import { inTurns, settle, within } from '../support/timing.js'

const RECORDS = 1000
const READERS = 200
const PAIRS_A_TURN = 10
/** Each replacement of this text is news of twice its size: the old value and the new. */
const FILLER_BYTES = 100_000
const FLOOD_POSTS = 400
const FLOOD_MIB = (FLOOD_POSTS * 2 * FILLER_BYTES) / MIB
const POSTS_A_PAIR = 20
const FLOOD_PAUSE_MS = 300
const LIMIT_MS = 60_000

const socketUrl = ({ server }) => server.url.replace('http', 'ws') + SYNC_PATH

/** Edits between two browsers, alone and among the readers, in turns. */
async function amongReaders(readers, rounds) {
  const rig = new Rig(SYNCTOOL, RECORDS)
  await rig.start()
  const cases = [0, READERS].map((count) => ({ count, samples: [] }))
  for (const one of inTurns(cases, rounds)) {
    await readers.ask({ task: 'join', url: socketUrl(rig), count: one.count })
    await settle()
    for (let pair = 0; pair < PAIRS_A_TURN; pair++) one.samples.push(...(await rig.timeEditPair()))
    one.memory ??= rig.server.residentMib()
    assert.deepEqual(await readers.ask({ task: 'leave' }), Array(one.count).fill(2 * PAIRS_A_TURN))
  }
  await rig.verify(rig.b)
  await rig.close()
  return cases.map(({ samples, memory }) => ({ ...latencyOf(samples), memory }))
}

/** Two servers get the same flood of news, in turns. One has a reader that has stopped reading. */
async function besideStalledReader(readers) {
  const cases = [0, 1].map(() => ({ rig: new Rig(SYNCTOOL, RECORDS), samples: [], memory: 0 }))
  for (const { rig } of cases) await rig.start()
  await readers.ask({ task: 'stall', url: socketUrl(cases[1].rig) })
  for (const one of inTurns(cases, FLOOD_POSTS / POSTS_A_PAIR)) {
    const { server, records } = one.rig
    for (let post = 0; post < POSTS_A_PAIR; post++)
      await postState(server, { records, filler: randomBytes(FILLER_BYTES / 2).toString('hex') })
    await settle(FLOOD_PAUSE_MS)
    one.samples.push(...(await one.rig.timeEditPair()))
    one.memory = Math.max(one.memory, server.residentMib())
  }
  const stalled = await readers.ask({ task: 'resume' })
  assert.ok(stalled.bytes > FILLER_BYTES, 'The stalled reader was sent no news.')
  for (const { rig } of cases) {
    await rig.verify(rig.b)
    await rig.close()
  }
  return { stalled, figures: cases.map(({ samples, memory }) => ({ ...latencyOf(samples), memory })) }
}

function tableOf(title, columns, [first, second]) {
  const table = new Table(title, columns, 1)
  const add = (figure, unit, name) =>
    table.add(figure, unit, [first[name], second[name]], against('the first', first[name]))
  add("Edit on A to B's store, median", ' ms', 'median')
  add("Edit on A to B's store, 95th percentile", ' ms', 'p95')
  add('Server memory', ' MiB', 'memory')
  return table
}

export async function run({ repeats }) {
  const readers = startWorker('workers/readers.js')
  const crowd = await within(LIMIT_MS, amongReaders(readers, repeats(4)))
  tableOf('Many connections', ['A and B alone', `With ${READERS} more`], crowd).print()

  const { stalled, figures } = await within(2 * LIMIT_MS, besideStalledReader(readers))
  const table = tableOf(
    `A stalled reader, during ${number(FLOOD_MIB)} MiB of edits`,
    ['Without', 'With'],
    figures,
  )
  const target = below('a quarter of the edits, then dropped', FLOOD_MIB / 4)
  const waiting = stalled.dropped ? stalled.bytes / MIB : 'never dropped'
  table.add('Sent to the stalled reader', ' MiB', ['', waiting], target)
  table.print()
  readers.stop()
}
