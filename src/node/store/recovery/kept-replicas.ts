import { join } from 'node:path'
import type { Replica } from '../../../shared/sync/replica.ts'
import type { History } from '../journal/history.ts'
import { DATA_FORMAT, encodeLine, type Note, readSegment } from '../journal/segment.ts'

const PREFIX = 'recovered-'
const KEPT = 10

/** Keeps a device's replica as a possible ancestor for the next device that diverged. */
export function keepReplica(history: History, replica: Replica, note: Note): void {
  const { disk, folder } = history
  const name = `${PREFIX}${String(replica.rev).padStart(12, '0')}-${replica.epoch}.jsonl`
  for (const old of keptNames(history).slice(0, 1 - KEPT)) disk.remove(join(folder, old))
  disk.replace(join(folder, name), Buffer.from(encodeLine({ format: DATA_FORMAT, ...note, replica })))
}

/** The replicas that were brought back, the latest revision first. */
export function* keptReplicas(history: History): Generator<Replica> {
  for (const name of keptNames(history).reverse()) {
    const { checkpoint } = readSegment(history.disk, history.folder, name)
    if (checkpoint) yield checkpoint.replica
  }
}

function keptNames({ disk, folder }: History): string[] {
  return disk.list(folder).filter((name) => name.startsWith(PREFIX) && name.endsWith('.jsonl'))
}
