import {
  ANY_SCHEMA,
  freeze,
  isBehind,
  isObject,
  type Json,
  type JsonObject,
  schemaOf,
} from '../../../shared/json.ts'
import { type Operation, valueAt } from '../../../shared/sync/operations.ts'
import { edit } from './draft.ts'
import { withRepeatableIds } from './ids.ts'
import { toJson } from './to-json.ts'

export type Migrations = Record<number, (state: never) => void>

/** The shape that a page expects: its `initial`, its version, and the way there from older ones. */
export class Schema {
  readonly version: number
  readonly #initial: JsonObject
  readonly #migrations: Migrations
  readonly #steps: number[]
  readonly #migrated = new WeakMap<JsonObject, Json>()

  constructor(initial: unknown = {}, migrations: Migrations = {}, isVersioned = true) {
    if (!isObject(initial)) throw new TypeError('initial must be an object, such as { notes: [] }.')
    this.#initial = freeze(toJson(initial) as JsonObject)
    this.#migrations = migrations
    this.#steps = Object.keys(migrations)
      .map(Number)
      .sort((a, b) => a - b)
    if (
      this.#steps.some((step) => schemaOf({ version: step }) < 2 || typeof migrations[step] !== 'function')
    ) {
      throw new TypeError('migrations must be functions, keyed by the version that each leads to: 2, 3, ...')
    }
    this.version = isVersioned ? Math.max(schemaOf(initial), ...this.#steps) : ANY_SCHEMA
  }

  /** The state as the page reads it: a top-level key that it lacks has `initial`'s value. */
  withDefaults(state: Json): Json {
    if (!isObject(state)) return state
    const lacking = Object.entries(this.#initial).filter(([key]) => !Object.hasOwn(state, key))
    return lacking.length ? Object.freeze({ ...state, ...Object.fromEntries(lacking) }) : state
  }

  migrate(state: Json, to = this.version): Json {
    const from = schemaOf(state)
    if (!isBehind(state, to)) return state
    if (!isObject(state)) throw new TypeError('Only a state that is an object can be migrated.')
    const known = this.#migrated.get(state)
    if (known && schemaOf(known) === to) return known
    // An empty state has no shape to change.
    const steps = Object.keys(state).length ? this.#steps.filter((step) => step > from && step <= to) : []
    const migrated = steps.reduce<Json>((older, step) => {
      try {
        return freeze(
          withRepeatableIds(step, (onItem) =>
            edit(older, this.#migrations[step] as Migrations[number], { onItem }),
          ),
        )
      } catch (cause) {
        throw new Error(`Migration ${step} failed: ${cause}`, { cause })
      }
    }, freeze(state))
    const result = freeze(toJson({ ...(migrated as JsonObject), version: to }))
    this.#migrated.set(state, result)
    return result
  }
}

/** What must go before `operations` because they reach into top-level keys that only `view` has. */
export function defaultsFor(operations: Operation[], stored: Json, view: Json): Operation[] {
  const keys = new Set(operations.map(({ path }) => path[0]))
  return [...keys].flatMap((key): Operation[] => {
    if (typeof key !== 'string' || valueAt(stored, [key]) !== undefined) return []
    const value = valueAt(view, [key])
    return value === undefined ? [] : [{ op: 'default', path: [key], value }]
  })
}
