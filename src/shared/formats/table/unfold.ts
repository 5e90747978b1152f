import { MAX_ROWS, tooManyRows } from '../limits.ts'
import type { Column } from './column.ts'
import type { Grid } from './grid.ts'

/**
 * Gives each record of a row a row of its own. Each of `records` has a column for each of `titles`, and the
 * columns in `kept` are repeated. A record with nothing in it is left out.
 */
export function unfold(
  grid: Grid,
  kept: Column[],
  titles: string[],
  records: (Column | undefined)[][],
  isEmpty: (cells: string[]) => boolean,
): Grid {
  if (grid.lines.length * records.length > 2 * MAX_ROWS) throw tooManyRows()
  const rows = grid.lines.flatMap((_, row) =>
    records
      .filter((own) => !isEmpty(own.map((column) => column?.cells[row] ?? '')))
      .map((own) => ({ row, from: [...kept, ...own] })),
  )
  const columns = [...kept.map(({ title }) => title), ...titles].map((title, at) => ({
    title,
    cells: rows.map(({ row, from }) => from[at]?.cells[row] ?? ''),
    declared: rows.map(({ row, from }) => from[at]?.declared[row]),
  }))
  return { ...grid, isUnfolded: true, lines: rows.map(({ row }) => grid.lines[row] as number), columns }
}
