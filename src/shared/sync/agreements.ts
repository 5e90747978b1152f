import { equal, type Json } from '../json.ts'
import type { Loss } from './losses.ts'
import type { Merged } from './merge.ts'
import { type Operation, placeOf, valueAt } from './operations.ts'
import { growthOfParts, type SharedChange } from './shared-changes.ts'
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
  readonly #inside = new Map<string, { change: SharedChange; rev: number }[]>()

  /** Takes a revision's agreements. Oldest first. */
  add({
    agreed: operations = [],
    shared = [],
    rev,
  }: {
    agreed?: Operation[]
    shared?: SharedChange[]
    rev: number
  }): void {
    for (const change of shared) {
      const place = placeOf(change[0])
      this.#inside.get(place)?.push({ change, rev }) ?? this.#inside.set(place, [{ change, rev }])
    }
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
    if (!this.#at.size && !this.#inside.size) return overruled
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
      if (lostAlready.has(place)) continue
      if (effect.op === 'remove') {
        if (wasAgreed) overruled.losses.push({ kind: 'deleted', path, value: old })
      } else if (
        (wasAgreed && takesAway(old, effect.value)) ||
        this.#takesBackPart(place, old, effect.value, seen)
      )
        overruled.losses.push({ kind: 'overwritten', path, value: old, without: effect.value })
    }
    return overruled
  }

  /** A part is taken back once: after that, what the device does to it is its own affair. */
  #takesBackPart(place: string, old: Json, value: Json, seen: number): boolean {
    const unseen = this.#inside.get(place)?.filter(({ rev }) => rev > seen) ?? []
    if (!unseen.length) return false
    const growth = growthOfParts(old, value)
    const kept = unseen.filter(({ change: [, part, sign] }) => sign * (growth.get(part) ?? 0) >= 0)
    this.#inside.set(place, kept)
    return kept.length < unseen.length
  }
}

function takesAway(old: Json, value: Json): boolean {
  if (Array.isArray(old) && Array.isArray(value)) return !equal(old, value.slice(0, old.length))
  if (typeof old !== 'string' || typeof value !== 'string') return true
  return !old || wordChanges(old, value).some(([, removed]) => removed !== '')
}
