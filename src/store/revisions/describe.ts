import { isContainer, isObject, type Json } from '../../sync/json.ts'
import { type Operation, type Path, valueAt } from '../../sync/operations.ts'
import type { Conflict } from '../../sync/replica.ts'

const LABEL_FIELDS = ['name', 'title', 'text', 'label', 'note', 'url', 'date']
const MAX_QUOTE = 40

/** A path as a person reads it: `habits › "Read" › name`. `last` stands in for a value that is gone. */
export function describePath(state: Json, path: Path, last?: Json): string {
  const steps = path.map((step, at) => {
    if (typeof step === 'string') return shorten(step)
    const item = (at === path.length - 1 ? last : undefined) ?? valueAt(state, path.slice(0, at + 1))
    return quote(labelOf(item) ?? step[0])
  })
  return steps.join(' › ') || 'the state'
}

/** One operation in words, given the state after it. */
function describeOperation(state: Json, operation: Operation): string {
  const gone = operation.op === 'remove' ? operation.old : undefined
  const place = describePath(state, operation.path, gone)
  if (operation.op === 'remove') return `Removed ${place}`
  if (operation.op === 'move') return `Moved ${place}`
  if (operation.op === 'order') return `Reordered ${place}`
  const { path, value } = operation
  const last = path.at(-1)
  if (isContainer(value) || Array.isArray(last))
    return `${'old' in operation ? 'Replaced' : 'Added'} ${place}`
  // An item goes by its label, so a new label would be said twice.
  if (Array.isArray(path.at(-2)) && labelOf(valueAt(state, path.slice(0, -1))) === value) {
    return `Set ${last} to ${quote(value)} in ${describePath(state, path.slice(0, -2))}`
  }
  return `Set ${place} to ${quote(value)}`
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
  return [
    action && `${action}: `,
    describeOperation(state, first),
    others > 0 && `, and ${others} more ${others > 1 ? 'changes' : 'change'}`,
    conflict && ' (with a conflict)',
  ]
    .filter(Boolean)
    .join('')
}

function labelOf(item: Json | undefined): Json | undefined {
  if (!isObject(item)) return undefined
  return LABEL_FIELDS.map((field) => item[field]).find((text) => text && typeof text === 'string')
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
