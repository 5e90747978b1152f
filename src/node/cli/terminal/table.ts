import { color, plain, print } from './output.ts'

export function printTable(headings: string[], rows: string[][]): void {
  print(tableLines(headings, rows).join('\n'))
}

export function tableLines(headings: string[], rows: string[][]): string[] {
  const table = [headings, ...rows].map((cells) => cells.map(plain))
  const widths = headings.map((_, column) =>
    table.reduce((width, cells) => Math.max(width, cells[column]?.length ?? 0), 0),
  )
  const lines = table.map((cells) =>
    cells
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  )
  return [color.dim(lines[0] ?? ''), ...lines.slice(1)]
}
