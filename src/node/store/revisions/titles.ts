// What a person calls a record, a key and a value. A table says so itself; any other state is read by its conventions.
import { isContainer, isObject, type Json, type JsonObject } from '../../../shared/json.ts'
import { valueAt } from '../../../shared/sync/operations.ts'
import { titleField } from '../../../shared/table/fields.ts'
import { isFile } from '../../../shared/table/values.ts'
import { isMinorUnits, showDay, showMonth, showNumber } from './figures.ts'
import { memberOf, rootOf, type Spot, withValue } from './spot.ts'

const TITLE_FIELDS = ['name', 'title', 'text', 'label', 'note', 'subject', 'summary', 'description', 'url']
/** What is typed into these is never an id or a day, whatever it looks like. */
const TEXT_FIELDS = [...TITLE_FIELDS, 'notes', 'account', 'tags']
const TEXT_TYPES = ['text', 'note', 'choice', 'tags', 'link']
/** These say whose a record is, and not which. */
const WHOSE_FIELD = /^(who|by|person|user|owner|author|device|account)$|By$/
const DAY_FIELDS = ['day', 'date']
/** Several words, a capitalised one, or a script without capitals: not a code such as `kg` or `EUR`. */
const WRITTEN_BY_A_PERSON = /\S\s+\S|\p{Lu}\p{Ll}|\p{Lo}/u
const LONGEST_ID = 64

const isFilled = (value: Json | undefined): value is string => typeof value === 'string' && /\S/.test(value)

const isText = ({ key = '', field }: Spot): boolean =>
  field ? TEXT_TYPES.includes(field.type) : TEXT_FIELDS.includes(key)

/** What a person would call a record. */
export function titleOf(spot: Spot): string | undefined {
  const { state, value: record } = spot
  if (!isObject(record)) return undefined
  return (
    ownTitle(spot) ??
    titleOfId(state, record.id, spot.isTop ? spot.key : undefined) ??
    referredTitle(spot, record) ??
    firstWritten(record) ??
    amountOf(spot) ??
    firstWritten(record, true) ??
    dayOf(record)
  )
}

export function dayOf(record: Json | undefined): string | undefined {
  const day = isObject(record) ? firstFilled(record, DAY_FIELDS) : undefined
  return day && (showDay(day) ?? day)
}

/** The title that a record has by itself. One that is referred to follows no references, so none can loop. */
function ownTitle(spot: Spot, followsReferences = true): string | undefined {
  const { value: record, table, field } = spot
  if (!isObject(record)) return undefined
  if (!table || field) return firstFilled(record, TITLE_FIELDS)
  const fields = table.fields.filter(({ type }) => followsReferences || type !== 'record')
  const naming = titleField({ ...table, fields })
  const title = naming && memberOf(spot, naming.id)
  return title?.value === undefined || isContainer(title.value) ? undefined : showPlain(title) || undefined
}

/** A tick of a chore is known by the chore, rather than by who did it. */
function referredTitle(spot: Spot, record: JsonObject): string | undefined {
  for (const key of Object.keys(record)) {
    const title = key !== 'id' && !isText(memberOf(spot, key)) && titleOfId(spot.state, record[key])
    if (title) return title
  }
  return undefined
}

function amountOf(record: Spot): string | undefined {
  const amount = memberOf(record, 'amount')
  return isMinorUnits(amount) ? showPlain(amount) : undefined
}

function firstFilled(record: JsonObject, fields: string[]): string | undefined {
  for (const name of fields) if (isFilled(record[name])) return record[name]
  return undefined
}

function firstWritten(record: JsonObject, isWhose = false): string | undefined {
  return Object.entries(record).find((entry): entry is [string, string] => {
    const [key, value] = entry
    if (value === record.id || WHOSE_FIELD.test(key) !== isWhose) return false
    return isFilled(value) && WRITTEN_BY_A_PERSON.test(value) && !looksGenerated(value)
  })?.[1]
}

/** The title of the record that an id refers to, in one of the state's top-level lists but `ownList`. */
export function titleOfId(state: Json, id: Json | undefined, ownList?: string): string | undefined {
  // Numbers are too often the id of something else by chance.
  if (
    !isObject(state) ||
    typeof id !== 'string' ||
    id.length > LONGEST_ID ||
    !/^[\w-]+$/.test(id) ||
    !/[a-z]/i.test(id)
  )
    return undefined
  for (const [key, list] of Object.entries(state)) {
    const record = Array.isArray(list) && key !== ownList ? valueAt(list, [[id]]) : undefined
    if (!isObject(record)) continue
    const spot = withValue(memberOf(rootOf(state), key), record)
    const title = ownTitle(spot, false) ?? firstWritten(record) ?? firstWritten(record, true) ?? dayOf(record)
    if (title) return title
  }
  return undefined
}

/** A value that is no list or record: an id as its record's title, a day as a day, money as money. */
export function showPlain(spot: Spot): string {
  const { state, value } = spot
  if (typeof value === 'boolean') return value ? 'yes' : 'no'
  if (typeof value === 'number') return showNumber(value, spot)
  if (isFile(value)) return String(value.name || 'a file')
  if (typeof value !== 'string') return '(none)'
  return isText(spot) ? value : (showDay(value) ?? titleOfId(state, value) ?? value)
}

/** A key as a table declares it, or in plain words: `restSeconds` is "rest seconds". */
export function labelOf({ key = '', table, field }: Spot): string {
  const declared = field?.name ?? table?.name ?? showDay(key) ?? showMonth(key)
  if (declared) return declared
  return /^[a-z]+([A-Z][a-z]+)+$/.test(key)
    ? key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    : key
}

/** True for what `synctool.id()` makes, and for other runs of letters and digits such as a UUID. */
export function looksGenerated(id: string): boolean {
  return /^[a-z\d]{12}$/.test(id) || (/^[\w-]+$/.test(id) && /\d/.test(id) && /[a-z]/i.test(id))
}
