// The search, the filters and the order.
import { isDated } from '../../../shared/table/fields.ts'
import { type Column, type Contents, choicesOf, picksIn } from '../data/contents.ts'
import { isFilter } from '../data/outlook.ts'
import type { TableOnPage } from '../table-on-page.ts'

const { html, live, nothing } = synctool
const { icon, redraw } = synctool.kit

const MOST_OPTIONS = 200

/** The grid sorts by its headers. */
export function toolbarView(onPage: TableOnPage, contents: Contents, isGrid: boolean): unknown {
  const outlook = onPage.outlook(contents.table)
  const changing = (change: (value: string) => void) => (event: Event) => {
    change((event.target as HTMLInputElement).value)
    onPage.pager.reset()
    redraw()
  }
  const search = changing((query) => {
    outlook.query = query
  })

  function filterView(column: Column): unknown {
    const chosen = outlook.filters.get(column.id)
    const picks = column.type === 'check' ? ['yes', 'no'] : usedChoices(contents, column, chosen)
    const choose = changing((pick) =>
      pick ? outlook.filters.set(column.id, pick) : outlook.filters.delete(column.id),
    )
    const labelOf = (pick: string): string =>
      column.type === 'check' ? `${column.name}: ${pick}` : (column.titles?.get(pick) ?? pick)
    const options = picks.map((pick): Option => [pick, labelOf(pick)])
    return picks.length
      ? pill(`Filter by ${column.name}`, [['', `${column.name}: all`], ...options], chosen, choose, true)
      : nothing
  }

  function orderView(): unknown {
    const order = outlook.orderOf(contents)
    const choose = changing((value) =>
      outlook.keep({
        order: value ? { column: value.slice(1), isDescending: value.startsWith('-') } : undefined,
      }),
    )
    const options = contents.columns.filter(({ type }) => type !== 'file').flatMap(ordersOf)
    return pill(
      'Sort',
      [['', 'Usual order'], ...options],
      order && `${order.isDescending ? '-' : '+'}${order.column}`,
      choose,
    )
  }

  function toggle(): void {
    outlook.showsFilters = !isUnfolded
    if (isUnfolded) outlook.filters.clear()
    redraw()
  }
  // A phone's room is for the records.
  const isUnfolded = isGrid || outlook.showsFilters || outlook.filters.size > 0
  return html`<div class="table-toolbar" role="search" aria-label=${contents.table.name}>
    <input type="search" aria-label="Search" placeholder="Search" .value=${live(outlook.query)} @input=${search}>
    <button type="button" class="round ${isUnfolded ? 'soft' : 'quiet'}" aria-label="Filter and sort" title="Filter and sort"
      aria-expanded=${isUnfolded} ?hidden=${isGrid} @click=${toggle}>${icon('filter')}</button>
    ${isUnfolded ? html`<div class="table-pills">${contents.columns.filter(isFilter).map(filterView)}${isGrid ? nothing : orderView()}</div>` : nothing}
  </div>`
}

/** The one that is chosen stays, though its last record has gone, or nothing would show why the list is empty. */
function usedChoices(contents: Contents, column: Column, chosen: string | undefined): string[] {
  const isUsed = (pick: string): boolean => contents.rows.some((row) => picksIn(row, column).includes(pick))
  const used = choicesOf(contents, column)
    .slice(0, MOST_OPTIONS)
    .filter((pick) => !column.choices?.includes(pick) || isUsed(pick))
  return chosen && !used.includes(chosen) ? [chosen, ...used] : used
}

function ordersOf(column: Column): Option[] {
  const [up, down] = isDated(column)
    ? ['earliest first', 'latest first']
    : column.type === 'number'
      ? ['lowest first', 'highest first']
      : column.type === 'check'
        ? ['no first', 'yes first']
        : ['A to Z', 'Z to A']
  return [
    [`+${column.id}`, `${column.name}, ${up}`],
    [`-${column.id}`, `${column.name}, ${down}`],
  ]
}

type Option = [value: string, label: string]

/** A select is as wide as its longest option, so it lies unseen over the chosen one's text. */
function pill(
  label: string,
  options: Option[],
  chosen: string | undefined,
  choose: (event: Event) => void,
  hides = false,
): unknown {
  return html`<div class="table-pill" ?data-on=${hides && Boolean(chosen)}>
    <span class="truncate" aria-hidden="true">${options.find(([value]) => value === (chosen ?? ''))?.[1]}</span>
    ${icon('down')}
    <select aria-label=${label} @change=${choose}>
      ${options.map(([value, text]) => html`<option value=${value} .selected=${live(value === (chosen ?? ''))}>${text}</option>`)}
    </select>
  </div>`
}
