import { isObject, type Json } from '../sync/json.ts'
import { type Operation, type Path, valueAt } from '../sync/operations.ts'

const LABEL_FIELDS = ['name', 'title', 'text', 'label', 'note', 'url', 'date']
const MAX_QUOTE = 40

/** A path as a person reads it: `habits › "Read" › name`. `last` stands in for a value that is gone. */
export function describePath(state: Json, path: Path, last?: Json): string {
  const steps = path.map((step, at) => {
    if (typeof step === 'string') return shorten(step)
    const item = (at === path.length - 1 ? last : undefined) ?? valueAt(state, path.slice(0, at + 1))
    const label = LABEL_FIELDS.map((field) => isObject(item) && item[field]).find(
      (text) => text && typeof text === 'string',
    )
    return quote(label || step[0])
  })
  return steps.join(' › ') || 'the state'
}

/** One operation in words, given the state after it. */
export function describeOperation(state: Json, operation: Operation): string {
  const gone = operation.op === 'remove' ? operation.old : undefined
  const place = describePath(state, operation.path, gone)
  if (operation.op === 'remove') return `Removed ${place}`
  if (operation.op === 'move') return `Moved ${place}`
  if (operation.op === 'order') return `Reordered ${place}`
  const isNew = !('old' in operation)
  if (typeof operation.value === 'object' && operation.value !== null)
    return `${isNew ? 'Added' : 'Replaced'} ${place}`
  return Array.isArray(operation.path.at(-1)) ? `Added ${place}` : `Set ${place} to ${quote(operation.value)}`
}

export function summarise(state: Json, operations: Operation[]): string {
  const [first] = operations
  if (!first) return ''
  const others = operations.length - 1
  return (
    describeOperation(state, first) +
    (others ? `, and ${others} more ${others > 1 ? 'changes' : 'change'}` : '')
  )
}

function quote(value: Json): string {
  return typeof value === 'string' ? `"${shorten(value)}"` : String(value)
}

function shorten(text: string): string {
  const characters = [...text.slice(0, 2 * MAX_QUOTE + 1).replace(/\s+/g, ' ')]
  return characters.length > MAX_QUOTE
    ? `${characters.slice(0, MAX_QUOTE - 1).join('')}…`
    : characters.join('')
}
