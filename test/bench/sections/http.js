import assert from 'node:assert/strict'
import { startWorker } from '../support/processes.js'
import { against, atLeast, Table } from '../support/report.js'
import { startHono, startJsonServer, startSynctoolWith } from '../support/servers.js'
import { inTurns, median, settle } from '../support/timing.js'
import { makeRecords } from '../support/workload.js'

const CONNECTIONS = 8
/** Many short turns, so that a slow spell of the machine falls on both sides. */
const SECONDS = 1
const ROUNDS = 9
const RECORD_BYTES = JSON.stringify(makeRecords(1000)).length / 1000

const stateOf = (bytes) => ({ records: makeRecords(Math.round(bytes / RECORD_BYTES)) })
const revisionOf = async (server) =>
  Number(/\d+/.exec((await fetch(server.stateUrl, { method: 'HEAD' })).headers.get('etag')))

/** Loads each server in turn, after a round that warms it up. `load` returns what the generator counted. */
async function compare(servers, rounds, load) {
  const samples = new Map(servers.map((server) => [server, []]))
  for (const server of servers) await load(server, 1)
  for (const server of inTurns(servers, rounds)) {
    await settle()
    const cpuBefore = server.cpuMs()
    const { answers, seconds } = await load(server, SECONDS)
    samples
      .get(server)
      .push({ rate: answers / seconds, cpu: ((server.cpuMs() - cpuBefore) * 1000) / answers })
  }
  for (const server of servers) await server.stop()
  const medians = (name) => [...samples.values()].map((list) => median(list.map((sample) => sample[name])))
  return { rates: medians('rate'), cpu: medians('cpu') }
}

export async function run({ repeats }) {
  const generator = startWorker('workers/load.js')
  const table = new Table(`HTTP, ${CONNECTIONS} connections`, ['synctool', 'Bare Hono', 'json-server'])

  async function generate(server, seconds, template) {
    const result = await generator.ask({ url: server.stateUrl, connections: CONNECTIONS, seconds, template })
    assert.equal(result.failures, 0)
    assert.ok(result.answers > 0)
    return result
  }

  for (const [label, bytes] of [
    ['10 KB', 10_000],
    ['1 MB', 1_000_000],
  ]) {
    const state = stateOf(bytes)
    const servers = [await startSynctoolWith(state), await startHono(state)]
    for (const server of servers) assert.deepEqual(await server.readState(), state)
    const { rates, cpu } = await compare(servers, repeats(ROUNDS), async (server, seconds) => {
      const result = await generate(server, seconds)
      assert.ok(result.bytes / result.answers >= JSON.stringify(state).length, 'Answers were cut short.')
      return result
    })
    table.add(`\`GET api/state\`, ${label}`, '/s', [...rates, ''], atLeast(0.8, 'bare Hono', rates[1]))
    table.add('Server CPU for each', ' µs', [...cpu, ''], against('bare Hono', cpu[1]))
  }

  const state = stateOf(10_000)
  const stamped = { ...state, stamp: 'STAMP' }
  const [ours, jsonServer] = [await startSynctoolWith(state), await startJsonServer(state)]
  const { rates, cpu } = await compare([ours, jsonServer], repeats(ROUNDS), async (server, seconds) => {
    const revision = await revisionOf(ours)
    const result = await generate(
      server,
      seconds,
      JSON.stringify(server === ours ? { state: stamped } : stamped),
    )
    const { records, stamp } = await server.readState()
    assert.deepEqual(records, state.records)
    assert.ok(stamp >= result.firstStamp, 'The state is not one that was posted.')
    if (server === ours)
      assert.ok((await revisionOf(ours)) - revision >= result.answers, 'A POST made no revision.')
    return result
  })
  table.add('`POST api/state`, 10 KB', '/s', [rates[0], '', rates[1]], against('json-server', rates[1]))
  table.add('Server CPU for each', ' µs', [cpu[0], '', cpu[1]], against('json-server', cpu[1]))
  generator.stop()
  table.print()
}
