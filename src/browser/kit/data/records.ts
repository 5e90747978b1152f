// Lists of records, found by id: an index may mean another record once an edit has arrived.
import { memo } from './memo.ts'
import { asArray, asText, type Fields, isObject } from './values.ts'

type Row = synctool.kit.Row

const idOf = (item: unknown): unknown => (item as Fields | undefined)?.id

/** The id of each item. A record that lacks one, or repeats one, gets a stand-in such as '@3'. */
function idsOf(list: unknown[]): unknown[] {
  const unclaimed = new Set(list.map(idOf))
  const taken = new Set(unclaimed)
  return list.map(idOf).map((id, index) => {
    if (asText(id) && unclaimed.delete(id)) return id
    let standIn = `@${index}`
    while (taken.has(standIn)) standIn += '+'
    return standIn
  })
}

export const records = memo((list: unknown): Row[] => {
  const items = [...asArray(list)]
  const ids = new Set<unknown>()
  // Only a list that was edited by hand needs more than this one pass.
  if (items.every((item) => isObject(item) && asText(item.id) && !ids.has(item.id) && ids.add(item.id)))
    return items as Row[]
  return idsOf(items).flatMap((id, index) => {
    const item = items[index]
    if (!isObject(item)) return []
    return (item.id === id ? item : { ...item, id }) as Row
  })
})

function indexOf(list: unknown, id: unknown): number {
  // A callback that calls nothing is spared a draft of each record.
  const index = asArray(list).findIndex((item) => (item as Fields | undefined)?.id === id)
  return index < 0 && asText(id).startsWith('@') ? idsOf(asArray(list)).indexOf(id) : index
}

export function find(list: unknown, id: unknown): Row | undefined {
  const record = asArray(list)[indexOf(list, id)]
  if (!isObject(record)) return undefined
  // A stand-in becomes its id, so that it is found again after a move.
  if (record.id !== id) record.id = id
  return record as Row
}

export function remove(list: unknown, id: unknown): void {
  const index = indexOf(list, id)
  if (index >= 0) asArray(list).splice(index, 1)
}

export function move(list: unknown, id: unknown, otherId: unknown): void {
  const [from, to] = [indexOf(list, id), indexOf(list, otherId)]
  if (from < 0 || to < 0) return
  find(list, id) // Makes a stand-in its id, while its place still tells which record it means.
  asArray(list).splice(to, 0, ...asArray(list).splice(from, 1))
}

export function listAt(parent: object, key: string): unknown[] {
  const fields = parent as Fields
  if (!Array.isArray(fields[key])) fields[key] = []
  return fields[key] as unknown[]
}

export function objectAt(parent: object, key: string): Fields {
  const fields = parent as Fields
  if (!isObject(fields[key])) fields[key] = {}
  return fields[key] as Fields
}
