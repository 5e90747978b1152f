import assert from 'node:assert/strict'
import { settleConflicts } from '../../src/node/store/revisions/settle.ts'
import { Device } from './device.js'
import { randomEdit, tagsIn, typeInNote } from './edits.js'
import { FolderOperations } from './folder-operations.js'
import { Oracle } from './oracle.js'
import { createRandom } from './random.js'
import { Server, STATE_FILE } from './server.js'

const STEPS = 250
const SETTLING_ROUNDS = 60

/** One seeded history of a tool: devices, tabs, a faulty network, a faulty server, and an owner who meddles. */
export class World {
  /** What happened, for the report of a failure. */
  trace = []
  oracle = new Oracle()
  #random
  #server
  #devices
  #inFlight = []
  #folder
  #count = 0
  #faults
  #newestVersion = 1

  constructor(seed) {
    const random = createRandom(seed)
    this.#random = random
    this.#server = new Server(random)
    this.#devices = Array.from({ length: 2 + random.below(2) }, (_, at) => new Device(`device ${at}`))
    // Each kind of fault is on in some histories only, so that rare ones are not always hidden by common ones.
    const sometimes = () => (random.chance(0.5) ? 1 : 0)
    this.#faults = {
      crash: sometimes(),
      hand: sometimes(),
      backup: sometimes(),
      migrate: sometimes(),
      full: sometimes(),
      kill: sometimes(),
    }
    this.#folder = new FolderOperations({
      random,
      server: this.#server,
      oracle: this.oracle,
      newTag: this.#newTag,
      edit: (tab) => this.#edit(tab, (state) => this.#randomEdit(state)),
      exchange: (tab) => this.#exchange(tab),
      whenQuiet: (meddle) => this.#whenQuiet(meddle),
      swapDataFolder: (putBack) => this.#swapDataFolder(putBack),
    })
  }

  async run() {
    this.#server.onCommit = (head) => this.oracle.observe(head)
    this.#server.start()
    for (const device of this.#devices) await this.#openTab(device)
    for (let step = 0; step < STEPS; step++) {
      const [name, act] = this.#random.weighted(
        this.#actions().map(([weight, ...action]) => [weight, action]),
      )
      this.trace.push(name)
      await act()
      if (!this.#server.isPowered) this.#server.restart()
      if (this.#server.bug) throw this.#server.bug
    }
    await this.#settle()
    return this.#verify()
  }

  #actions() {
    const random = this.#random
    const server = this.#server
    const { crash, hand, migrate, full, kill } = this.#faults
    const device = random.pick(this.#devices)
    const tab = random.pick(device.tabs)
    const on = `${device.name}, tab ${device.tabs.indexOf(tab)}`
    const flying = this.#inFlight.length
    return [
      [20, `edit: ${on}`, () => this.#edit(tab, (state) => this.#randomEdit(state))],
      [3, `type: ${on}`, () => this.#type(tab)],
      [1, `undo: ${on}`, () => this.#undo(tab)],
      [10, `ask: ${on}`, () => this.#ask(tab)],
      [4, `sync: ${on}`, () => this.#exchange(tab)],
      [flying && 25, 'deliver', () => this.#takeMessage()()],
      [flying && 2, 'drop', () => this.#takeMessage()],
      [flying && 2, 'repeat', () => random.pick(this.#inFlight)()],
      [12, 'flush', () => server.hub.flush()],
      [8, 'tick', () => server.hub.store.tick()],
      [6, `storage event: ${on}`, () => device.deliverStorageEvent(tab)],
      [kill * 0.5, `missed storage event: ${on}`, () => tab.events.shift()],
      [4, `save: ${on}`, () => tab.copy.save()],
      [2, `load: ${on}`, () => tab.copy.load()],
      [2, `reload: ${on}`, () => this.#reload(tab)],
      [device.tabs.length < 3 ? 1 : 0, `open: ${on}`, () => this.#openTab(device)],
      [1, 'restore a conflict', () => this.#restoreConflict()],
      [crash, 'power will fail', () => server.losePowerAfter(random.below(12))],
      [crash * 0.5, 'restart', () => server.restart()],
      [full, 'disk fails', () => server.failSomeSteps(1 + random.below(4))],
      [
        full,
        `storage full or free: ${on}`,
        () => Object.assign(device, { storageIsFull: !device.storageIsFull }),
      ],
      [
        full * 0.5,
        `database fails or mends: ${on}`,
        () => Object.assign(device, { databaseFails: !device.databaseFails }),
      ],
      [kill * 2, `localStorage reaches the disk: ${on}`, () => device.flushStorage()],
      [kill, `kill: ${on}`, () => this.#kill(device)],
      [hand, 'hand edit', () => this.#editByHand()],
      [hand * 0.3, 'damage state.json', () => this.#damageStateFile()],
      [hand * 0.3, 'restore a revision', () => this.#restoreRevision()],
      ...this.#folder.actions(this.#faults, tab),
      [
        migrate * 0.7,
        `another version of the page: ${on}`,
        () => this.#reload(tab, random.pick([1, 2, 2, 3])),
      ],
    ]
  }

  #newTag = () => `#${++this.#count}#`

  #randomEdit(state) {
    randomEdit(state, this.#random, this.#newTag, (value) => this.oracle.copied(value))
  }

  #edit(tab, recipe) {
    const before = tab.copy.state
    if (tab.copy.update(recipe) !== before) tab.undoable.push(this.oracle.edited(before, tab.copy.state))
  }

  #type(tab) {
    for (let keys = 2 + this.#random.below(3); keys > 0; keys--)
      this.#edit(tab, (state) => typeInNote(state, this.#random, this.#newTag))
  }

  #undo(tab) {
    const before = tab.copy.state
    if (tab.copy.undo()) this.oracle.undone(tab.undoable.pop(), before, tab.copy.state)
  }

  #takeMessage() {
    // Mostly the oldest, sometimes any: so messages overtake one another.
    const at = this.#random.chance(0.7) ? 0 : this.#random.below(this.#inFlight.length)
    return this.#inFlight.splice(at, 1)[0]
  }

  #ask(tab) {
    const request = tab.session.request()
    // As if the queue were too long for one request.
    const mutations = request.mutations?.slice(0, this.#random.pick([1, 2, Infinity]))
    const text = JSON.stringify({ ...request, mutations })
    const send = (reply) => this.#inFlight.push(() => this.#receive(tab, reply))
    this.#inFlight.push(() => this.#server.receive(tab, text, send, this.#random.chance(0.5)))
  }

  /** Returns whether the tab needs another request. */
  #receive(tab, text) {
    const reply = JSON.parse(text)
    try {
      return tab.session.receive(reply)
    } catch (error) {
      if (reply.gap && error.message === reply.error.message) return true
      throw error
    }
  }

  /** A request and its reply with nothing in between. Returns whether the tab is then current. */
  #exchange(tab) {
    let isCurrent = false
    const send = (reply) => {
      isCurrent = !this.#receive(tab, reply)
    }
    this.#server.receive(tab, JSON.stringify(tab.session.request()), send, false)
    this.#server.hub.flush()
    return isCurrent
  }

  #openTab(device) {
    return device.openTab(`w${++this.#count}`)
  }

  async #reload(tab, version = tab.device.version) {
    // With storage full, the browser warns before a tab with unsaved edits closes, and the owner keeps it open.
    if (tab.copy.queue.unsaved.length) return
    if (!(await tab.copy.queue.flush())) tab.device.reliesOnStorage = true
    tab.device.version = version
    this.#newestVersion = Math.max(this.#newestVersion, version)
    tab.device.closeTab(tab)
    this.#checkRemembers(tab, await this.#openTab(tab.device))
  }

  async #kill(device) {
    const killed = await device.kill()
    for (const tab of killed) this.#checkRemembers(tab, await this.#openTab(device))
  }

  #checkRemembers(closed, opened) {
    const { device, copy } = opened
    const { stray, outdated } = copy.serverState
    if (!device.ranOutOfRoom && !copy.loadFailed && !stray && !outdated) device.checkRemembers(closed, opened)
  }

  /** The owner waits until the server has taken in the last change before making another. */
  #whenQuiet(meddle) {
    this.#server.heal()
    this.#server.hub.store.tick()
    this.#server.hub.store.tick()
    if (this.#server.hub.store.head.rev > 0) meddle()
  }

  #editByHand() {
    this.#whenQuiet(() => {
      const before = this.#server.readStateFile()
      if (!before) return
      const after = JSON.parse(JSON.stringify(before))
      this.#randomEdit(after)
      this.oracle.edited(before, after)
      const save = () => this.#server.fs.save(STATE_FILE, JSON.stringify(after))
      if (this.#random.chance(0.3)) this.#server.restart(save)
      else save()
    })
  }

  #damageStateFile() {
    const { fs } = this.#server
    this.#whenQuiet(() =>
      this.#random.chance(0.5) ? fs.save(STATE_FILE, '{"cut') : fs.restore(STATE_FILE, undefined),
    )
  }

  #restoreRevision() {
    this.#whenQuiet(() => {
      const { store } = this.#server.hub
      const state = store.history.stateAt(this.#random.pick([...store.history.revisions()]).rev)
      this.oracle.edited(store.head.state, state)
      store.transact((batch) => batch.replace(state, { device: 'owner' }))
    })
  }

  #restoreConflict() {
    this.#whenQuiet(() => {
      const { store } = this.#server.hub
      const { state, conflicts } = store.head
      const conflict = this.#random.pick(conflicts.filter(({ kind }) => kind !== 'unapplied'))
      if (!conflict) return
      const choice = this.#random.pick(['restore', 'restore', 'both'])
      try {
        store.transact((batch) => settleConflicts(batch, [conflict.id], choice, 'owner'))
      } catch (error) {
        assert.equal(error.code, 'cannot-restore', error)
        return
      }
      this.oracle.restored(conflict, choice, state, store.head.state)
    })
  }

  /** What only the lost folder held is gone, as no program could help: so that is all that is excused. */
  async #swapDataFolder(putBack) {
    const server = this.#server
    this.#whenQuiet(() => {})
    const { state, conflicts } = server.hub.store.head
    const atRisk = tagsIn([state, conflicts])
    const live = this.#random.chance(0.3)
    if (live) {
      putBack()
      server.takeInFolder()
    } else server.restart(putBack)
    this.#inFlight = []
    const safe = [server.hub.store.head]
    for (const tab of this.#devices.flatMap((device) => device.tabs)) {
      await tab.copy.save()
      // What a tab cannot store goes when it closes.
      if (!tab.copy.saveFailed) safe.push(tab.copy.serverState.replica)
      // An edit brings only what it adds to a value.
      for (const { value, old } of tab.copy.outbox.flatMap(({ ops }) => ops))
        safe.push([...tagsIn(value)].filter((tag) => !tagsIn(old).has(tag)))
    }
    const kept = tagsIn(safe)
    this.oracle.excuse([...atRisk].filter((tag) => !kept.has(tag)))
    this.oracle.excuseRevivals()
  }

  async #settle() {
    this.trace.push('settle')
    this.#server.heal()
    this.#server.hub.store.flush()
    const version = this.#newestVersion
    for (const device of this.#devices) {
      device.storageIsFull = false
      device.databaseFails = false
      for (const tab of [...device.tabs]) {
        await tab.copy.save()
        if (tab.version < version) await this.#reload(tab, version)
      }
    }
    while (this.#inFlight.length) this.#takeMessage()()
    for (let round = 0; round < SETTLING_ROUNDS; round++) {
      const { rev } = this.#server.hub.store.head
      let isSettled = true
      for (const tab of this.#devices.flatMap((device) => device.tabs)) {
        await tab.copy.load()
        isSettled = this.#exchange(tab) && isSettled
      }
      if (isSettled && rev === this.#server.hub.store.head.rev) return
    }
    assert.fail('the devices never came to rest')
  }

  #verify() {
    const server = this.#server
    if (server.bug) throw server.bug
    const { state, conflicts } = server.hub.store.head
    for (const { copy } of this.#devices.flatMap((device) => device.tabs)) {
      assert.equal(copy.outbox.length, 0)
      assert.equal(
        JSON.stringify(copy.state),
        JSON.stringify(copy.schema.withDefaults(state)),
        'a tab disagrees',
      )
      assert.equal(JSON.stringify(copy.serverState.replica.conflicts), JSON.stringify(conflicts))
    }
    const counts = this.oracle.verify(server.hub.store.head)

    server.restart()
    assert.equal(
      JSON.stringify(server.hub.store.head.state),
      JSON.stringify(state),
      'a restart changed the state',
    )
    assert.deepEqual(server.readStateFile(), JSON.parse(JSON.stringify(state)))
    return counts
  }
}
