import { isFile } from '../../../shared/table/values.ts'
import { type Column, type Contents, isMisfit, picksIn, type Row, valueIn } from '../data/contents.ts'
import { setCell } from '../data/edits.ts'
import { MISFITS, show } from '../data/wording.ts'

const { html, live } = synctool
const { asLink, image } = synctool.kit

/** More than a row of the list has room for. */
const LONGEST = 300

export function cellView(row: Row, column: Column): unknown {
  const text = show(row, column).slice(0, LONGEST)
  if (isMisfit(row, column))
    return html`<span class="table-misfit" title=${MISFITS[column.type]}>${text}</span>`
  if (column.type === 'choice' || column.type === 'tags')
    return picksIn(row, column).map((pick) => html`<span class="tag">${pick}</span> `)
  if (hasPicture(row, column)) return image(row[column.id], column.name)
  const href = column.type === 'link' && asLink(row[column.id])
  return href
    ? html`<a href=${href} target="_blank" rel="noopener noreferrer" tabindex="-1">${text.replace(/^https?:\/\/(www\.)?/, '')}</a>`
    : text
}

export function hasPicture(row: Row, column: Column): boolean {
  const value = valueIn(row, column)
  return isFile(value) && String(value.type).startsWith('image/')
}

/** Whether the cell is a box that can be ticked where it is. */
export const isBox = (row: Row, column: Column): boolean =>
  column.type === 'check' && !column.isWorkedOut && !isMisfit(row, column)

export function boxView(contents: Contents, row: Row, column: Column, label: string, tabIndex = 0): unknown {
  const tick = ({ target }: Event): void =>
    setCell(contents, row, column, (target as HTMLInputElement).checked || undefined)
  return html`<input type="checkbox" aria-label=${label} tabindex=${tabIndex} .checked=${live(row[column.id] === true)} @change=${tick}>`
}
