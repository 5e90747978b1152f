import assert from 'node:assert/strict'
import { tagsIn } from './edits.js'
import { DATA, STATE_FILE } from './server.js'

const COPY = '/copy'
const RENAMED = '/renamed'
const TRIES_TO_SYNC = 20

/** What an owner's editor, backup program and shell do to the data folder, as actions of the simulation. */
export class FolderOperations {
  #world
  #backups = []
  /** A backup that has taken some of its files. */
  #begun
  /** What an editor has open. */
  #buffer

  /** `world` lends its `server`, `random` and `oracle`, and the steps that these operations are made of. */
  constructor(world) {
    this.#world = world
    world.server.isStateFileMounted = world.random.chance(0.2)
  }

  actions({ hand, backup }, tab) {
    const { whenQuiet } = this.#world
    return [
      [hand * 0.5, 'open state.json in an editor', () => whenQuiet(() => this.#openEditor())],
      [this.#buffer ? 0.7 : 0, 'save the editor', () => whenQuiet(() => this.#saveEditor())],
      [backup, 'back up', () => this.#backups.push(this.#world.server.fs.backUp(DATA))],
      [this.#begun ? 3 : backup, 'back up in two steps', () => this.#backUpInSteps()],
      [backup * 0.6, 'restore a backup, or wipe', () => this.#restore()],
      [backup * 0.3, 'experiment in a copy', () => whenQuiet(() => this.#experiment(tab))],
      [backup * 0.2, 'rename the folder and back', () => whenQuiet(() => this.#renameAndBack(tab))],
    ]
  }

  #openEditor() {
    this.#world.server.hub.store.flush()
    this.#buffer = this.#world.server.readStateFile()
  }

  /** It changes what nobody else does: a change to the same value cannot be told from an edit of the current file. */
  #saveEditor() {
    const { server, random, oracle, newTag } = this.#world
    const tag = newTag()
    const saved = { ...this.#buffer, [`note ${tag.replaceAll('#', '')}`]: tag }
    oracle.edited(this.#buffer, saved)
    const save = () => server.fs.save(STATE_FILE, `${JSON.stringify(saved, null, 2)}\n`)
    if (random.chance(0.3)) server.restart(save)
    else save()
    this.#buffer = random.chance(0.5) ? saved : undefined
  }

  #backUpInSteps() {
    const { server, random } = this.#world
    const take = (names) => names.map((name) => [name, server.fs.backUp(`${DATA}/${name}`)])
    if (this.#begun) {
      this.#backups.push(server.fs.folderOf([...this.#begun.taken, ...take(this.#begun.rest)]))
      this.#begun = undefined
      return
    }
    const parts = [['history'], random.pick([['state.json'], ['state.json', 'seal.json']])]
    if (random.chance(0.5)) parts.reverse()
    this.#begun = { taken: take(parts[0]), rest: parts[1] }
  }

  #restore() {
    const { server, random, swapDataFolder } = this.#world
    const backup = random.pick([undefined, ...this.#backups])
    // A state.json alone that is copied over ours is meant to hold.
    const isOverlaid = backup?.content.has('history') && random.chance(0.4)
    // The version that the editor has open may no longer be in the history.
    this.#buffer = undefined
    this.#begun = undefined
    return swapDataFolder(() =>
      isOverlaid ? server.fs.overlay(DATA, backup) : server.fs.restore(DATA, backup),
    )
  }

  #experiment(tab) {
    const { server, edit } = this.#world
    server.hub.flush()
    if (!this.#sync(tab)) return
    const records = tagsIn(server.hub.store.head.state)
    server.restart(() => server.fs.restore(COPY, server.fs.backUp(DATA)), COPY)
    for (let edits = 0; edits < 4; edits++) edit(tab)
    assert(this.#sync(tab), 'the copy did not take the edits')
    server.restart()
    assert(this.#sync(tab), 'the original did not take the device back')
    const { state, conflicts } = server.hub.store.head
    const kept = tagsIn([state, conflicts])
    assert.deepEqual(
      [...records].filter((tag) => !kept.has(tag)),
      [],
      'the original lost records to its copy',
    )
  }

  #renameAndBack(tab) {
    const { server, edit } = this.#world
    server.fs.renameSync(DATA, RENAMED)
    edit(tab)
    assert(!this.#sync(tab), 'a write was acknowledged')
    assert(!server.fs.statSync(DATA), 'the old path was made again')
    server.fs.renameSync(RENAMED, DATA)
  }

  #sync(tab) {
    for (let tries = 0; tries < TRIES_TO_SYNC; tries++) {
      if (this.#world.exchange(tab)) return !tab.copy.serverState.outdated
    }
    return false
  }
}
