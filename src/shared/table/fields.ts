// What a table is. Its fields lie in `state.tables` or in a page's code, and its records under its id.
import { isObject, type Json, type JsonObject } from '../json.ts'

/** Each type, with what the owner calls it. */
export const FIELD_TYPES = {
  text: 'Text',
  note: 'Long text',
  number: 'Number',
  day: 'Day',
  time: 'Day and time',
  check: 'Yes or no',
  choice: 'Choice',
  tags: 'Tags',
  link: 'Link',
  file: 'Photo or file',
  record: 'Record of a table',
}

export type FieldType = keyof typeof FIELD_TYPES

/** A field without its name. */
export type Kind = {
  type: FieldType
  unit?: string
  /** A code such as EUR, or a sign such as $. */
  currency?: string
  /** How many are shown. */
  decimals?: number
  total?: 'sum' | 'average' | 'none'
  /** Offered besides those that records have. */
  choices?: string[]
  /** The id of the table whose records it names. */
  table?: string
  /** How values were written before the last change of type, by their plain text. */
  spellings?: Record<string, string>
}

export type Field = Kind & { id: string; name: string }

export type Table = { id: string; name: string; fields: Field[] }

/** Keys of the state that no table may have. */
const OWN_KEYS = ['tables', 'imported', 'version']
const LONGEST_ID = 40

const textOr = (value: Json | undefined): string | undefined =>
  typeof value === 'string' && value.trim() ? value : undefined

/** The state's tables, as far as they make sense: it may have been edited by hand. */
export function tablesOf(state: JsonObject): Table[] {
  return identified(state.tables, OWN_KEYS).map(tableOf)
}

export function tableOf({ id, name, fields }: JsonObject): Table {
  return { id: String(id), name: textOr(name) ?? String(id), fields: identified(fields, ['id']).map(fieldOf) }
}

export function fieldOf(field: JsonObject): Field {
  const { id, name, type, unit, currency, decimals, total, choices, table, spellings } = field
  return {
    id: String(id),
    name: textOr(name) ?? String(id),
    type: Object.hasOwn(FIELD_TYPES, String(type)) ? (type as FieldType) : 'text',
    unit: textOr(unit),
    currency: textOr(currency),
    decimals: typeof decimals === 'number' ? Math.max(0, Math.min(20, Math.round(decimals))) : undefined,
    total: total === 'average' || total === 'none' ? total : 'sum',
    choices: Array.isArray(choices) ? choices.flatMap((choice) => textOr(choice) ?? []) : [],
    table: textOr(table),
    spellings:
      isObject(spellings) && Object.values(spellings).every(textOr)
        ? (spellings as Kind['spellings'])
        : undefined,
  }
}

/** The objects of a list whose id can be a key. Of two with one id, the first counts. */
function identified(list: Json | undefined, reserved: string[]): JsonObject[] {
  const taken = new Set(reserved)
  return (Array.isArray(list) ? list : []).filter(isObject).filter(({ id }) => {
    if (typeof id !== 'string' || !id || id in Object.prototype || taken.has(id)) return false
    taken.add(id)
    return true
  })
}

/** "Price per litre" gives `pricePerLitre`. It depends on the name alone, so two devices make the same. */
export function idFor(name: string): string {
  const plain = name
    .normalize('NFD')
    .replace(/([a-z])\p{M}+/giu, '$1')
    .normalize('NFC')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
  const words = plain.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu)
  const capitalised = words?.map((word, at) => (at ? word.charAt(0).toUpperCase() + word.slice(1) : word))
  return [...(capitalised?.join('') ?? name.trim())].slice(0, LONGEST_ID).join('') || 'field'
}

export const newFieldId = (name: string, fields: { id: string }[]): string =>
  freeId(name, ['id', ...fields.map(({ id }) => id)])

/** An empty list that no table owns is free: it holds nothing to mix with. */
export function newTableId(name: string, state: JsonObject, others: Table[] = tablesOf(state)): string {
  const used = Object.keys(state).filter((key) => !Array.isArray(state[key]) || state[key].length > 0)
  return freeId(name, [...OWN_KEYS, ...used, ...others.map(({ id }) => id)])
}

function freeId(name: string, taken: string[]): string {
  const first = idFor(name)
  let id = first
  for (let count = 2; taken.includes(id) || id in Object.prototype; count++) id = `${first}${count}`
  return id
}

export const isDated = ({ type }: Kind): boolean => type === 'day' || type === 'time'

/** The field that names a record. */
export function titleField({ fields }: Table): Field | undefined {
  return fields.find(({ type }) => type !== 'check' && type !== 'file' && type !== 'note') ?? fields[0]
}
