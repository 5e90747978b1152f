// JSON that is a list of records, an object of such lists, or a record on each line.
import { Fault, messageOf } from '../../fault.ts'
import { isObject, type Json, type JsonObject } from '../../json.ts'
import { isTagList, plainText } from '../../table/values.ts'
import { MAX_ROWS, tooManyRows } from '../limits.ts'
import { quote, type Report } from '../report.ts'
import type { Declared, Sheet } from '../text/cells.ts'

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g
/** An object that lies deeper stays one cell, as JSON. */
const MOST_LEVELS = 2

export const startsAsJson = (head: string): boolean => /^\s*(\{\s*["}]|\[\s*[{["\]])/.test(head)

export function jsonSheets(text: string, report: Report): Sheet[] {
  const value = parse(text.replace(STRING_OR_NUMBER, keepingDigits))
  if (isRecordList(value)) return [sheetOf(value)]
  const members = isObject(value) ? Object.entries(value) : []
  const sheets = members.flatMap(([name, list]) => (isRecordList(list) ? { ...sheetOf(list), name } : []))
  if (!sheets.length) throw new Fault('unknown-format', 'It is JSON, but not a list of records.')
  const others = members.filter(([, member]) => !isRecordList(member) && plainText(member))
  if (others.length) {
    const names = others.slice(0, 10).map(([name]) => quote(name))
    report.notices.add(`Left out, as only lists of records are read: ${names.join(', ')}.`)
  }
  return sheets
}

/** A number that parsing would round becomes a string. */
function keepingDigits(token: string): string {
  const isExact = token.startsWith('"') || (token.length <= 15 && Number.isFinite(Number(token)))
  return isExact || String(Number(token)) === token ? token : `"${token}"`
}

function parse(text: string): Json {
  try {
    return JSON.parse(text)
  } catch (error) {
    try {
      return text.split('\n').flatMap((line) => (line.trim() ? [JSON.parse(line)] : []))
    } catch {
      throw new Fault('damaged', `It is JSON that is damaged or cut short: ${messageOf(error)}`)
    }
  }
}

const isRecordList = (value: Json): value is JsonObject[] =>
  Array.isArray(value) && value.length > 0 && value.every(isObject)

function sheetOf(records: JsonObject[]): Sheet {
  if (records.length > MAX_ROWS) throw tooManyRows()
  const columns = new Map<string, { at: number; title: string }>()
  const rows = records.map((record, index) => {
    const row = { line: index + 1, cells: [] as string[], declared: [] as (Declared | undefined)[] }
    for (const [path, value] of leavesOf(record, [])) {
      const key = JSON.stringify(path)
      const column = columns.get(key) ?? { at: columns.size, title: path.join(' ') }
      columns.set(key, column)
      row.cells[column.at] = typeof value === 'boolean' ? String(value) : plainText(value)
      row.declared[column.at] = declaredAs(value)
    }
    return row
  })
  const header = { line: 0, cells: [...columns.values()].map(({ title }) => title), declared: [] }
  return { rows: [header, ...rows], isBare: true }
}

function leavesOf(record: JsonObject, parents: string[]): [string[], Json][] {
  return Object.entries(record).flatMap(([key, value]) =>
    isObject(value) && parents.length < MOST_LEVELS
      ? leavesOf(value, [...parents, key])
      : [[[...parents, key], value]],
  )
}

function declaredAs(value: Json): Declared | undefined {
  if (typeof value === 'string') return undefined
  if (typeof value === 'number') return { type: 'number' }
  if (typeof value === 'boolean') return { type: 'check' }
  return { type: isTagList(value) ? 'tags' : 'text' }
}
