import { isContainer } from '../../shared/json.ts'
import { MAX_BYTES } from '../../shared/limits.ts'

// Two bytes of JSON can take sixty in memory, or hundreds in indentation. Bulk is those bytes, beside the text's own.

export const VALUE_BULK = 8
export const CONTAINER_BULK = 56
/** Of a state. With its text, `state.json` then stays within the size that is read back. */
export const MAX_BULK = 7 * MAX_BYTES

export interface Size {
  /** As compact JSON. */
  bytes: number
  bulk: number
}

export interface Measure {
  memory: number
  indentation: number
  /** Of its texts and keys, so less than its size as JSON. */
  letters: number
}

export const nothing = (): Measure => ({ memory: 0, indentation: 0, letters: 0 })
export const bulkOf = ({ memory, indentation }: Measure): number => memory + indentation

/** Measures a value that lies `depth` levels down, without printing it. */
export function measure(value: unknown, depth = 0, sum = nothing()): Measure {
  sum.memory += VALUE_BULK
  sum.indentation += 2 * depth
  if (typeof value === 'string') sum.letters += value.length
  if (!isContainer(value)) return sum
  sum.memory += CONTAINER_BULK
  sum.indentation += 2 * depth
  if (Array.isArray(value)) for (const item of value) measure(item, depth + 1, sum)
  else {
    for (const key in value) {
      sum.letters += key.length
      measure(value[key], depth + 1, sum)
    }
  }
  return sum
}

export const isTooBulky = (state: unknown): boolean => bulkOf(measure(state)) > MAX_BULK
