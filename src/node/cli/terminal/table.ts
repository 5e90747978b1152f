import { color, plain, print } from './output.ts'

export function printTable(headings: string[], rows: string[][]): void {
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
  print(color.dim(lines[0] ?? ''), lines.slice(1).join('\n'))
}

/** An ISO time as local `YYYY-MM-DD hh:mm`. */
export function localTime(iso: string): string {
  const time = new Date(iso)
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000)
    .toISOString()
    .slice(0, 16)
    .replace('T', ' ')
}
