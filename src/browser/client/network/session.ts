import { equal } from '../../../shared/json.ts'
import type { Operation } from '../../../shared/sync/operations.ts'
import {
  type Carrying,
  type Migrating,
  type Mutation,
  type Position,
  PROTOCOL_VERSION,
  type SyncReply,
  type SyncRequest,
} from '../../../shared/sync/protocol.ts'
import { type Commit, emptyReplica, forDevice, raise } from '../../../shared/sync/replica.ts'
import { compact } from '../../../shared/sync/splice.ts'
import type { TabState } from '../state/tab-state.ts'
import { rebaser } from './rebase.ts'

/** A long queue goes in parts of about this many characters. */
const BATCH_SIZE = 512 * 1024

/** A tab's half of the sync protocol: what to ask next, and what to make of each message. */
export class Session {
  readonly #tab: TabState
  #lastId = 0
  #asked: SyncRequest | undefined
  /** The operations of the last request's mutations, with their splices in full. */
  readonly #askedInFull = new Map<string, Operation[]>()
  #needsBase: boolean | undefined
  #toMigrate: Migrating | undefined
  #toCarry: Carrying | undefined
  #wholeUpTo: SyncRequest['wholeUpTo']

  constructor(tab: TabState) {
    this.#tab = tab
  }

  get #position(): Position {
    const { epoch, rev } = this.#tab.serverState.replica
    return [epoch, rev]
  }

  /** The next request. It takes the place of any that is still unanswered. */
  request(): SyncRequest {
    const { serverState, schema, outbox, failure } = this.#tab
    const { stray, replica } = serverState
    const [toMigrate, toCarry] = [this.#toMigrate, this.#toCarry]
    const request: SyncRequest = { v: PROTOCOL_VERSION, id: ++this.#lastId, at: this.#position }
    // Cleared first: if migrating throws, the next request fetches a state that may have been mended.
    this.#toMigrate = this.#toCarry = undefined
    if (toMigrate)
      request.migrated = {
        ...toMigrate,
        states: toMigrate.states.map((state) => schema.migrate(state, toMigrate.to)),
      }
    if (toCarry) request.carried = this.#tab.olderEdits.carry(toCarry, outbox)
    if (this.#wholeUpTo) request.wholeUpTo = this.#wholeUpTo
    if (stray) request.recover = { ...forDevice(stray), state: schema.migrate(stray.state) }
    else if (!replica.rev) request.seed = schema.withDefaults(schema.migrate({}))
    else if (outbox.length && (!toMigrate || toMigrate.to) && !failure)
      Object.assign(request, this.#firstBatch())
    this.#asked = request
    return request
  }

  /** For a network that has changed: the last request's fate says nothing of the next, so no edit is held back. */
  reset(): void {
    this.#asked = undefined
  }

  /** Takes in a reply or news. Returns whether another request is needed. */
  receive(message: SyncReply): boolean {
    const needsMore = message.id === undefined ? !this.#takeNews(message) : this.#takeReply(message)
    this.#tab.rebuild()
    // The edits wait: for the missing ones, or in case a read-only device is given the right.
    if (message.error && this.#tab.outbox.length) throw new Error(message.error.message)
    return needsMore && !this.#tab.serverState.outdated
  }

  #firstBatch(): Pick<SyncRequest, 'large' | 'mutations'> {
    const { outbox, sent } = this.#tab
    const batch: Mutation[] = []
    const onServerState = rebaser(this.#tab)
    let size = 0
    let followsOlder = false
    this.#askedInFull.clear()
    for (const mutation of outbox) {
      // While the server does not answer, further edits stay unsent, so that typing goes on being folded.
      if (this.#asked && !sent.has(mutation.ops)) break
      const isOlder = mutation.schema < this.#tab.schema.version
      // The server's state lacks what older edits will come to, and those behind them may build on that.
      followsOlder ||= isOlder
      const ops = followsOlder ? mutation.ops : onServerState(mutation)
      const next = { ...mutation, ops: this.#needsBase || isOlder ? ops : ops.map(compact) }
      size += JSON.stringify(next).length
      if (size > BATCH_SIZE && batch.length) break
      batch.push(next)
      sent.add(mutation.ops)
      this.#askedInFull.set(`${next.writer}:${next.seq}`, ops)
    }
    return size > BATCH_SIZE ? { large: true, mutations: batch } : { mutations: batch }
  }

  /** Storage takes a tab's edits in order, so one that is not there by now never will be. */
  async #lookForMissingEdits(): Promise<void> {
    const known = Object.fromEntries(this.#tab.outbox.map(({ writer, seq }) => [writer, seq]))
    await this.#tab.load()
    if (!this.#tab.loadFailed) this.#wholeUpTo = known
  }

  #takeNews({ from, commits }: SyncReply): boolean {
    return from !== undefined && commits !== undefined && this.#advance(from, commits)
  }

  #takeReply({
    id,
    commits = [],
    snapshot,
    applied,
    needsBase,
    diverged,
    migrate,
    carry,
    gap,
    readOnly,
    device,
  }: SyncReply): boolean {
    const { serverState, queue, schema } = this.#tab
    const asked = this.#asked
    if (!asked || id !== asked.id) return false
    this.#asked = undefined
    this.#toMigrate = migrate
    this.#toCarry = carry
    if (!this.#tab.outbox.length) this.#wholeUpTo = undefined
    if (gap) void this.#lookForMissingEdits()
    this.#needsBase = needsBase
    this.#tab.readOnly = readOnly === true
    if (device) this.#tab.deviceName = device
    if (readOnly || (asked.recover && !migrate)) serverState.stray = undefined
    if (diverged) {
      // A device that may bring nothing back follows the server instead. Its stored snapshot stays.
      if (readOnly) serverState.replica = emptyReplica()
      else serverState.stray ??= serverState.replica
      return true
    }
    for (const commit of commits) commit.ops ??= this.#askedInFull.get(`${commit.writer}:${commit.seq}`)
    if (!(snapshot ? serverState.adopt(snapshot) : this.#advance(asked.at, commits))) return true
    if (!serverState.outdated) raise(serverState.replica.writers, applied)
    const isUnsent = queue.edits.some((edit) => !serverState.has(edit) && edit.schema <= schema.version)
    return (isUnsent && !readOnly) || (migrate ?? carry) !== undefined || serverState.stray !== undefined
  }

  /** Applies those of the commits behind `from` that lie ahead of us. Returns false if we are not on their way. */
  #advance(from: Position, commits: Commit[]): boolean {
    let [epoch] = from
    const way = commits.map((commit): Position => {
      epoch = commit.epoch ?? epoch
      return [epoch, commit.rev]
    })
    const here = this.#position
    const passed = [from, ...way].findIndex((position) => equal(position, here))
    if (passed >= 0) this.#tab.serverState.advance(commits.slice(passed))
    return passed >= 0
  }
}
