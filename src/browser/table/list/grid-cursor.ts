// The grid's keyboard, as in a spreadsheet. The cursor names a record and a column, so it stays with them.
import { plainText } from '../../../shared/table/values.ts'
import type { Column, Contents, Row } from '../data/contents.ts'
import { deleteRecord, pasteBlock, setCell } from '../data/edits.ts'
import { typed } from '../data/wording.ts'
import { openForm } from '../form/form.ts'
import type { TableOnPage } from '../table-on-page.ts'
import { isBox } from './cell.ts'

const { redraw, toast } = synctool.kit

/** The column of the button that opens a record. No field has this id. */
export const OPENER = 'id'
const ROWS_A_PAGE = 10
const STEPS: Record<string, [down: number, right: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-ROWS_A_PAGE, 0],
  PageDown: [ROWS_A_PAGE, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
}

const isReadOnly = (): boolean => document.documentElement.hasAttribute('data-read-only')
const within = (index: number, { length }: unknown[]): number => Math.max(0, Math.min(length - 1, index))

/** Made anew for each drawing. */
export class GridCursor {
  /** The rows of this page. */
  readonly shown: Row[]
  readonly #onPage: TableOnPage
  readonly #contents: Contents
  readonly #rows: Row[]
  readonly #columns: string[]
  #body?: Element

