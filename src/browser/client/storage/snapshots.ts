import { bytesIn, freeze, type Json } from '../../../shared/json.ts'
import { diff } from '../../../shared/sync/diff.ts'
import { merge } from '../../../shared/sync/merge.ts'
import type { Operation } from '../../../shared/sync/operations.ts'
import { covers, forDevice, type Point, type Replica } from '../../../shared/sync/replica.ts'
import { compact } from '../../../shared/sync/splice.ts'
import type { Database } from './database.ts'

/** As in 0.1.0, whose tabs and bundles may share this device's whole snapshots. */
const FORMAT = 1
/** 0.1.0 reads these too, but never removes one: it takes `whole` for an epoch that it has not seen. */
const WHOLE = 'snapshot:whole:at'
/** Changes are written anew at each save, so a whole snapshot takes over once they pass this part of its size. */
const MAX_CHANGES_SHARE = 1 / 32

export interface Snapshot {
  key: string
  replica: Replica
  /** Its size in storage, with that of its base. */
  bytes: number
  /** The whole snapshot whose changes this one holds. Its key begins with that one's. */
  base?: Snapshot
  changes?: Operation[]
}

const keyBehind = (start: string, { epoch, rev }: Point): string => `${start}:${epoch}:${rev}`
const baseKeyOf = (key: string): string => key.split(':').slice(0, -2).join(':')
const asJson = (replica: Replica): Json => replica as unknown as Json

export const isSnapshot = (key: string): boolean => key.startsWith('snapshot:')

/** Whether this is the key of a snapshot that `known` does not cover, or of such a one's base. */
export function holdsNews(key: string, keys: string[], known: Replica): boolean {
  const isNews = (other: string): boolean => {
    const [epoch = '', rev] = other.split(':').slice(-2)
    return !covers(known, { epoch, rev: Number(rev) })
  }
  const isOrBuildsOnIt = (other: string): boolean => other === key || other.startsWith(`${key}:`)
  return isSnapshot(key) && keys.some((other) => isOrBuildsOnIt(other) && isNews(other))
}

/** Takes them in the order of their keys, in which a base comes before its changes. Gives the newest first. */
export function parseSnapshots(stored: [key: string, text: string][]): Snapshot[] {
  const snapshots = new Map<string, Snapshot>()
  for (const [key, text] of stored) {
    const { format, replica, changes } = JSON.parse(text)
    const base = snapshots.get(baseKeyOf(key))
    const bytes = bytesIn(text) + (base?.bytes ?? 0)
    if (format === FORMAT) snapshots.set(key, { key, bytes, replica: freeze(replica) })
    else if (base && changes)
      snapshots.set(key, {
        key,
        bytes,
        base,
        changes,
        replica: merge(asJson(base.replica), changes).state as never,
      })
  }
  return [...snapshots.values()].sort((a, b) => b.replica.rev - a.replica.rev)
}

/** A snapshot of the replica as it is now, and its text: only the changes, if they are few since `last`'s base. */
export function takeSnapshot(live: Replica, last?: Snapshot): [Snapshot, string] {
  const replica = { ...forDevice(live), lineage: { ...live.lineage } }
  if (last?.key.startsWith(WHOLE)) {
    const { base = last, changes: earlier = [] } = last
    const changes = [
      ...earlier,
      ...diff(asJson(last.replica), asJson(replica), { keyOrder: true }).map(compact),
    ]
    const text = JSON.stringify({ changes })
    if (text.length < base.bytes * MAX_CHANGES_SHARE)
      return [
        { key: keyBehind(base.key, replica), bytes: base.bytes + bytesIn(text), base, changes, replica },
        text,
      ]
  }
  const text = JSON.stringify({ format: FORMAT, replica })
  return [{ key: keyBehind(WHOLE, replica), bytes: bytesIn(text), replica }, text]
}

/** Stores the values, and removes the snapshots that this one covers. Resolves `false` if its base is gone. */
export async function storeSnapshot(
  database: Database,
  { key, base, replica }: Snapshot,
  values: [string, string][],
): Promise<boolean> {
  const own = [key, base?.key ?? key]
  let hasBase = !base
  await database.write(values, (other, keys) => {
    hasBase ||= other === base?.key
    // 0.1.0 reads no changes, so only a whole snapshot takes the place of its own.
    if (!other.startsWith(base ? WHOLE : 'snapshot:') || own.includes(other)) return false
    // Two tabs may store one revision under two keys, and must not each remove the other's.
    return own.every((part) => keys.includes(part)) && !holdsNews(other, keys, replica)
  })
  return hasBase
}
