import { equal, freeze, type Json } from '../json.ts'
import type { Loss } from './losses.ts'
import { type Merged, merge } from './merge.ts'
import { type Operation, placeOf, type SetOperation, valueAt } from './operations.ts'
import { wordChanges } from './text.ts'

/** What a device's later edit takes away of the edits that it agreed with. */
export interface Overruled {
  losses: Loss[]
  /** Removals that were another device's too, and have been taken back. */
  removals: Operation[]
}

/**
 * The changes of an edit that another device had made already. Only one inside a text or list keeps an
 * `old`: the value without what was agreed.
 */
export function agreedIn(operations: Operation[], { agreed, effects }: Merged): Operation[] {
  const whole = agreed.map(
    ({ path, ...rest }): Operation =>
      rest.op === 'set'
        ? { op: 'set', path, value: rest.value, ...(hasParts(rest.old) && { old: rest.old }) }
        : { op: 'remove', path, old: null },
  )
  const accounted = new Set([...agreed, ...effects])
  const merged = operations.filter(
    (operation) => operation.op === 'set' && hasParts(operation.old) && !accounted.has(operation),
  )
  if (!merged.length) return whole
  const effectAt = new Map(effects.map((effect) => [placeOf(effect.path), effect]))
  const parts = (merged as SetOperation[]).flatMap(({ path, old, value }): Operation[] => {
    const effect = effectAt.get(placeOf(path)) as SetOperation | undefined
    const own = effect ? madeOn(old as Json, effect) : (old as Json)
    return equal(own, value) ? [] : [{ op: 'set', path, old: own, value }]
  })
  return [...whole, ...parts]
}

/**
 * A device's changes that another device had made already. Until it has heard so, it takes them for its own
 * alone: when it changes its mind, it has not seen all that it replaces.
 */
export class Agreements {
  readonly #at = new Map<string, { operation: Operation; rev: number }[]>()
  /** The latest revision with an agreement below each place. */
  readonly #below = new Map<string, number>()

  add({ agreed = [], rev }: { agreed?: Operation[]; rev: number }): void {
    for (const operation of agreed) {
      const { path } = operation
      this.#at.set(placeOf(path), [...(this.#at.get(placeOf(path)) ?? []), { operation, rev }])
      if (operation.op === 'set')
        for (const depth of path.keys()) this.#below.set(placeOf(path.slice(0, depth)), rev)
    }
  }

  /** `seen` is the last revision that the edit's author knew. */
  overruledBy({ effects, losses }: Merged, seen: number): Overruled {
    const overruled: Overruled = { losses: [], removals: [] }
    if (!this.#at.size) return overruled
    const lostAlready = new Set(losses.map(({ path }) => placeOf(path)))
    const agreedAt = (place: string): Operation[] =>
      (this.#at.get(place) ?? []).flatMap(({ operation, rev }) => (rev > seen ? operation : []))

    for (const effect of effects) {
      if (effect.op !== 'set' && effect.op !== 'remove') continue
      const { path, old } = effect
      const value = effect.op === 'set' ? effect.value : undefined
      const place = placeOf(path)
      if (old === undefined) {
        if (agreedAt(place).at(-1)?.op === 'remove')
          overruled.removals.push({ op: 'remove', path, old: value as Json })
        continue
      }
      const isTakenBack = (agreed: Operation): boolean => {
        if (agreed.op !== 'set') return false
        if (agreed.old === undefined)
          return equal(valueAt(agreed.value, path.slice(agreed.path.length)), old) && takesAway(old, value)
        return agreed.path.length === path.length && holdsIn(old, agreed) && !holdsIn(value, agreed)
      }
      const above = [...path.keys(), path.length].flatMap((depth) => agreedAt(placeOf(path.slice(0, depth))))
      const isAgreedBelow = (this.#below.get(place) ?? 0) > seen && takesAway(old, value)
      if (lostAlready.has(place) || !(isAgreedBelow || above.some(isTakenBack))) continue
      overruled.losses.push({
        kind: value === undefined ? 'deleted' : 'overwritten',
        path,
        value: old,
        without: value,
      })
    }
    return overruled
  }
}

const hasParts = (value: Json | undefined): boolean => typeof value === 'string' || Array.isArray(value)

const madeOn = (value: Json, change: SetOperation): Json =>
  merge(freeze(value), [{ ...change, path: [] }], { mayRepeat: true }).state

const holdsIn = (value: Json | undefined, change: SetOperation): boolean =>
  value !== undefined && equal(madeOn(value, change), value)

function takesAway(old: Json, value: Json | undefined): boolean {
  if (Array.isArray(old) && Array.isArray(value)) return !equal(old, value.slice(0, old.length))
  if (typeof old !== 'string' || typeof value !== 'string') return true
  return !old || wordChanges(old, value).some(([, removed]) => removed !== '')
}
