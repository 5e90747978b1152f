import { join } from 'node:path'
import { messageOf } from '../../../shared/fault.ts'
import { isObject } from '../../../shared/json.ts'
import { DAY_MS } from '../../../shared/time.ts'
import type { Surroundings } from '../journal/journal.ts'
import type { Store } from '../store.ts'
import type { FileFolder } from './file-folder.ts'
import { namedBy, namedInFolder, namedInHistory } from './mentions.ts'

/**
 * A device that lay in a drawer may still hold an edit that names the file, so it stays for over a year. That is
 * counted in sightings a month apart: a clock that jumps, however far, then takes one month off it and no more.
 */
const GRACE_MONTHS = 13
const MONTH_MS = 31 * DAY_MS
/** When each file was seen unnamed. A file's own time would not do: copying gives it any. */
const LEDGER_NAME = 'unnamed-files.json'

/** 0.2.0 noted the first sighting alone. */
type Ledger = Record<string, string[] | string>

/** Removes the files that no state, lasting revision or open conflict has named for a year. In doubt a file stays. */
export class Sweeper {
  readonly #store: Pick<Store, 'head' | 'history'>
  readonly #files: FileFolder
  readonly #dataFolder: string
  readonly #surroundings: Omit<Surroundings, 'newEpoch'>
  /** The files that were sent since the last sweep. Their year begins anew. */
  readonly #sent = new Set<string>()
  #sweptAt: number | undefined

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
    if (performance.now() - (this.#sweptAt ?? -Infinity) < DAY_MS) return
    const isAtStart = this.#sweptAt === undefined
    this.#sweptAt = performance.now()
    await this.#sweep(isAtStart).catch((error) =>
      this.#surroundings.warn(`Unused files were not looked for today: ${messageOf(error)}`),
    )
  }

  async #sweep(isAtStart: boolean): Promise<void> {
    const { disk, now } = this.#surroundings
    this.#files.discardScratch()
    const paths = this.#files.list()
    if (!paths.size) return
    const { head, history } = this.#store
    const { rev } = head
    const before = this.#readLedger()
    const unnamed = new Set(paths.keys())
    const strike = async (mentions: AsyncIterable<string[]>): Promise<void> => {
      if (unnamed.size) for await (const ids of mentions) for (const id of ids) unnamed.delete(id)
    }

    for (const id of namedBy(head)) unnamed.delete(id)
    await strike(namedInHistory(history, now()))
    await strike(namedInFolder(disk, this.#dataFolder, (name) => name === LEDGER_NAME))
    for (const id of this.#sent) unnamed.delete(id)
    this.#sent.clear()

    // An edit that came meanwhile may name any of them, and an empty tool may be waiting for its data.
    const mayRemove = rev > 0 && this.#store.head === head && head.rev === rev
    const ledger: Ledger = {}
    for (const id of unnamed) {
      const sightings = withSighting([before[id] ?? []].flat(), now(), isAtStart)
      if (mayRemove && sightings.length > GRACE_MONTHS) disk.remove(paths.get(id) as string)
      else ledger[id] = sightings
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

/** Those of a clock that was ahead are dropped. Not at the start, when a board may not have been told the time yet. */
function withSighting(earlier: string[], now: number, isAtStart: boolean): string[] {
  const sightings = earlier.filter((time) => Date.parse(time) <= (isAtStart ? Infinity : now))
  const last = sightings.at(-1)
  return last && now - Date.parse(last) < MONTH_MS ? sightings : [...sightings, new Date(now).toISOString()]
}
