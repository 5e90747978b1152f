// A value that does not fit its field's type is kept, and shown as it was typed. An empty cell has no value.
import { isObject, type Json, type JsonObject } from '../json.ts'
import { type Field, type Kind, type Table, titleField } from './fields.ts'

const DAY = /^\d{4}-\d\d-\d\d$/
const TIME = /^(\d{4}-\d\d-\d\d)T([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?(Z|[+-][01]\d:[0-5]\d)?$/

export const isEmpty = (value: Json | undefined): value is undefined | null | '' =>
  value === undefined || value === null || value === '' || (Array.isArray(value) && !value.length)

export function isDay(text: string): boolean {
  return DAY.test(text) && new Date(text).getUTCDate() === Number(text.slice(8))
}

export const isTime = (text: string): boolean => isDay(TIME.exec(text)?.[1] ?? '')

export const isTagList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((tag) => typeof tag === 'string')

/** The value as its type has it. Undefined if it is empty, or does not fit. */
export function fitting({ type }: Kind, value: Json | undefined): Json | undefined {
  if (isEmpty(value)) return undefined
  const only = (fits: boolean): Json | undefined => (fits ? value : undefined)
  const text = typeof value === 'string' ? value : undefined
  switch (type) {
    // A device that has not heard of a change of type still stores "12".
    case 'number':
      return text && String(Number(text)) === text && Number.isFinite(Number(text))
        ? Number(text)
        : only(typeof value === 'number')
    case 'day':
      return only(isDay(text ?? ''))
    case 'time':
      return only(isDay(text ?? '') || isTime(text ?? ''))
    case 'check':
      return only(typeof value === 'boolean')
    case 'tags':
      return text ? [text] : only(isTagList(value))
    case 'file':
      return only(isFile(value))
    default:
      return typeof value === 'number' ? String(value) : text
  }
}

export const isFile = (value: Json | undefined): value is JsonObject =>
  isObject(value) && typeof value.file === 'string'

/** Any value as text that is the same in every language. */
export function plainText(value: Json | undefined): string {
  if (isEmpty(value)) return ''
  if (typeof value === 'boolean') return value ? 'yes' : 'no'
  if (typeof value === 'number')
    return /e/.test(String(value))
      ? value.toLocaleString('en', { useGrouping: false, maximumSignificantDigits: 21 })
      : String(value)
  if (typeof value === 'string') return value
  if (isFile(value)) return String(value.name || value.file)
  const canJoin = isTagList(value) && value.every((tag) => /^[^\s,;[]([^,;]*[^\s,;])?$/.test(tag))
  return canJoin ? value.join(', ') : JSON.stringify(value)
}

export function recordsOf(state: JsonObject, table: { id: string }): JsonObject[] {
  const list = state[table.id]
  return Array.isArray(list) ? list.filter(isObject) : []
}

/** What each record that a field can name is called, by its id. */
export function titlesFor(field: Field, tables: Table[], state: JsonObject): Map<string, string> {
  const table = field.type === 'record' ? tables.find(({ id }) => id === field.table) : undefined
  if (!table) return new Map()
  // The id of yet another record would say nothing.
  const naming = titleField({ ...table, fields: table.fields.filter(({ type }) => type !== 'record') })
  return new Map(
    recordsOf(state, table).map((record) => [
      String(record.id),
      plainText(record[naming?.id ?? 'id']) || String(record.id),
    ]),
  )
}
