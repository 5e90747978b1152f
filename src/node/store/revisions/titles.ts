import { isObject, type Json, type JsonObject } from '../../../shared/json.ts'
import { valueAt } from '../../../shared/sync/operations.ts'

const TITLE_FIELDS = ['name', 'title', 'text', 'label', 'note', 'subject', 'summary', 'description', 'url']
const DAY_FIELDS = ['day', 'date']
/** Several words, a capitalised one, or a script without capitals: not a code such as `kg` or `EUR`. */
const WRITTEN_BY_A_PERSON = /\S\s+\S|\p{Lu}\p{Ll}|\p{Lo}/u
const LONGEST_ID = 64

const isFilled = (value: Json | undefined): value is string => typeof value === 'string' && /\S/.test(value)

/** What a person would call a record. */
export function titleOf(record: Json | undefined): string | undefined {
  if (!isObject(record)) return undefined
  return firstFilled(record, TITLE_FIELDS) ?? firstWritten(record) ?? firstFilled(record, DAY_FIELDS)
}

function firstFilled(record: JsonObject, fields: string[]): string | undefined {
  for (const name of fields) if (isFilled(record[name])) return record[name]
  return undefined
}

function firstWritten(record: JsonObject): string | undefined {
  return Object.values(record).find(
    (value): value is string =>
      value !== record.id && isFilled(value) && WRITTEN_BY_A_PERSON.test(value) && !looksGenerated(value),
  )
}

/** The title of the record that an id refers to, in one of the state's top-level lists. */
export function titleOfId(state: Json, id: Json | undefined): string | undefined {
  // Numbers are too often the id of something else by chance.
  if (!isObject(state) || typeof id !== 'string' || id.length > LONGEST_ID || !/\p{L}/u.test(id))
    return undefined
  for (const list of Object.values(state)) {
    const title = Array.isArray(list) && titleOf(valueAt(list, [[id]]))
    if (title) return title
  }
  return undefined
}

/** True for what `synctool.id()` makes, and for other runs of letters and digits such as a UUID. */
export function looksGenerated(id: string): boolean {
  return /^[a-z\d]{12}$/.test(id) || (/^[\w-]+$/.test(id) && /\d/.test(id) && /[a-z]/i.test(id))
}
