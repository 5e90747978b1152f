import type { JsonObject } from '../json.ts'
import { asObject, asText, digest, digestId } from './records.ts'
import type { Noun } from './report.ts'

/** How the rows of one kind fare. */
export interface Tally {
  noun: Noun
  added: number
  present: number
  /** Imported before, and deleted since. */
  deleted: number
}

/** One line of the preview. */
export interface Sample {
  day: string
  text: string
  value: string
}

const SAMPLES = 50

/**
 * Decides which rows are new. A deletion is an edit too, so `state.imported.rows` remembers every row that
 * was ever imported: one text of digests for each import, under a key that two devices agree on.
 */
export class Ledger {
  readonly tallies = new Map<Noun, Tally>()
  /** The first rows that are added, and the first that are there already. */
  readonly samples: { added: Sample[]; present: Sample[] } = { added: [], present: [] }
  readonly #known: Set<string>
  readonly #new = new Set<string>()
  readonly #again: boolean

  constructor(state: JsonObject, again = false) {
    const imports = Object.values(asObject(asObject(state.imported).rows))
    this.#known = new Set(imports.flatMap((digests) => asText(digests).split(' ')))
    this.#again = again
  }

  /** Whether an earlier import had this row. */
  knows(noun: Noun, key: string): boolean {
    return this.#known.has(digest(noun[0], key))
  }

  /** Remembers a row, and counts nothing. */
  note(noun: Noun, key: string): void {
    const mark = digest(noun[0], key)
    if (!this.#known.has(mark)) this.#new.add(mark)
  }

  /** Counts a row, and says whether to add it. With `again`, one that was deleted comes back. */
  admit(noun: Noun, key: string, isPresent: boolean, describe?: () => Sample, again = false): boolean {
    const fate = isPresent ? 'present' : this.knows(noun, key) && !again && !this.#again ? 'deleted' : 'added'
    this.#tally(noun)[fate]++
    this.note(noun, key)
    if (describe && fate !== 'deleted' && this.samples[fate].length < SAMPLES)
      this.samples[fate].push(describe())
    return fate === 'added'
  }

  /** Counts rows that stay out because what they belong to was deleted. */
  countDeleted(noun: Noun, rows: number): void {
    this.#tally(noun).deleted += rows
  }

  /** What to add to `state.imported.rows`. */
  get entry(): JsonObject {
    const marks = [...this.#new].join(' ')
    return marks ? { [digestId(marks)]: marks } : {}
  }

  #tally(noun: Noun): Tally {
    const tally = this.tallies.get(noun) ?? { noun, added: 0, present: 0, deleted: 0 }
    this.tallies.set(noun, tally)
    return tally
  }
}
