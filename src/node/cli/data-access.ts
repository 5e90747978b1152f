import { setTimeout as sleep } from 'node:timers/promises'
import { Fault } from '../../shared/fault.ts'
import { explain } from '../io/explain.ts'
import { askHolder, describeHolder, findHolder, takeLock } from '../store/lock.ts'
import { commitReplacement, type Replacement } from '../store/replacement.ts'
import { Store } from '../store/store.ts'
import { IF_UNEXPECTED, isUnexpectedlyEmpty, refuseBrokenLinks } from '../tools/empty-folder.ts'
import type { Tool } from '../tools/find-tools.ts'
import { actAsOwner } from './act-as-owner.ts'
import { warn } from './terminal/output.ts'

export interface DataOptions {
  data?: string
  json?: boolean
}

const BUSY_WAIT_MS = 100
const BUSY_WAITS = 100

/** Reads a tool's data. Beside a running server it reads the journal, which holds all that was acknowledged. */
export async function readData<Result>(
  tool: Tool,
  command: string,
  read: (store: Store) => Result,
): Promise<Result> {
  refuseBrokenLinks(tool)
  if (isUnexpectedlyEmpty(tool)) warn(`${tool.dataFolder} holds no data. ${IF_UNEXPECTED}`)
  actAsOwner(tool.dataFolder)
  const lock = await takeLock(tool.dataFolder, command)
  try {
    const store = new Store({ folder: tool.dataFolder, warn })
    if (lock) flushIfPossible(store)
    return read(store)
  } finally {
    lock?.release()
  }
}

/** Commits a new state, through the server if one runs. Returns its revision, or nothing if it changed nothing. */
export async function replaceState(
  tool: Tool,
  command: string,
  replacement: Replacement,
): Promise<number | undefined> {
  refuseBrokenLinks(tool)
  actAsOwner(tool.dataFolder)
  for (let waits = 0; ; waits++) {
    const lock = await takeLock(tool.dataFolder, command)
    if (lock) {
      const store = new Store({ folder: tool.dataFolder, warn })
      store.flush()
      const rev = commitReplacement(store, replacement)
      flushIfPossible(store)
      lock.release()
      return rev
    }
    const holder = await findHolder(tool.dataFolder)
    if (holder?.url && 'operations' in replacement && !holder.takesOperations) {
      throw new Fault('locked', `${describeHolder(holder)} is an older synctool. Restart it, and try again.`)
    }
    if (holder?.url) return askHolder(tool.dataFolder, replacement)
    if ((holder && !holder.pid) || waits === BUSY_WAITS) {
      throw new Fault(
        'locked',
        `${tool.dataFolder} is in use by ${describeHolder(holder)}. Try again when it is done.`,
      )
    }
    await sleep(BUSY_WAIT_MS)
  }
}

/** What the journal holds can be read from a full or read-only disk too. */
function flushIfPossible(store: Store): void {
  try {
    store.flush()
  } catch (error) {
    if (store.position.rev === 0) throw error
    warn(explain(error))
  }
}
