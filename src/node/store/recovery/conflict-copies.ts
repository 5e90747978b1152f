import { join } from 'node:path'
import { isSystemError, messageOf } from '../../../shared/fault.ts'
import { schemaOf } from '../../../shared/json.ts'
import { covers } from '../../../shared/sync/replica.ts'
import type { Journal, Surroundings } from '../journal/journal.ts'
import { isSegmentName, readSegment, replay } from '../journal/segment.ts'
import { commonAncestor } from './ancestor.ts'
import { recover } from './bring-back.ts'

/** Such as `<rev>.sync-conflict-….jsonl`, `<rev> (conflicted copy).jsonl`, `<rev> 2.jsonl`, `<rev>.jsonl.conflict1`. */
const SEGMENT_COPY = /^\d{12}.*(\.jsonl|\.jsonl\.+(conflict|path)\d*)$/
const STATE_COPY = /^state(.*conflict.*| \(?\d+\)?\.json)$/i

/**
 * Where two machines have changed a file, a file-sync program keeps the loser under another name. A journal's
 * is merged in, and the owner is told of a `state.json`'s. Neither file is touched.
 */
export class ConflictCopies {
  readonly #folder: string
  readonly #surroundings: Surroundings
  readonly #seen = new Set<string>()

  constructor(dataFolder: string, surroundings: Surroundings) {
    this.#folder = dataFolder
    this.#surroundings = surroundings
  }

  takeIn(journal: Journal): void {
    const { disk, warn } = this.#surroundings
    this.#forEachNew(
      this.#folder,
      (name) => STATE_COPY.test(name),
      (name) => {
        const advice = 'It is not served: copy what you need from it into state.json, then delete it.'
        warn(`${join(this.#folder, name)} looks like a file-sync program's conflict copy. ${advice}`)
      },
    )
    const { folder } = journal.history
    this.#forEachNew(
      folder,
      (name) => SEGMENT_COPY.test(name) && !isSegmentName(name),
      (name) => {
        const { checkpoint, records } = readSegment(disk, folder, name)
        const replica = checkpoint && replay(checkpoint, records)
        if (!replica || covers(journal.head, replica)) return
        if (journal.head.rev > 0 && schemaOf(replica.state) !== schemaOf(journal.head.state))
          throw new Error('A migration lies between it and the state.')
        const author = { device: 'server', action: 'Merged a conflict copy of the journal' }
        journal.commit((batch) => recover(batch, replica, commonAncestor(batch, replica), author))
        warn(
          `${join(folder, name)} held edits that were made elsewhere. They are merged in, and it can be deleted.`,
        )
      },
    )
  }

  /** Visits each file once, and again when it has changed or the disk failed. */
  #forEachNew(folder: string, matches: (name: string) => boolean, visit: (name: string) => void): void {
    const { disk, warn } = this.#surroundings
    for (const name of disk.list(folder).filter(matches)) {
      const path = join(folder, name)
      const stats = disk.stat(path)
      const stamp = `${path} ${stats?.size} ${stats?.mtimeMs}`
      if (!stats?.isFile() || this.#seen.has(stamp)) continue
      try {
        visit(name)
      } catch (error) {
        if (isSystemError(error) && (error as NodeJS.ErrnoException).path !== path) throw error
        warn(`${path} is not merged in. ${messageOf(error)}`)
      }
      this.#seen.add(stamp)
    }
  }
}
