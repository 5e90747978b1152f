export type Json = null | boolean | number | string | Json[] | JsonObject
export interface JsonObject {
  [key: string]: Json
}

export function isContainer(value: unknown): value is Json[] | JsonObject {
  return typeof value === 'object' && value !== null
}

/** True for plain objects only: not for arrays, dates or class instances. */
export function isObject(value: unknown): value is JsonObject {
  if (!isContainer(value)) return false
  const prototype = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === null
}

export function getOwn(object: JsonObject, key: string): Json | undefined {
  return Object.hasOwn(object, key) ? object[key] : undefined
}

/** Like an assignment, except that `__proto__` is a key like any other. */
export function setOwn(object: object, key: PropertyKey, value: unknown): void {
  if (key === '__proto__') {
    Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true })
  } else {
    ;(object as Record<PropertyKey, unknown>)[key] = value
  }
}

/** Listing the keys of an object this large, such as a value for each day of ten years, takes far longer than reading them. */
const MANY_KEYS = 100
const keysOfLarge = new WeakMap<JsonObject, string[]>()

/** `Object.keys`, remembered for a large frozen object. */
export function keysOf(object: JsonObject): string[] {
  const keys = keysOfLarge.get(object) ?? Object.keys(object)
  if (keys.length > MANY_KEYS && Object.isFrozen(object)) keysOfLarge.set(object, keys)
  return keys
}

/** For a large object, three times as quick as a spread. */
export function copyObject(object: JsonObject): JsonObject {
  const copy = {}
  for (const key of keysOf(object)) setOwn(copy, key, object[key])
  return copy
}

/** Deep equality. The order of an object's keys counts only with `keyOrder`. */
export function equal(a: Json | undefined, b: Json | undefined, keyOrder = false): boolean {
  if (a === b) return true
  if (Array.isArray(a)) {
    return Array.isArray(b) && a.length === b.length && a.every((item, at) => equal(item, b[at], keyOrder))
  }
  if (!isObject(a) || !isObject(b)) return false
  const keys = keysOf(a)
  const otherKeys = keysOf(b)
  if (keys.length !== otherKeys.length) return false
  for (let at = 0; at < keys.length; at++) {
    const key = keys[at] as string
    if (key !== otherKeys[at] && (keyOrder || !Object.hasOwn(b, key))) return false
    if (a[key] !== b[key] && !equal(a[key], b[key], keyOrder)) return false
  }
  return true
}

/** Freezes deeply. What is frozen already is taken to be frozen throughout. */
export function freeze<Value>(value: Value): Value {
  if (isContainer(value) && !Object.isFrozen(value)) {
    if (Array.isArray(value)) value.forEach(freeze)
    else for (const key in value) freeze(value[key])
    Object.freeze(value)
  }
  return value
}

/** A state's schema version: its `version`, or 1 when that is no positive whole number. */
export function schemaOf(state: unknown): number {
  const version = isObject(state) ? state.version : undefined
  return typeof version === 'number' && Number.isInteger(version) && version > 1 ? version : 1
}

/** The version of a page that knows no migrations. To it, a state's `version` is data like any other. */
export const ANY_SCHEMA = 999_999_999

/** Whether a page of this version must migrate the state. */
export const isBehind = (state: Json, version: number): boolean =>
  version !== ANY_SCHEMA && schemaOf(state) < version

/** Whether what was made in this version can be applied to the state. */
export const fitsSchema = (state: Json, version: number): boolean =>
  version === ANY_SCHEMA || version === schemaOf(state)

/** The size of a text in UTF-8. `TextEncoder` is slow, so it gets only what is not ASCII. */
export function bytesIn(text: string): number {
  const wide = text.replace(/[^\x80-\uffff]+/g, '')
  return text.length - wide.length + (wide ? new TextEncoder().encode(wide).length : 0)
}

/** The size of a value as compact JSON. */
export const sizeOf = (value: unknown): number => bytesIn(JSON.stringify(value))
