import type { Parts } from './parts.ts'

/** The texts that cells refer to by number. One with mixed fonts is written in several runs. */
export function readStrings(parts: Parts, part: string): string[] {
  const strings: string[] = []
  let runs = ''
  const close = (name: string, text: string): void => {
    if (name === 't') runs += text
    if (name !== 'si') return
    strings.push(unescaped(runs))
    runs = ''
  }
  if (parts.has(part)) parts.scan(part, { close })
  return strings
}

/** A workbook writes what XML cannot hold as `_x000D_`. */
export function unescaped(text: string): string {
  return text
    .replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(/\r\n?/g, '\n')
}
