import type { Json } from '../json.ts'
import type { Trail } from './moves.ts'
import type { Operation } from './operations.ts'
import type { Reference } from './references.ts'
import type { Commit, Replica } from './replica.ts'

/** The server also speaks every earlier version, and answers in that of the request. */
export const PROTOCOL_VERSION = 3
/** The WebSocket subprotocol. A token travels as a second one, with this prefix: headers stay out of logs. */
export const SOCKET_PROTOCOL = 'synctool'
export const TOKEN_PROTOCOL_PREFIX = 'token.'
/** Marks a file as this server's own, as against a proxy's login or error page. */
export const OWN_ANSWER_HEADER = 'x-synctool'

/** How deep a value may lie inside a message. */
export const MESSAGE_WRAPPING = 10

/** A revision as `[epoch, rev]`. */
export type Position = [string, number]

/** An edit on the wire. A writer is one page load, and numbers its edits from 1. */
export interface Mutation {
  writer: string
  seq: number
  /** Where key presses were folded into one edit, the number of the first. */
  first?: number
  /** The last revision that its author knew. */
  seen?: number
  /** What its author saw beyond that: the runs of its device's unconfirmed edits. See `runOf`. */
  ahead?: string[]
  /** The records that it takes from one list to another. */
  moves?: Trail[]
  /** For an edit of a state that the device migrated by itself. */
  refers?: Reference[]
  schema: number
  ops: Operation[]
  /** From protocols 1 and 2: the original of an edit that the page could not carry through a migration. */
  unapplied?: { schema: number; ops: Operation[] }
}

/** Edits that build on each other before the server has them are a run, named after the writer that began it. */
export const runOf = ({ ahead, writer }: Mutation): string => ahead?.[0] ?? writer

/** States that the page must migrate for the server, which cannot run its functions. */
export interface Migrating {
  at: Position
  states: Json[]
  /** The version, if it is not the page's own. */
  to?: number
}

/** How much state a page is asked to migrate in one go, counting each time. */
export const MIGRATING_BYTES = 2 * 1024 * 1024

/** Changes to a state in an old shape, which the page must take to newer ones. */
export interface Carrying {
  name: string
  schema: number
  /** Left out where the server has none in that shape. The page then uses its own. */
  state?: Json
  changes: Operation[][]
  to: number[]
}

export interface CarriedChange {
  /** One for each version that was asked for. */
  shapes: { ops: Operation[]; refers: Reference[] }[]
  /** The operations that the migration cannot take, or leaves nothing of. */
  dropped: Operation[]
}

/**
 * A device has one request under way at a time, and it always holds the head of the queue. So messages may
 * be lost, repeated or late, and edits still apply once and in order.
 */
export interface SyncRequest {
  v: number
  id: number
  at: Position
  /** Lets the request pass 16 MiB, as an edit that empties a full state does. It goes before `mutations`. */
  large?: true
  mutations?: Mutation[]
  /** The page's `initial`, from a device that has never synced. */
  seed?: Json
  /** A replica that knows more than the server. */
  recover?: Replica
  migrated?: Migrating
  carried?: { name: string; changes: CarriedChange[] }
  /** After a `gap`: the device has looked again, and no edit up to these is on it and not in its queue. */
  wholeUpTo?: Record<string, number>
}

/** The answer to the request with this `id`. Without one, news from the server. */
export interface SyncReply {
  v: number
  id?: number
  /** The mutations were taken up to a splice whose base the server lacks. The rest must come in full. */
  needsBase?: true
  /** Where the commits of news begin. A device that is elsewhere sends a request. */
  from?: Position
  commits?: Commit[]
  snapshot?: Replica
  /** The last sequence number of each writer whose mutations had been applied before. */
  applied?: Record<string, number>
  /** The server does not know the device's position, and asks for its replica. */
  diverged?: true
  migrate?: Migrating
  carry?: Carrying
  /** The mutations were taken up to one whose writer's earlier edits are missing. It comes with an `error`. */
  gap?: true
  /** The device may not write. With this or `gap`, a reply with an `error` is whole and is to be taken in. */
  readOnly?: true
  /** The asking device's name, as history shows it. From protocol 3, and not in the reply that takes edits. */
  device?: string
  error?: { code: string; message: string; requestId?: string }
}
