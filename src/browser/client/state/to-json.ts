import { isContainer, isObject, type Json, type JsonObject, setOwn } from '../../../shared/json.ts'
import { MAX_DEPTH } from '../../../shared/limits.ts'

/** Keys and positions that lead to a value, for an error's message. */
export type Trail = (string | number)[]

/** What an edit knows of the containers in its result. */
export interface Edited {
  /** May swap a container for another. A frozen one that it returns is taken as it is. */
  sourceOf(container: object): object
  /** For an array that the edit has made, and that may be kept: the positions that hold no untouched part. */
  touchedIn(array: unknown[]): number[] | undefined
  /** Has the last word on what a container becomes. */
  settle(source: object, copy: object, touchedAt?: number[]): object
}

/** A copy of `value` as plain JSON. It throws, naming the place, rather than let JSON change a value. */
export function toJson(value: unknown, trail: Trail = [], edited?: Edited): Json {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value
  // Adding zero turns -0 into the 0 that JSON would make of it.
  if (Number.isFinite(value)) return (value as number) + 0
  const source = edited && isContainer(value) ? edited.sourceOf(value) : value
  const isArray = Array.isArray(source)
  if (!isArray && !isObject(source))
    throw new TypeError(`${nameOf(trail)} is ${kindOf(source)}, which JSON cannot hold.`)
  if (edited && Object.isFrozen(source)) return source as Json
  if (trail.length >= MAX_DEPTH)
    throw new TypeError(`${nameOf(trail)} nests more than ${MAX_DEPTH} deep, or holds itself.`)

  const childAt = (key: string | number): Json => {
    trail.push(key)
    const child = toJson((source as JsonObject)[key], trail, edited)
    trail.pop()
    return child
  }
  if (isArray) {
    const touched = edited?.touchedIn(source)
    const copy: Json[] = touched ? source : [...source]
    for (const at of touched ?? copy.keys()) copy[at] = childAt(at)
    return (edited?.settle(source, copy, touched) ?? copy) as Json
  }
  const copy: JsonObject = {}
  for (const key of Object.keys(source)) if (source[key] !== undefined) setOwn(copy, key, childAt(key))
  return (edited?.settle(source, copy) ?? copy) as Json
}

function nameOf(trail: Trail): string {
  return `state${trail.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`)).join('')}`
}

function kindOf(value: unknown): string {
  if (isContainer(value)) return `a ${value.constructor?.name}`
  return typeof value === 'number' ? String(value) : typeof value
}
