// RFC 6902. The libraries either change the state in place or clone all of it, refuse `__proto__`, and copy without limit.
import { Fault } from '../../../shared/fault.ts'
import {
  equal,
  freeze,
  getOwn,
  isContainer,
  isObject,
  type Json,
  type JsonObject,
  setOwn,
} from '../../../shared/json.ts'
import { MAX_BYTES, MAX_DEPTH } from '../../../shared/limits.ts'
import { fitsDepth } from '../../../shared/sync/validate.ts'

type Pointer = string[]
type Container = Json[] | JsonObject

export type PatchStep =
  | { op: 'add' | 'replace' | 'test'; path: Pointer; value: Json }
  | { op: 'move' | 'copy'; path: Pointer; from: Pointer }
  | { op: 'remove'; path: Pointer }

const INDEX = /^(0|[1-9]\d*)$/
const SHOWN_LENGTH = 200
/** Enough to put 10,000 items in front of 10,000, or 1,000 in front of 100,000. */
const MAX_SHIFTED_ITEMS = 200_000_000

/** Checks all that can be told without the state, so that a malformed patch is never taken for a failed one. */
export function readJsonPatch(patch: Json): PatchStep[] {
  if (!Array.isArray(patch)) throw new Fault('bad-patch', 'A JSON Patch must be a list of operations.')
  return patch.map((step, at): PatchStep => {
    const malformed = (problem: string): Fault => new Fault('bad-patch', `Operation ${at + 1} ${problem}.`)
    if (!isObject(step)) throw malformed('is not an object')
    const pointer = (member: string): Pointer => {
      const text = step[member]
      if (typeof text !== 'string' || /^[^/]|~(?![01])/.test(text))
        throw malformed(`needs a JSON Pointer as "${member}", such as "/entries/0"`)
      return text
        .split('/')
        .slice(1)
        .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'))
    }
    const { op, value } = step
    if (op === 'remove') return { op, path: pointer('path') }
    if (op === 'move' || op === 'copy') return { op, path: pointer('path'), from: pointer('from') }
    if (op !== 'add' && op !== 'replace' && op !== 'test')
      throw malformed('needs an "op" of add, remove, replace, move, copy or test')
    if (value === undefined) throw malformed('needs a "value"')
    return { op, path: pointer('path'), value }
  })
}

/** Returns the patched state, which shares with `state` all that did not change. */
export function applyJsonPatch(state: Json, steps: PatchStep[]): Json {
  const patched = new Patched(state)
  for (const [at, step] of steps.entries()) {
    try {
      patched.apply(step)
    } catch (error) {
      if (!(error instanceof Fault)) throw error
      throw new Fault(error.code, `Operation ${at + 1} (${step.op}): ${error.message}`, error.status)
    }
  }
  return patched.state
}

/** A state under change. Each container on a changed path is copied once, however many steps go through it. */
class Patched {
  state: Json
  readonly #copies = new WeakSet<Container>()
  #carriedBytes = 0
  #shiftedItems = 0

  constructor(state: Json) {
    this.state = state
  }

  apply(step: PatchStep): void {
    const { path } = step
    switch (step.op) {
      case 'test':
        if (equal(this.#get(path), step.value)) return
        throw new Fault('test-failed', `${show(path)} has another value.`, 409)
      case 'remove':
        this.#remove(path)
        return
      case 'move':
        this.#move(step.from, path)
        return
      case 'copy':
        // Frozen, it can lie in both places until one of them changes.
        this.#put(path, freeze(this.#carry(step.from, path)))
        return
      default:
        requireDepth(step.value, path)
        this.#put(path, step.value, step.op === 'replace')
    }
  }

  #move(from: Pointer, path: Pointer): void {
    const value = path.length > from.length ? this.#carry(from, path) : this.#get(from)
    if (from.every((key, at) => key === path[at])) {
      if (from.length === path.length) return
      throw cannotApply(`${show(from)} cannot move into itself.`)
    }
    this.#remove(from)
    this.#put(path, value)
  }

  /** A few bytes of patch can double the state again and again, so what it takes from the state is counted. */
  #carry(from: Pointer, to: Pointer): Json {
    const value = this.#get(from)
    this.#carriedBytes += Buffer.byteLength(JSON.stringify(value))
    if (this.#carriedBytes > MAX_BYTES)
      throw new Fault('too-large', 'the patch copies more than the limit of 16 MiB.', 413)
    requireDepth(value, to)
    return value
  }

  #get(path: Pointer): Json {
    let value: Json | undefined = this.state
    for (const [at, key] of path.entries()) {
      value = childOf(value, key)
      if (value === undefined) throw cannotApply(`${show(path.slice(0, at + 1))} does not exist.`)
    }
    return value
  }

  #put(path: Pointer, value: Json, replaces = false): void {
    const key = path.at(-1)
    if (key === undefined) {
      this.state = value
      return
    }
    if (replaces) this.#get(path)
    const parent = this.#parentOf(path)
    if (!Array.isArray(parent) || replaces) setOwn(parent, key, value)
    else if (key === '-') parent.push(value)
    else if (INDEX.test(key) && Number(key) <= parent.length) this.#splice(parent, Number(key), 0, value)
    else throw cannotApply(`${show(path)} is no place in a list of ${parent.length}.`)
  }

  #remove(path: Pointer): void {
    const key = path.at(-1)
    if (key === undefined) throw cannotApply('the whole state cannot be removed. Replace it.')
    this.#get(path)
    const parent = this.#parentOf(path)
    if (Array.isArray(parent)) this.#splice(parent, Number(key), 1)
    else delete parent[key]
  }

  /** A step shifts all items behind its place, which in a long patch of a long list would take minutes. */
  #splice(list: Json[], at: number, removed: number, ...added: Json[]): void {
    this.#shiftedItems += list.length - at
    if (this.#shiftedItems > MAX_SHIFTED_ITEMS)
      throw new Fault('too-large', 'the patch shifts too many items. Replace the list, or send parts.', 413)
    list.splice(at, removed, ...added)
  }

  /** The container of `path`, ready to be changed. */
  #parentOf(path: Pointer): Container {
    const way = path.slice(0, -1)
    if (!isContainer(this.#get(way))) throw cannotApply(`${show(way)} is neither an object nor a list.`)
    let parent = this.#changeable(this.state as Container)
    this.state = parent
    for (const key of way) {
      const child = this.#changeable(childOf(parent, key) as Container)
      setOwn(parent, key, child)
      parent = child
    }
    return parent
  }

  #changeable(container: Container): Container {
    if (this.#copies.has(container) && !Object.isFrozen(container)) return container
    const copy = Array.isArray(container) ? [...container] : { ...container }
    this.#copies.add(copy)
    return copy
  }
}

function childOf(value: Json, key: string): Json | undefined {
  if (Array.isArray(value)) return INDEX.test(key) ? value[Number(key)] : undefined
  return isObject(value) ? getOwn(value, key) : undefined
}

function requireDepth(value: Json, path: Pointer): void {
  if (!fitsDepth(value, MAX_DEPTH - path.length))
    throw new Fault('too-deep', `the state would be nested more than ${MAX_DEPTH} levels deep.`)
}

const cannotApply = (problem: string): Fault => new Fault('cannot-apply', problem, 409)

function show(path: Pointer): string {
  const pointer = path.map((key) => `/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('')
  return JSON.stringify(pointer.slice(0, SHOWN_LENGTH))
}
