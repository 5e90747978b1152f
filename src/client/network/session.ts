import { equal } from '../../sync/json.ts'
import {
  type Migrating,
  type Mutation,
  type Position,
  PROTOCOL_VERSION,
  type SyncReply,
  type SyncRequest,
} from '../../sync/protocol.ts'
import { type Commit, forDevice, raise } from '../../sync/replica.ts'
import type { TabState } from '../state/tab-state.ts'

/** A long queue goes in parts of about this many characters. */
const BATCH_SIZE = 512 * 1024

/** A tab's half of the sync protocol: what to ask next, and what to make of each message. */
export class Session {
  readonly #copy: TabState
  #lastId = 0
  #asked: SyncRequest | undefined
  #toMigrate: Migrating | undefined

  constructor(copy: TabState) {
    this.#copy = copy
  }

  get #position(): Position {
    const { epoch, rev } = this.#copy.serverState.replica
    return [epoch, rev]
  }

  /** The next request. It takes the place of any that is still unanswered. */
  request(): SyncRequest {
    const { serverState, schema, outbox, failure } = this.#copy
    const { stray, replica } = serverState
    const toMigrate = this.#toMigrate
    const request: SyncRequest = { v: PROTOCOL_VERSION, id: ++this.#lastId, at: this.#position }
    // Cleared first: if migrating throws, the next request fetches a state that may have been mended.
    this.#toMigrate = undefined
    if (toMigrate)
      request.migrated = { at: toMigrate.at, states: toMigrate.states.map((state) => schema.migrate(state)) }
    if (stray) request.recover = { ...forDevice(stray), state: schema.migrate(stray.state) }
    else if (!replica.rev) request.seed = schema.withDefaults(schema.migrate({}))
    else if (outbox.length && !toMigrate && !failure) request.mutations = firstBatch(outbox)
    this.#asked = request
    return request
  }

  /** Takes in a reply or news. Returns whether another request is needed. */
  receive(message: SyncReply): boolean {
    const needsMore = message.id === undefined ? !this.#takeNews(message) : this.#takeReply(message)
    this.#copy.rebuild()
    return needsMore && !this.#copy.serverState.outdated
  }

  #takeNews({ from, commits }: SyncReply): boolean {
    return from !== undefined && commits !== undefined && this.#advance(from, commits)
  }

  #takeReply({ id, commits = [], snapshot, applied, diverged, migrate }: SyncReply): boolean {
    const { serverState, queue, schema } = this.#copy
    const asked = this.#asked
    if (!asked || id !== asked.id) return false
    this.#asked = undefined
    this.#toMigrate = migrate
    if (asked.recover && !migrate) serverState.stray = undefined
    if (diverged) {
      serverState.stray ??= serverState.replica
      return true
    }
    const sent = new Map(asked.mutations?.map(({ writer, seq, ops }) => [`${writer}:${seq}`, ops]))
    for (const commit of commits) commit.ops ??= sent.get(`${commit.writer}:${commit.seq}`)
    if (!(snapshot ? serverState.adopt(snapshot) : this.#advance(asked.at, commits))) return true
    if (!serverState.outdated) raise(serverState.replica.writers, applied)
    const isUnsent = queue.edits.some((edit) => !serverState.has(edit) && edit.schema <= schema.version)
    return isUnsent || migrate !== undefined || serverState.stray !== undefined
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
    if (passed >= 0) this.#copy.serverState.advance(commits.slice(passed))
    return passed >= 0
  }
}

function firstBatch(outbox: Mutation[]): Mutation[] {
  let size = 0
  const overflow = outbox.findIndex((mutation) => {
    size += JSON.stringify(mutation).length
    return size > BATCH_SIZE
  })
  return outbox.slice(0, overflow < 0 ? undefined : Math.max(1, overflow))
}