  constructor(onPage: TableOnPage, contents: Contents, rows: Row[]) {
    this.#onPage = onPage
    this.#contents = contents
    this.#rows = rows
    this.#columns = [OPENER, ...contents.columns.map(({ id }) => id)]
    this.shown = onPage.pager.take(rows)
    const { cursor } = onPage
    if (!this.shown.some(({ id }) => id === cursor?.id) || !this.#columns.includes(cursor?.column ?? ''))
      onPage.cursor = { id: this.shown[0]?.id ?? '', column: OPENER }
  }

  get isEditing(): boolean {
    return this.#onPage.cursor?.isEditing === true
  }

  isAt(row: Row, column: string): boolean {
    return this.#onPage.cursor?.id === row.id && this.#onPage.cursor.column === column
  }

  /** Goes where a click has put the focus. */
  follow({ target, currentTarget }: Event): void {
    this.#body = currentTarget as Element
    const cell = (target as Element).closest<HTMLElement>('[data-column]')
    const row = this.shown[cell?.closest('tr')?.sectionRowIndex ?? -1]
    const column = cell?.dataset.column
    if (!row || !column || this.isAt(row, column)) return
    for (const other of this.#body.querySelectorAll<HTMLElement>('[data-column][tabindex="0"]'))
      other.tabIndex = -1
    cell.tabIndex = 0
    this.#onPage.cursor = { id: row.id, column }
  }

  press(event: KeyboardEvent): void {
    const { key, ctrlKey, metaKey, altKey, target, currentTarget } = event
    this.#body = currentTarget as Element
    if (!(target as Element).closest('[data-column]')) return
    const isCommand = (ctrlKey || metaKey) && !altKey
    // The key itself goes on into the field that it opens.
    if (!this.isEditing && !isCommand && /^\S$/u.test(key)) this.edit(true)
    else if (this.isEditing ? this.#pressInField(event) : this.#pressOnCell(event, isCommand))
      event.preventDefault()
  }

  #pressInField({ key, shiftKey, target }: KeyboardEvent): boolean {
    const field = target as HTMLInputElement
    if (key === 'Escape') field.value = field.dataset.value ?? ''
    else if (key !== 'Enter' && key !== 'Tab') return false
    const step = shiftKey ? -1 : 1
    this.#move(key === 'Enter' ? step : 0, key === 'Tab' ? step : 0)
    return true
  }

  #pressOnCell({ key, shiftKey }: KeyboardEvent, isCommand: boolean): boolean {
    const { row, column } = this.#here()
    // Tab goes along the row, and leaves the grid at its ends.
    const isAtEnd = column === (shiftKey ? undefined : this.#contents.columns.at(-1))
    const [down, right] = (key === 'Tab' && !isAtEnd ? [0, shiftKey ? -1 : 1] : STEPS[key]) ?? []
    if (down !== undefined && right !== undefined) {
      const isToEdge = isCommand && (key === 'Home' || key === 'End')
      this.#move(isToEdge ? right : down, right)
    } else if (key === 'Delete' || key === 'Backspace') {
      if (isReadOnly() || column?.isWorkedOut) return true
      if (column) setCell(this.#contents, row, column, undefined, `Cleared ${column.name}`)
      else {
        this.#move(this.#rows.at(-1) === row ? -1 : 1, 0)
        deleteRecord(this.#contents, row)
      }
    } else if (column && (key === 'Enter' || key === 'F2' || key === ' ')) {
      if (!isBox(row, column)) this.edit()
      else if (!isReadOnly()) setCell(this.#contents, row, column, row[column.id] === true ? undefined : true)
    } else return false
    return true
  }

  /** A long text or a file is edited in the form. `replaces` is for a key that starts the text anew. */
  edit(replaces = false): void {
    const { row, column } = this.#here()
    if (!column || column.isWorkedOut || isBox(row, column) || this.isEditing) return
    if (isReadOnly() || !isOneLine(row, column)) {
      openForm(this.#onPage, row.id, {}, column.id)
      return
    }
    this.#onPage.cursor = { id: row.id, column: column.id, isEditing: true }
    redraw()
    const field = this.#cell()?.querySelector('input')
    field?.focus()
    field?.setSelectionRange(replaces ? 0 : field.value.length, field.value.length)
  }

  leaveField(): void {
    const { cursor } = this.#onPage
    // Going to another window is no end of the edit.
    if (!cursor?.isEditing || !document.hasFocus()) return
    // The kit saves the field after this event.
    setTimeout(() => {
      cursor.isEditing = false
      redraw()
    })
  }

  copy(event: ClipboardEvent): void {
    const { row, column } = this.#here()
    if (this.isEditing || !column || getSelection()?.toString()) return
    event.clipboardData?.setData('text/plain', typed(row, column))
    event.preventDefault()
  }

  paste(event: ClipboardEvent): void {
    const { row, column } = this.#here()
    const text = event.clipboardData?.getData('text/plain')
    if (this.isEditing || !text || !column || column.isWorkedOut || isReadOnly()) return
    event.preventDefault()
    const rows = this.#rows.slice(this.#rows.indexOf(row))
    const fields = this.#contents.columns
      .slice(this.#contents.columns.indexOf(column))
      .filter((one) => !one.isWorkedOut)
    const isBlock = column.type !== 'note' || text.includes('\t')
    const block = isBlock
      ? text
          .replace(/\r?\n$/, '')
          .split(/\r?\n/)
          .map((line) => line.split('\t'))
      : [[text]]
    // A spreadsheet puts quotes around a cell of several lines.
    if (
      block.length > rows.length ||
      block.some(
        (cells) =>
          cells.length > fields.length || (block.length > 1 && cells.some((cell) => cell.startsWith('"'))),
      )
    )
      toast('That does not fit here. To add rows, import their file.')
    else pasteBlock(this.#contents, rows, fields, block)
  }

  #here(): { row: Row; column: Column | undefined } {
    const { id, column } = this.#onPage.cursor ?? {}
    return {
      row: this.shown.find((row) => row.id === id) as Row,
      column: this.#contents.columns.find((one) => one.id === column),
    }
  }

  #move(down: number, right: number): void {
    const { row, column } = this.#here()
    const { id } = this.#rows[within(this.#rows.indexOf(row) + down, this.#rows)] as Row
    const across = this.#columns.indexOf(column?.id ?? OPENER) + right
    // Taking the focus out of a field saves it, and may move its row.
    this.#cell()?.focus()
    this.#onPage.cursor = { id, column: this.#columns[within(across, this.#columns)] as string }
    this.#onPage.sought = id
    redraw()
    this.#cell()?.focus()
  }

  #cell(): HTMLElement | undefined {
    const { id = '', column = '' } = this.#onPage.cursor ?? {}
    const selector = `[data-record="${CSS.escape(id)}"] [data-column="${CSS.escape(column)}"]`
    return this.#body?.querySelector<HTMLElement>(selector) ?? undefined
  }
}

const isOneLine = (row: Row, { id, type }: Column): boolean =>
  type !== 'note' && type !== 'file' && !plainText(row[id]).includes('\n')
