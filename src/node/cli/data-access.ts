import { existsSync, readdirSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { Fault } from '../../shared/fault.ts'
import { Access } from '../access/access.ts'
import { type KnownTool, type Reach, reachFor } from '../access/reach.ts'
import { explain } from '../io/explain.ts'
import { loadSyntaxChecker } from '../io/json-text.ts'
import { askHolder, describeHolder, findHolder, takeLock } from '../store/lock.ts'
import { commitReplacement, type Replacement } from '../store/replacement.ts'
import { Store } from '../store/store.ts'
import { IF_UNEXPECTED, isUnexpectedlyEmpty, refuseBrokenLinks } from '../tools/empty-folder.ts'
import { findToolSet, idOf, type Tool } from '../tools/find-tools.ts'
import { warn } from './terminal/output.ts'

export interface DataOptions {
  data?: string
  json?: boolean
}

export interface ReachOptions extends DataOptions {
  tool?: string[]
  readOnly?: boolean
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

/** The devices and codes of the tool or tools here. */
export function openAccess({ data }: DataOptions): Access {
  const { tools } = findToolSet('.', data)
  actAsOwner(tools[0].dataFolder)
  return new Access(tools.map((tool) => tool.dataFolder))
}

export function knownTools({ data }: DataOptions): KnownTool[] {
  return findToolSet('.', data).tools.map((tool) => ({ tool, id: idOf(tool) }))
}

/** Opens the devices and codes here, for a new device of the reach that the flags ask for. */
export function openAccessFor(options: ReachOptions): { access: Access; reach: Reach } {
  const tools = knownTools(options)
  const access = openAccess(options)
  return { access, reach: reachFor(tools, options.tool ?? [], options.readOnly ?? false) }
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

/** Under sudo, becomes the data's owner, so that nothing in the folder can steer root's hand. */
function actAsOwner(dataFolder: string): void {
  if (process.geteuid?.() !== 0) return
  let path = join(dataFolder, 'history')
  while (!existsSync(path)) path = dirname(path)
  const { uid, gid } = statSync(path)
  if (uid === 0) return
  // The package may lie where only root can read.
  loadSyntaxChecker()
  process.setegid?.(gid)
  process.seteuid?.(uid)
  try {
    readdirSync(path)
  } catch {
    // A sandboxed service may own a folder that it cannot reach from outside.
    process.seteuid?.(0)
    process.setegid?.(0)
  }
}
