import assert from 'node:assert/strict'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { BIN, scratchFolder, startNode } from '../support/processes.js'
import { atMost, number, Table } from '../support/report.js'
import {
  SYNC_PATH,
  startHono,
  startJsonServer,
  startSynctool,
  startSynctoolWith,
} from '../support/servers.js'
import { mediansInTurns, settle, within } from '../support/timing.js'
import { editedAt, makeRecords } from '../support/workload.js'

const RECORDS = 1000
const PAST_EDITS = 100_000
const EDITS_A_REQUEST = 250
const IDLE_MS = 1500

/** A tool's folder in which each past edit is a revision of its own. `state` is changed along with it. */
async function folderWithHistory(state) {
  const server = await startSynctoolWith(state)
  let at = ['', 0]
  for (let seq = 0; seq < PAST_EDITS; ) {
    const mutations = Array.from({ length: EDITS_A_REQUEST }, () => {
      // A stride that ends mid-list, so that the toggles do not cancel out.
      const record = state.records[editedAt(seq++, RECORDS - 3)]
      record.done = !record.done
      const operation = {
        op: 'set',
        path: ['records', [record.id], 'done'],
        value: record.done,
        old: !record.done,
      }
      return { writer: 'bench', seq, schema: 1, ops: [operation] }
    })
    const body = JSON.stringify({ v: 1, id: seq, at, mutations })
    const { snapshot, commits, error } = await (
      await fetch(server.url + SYNC_PATH, { method: 'POST', body })
    ).json()
    assert.ifError(error)
    at = [snapshot?.epoch ?? at[0], (snapshot ?? commits.at(-1)).rev]
  }
  assert.ok(at[1] > PAST_EDITS)
  await server.stop()
  return server.folder
}

async function timeNode(args, cwd) {
  const started = performance.now()
  const [exitCode] = await within(30_000, once(startNode(args, { cwd }), 'exit'))
  assert.equal(exitCode, 0)
  return performance.now() - started
}

async function timeNew() {
  const folder = scratchFolder()
  const ms = await timeNode([BIN, 'new', 'habits'], folder)
  assert.match(readFileSync(join(folder, 'habits/index.html'), 'utf8'), /name="synctool-id"/)
  return ms
}

export async function run({ repeats }) {
  const state = { records: makeRecords(RECORDS) }
  const folder = await within(120_000, folderWithHistory(state))
  const starters = [() => startSynctool(folder), () => startHono(state), () => startJsonServer(state)]

  /** Starts a server, checks its first answer, and takes one figure. */
  const afterAnswer = (figureOf) => async (start) => {
    const server = await start()
    const answer = await server.readState()
    const figure = await figureOf(server)
    assert.deepEqual(answer, state)
    await server.stop()
    return figure
  }
  await settle()
  const starts = await mediansInTurns(
    starters,
    repeats(15),
    afterAnswer(({ startedAt }) => performance.now() - startedAt),
  )
  const memory = await mediansInTurns(
    starters,
    repeats(3),
    afterAnswer((server) => sleep(IDLE_MS).then(server.residentMib)),
  )
  const commands = await mediansInTurns([timeNew, () => timeNode(['-e', '0'])], repeats(21), (time) => time())

  const table = new Table('Start-up', ['synctool', 'Bare Hono', 'json-server', '`node -e 0`'])
  const figure = `Start to first answer, ${number(RECORDS)} records and ${number(PAST_EDITS)} past edits`
  table.add(figure, ' ms', [...starts, ''], atMost(1.5, 'bare Hono', starts[1]))
  table.add('Server memory, idle', ' MiB', [...memory, ''], atMost(1.25, 'bare Hono', memory[1]))
  table.add(
    '`synctool new`',
    ' ms',
    [commands[0], '', '', commands[1]],
    atMost(2, '`node -e 0`', commands[1]),
  )
  table.print()
}
