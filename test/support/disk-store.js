import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { takeBack } from '../../src/node/store/recovery/bring-back.ts'
import { settleConflicts } from '../../src/node/store/revisions/settle.ts'
import { Store } from '../../src/node/store/store.ts'
import { tempFolder } from './cli.js'

/** A tool's data on the real disk, in `<root>/tool/data`. Time passes only by `ticks`. */
export class DiskTool {
  warnings = []
  store

  constructor(root = tempFolder(), name = 'tool') {
    this.root = root
    this.data = join(root, name, 'data')
    mkdirSync(join(root, name), { recursive: true })
    this.start()
  }

  /** Also stands for a restart. */
  start() {
    this.store = new Store({ folder: this.data, warn: (message) => this.warnings.push(message) })
    this.store.flush()
    return this
  }

  /** Runs a shell command in the root. `$FILE` is `state.json`. */
  sh(command) {
    const git = { GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' }
    const env = { ...process.env, ...git, FILE: join(this.data, 'state.json') }
    return execFileSync('sh', ['-ec', command], { cwd: this.root, env, encoding: 'utf8', stdio: 'pipe' })
  }

  /** An edit from a device, which `state.json` has not caught up with. */
  commit(change) {
    const state = structuredClone(this.state)
    change(state)
    this.store.transact((batch) => batch.replace(state, { device: 'phone' }))
    return this
  }

  edit(change) {
    this.commit(change).store.flush()
    return this
  }

  add(id, text = id) {
    return this.edit((state) => Object.assign(state, { items: [...(state.items ?? []), { id, text }] }))
  }

  remove(id) {
    return this.edit((state) => Object.assign(state, { items: state.items.filter((item) => item.id !== id) }))
  }

  ticks(count = 25) {
    for (let left = count; left > 0; left--) this.store.tick()
    return this
  }

  /** What a device that is in sync holds. */
  replica() {
    return structuredClone(this.store.head)
  }

  /** A device returns with this replica. */
  meet(replica) {
    const page = { device: 'laptop', schema: 1 }
    this.store.transact((batch) => batch.covers(replica) || takeBack(batch, replica, page))
    this.store.flush()
    return this
  }

  restoreConflicts() {
    for (const { id } of this.store.head.conflicts)
      this.store.transact((batch) => settleConflicts(batch, [id], 'restore', 'owner'))
    return this
  }

  get state() {
    return this.store.head.state
  }

  get ids() {
    return this.state.items.map(({ id }) => id)
  }

  get lost() {
    return this.store.head.conflicts.map(({ value }) => value)
  }

  get file() {
    return JSON.parse(readFileSync(join(this.data, 'state.json'), 'utf8'))
  }
}
