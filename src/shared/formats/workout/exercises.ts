import type { JsonObject } from '../../json.ts'
import { asText, recordsById } from '../records.ts'
import { tidy } from '../text/words.ts'

/** The id that the page gives to a new exercise. */
const keyOf = (name: string): string => tidy(name).toLowerCase()

/** A log's exercises, which may have been renamed, or merged into one another. */
export class Exercises {
  /** Those that `idFor` has found missing. */
  readonly made: JsonObject[] = []
  readonly #records: Map<string, JsonObject>
  readonly #byName: Map<string, string>

  constructor(state: JsonObject) {
    this.#records = recordsById(state.exercises)
    this.#byName = new Map([...this.#records].map(([id, record]) => [keyOf(asText(record.name)), id]))
  }

  find(name: string): string {
    return this.#byName.get(keyOf(name)) ?? keyOf(name)
  }

  /** Like `find`, and notes an exercise that is new. */
  idFor(name: string, added: JsonObject): string {
    const id = this.find(name)
    if (!this.#records.has(id)) {
      this.#records.set(id, { id, name })
      this.made.push({ id, name, ...added })
    }
    return id
  }

  /** The exercise under which this one's sets are shown. In a circle of merges, the least id. */
  shownAs(id: string): string {
    const trail = [id]
    for (;;) {
      const next = asText(this.#records.get(trail.at(-1) as string)?.mergedInto)
      if (!next) return trail.at(-1) as string
      if (trail.includes(next)) return trail.slice(trail.indexOf(next)).sort()[0] as string
      trail.push(next)
    }
  }

  recordOf(id: string): JsonObject | undefined {
    return this.#records.get(this.shownAs(id))
  }

  nameOf(id: string): string {
    return asText(this.recordOf(id)?.name) || this.shownAs(id)
  }
}
