import { isContainer, isObject, type Json } from '../../../shared/json.ts'
import { type Operation, type Path, valueAt } from '../../../shared/sync/operations.ts'
import type { Conflict } from '../../../shared/sync/replica.ts'
import { looksGenerated, titleOf, titleOfId } from './titles.ts'

const MAX_QUOTE = 40

/** A path as a person reads it: `habits › "Read" › name`. `last` stands in for a value that is gone. */
export function describePath(state: Json, path: Path, last?: Json): string {
  let parent: Json | undefined = state
  const steps = path.map((step, at) => {
    const found = valueAt(parent, [step])
    const value = (at === path.length - 1 ? last : undefined) ?? found
    const position = Array.isArray(parent) && !titleOf(value) ? parent.indexOf(found as Json) : -1
    parent = found
    if (typeof step === 'string') return nameKey(step, value)
    return nameRow(state, value ?? { id: step[0] as Json }, position)
  })
  return steps.join(' › ') || 'the state'
}

/** Where a conflict lies. A row without an id has no place of its own, so its list is named. */
export function describeConflict(state: Json, { path, row, value }: Conflict): string {
  return describePath(state, path, row ? undefined : value)
}

/** A key of an object. One that is only its record's id gives way to the title. */
export function nameKey(key: string, value: Json | undefined): string {
  const title = isObject(value) && (value.id === key || looksGenerated(key)) && titleOf(value)
  return title ? quote(title) : shorten(key)
}

/** A row of a list: by its title, else by that of the record that it refers to, else by its position. */
export function nameRow(state: Json, row: Json, position: number): string {
  if (!isContainer(row)) return quote(titleInPlaceOf(state, row))
  const id = isObject(row) ? row.id : undefined
  const title = titleOf(row) ?? titleOfId(state, id)
  if (title) return quote(title)
  if (typeof id === 'string' && id && !looksGenerated(id)) return quote(id)
  return position < 0 ? 'an item' : `item ${position + 1}`
}

/** One operation in words, given the state after it. */
function describeOperation(state: Json, operation: Operation): string {
  const { path } = operation
  const gone = operation.op === 'remove' ? operation.old : undefined
  const place = describePath(state, path, gone)
  if (operation.op === 'remove') return `Removed ${place}`
  if (operation.op === 'move') return `Moved ${place}`
  if (operation.op === 'order') return `Reordered ${place}`
  if (operation.op === 'splice') return `Edited ${place}`
  const { value } = operation
  const last = path.at(-1)
  if (isContainer(value) || Array.isArray(last))
    return `${'old' in operation ? 'Replaced' : 'Added'} ${place}`
  // An item goes by its title, so a new title would be said twice.
  if (Array.isArray(path.at(-2)) && titleOf(valueAt(state, path.slice(0, -1))) === value) {
    return `Set ${last} to ${quote(value)} in ${describePath(state, path.slice(0, -2))}`
  }
  return `Set ${place} to ${quote(titleInPlaceOf(state, value))}`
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

/** A value that is a record's generated id says nothing to a person. */
function titleInPlaceOf(state: Json, value: Json): Json {
  return (typeof value === 'string' && looksGenerated(value) && titleOfId(state, value)) || value
}

function quote(value: Json): string {
  return typeof value === 'string' ? `"${shorten(value)}"` : String(value)
}

function shorten(text: string): string {
  if (text.length <= MAX_QUOTE && !text.includes('\n')) return text
  const characters = [...text.slice(0, 2 * MAX_QUOTE + 1).replace(/\s+/g, ' ')]
  return characters.length > MAX_QUOTE
    ? `${characters.slice(0, MAX_QUOTE - 1).join('')}…`
    : characters.join('')
}
