// What the owner's page and the server say to each other. Not public: the two always ship together.
import type { Conflict } from '../sync/replica.ts'

export interface Device {
  id: string
  name: string
  lastSeen: string
  reach: string
  isThisOne: boolean
}

/** Of the files that a state names. */
export interface FileTally {
  present: number
  missing: number
}

export interface BackupStatus {
  /** When the last one succeeded. */
  last?: string
  /** When the last regular one did, if the next are overdue. */
  stoppedAfter?: string
}

export interface ServerStatus {
  title: string
  rev: number
  connected: number
  failure?: string
  notices: string[]
  files: FileTally
  /** For the owner alone. */
  backup?: BackupStatus
  pairing: boolean
  readOnly: boolean
  isOwner: boolean
  devices: Device[]
  tools: { name: string; title: string }[]
}

export interface Revision {
  rev: number
  /** The revision before this one, or before the burst of typing that it ends. Unknown for a snapshot. */
  since?: number
  time: string
  device: string
  summary: string
}

/** Why a device sees the pairing page. One that is `limited` has come to add to its reach. */
export type PairingCase = 'signed-out' | 'signed-in' | 'limited' | 'out-of-reach'

export interface Pairing {
  code: string
  url: string
  qr: boolean[][]
  reach: string
}

export interface Token {
  token: string
  reach: string
}

export interface ReachChoice {
  tools: string[]
  readOnly: boolean
}

export interface HistoryPage {
  revisions: Revision[]
  more: boolean
}

/** A piece of one side's text: its words, marked if the other side lacks them, or the number of words left out. */
export type Run = { text: string; differs?: boolean } | { folded: number; differs?: boolean }

/** One place where two values differ. A side is missing where it has nothing there. */
export interface Difference {
  /** Empty for the compared value itself. */
  place: string
  before?: Run[]
  after?: Run[]
  moved?: true
}

export interface Comparison {
  differences: Difference[]
  /** How many there are, those left out included. */
  total: number
}

export interface ShownConflict extends Pick<Conflict, 'id' | 'rev' | 'time' | 'device' | 'kind' | 'reason'> {
  place: string
  /** From what is there now to what restoring would make of it. */
  restored: Comparison
  /** Likewise for keeping both, where that has a meaning. */
  both?: Comparison
  /** Why it cannot be restored. */
  refusal?: string
}

export interface ConflictPage {
  conflicts: ShownConflict[]
  first: number
  size: number
  total: number
  /** Changes with any open conflict, so that closing all closes none that the owner was not told of. */
  fingerprint: string
}
