import { chmodSync, existsSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { codeOf, Fault, type Warn } from '../../../shared/fault.ts'
import { Disk } from '../../io/disk.ts'
import { explain } from '../../io/explain.ts'
import { parseJsonFile } from '../../io/json-text.ts'
import { isWithin, realPathOf } from '../../io/paths.ts'
import { renamePatiently } from '../../io/rename.ts'
import { describeHolder, findHolder, type Lock, takeLock } from '../../store/lock.ts'
import { commitReplacement } from '../../store/replacement.ts'
import { isKnownFolder } from '../../store/state-file/seal.ts'
import { Store } from '../../store/store.ts'
import { IF_UNEXPECTED, isUnexpectedlyEmpty, refuseBrokenLinks } from '../../tools/empty-folder.ts'
import { idOf, type Tool, type ToolSet } from '../../tools/find-tools.ts'
import { isReservedName } from './addresses.ts'
import { ServedTool } from './served-tool.ts'

export interface Opened {
  served: ServedTool
  lock: Lock
}

const COMMAND_WAIT_MS = 100
const COMMAND_WAITS = 100
const NOTICES_KEPT = 10

/** Locks and opens each tool's data for serving. With `goesOn`, it is enough that one opens. */
export async function openTools(toolSet: ToolSet, warn: Warn, goesOn = false): Promise<Opened[]> {
  const opened: Opened[] = []
  const failures: unknown[] = []
  const ids = new Map(toolSet.tools.map((tool) => [tool, idOf(tool)]))
  for (const [tool, id] of ids) {
    // The watch of the folder tells of each that is left out here, and tries it again.
    if (id && toolSet.tools.some((other) => ids.get(other) === id && isCopyOf(tool.name, other.name)))
      continue
    try {
      if (toolSet.tools.length > 1) refuseReservedName(tool)
      const twin = opened.find((other) => id && other.served.id === id)
      if (twin) throw sameId(`${twin.served.tool.name} and ${tool.name} have`)
      opened.push(await lockAndOpen(tool, warn))
    } catch (error) {
      if (!goesOn) throw error
      failures.push(error)
    }
  }
  if (!opened.length) throw failures[0]
  return opened
}

/** Of two folders with one id, `habits.old` is the one that was set aside, and `habits` the tool. */
export const isCopyOf = (name: string, other: string): boolean => name !== other && name.includes(other)

async function lockAndOpen(tool: Tool, warn: Warn): Promise<Opened> {
  if (isWithin(tool.folder, realPathOf(tool.dataFolder)))
    throw new Fault('bad-flag', "--data must not hold the tool's own files. Name a folder of its own.")
  const lock = await lockForServing(tool)
  try {
    const served = openTool(tool, warn)
    lock.onReplace = (replacement) => commitReplacement(served.hub.store, replacement)
    return { served, lock }
  } catch (error) {
    lock.release()
    throw error
  }
}

export function refuseReservedName({ name, folder }: Tool): void {
  if (isReservedName(name)) throw new Fault('bad-name', `The server uses /${name}/ itself. Rename ${folder}.`)
}

export const sameId = (whoHas: string): Fault =>
  new Fault(
    'same-id',
    `${whoHas} the same synctool-id, so their data would mix. Change it in one index.html.`,
  )

/** Waits for a command to finish, but not for another server. */
async function lockForServing({ dataFolder }: Tool): Promise<Lock> {
  for (let waits = 0; ; waits++) {
    const lock = await takeLock(dataFolder, 'serve')
    if (lock) return lock
    const holder = await findHolder(dataFolder)
    if ((holder && (holder.command ?? 'serve') === 'serve') || waits === COMMAND_WAITS) {
      throw new Fault(
        'locked',
        `${dataFolder} is in use by ${describeHolder(holder)}. Use that one, or stop it first.`,
      )
    }
    await sleep(COMMAND_WAIT_MS)
  }
}

function openTool(tool: Tool, warn: Warn): ServedTool {
  const notices: string[] = []
  const notify = (message: string): void => {
    if (notices.at(-1) === message) return
    warn(message)
    if (notices.push(message) > NOTICES_KEPT) notices.shift()
  }
  refuseBrokenLinks(tool)
  takeOverClassicState(tool, warn)
  const [existed, isEmpty] = [existsSync(tool.dataFolder), isUnexpectedlyEmpty(tool)]
  makePrivate(tool)
  const store = new Store({ folder: tool.dataFolder, warn: notify })
  try {
    store.flush()
    store.checkWritable()
  } catch (error) {
    // A full or read-only disk may mend, and until then what is on it can be read. Wrong permissions will not.
    const cause = (error as Error).cause ?? error
    if (store.position.rev === 0 || ['EACCES', 'EPERM'].includes(codeOf(cause) ?? '')) throw cause
    warn(`${explain(cause)} Until then, edits stay on the devices.`)
  }
  const finding = existed
    ? `${tool.dataFolder} holds no data, so the tool starts empty`
    : `Made a new, empty data folder at ${tool.dataFolder}`
  if (isEmpty) notify(`${finding}. ${IF_UNEXPECTED}`)
  return new ServedTool(tool, store, notices, warn)
}

/** A classic-recipe server keeps `state.json` beside the page. */
function takeOverClassicState({ folder, dataFolder }: Tool, warn: Warn): void {
  const [classic, ours] = [join(folder, 'state.json'), join(dataFolder, 'state.json')]
  if (!existsSync(classic) || existsSync(ours) || existsSync(join(dataFolder, 'history'))) return
  const bytes = readFileSync(classic)
  parseJsonFile(bytes, classic)
  new Disk().replace(ours, bytes)
  // Left under its name, it would be taken over again after a loss of the data folder, years out of date.
  renamePatiently(classic, `${classic}.before-synctool`)
  warn(`The state now lives in ${ours}. The old file is kept as ${classic}.before-synctool.`)
}

/**
 * For a `data/` that someone else made, or unpacked. A mode that it is given later is the owner's choice, and a
 * folder named by `--data` may have other uses.
 */
function makePrivate({ folder, dataFolder }: Tool): void {
  try {
    if (dataFolder === join(folder, 'data') && !isKnownFolder(new Disk(), dataFolder))
      chmodSync(dataFolder, statSync(dataFolder).mode & 0o700)
  } catch {
    // It does not exist yet, or is not ours to change.
  }
}
