import { createHash } from 'node:crypto'
import type { Stats } from 'node:fs'
import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Json } from '../../../shared/json.ts'
import type { Point } from '../../../shared/sync/replica.ts'
import type { Disk } from '../../io/disk.ts'
import { MARK_HASH_DIGITS } from '../journal/segment.ts'
import { layOutInPieces } from './layout.ts'

const SLICE_CHARACTERS = 32 * 1024

/** The next `state.json` of a large state. It is written beside the file, a slice at a time between edits. */
export class Successor {
  readonly point: Point
  /** Set once it is on disk, or has failed. */
  outcome: { hash: string; stats: Stats } | 'failed' | undefined
  #isAbandoned = false

  constructor(disk: Disk, path: string, like: Stats, { epoch, rev, state }: Point & { state: Json }) {
    this.point = { epoch, rev }
    const hash = createHash('sha256')
    disk.createSlowly(path, this.#slicesOf(state, hash), like).then(
      (stats) => {
        this.outcome = { hash: hash.digest('hex').slice(0, MARK_HASH_DIGITS), stats }
      },
      () => {
        this.outcome = 'failed'
      },
    )
  }

  abandon(): void {
    this.#isAbandoned = true
  }

  async *#slicesOf(state: Json, hash: ReturnType<typeof createHash>): AsyncGenerator<Buffer> {
    let text = ''
    const slice = (): Buffer => {
      const bytes = Buffer.from(text)
      hash.update(bytes)
      text = ''
      return bytes
    }
    for (const piece of layOutInPieces(state)) {
      text += piece
      if (text.length < SLICE_CHARACTERS) continue
      yield slice()
      await nextTurn()
      if (this.#isAbandoned) throw new Error('Abandoned.')
    }
    yield slice()
  }
}
