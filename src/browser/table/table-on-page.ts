import type { JsonObject } from '../../shared/json.ts'
import { type Table, tablesOf } from '../../shared/table/fields.ts'
import { type Contents, contentsOf } from './data/contents.ts'
import { Outlook } from './data/outlook.ts'

const { memo, pager } = synctool.kit

const PAGE_SIZE = 50
const tablesIn = memo((tables: unknown) => tablesOf({ tables } as JsonObject))

/** The same objects for as long as the state's tables do not change. */
export const storedTables = (state: JsonObject): Table[] => tablesIn(state.tables)

/** Every table of this page, for the fields that name another's records. */
const onPage: TableOnPage[] = []

/** One table, with what the page adds to it and how this tab looks at it. */
export class TableOnPage {
  readonly extras: synctool.kit.TableExtras
  readonly pager = pager(PAGE_SIZE)
  /** The grid's cell that has the focus. */
  cursor?: { id: string; column: string; isEditing?: boolean }
  /** A record that the list should turn to. */
  sought?: string
  readonly #find: (state: JsonObject) => Table | undefined
  #outlook?: Outlook
  #last?: { state: JsonObject; contents: Contents }

  constructor(find: (state: JsonObject) => Table | undefined, extras: synctool.kit.TableExtras = {}) {
    this.#find = find
    this.extras = extras
    onPage.push(this)
  }

  /** Undefined once the table is removed. */
  contents(state: JsonObject): Contents | undefined {
    const table = this.#find(state)
    if (!table) return undefined
    if (this.#last?.state !== state) {
      const tables = [...onPage.flatMap((other) => other.#find(state) ?? []), ...storedTables(state)]
      this.#last = { state, contents: contentsOf(table, tables, state, this.extras.columns) }
    }
    return this.#last.contents
  }

  outlook(table: Table): Outlook {
    this.#outlook ??= new Outlook(table.id)
    return this.#outlook
  }
}
