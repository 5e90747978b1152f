/** What `synctool-table.js` adds to the kit. Load it after `synctool-kit.js`. */
declare namespace synctool.kit {
  interface Column {
    name: string
    /** The default is 'text', and for a worked-out column 'number'. */
    type?:
      | 'text'
      | 'note'
      | 'number'
      | 'day'
      | 'time'
      | 'check'
      | 'choice'
      | 'tags'
      | 'link'
      | 'file'
      | 'record'
    unit?: string
    /** A code such as 'EUR'. */
    currency?: string
    /** How many are shown. */
    decimals?: number
    /** What is shown of a number for all records. The default is 'sum', and for a worked-out column 'average'. */
    total?: 'sum' | 'average' | 'none'
  }

  interface TableField extends Column {
    /** The key in a record. */
    id: string
    /** For a choice or tags: offered besides those that records have. */
    choices?: string[]
    /** For a record: the id of the table that it is in. */
    table?: string
  }

  interface WorkedOutColumn extends Column {
    /**
     * Never stored. `before` is the record before this one in time, by the table's first day, and `{}` for the
     * first. `NaN` and `undefined` leave the cell empty.
     * @example { name: 'L/100 km', value: (row, before) => (100 * row.litres) / (row.km - before.km) }
     */
    value(row: Row, before: Record<string, Unchecked>, state: Unchecked): unknown
  }

  /** What a page adds to a table. A row has its worked-out values too: "Next due" as `row.nextDue`. */
  interface TableExtras {
    columns?: WorkedOutColumn[]
    /** Drawn above the list. `rows` are those that the search and the filters leave, in the list's order. */
    cards?(rows: Row[], state: Unchecked): unknown
    /** Buttons for a record, drawn in the list and in its form. */
    actions?(row: Row, state: Unchecked): unknown
    /** Cards on a wide screen too, in place of the grid. */
    layout?: 'cards'
  }

  /** A table whose fields lie in the page. Its records are `state[id]`. */
  interface DeclaredTable extends TableExtras {
    id: string
    name: string
    fields: TableField[]
  }

  interface TableParts {
    /** The search, the filters, the totals and the records. */
    list(state: Unchecked): unknown
    /** Opens the form for a new record, which is kept once it is given a value. */
    add(values?: Record<string, Unchecked>): void
    /** Opens a record's form. */
    open(id: string): void
  }

  /** The list and the form of a table. Call it once, outside the view. `transfer` takes the same, for files. */
  function table(declared: DeclaredTable): TableParts

  /**
   * The whole view of a tool whose tables and fields lie in `state.tables`, and are changed in the page.
   * @example start(store, tables({ plants: { columns: [{ name: 'Age', value: (row) => 2026 - row.bought }] } }))
   */
  function tables(extras?: Record<string, TableExtras>): (state: Unchecked) => unknown
}
