import assert from 'node:assert/strict'
import { readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { atMost, Table } from '../support/report.js'
import { startSynctoolWith } from '../support/servers.js'
import { makeRecords } from '../support/workload.js'

const KEYS = 120
const BETWEEN_KEYS_MS = 250
const RECORDS = 14_000

export async function run() {
  const server = await startSynctoolWith({ text: '', records: makeRecords(RECORDS) })
  const file = join(server.folder, 'data/state.json')
  const textInFile = () => JSON.parse(readFileSync(file, 'utf8')).text
  await sleep(3000)
  const before = server.writtenBytes()
  let text = ''
  for (let key = 0; key < KEYS; key++) {
    if (key) await sleep(BETWEEN_KEYS_MS)
    text += 'a'
    const headers = { 'Content-Type': 'application/merge-patch+json' }
    const response = await fetch(server.stateUrl, {
      method: 'PATCH',
      headers,
      body: JSON.stringify({ text }),
    })
    assert.ok(response.ok)
  }
  const stopped = performance.now()
  while (textInFile() !== text) await sleep(50)
  const lag = performance.now() - stopped
  await sleep(2000)
  const [written, size] = [server.writtenBytes() - before, statSync(file).size].map((bytes) => bytes / 1e6)
  await server.stop()
  const table = new Table(`${KEYS} key presses in 30 s, with a state of ${size.toFixed(1)} MB`, ['synctool'])
  table.add('Written by the server', ' MB', [written], atMost(4, 'the file', size))
  table.add('`state.json` has the last one after', ' ms', [lag])
  table.print()
}
