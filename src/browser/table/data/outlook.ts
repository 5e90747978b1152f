// How this device looks at a table: its search, filters and order. None of it is in the state.
import { isDated, titleField } from '../../../shared/table/fields.ts'
import { plainText } from '../../../shared/table/values.ts'
import { recall, remember } from '../../dom/remembered.ts'
import { type Column, type Contents, compare, inTimeOrder, picksIn, type Row, valueIn } from './contents.ts'
import { show } from './wording.ts'

const { fold } = synctool.kit

export interface Order {
  column: string
  isDescending: boolean
}

/** What the device keeps. A search or a filter is not kept, as it would hide records tomorrow. */
interface Habits {
  order?: Order
  /** The id of the column that the chart shows. Empty for no chart. */
  chart?: string
}

export class Outlook {
  query = ''
  showsFilters = false
  /** By a column's id, the choice that a row must have. */
  readonly filters = new Map<string, string>()
  readonly #key: string
  #habits: Habits

  constructor(tableId: string) {
    const tool = document.querySelector<HTMLMetaElement>('meta[name=synctool-id]')?.content
    this.#key = `synctool-table:${tool ?? location.pathname}:${tableId}`
    this.#habits = recall(this.#key) ?? {}
  }

  get chart(): string | undefined {
    return this.#habits.chart
  }

  keep(habits: Habits): void {
    this.#habits = { ...this.#habits, ...habits }
    remember(this.#key, this.#habits)
  }

  /** A log has its newest record first. Any other table is in the state's order. */
  orderOf({ table, columns }: Contents): Order | undefined {
    const { order } = this.#habits
    if (columns.some(({ id }) => id === order?.column)) return order
    const naming = titleField(table)
    return naming && isDated(naming) ? { column: naming.id, isDescending: true } : undefined
  }

  /** The rows to show, in their order. */
  select(contents: Contents): Row[] {
    const { columns, records } = contents
    const filters = columns.filter((column) => isFilter(column) && this.filters.has(column.id))
    const words = fold(this.query).split(/\s+/).filter(Boolean)
    const searched = words.length ? searchTexts(contents) : undefined
    const rows = contents.rows.filter(
      (row, at) =>
        filters.every((column) => picksIn(row, column).includes(this.filters.get(column.id) as string)) &&
        words.every((word) => searched?.(records[at] as Row).includes(word)),
    )
    const order = this.orderOf(contents)
    const column = columns.find(({ id }) => id === order?.column)
    return order && column ? sorted(rows, column, order.isDescending) : rows
  }
}

export const isFilter = ({ type }: Column): boolean => ['choice', 'tags', 'record', 'check'].includes(type)

/** Empty cells, and those that do not fit, come last either way. */
function sorted(rows: Row[], column: Column, isDescending: boolean): Row[] {
  const keyed = (isDated(column) ? inTimeOrder(rows, column) : rows).map((row) => ({
    row,
    key: sortKey(row, column),
  }))
  const valued = keyed.filter(({ key }) => key !== undefined)
  valued.sort((a, b) => compare(a.key as string, b.key as string))
  if (isDescending) valued.reverse()
  return [...valued, ...keyed.filter(({ key }) => key === undefined)].map(({ row }) => row)
}

function sortKey(row: Row, column: Column): string | number | undefined {
  const value = valueIn(row, column)
  if (column.type === 'check') return Number(value === true)
  if (value === undefined || typeof value === 'number' || isDated(column)) return value as string
  const listed = column.choices?.indexOf(value as string) ?? -1
  // So that "Shelf 2" comes before "Shelf 10".
  return fold(listed < 0 ? show(row, column) : ` ${listed}`).replace(/\d+/g, (digits) =>
    digits.padStart(20, '0'),
  )
}

/** By a table's fields, then by a record. Both stay identical while they do not change. */
const foldedTexts = new WeakMap<object, WeakMap<Row, string>>()

function searchTexts({ table, columns }: Contents): (record: Row) => string {
  const known = foldedTexts.get(table) ?? new WeakMap<Row, string>()
  foldedTexts.set(table, known)
  const stored = columns.filter(
    ({ isWorkedOut, type, titles }) => !isWorkedOut && type !== 'check' && !titles,
  )
  const naming = columns.filter(({ titles }) => titles)
  const shownDays = new Map<unknown, string>()
  function textOf(record: Row, column: Column): string {
    const [value, text] = [record[column.id], plainText(record[column.id])]
    if (typeof value === 'number') return `${text} ${text.replace('.', ',')}`
    if (column.type !== 'day') return text
    if (!shownDays.has(value)) shownDays.set(value, show(record, column))
    return `${text} ${shownDays.get(value)}`
  }
  return (record) => {
    if (!known.has(record)) known.set(record, fold(stored.map((column) => textOf(record, column)).join(' ')))
    // Another table's titles can change while this record does not.
    return naming.reduce(
      (text, column) => `${text} ${fold(show(record, column))}`,
      known.get(record) as string,
    )
  }
}
