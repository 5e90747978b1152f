import { join } from 'node:path'
import { messageOf } from '../../../shared/fault.ts'
import { isObject } from '../../../shared/json.ts'
import { DAY_MS } from '../../../shared/time.ts'
import type { Surroundings } from '../journal/journal.ts'
import type { Store } from '../store.ts'
import type { FileFolder } from './file-folder.ts'
import { namedBy, namedBySplices, namedInFolder } from './mentions.ts'

/** A device that lay in a drawer may still hold an edit that names the file. */
const GRACE_MS = 365 * DAY_MS
/** Since when each file has gone unnamed. A file's own time would not do: copying gives it any. */
const LEDGER_NAME = 'unnamed-files.json'

type Ledger = Record<string, string>

/** Removes the files that no state, kept revision or open conflict has named for a year. In doubt a file stays. */
export class Sweeper {
  readonly #store: Pick<Store, 'head' | 'history'>
  readonly #files: FileFolder
  readonly #dataFolder: string
  readonly #surroundings: Omit<Surroundings, 'newEpoch'>
  /** The files that were sent since the last sweep. Their year begins anew. */
  readonly #sent = new Set<string>()
  #dueAt = -Infinity

  constructor(
    store: Pick<Store, 'head' | 'history'>,
    files: FileFolder,
    dataFolder: string,
    surroundings: Omit<Surroundings, 'newEpoch'>,
  ) {
    this.#store = store
    this.#files = files
    this.#dataFolder = dataFolder
    this.#surroundings = surroundings
  }

  noteSent(id: string): void {
    this.#sent.add(id)
  }

  /** Sweeps at the first call, and then once a day. */
  async tick(): Promise<void> {
    const { now, warn } = this.#surroundings
    if (now() < this.#dueAt) return
    this.#dueAt = now() + DAY_MS
    await this.#sweep().catch((error) => warn(`Unused files were not looked for today: ${messageOf(error)}`))
  }

  async #sweep(): Promise<void> {
    const { disk, now } = this.#surroundings
    this.#files.discardScratch()
    const paths = this.#files.list()
    if (!paths.size) return
    const { head, history } = this.#store
    const { rev } = head
    const before = this.#readLedger()
    const unnamed = new Set(paths.keys())
    const isDue = (id: string): boolean => now() - Date.parse(before[id] ?? '') > GRACE_MS
    const strike = async (mentions: AsyncIterable<string[]>): Promise<void> => {
      if (unnamed.size) for await (const ids of mentions) for (const id of ids) unnamed.delete(id)
    }

    for (const id of namedBy(head)) unnamed.delete(id)
    await strike(namedInFolder(disk, history.folder))
    await strike(namedInFolder(disk, this.#dataFolder, LEDGER_NAME))
    if ([...unnamed].some(isDue)) await strike(namedBySplices(history))
    for (const id of this.#sent) unnamed.delete(id)
    this.#sent.clear()

    // An edit that came meanwhile may name any of them, and an empty tool may be waiting for its data.
    const mayRemove = rev > 0 && this.#store.head === head && head.rev === rev
    const ledger: Ledger = {}
    for (const id of unnamed) {
      if (mayRemove && isDue(id)) disk.remove(paths.get(id) as string)
      else ledger[id] = before[id] ?? new Date(now()).toISOString()
    }
    if (JSON.stringify(ledger) !== JSON.stringify(before))
      disk.replace(join(this.#dataFolder, LEDGER_NAME), Buffer.from(`${JSON.stringify(ledger, null, 2)}\n`))
  }

  /** Without one, every file's year begins today. */
  #readLedger(): Ledger {
    try {
      const ledger = JSON.parse(this.#surroundings.disk.read(join(this.#dataFolder, LEDGER_NAME)).toString())
      return isObject(ledger) ? (ledger as Ledger) : {}
    } catch {
      return {}
    }
  }
}
