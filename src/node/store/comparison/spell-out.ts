import { isContainer, isObject } from '../../../shared/json.ts'
import { isFile } from '../../../shared/table/values.ts'
import { nameKey } from '../revisions/describe.ts'
import { isMinorUnits, showNumber } from '../revisions/figures.ts'
import { memberOf, type Spot, withValue } from '../revisions/spot.ts'
import { looksGenerated, showPlain, titleOfId } from '../revisions/titles.ts'

/** How many fields or rows of a value are spelled out. */
const MAX_PARTS = 30

/** A value in plain words: a field or a row a line, and what is nested in them within that line. */
export function spellOut(spot: Spot, depth = 0): string {
  const { value } = spot
  if (!isContainer(value) || isFile(value)) return showPlain(spot) || '(empty)'
  const keys = Object.keys(value)
  const first = Array.isArray(value)
    ? value.slice(0, MAX_PARTS).map((row) => withValue(spot, row))
    : keys.slice(0, MAX_PARTS).map((key) => memberOf(spot, key))
  const parts = Array.isArray(value)
    ? first.map((row) => spellOut(row, depth + 1))
    : first
        .filter((member) => !isSaidByOthers(member, first))
        .map((member) => `${nameKey(member).words}: ${spellOut(member, depth + 1)}`)
  if (keys.length > MAX_PARTS) parts.push(`and ${keys.length - MAX_PARTS} more`)
  if (!parts.length) return '(empty)'
  if (depth === 0) return parts.join('\n')
  return isObject(value) && depth > 1 ? `(${parts.join(', ')})` : parts.join(', ')
}

/** Money shows its decimals and a measure its unit. A record's own id is noise, or would repeat its title. */
function isSaidByOthers({ state, key, value, field }: Spot, members: Spot[]): boolean {
  if (field) return false
  if (key === 'decimals') return members.some(isMinorUnits)
  if (typeof value !== 'string') return false
  if (key === 'unit' || key?.endsWith('Unit'))
    return members.some(
      (other) =>
        typeof other.value === 'number' && showNumber(other.value, other) === `${other.value} ${value}`,
    )
  if (key !== 'id') return false
  const title = titleOfId(state, value)
  if (!title) return looksGenerated(value)
  return members.some((other) => other.key !== 'id' && showPlain(other) === title)
}
