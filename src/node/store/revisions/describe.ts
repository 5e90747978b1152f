import { isContainer, isObject, type Json } from '../../../shared/json.ts'
import { positionOf } from '../../../shared/sync/lists.ts'
import type { Operation, Path } from '../../../shared/sync/operations.ts'
import type { Conflict } from '../../../shared/sync/replica.ts'
import { isFile } from '../../../shared/table/values.ts'
import { showDay } from './figures.ts'
import { type Spot, spotsAlong, withValue } from './spot.ts'
import { dayOf, labelOf, looksGenerated, showPlain, titleOf, titleOfId } from './titles.ts'

const MAX_QUOTE = 40

/** One step of a place, in words. A `title` names a record by itself, where a `position` needs its list. */
export interface Name {
  words: string
  kind: 'key' | 'title' | 'position'
}

/** Steps from the outside in, as a person says them: `name of "Read" in habits`. */
export function joinNames(names: Name[]): string {
  // A titled row says what its list would, unless that is the outermost.
  const said = names.filter(({ kind }, at) => at === 0 || kind !== 'key' || names[at + 1]?.kind !== 'title')
  return said.reduce((outer, { words, kind }, at) => {
    const isField = kind === 'key' && said[at - 1]?.kind !== 'key'
    return at === 0 ? words : `${words} ${isField ? 'of' : 'in'} ${outer}`
  }, '')
}

/** A path in words. `last` stands in for a value that is gone. */
export const describePath = (state: Json, path: Path, last?: Json): string =>
  placeAmong(spotsAlong(state, path, last), path)

function placeAmong(spots: Spot[], path: Path): string {
  const names = path.map((step, at) => {
    const [{ value: list }, spot] = [spots[at], spots[at + 1]] as [Spot, Spot]
    if (typeof step === 'string') return nameKey(spot)
    const position = (): number => (Array.isArray(list) ? positionOf(list, step[0]) : -1)
    return nameRow(withValue(spot, spot.value ?? { id: step[0] }), position)
  })
  return joinNames(names) || 'the state'
}

/** Where a conflict lies. A row without an id has no place of its own, so its list is named. */
export function describeConflict(state: Json, { path, row, value }: Conflict): string {
  return describePath(state, path, row ? undefined : value)
}

/** A key of an object. One that is only an id gives way to the title of its record. */
export function nameKey(spot: Spot): Name {
  const { state, key = '', value, field } = spot
  const isId = !field && looksGenerated(key) && labelOf(spot) === key
  const title =
    isId || (isObject(value) && value.id === key) ? (titleOf(spot) ?? titleOfId(state, key)) : undefined
  if (title) return titled(title, value)
  return {
    words: isId && /^[a-z\d]{12}$/.test(key) && /\d/.test(key) ? 'an item' : shorten(labelOf(spot)),
    kind: 'key',
  }
}

/** A row of a list: by its title, else by an id that is a word, else by its position. */
export function nameRow(spot: Spot, position: () => number): Name {
  const row = spot.value
  if (!isContainer(row)) return { words: quoteValue(spot), kind: 'position' }
  const title = titleOf(spot)
  if (title) return titled(title, row)
  const id = isObject(row) ? row.id : undefined
  if (typeof id === 'string' && id && !looksGenerated(id)) return titled(id, row)
  const at = position()
  return { words: at < 0 ? 'an item' : `item ${at + 1}`, kind: 'position' }
}

/** Its day tells one "Coffee" from the next. */
function titled(title: string, record: Json | undefined): Name {
  const day = dayOf(record)
  return { words: day && day !== title ? `${quote(title)} (${shorten(day)})` : quote(title), kind: 'title' }
}

/** One operation in words, given the state after it. */
function describeOperation(state: Json, operation: Operation): string {
  const { path } = operation
  const spots = spotsAlong(state, path, operation.op === 'remove' ? operation.old : undefined)
  const place = placeAmong(spots, path)
  if (operation.op === 'remove') return `Removed ${place}`
  if (operation.op === 'move') return `Moved ${place}`
  if (operation.op === 'order') return `Reordered ${place}`
  if (operation.op === 'splice') return `Edited ${place}`
  const { value } = operation
  const last = path.at(-1)
  const spot = withValue(spots.at(-1) as Spot, value)
  if ((isContainer(value) && !isFile(value)) || Array.isArray(last))
    return `${'old' in operation ? 'Replaced' : 'Added'} ${place}`
  // An item goes by its title, so a new title would be said twice.
  if (Array.isArray(path.at(-2)) && titleOf(spots.at(-2) as Spot) === showPlain(spot)) {
    return `Set ${shorten(labelOf(spot))} to ${quoteValue(spot)} in ${placeAmong(spots, path.slice(0, -2))}`
  }
  return `Set ${place} to ${quoteValue(spot)}`
}

/** A revision's line in history. */
export function summarise(
  state: Json,
  action: string | undefined,
  operations: Operation[],
  conflict?: Conflict,
): string {
  const [first] = operations
  if (!first)
    return (
      action ?? (conflict ? `Conflict in ${describePath(state, conflict.path, conflict.value)}` : 'No change')
    )
  const others = operations.length - 1
  const more = others ? `, and ${others} more ${others > 1 ? 'changes' : 'change'}` : ''
  return `${action ? `${action}: ` : ''}${describeOperation(state, first)}${more}${conflict ? ' (with a conflict)' : ''}`
}

/** Words are quoted; figures and days are not. */
function quoteValue(spot: Spot): string {
  const { value } = spot
  const shown = showPlain(spot)
  const isWords = typeof value === 'string' ? shown !== showDay(value) : isFile(value)
  return isWords ? quote(shown) : shorten(shown)
}

const quote = (text: string): string => `"${shorten(text)}"`

function shorten(text: string): string {
  if (text.length <= MAX_QUOTE && !text.includes('\n')) return text
  const characters = [...text.slice(0, 2 * MAX_QUOTE + 1).replace(/\s+/g, ' ')]
  return characters.length > MAX_QUOTE
    ? `${characters.slice(0, MAX_QUOTE - 1).join('')}…`
    : characters.join('')
}
