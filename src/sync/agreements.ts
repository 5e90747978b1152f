import { equal, type Json } from './json.ts'
import type { Loss, Merged } from './merge.ts'
import { type Operation, placeOf, valueAt } from './operations.ts'
import { wordChanges } from './text.ts'

/** What a device's later edit takes away of the edits that it agreed with. */
export interface Overruled {
  losses: Loss[]
  /** Removals that were another device's too, and have been taken back. */
  removals: Operation[]
}

/**
 * A device's changes that another device had made already. Until it has heard so, it takes them for its own
 * alone: when it changes its mind, it has not seen all that it replaces.
 */
export class Agreements {
  readonly #at = new Map<string, { operation: Operation; rev: number }>()
  /** The latest revision with an agreement below each place. */
  readonly #below = new Map<string, number>()

  /** Oldest first. */
  add(operations: Operation[], rev: number): void {
    for (const operation of operations) {
      const { path } = operation
      this.#at.set(placeOf(path), { operation, rev })
      if (operation.op === 'set')
        for (const depth of path.keys()) this.#below.set(placeOf(path.slice(0, depth)), rev)
    }
  }

  /** `seen` is the last revision that the edit's author knew. */
  overruledBy({ effects, losses }: Merged, seen: number): Overruled {
    const overruled: Overruled = { losses: [], removals: [] }
    if (!this.#at.size) return overruled
    const lostAlready = new Set(losses.map(({ path }) => placeOf(path)))
    const agreedAt = (place: string): Operation | undefined => {
      const agreement = this.#at.get(place)
      return agreement && agreement.rev > seen ? agreement.operation : undefined
    }
    for (const effect of effects) {
      if (effect.op !== 'set' && effect.op !== 'remove') continue
      const { path, old } = effect
      const place = placeOf(path)
      if (old === undefined) {
        if (effect.op === 'set' && agreedAt(place)?.op === 'remove')
          overruled.removals.push({ op: 'remove', path, old: effect.value })
        continue
      }
      const isPartOfOne = (depth: number): boolean => {
        const agreed = agreedAt(placeOf(path.slice(0, depth)))
        return agreed?.op === 'set' && equal(valueAt(agreed.value, path.slice(depth)), old)
      }
      const wasAgreed =
        (this.#below.get(place) ?? 0) > seen || [...path.keys(), path.length].some(isPartOfOne)
      if (!wasAgreed || lostAlready.has(place)) continue
      if (effect.op === 'remove') overruled.losses.push({ kind: 'deleted', path, value: old })
      else if (takesAway(old, effect.value))
        overruled.losses.push({ kind: 'overwritten', path, value: old, without: effect.value })
    }
    return overruled
  }
}

function takesAway(old: Json, value: Json): boolean {
  if (Array.isArray(old) && Array.isArray(value)) return !equal(old, value.slice(0, old.length))
  if (typeof old !== 'string' || typeof value !== 'string') return true
  return !old || wordChanges(old, value).some(([, removed]) => removed !== '')
}
