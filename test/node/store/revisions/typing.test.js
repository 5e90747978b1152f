import { expect, test } from 'vitest'
import { Device } from '../../../simulation/device.js'
import { createRandom } from '../../../simulation/random.js'
import { DATA, Server } from '../../../simulation/server.js'

const PAGE = { initial: { notes: [] } }
const linesOf = (words) => Array.from({ length: 1300 }, (_, line) => `${words} ${line}`).join('\n')
const NOTE = linesOf('A line of a long note, number')

/** The real server and clients, with one note, and a tab on each of two devices. */
async function world(text = NOTE) {
  const server = new Server(createRandom(1))
  server.start()
  const bytes = new Map()
  const count = (tab, message) => bytes.set(tab, (bytes.get(tab) ?? 0) + Buffer.byteLength(message))
  const hear = (tab) => (message) => {
    count(tab, message)
    tab.needsMore = tab.session.receive(JSON.parse(message))
  }
  /** Makes a request now. The function that it returns lets it arrive. */
  function ask(tab) {
    const request = JSON.stringify(tab.session.request())
    return () => {
      count(tab, request)
      server.receive(tab, request, hear(tab), true)
      server.hub.flush()
    }
  }
  function sync(tab) {
    do ask(tab)()
    while (tab.needsMore)
  }
  const tabs = [
    await new Device('Safari on iPhone').openTab('k3f9x2m7qp1a', PAGE),
    await new Device('b').openTab('q7d2k9x1mp3b', PAGE),
  ]
  tabs[0].copy.update((state) => state.notes.push({ id: 'n4k8d2x9qp7m', text }))
  tabs.forEach(sync)
  bytes.clear()
  const journalBytes = () =>
    server.fs
      .readdirSync(`${DATA}/history`)
      .reduce((sum, name) => sum + server.fs.statSync(`${DATA}/history/${name}`).size, 0)
  const held = () => [
    server.hub.store.head.state.notes[0].text,
    server.hub.store.head.conflicts.map(({ value }) => value),
  ]
  return { server, tabs, bytes, ask, sync, journalBytes, held }
}

const change = ({ copy }, edit) =>
  copy.update(({ notes: [note] }) => Object.assign(note, { text: edit(note.text) }))
const typeBehind = (tab, words, key = 'x') =>
  change(tab, (text) => text.replace(new RegExp(`${words}\\S*`), `$&${key}`))

test.each([
  ['Latin', NOTE, 'x'],
  ['Japanese', linesOf('長いメモの一行、番号は'), '語'],
])(
  'a key press in a 50 KB %s note costs at most 400 B on each wire and in the journal',
  async (_, text, key) => {
    const { server, tabs, bytes, sync, journalBytes } = await world(text)
    server.hub.store.flush()
    const before = journalBytes()
    for (let press = 0; press < 40; press++) {
      typeBehind(tabs[0], ' 650', key)
      sync(tabs[0])
      // So slowly that state.json is written after each.
      server.hub.store.flush()
    }
    expect(tabs[1].copy.state.notes[0].text).toBe(text.replace(' 650', ` 650${key.repeat(40)}`))
    for (const total of [...tabs.map((tab) => bytes.get(tab)), journalBytes() - before])
      expect(total / 40).toBeLessThanOrEqual(400)
    expect([...server.hub.store.history.revisions()].length).toBe(3)
  },
)

test('two people who type in one note at once, with requests under way, never send it whole', async () => {
  const { tabs, bytes, ask, sync, held } = await world()
  for (let round = 0; round < 10; round++) {
    const underWay = tabs.map((tab, at) => typeBehind(tab, ` ${at + 1}00`) && ask(tab))
    for (const [at, arrive] of underWay.entries()) {
      for (const [other, tab] of tabs.entries()) if (other >= at) typeBehind(tab, ` ${other + 1}00`)
      arrive()
    }
  }
  tabs.forEach(sync)
  expect(held()).toEqual([
    NOTE.replace(' 100', ` 100${'x'.repeat(20)}`).replace(' 200', ` 200${'x'.repeat(30)}`),
    [],
  ])
  for (const tab of tabs) expect(bytes.get(tab)).toBeLessThan(NOTE.length)
})

test('where the server no longer has the base, the device sends it', async () => {
  const { server, tabs, bytes, sync, held } = await world()
  const offline = await new Device('c').openTab('w', PAGE)
  sync(offline)
  server.hub.listeners.clear()
  typeBehind(offline, ' 200', 'b')
  typeBehind(tabs[0], ' 300', 'c')
  sync(tabs[0])
  server.restart()
  sync(offline)
  expect(held()).toEqual([NOTE.replace(' 200', ' 200b').replace(' 300', ' 300c'), []])
  expect(bytes.get(offline)).toBeGreaterThan(3 * NOTE.length)
})

test.each([
  ['goes on from there', () => {}, []],
  ['after a restart keeps both versions', (server) => server.restart(), ['milk\nri']],
])(
  'when another tab has sent the first of some folded key presses, the server %s',
  async (_, meanwhile, lost) => {
    const { server, tabs, sync, held } = await world('milk')
    const [typist] = tabs
    for (const keys of ['\nr', 'i']) change(typist, (text) => text + keys)
    // The typist's tab hears no news.
    server.hub.listeners.clear()
    sync(await typist.device.openTab('other', PAGE))
    meanwhile(server)
    for (const keys of ['c', 'e']) change(typist, (text) => text + keys)
    expect(typist.copy.outbox).toMatchObject([{ first: 2, seq: 5 }])
    sync(typist)
    expect(held()).toEqual(['milk\nrice', lost])
  },
)

test('the rest of folded key presses does not bring back what another device has since removed', async () => {
  const { server, tabs, sync, held } = await world()
  const [typist, other] = tabs
  typeBehind(typist, ' 100', 'a')
  const secondTab = await typist.device.openTab('second', PAGE)
  typeBehind(typist, ' 100', 'b')
  typeBehind(other, ' 900', ' regretted')
  sync(other)
  // The typist's tab has heard of the word, and hears no more.
  server.hub.listeners.clear()
  sync(secondTab)
  change(other, (text) => text.replace(' regretted', ''))
  sync(other)
  sync(typist)
  expect(held()).toEqual([NOTE.replace(' 100', ' 100ab'), []])
})
