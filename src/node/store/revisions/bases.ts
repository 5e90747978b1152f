import { equal, type Json } from '../../../shared/json.ts'
import { mergeText } from '../../../shared/sync/merge-text.ts'
import {
  type Operation,
  type SetOperation,
  type SpliceOperation,
  valueAt,
} from '../../../shared/sync/operations.ts'
import type { Mutation } from '../../../shared/sync/protocol.ts'
import { isLong, nameOf, type Sequence } from '../../../shared/sync/splice.ts'
import { applyChanges } from '../../../shared/sync/text.ts'
import { isTyping } from '../../../shared/sync/typing.ts'

const KEPT_VERSIONS = 64
const KEPT_CHARACTERS = 4 * 1024 * 1024
/** What a row of a list counts as. Versions of a list share their rows. */
const CHARACTERS_A_ROW = 8
const KEPT_WRITERS = 32

/** Recent versions of texts and lists, on which devices' next edits build. Kept in memory: a device has its own. */
export class Bases {
  readonly #versions = new Map<string, Sequence>()
  readonly #lastTyped = new Map<string, Mutation>()
  #characters = 0

  remember(value: Json | undefined, name?: string): void {
    if (!isLong(value)) return
    const key = name ?? nameOf(value)
    if (this.#versions.has(key)) return
    this.#versions.set(key, value)
    this.#characters += weightOf(value)
    for (const [oldest, version] of this.#versions) {
      const isFull = this.#versions.size > KEPT_VERSIONS || this.#characters > KEPT_CHARACTERS
      if (!isFull || oldest === key) break
      this.#versions.delete(oldest)
      this.#characters -= weightOf(version)
    }
  }

  /** The `set` that a splice stands for, or nothing if its base is not at hand. */
  expand({ path, base, changes }: SpliceOperation, state: Json): SetOperation | undefined {
    const current = valueAt(state, path)
    const old = isLong(current) && nameOf(current) === base ? current : this.#versions.get(base)
    let done = 0
    const fits = changes.every(([at, removed]) => {
      const isInOrder = at >= done
      done = at + removed.length
      return isInOrder && old && done <= old.length && equal(old.slice(at, done), removed)
    })
    return old && fits ? { op: 'set', path, old, value: applyChanges(old, changes) } : undefined
  }

  /** Notes an edit that its writer may yet fold into a later one. */
  rememberTyping(mutation: Mutation): void {
    this.#lastTyped.delete(mutation.writer)
    if (isTyping(mutation.ops)) this.#lastTyped.set(mutation.writer, mutation)
    if (this.#lastTyped.size > KEPT_WRITERS)
      this.#lastTyped.delete(this.#lastTyped.keys().next().value as string)
  }

  /**
   * What is left of folded key presses, after another tab has sent those up to `applied`. Where that edit is
   * not known any more, the texts go in whole, which makes a conflict of what they replace.
   */
  remainderOf({ writer, schema, ops }: Mutation, applied: number): Operation[] {
    const earlier = this.#lastTyped.get(writer)
    const isKnown = earlier?.seq === applied && earlier.schema === schema
    return ops.flatMap((operation): Operation[] => {
      if (operation.op !== 'set') return [operation]
      const { path, value } = operation
      if (!isKnown) return [{ op: 'set', path, value }]
      const made = earlier.ops.find((each) => equal(each.path, path)) as SetOperation | undefined
      if (!made) return [operation]
      const old = resultOn(operation.old, made)
      return old === value ? [] : [{ op: 'set', path, value, old }]
    })
  }
}

/** What `made` gives on `base`. A device may have moved its folded edit onto a later version of the text. */
function resultOn(base: Json | undefined, { old, value }: SetOperation): Json {
  const areTexts = typeof base === 'string' && typeof old === 'string' && typeof value === 'string'
  return areTexts && base !== old ? mergeText(old, base, value)[1] : value
}

function weightOf(version: Sequence): number {
  return version.length * (typeof version === 'string' ? 1 : CHARACTERS_A_ROW)
}
