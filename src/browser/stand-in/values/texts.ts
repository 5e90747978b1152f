// An item's text as the JSON that stands for it in the state, and back.
import { isContainer, isObject, type Json } from '../../../shared/json.ts'

/** How to spell a value as the page did: a string with its quotes, a list joined by commas, or JSON with an indent. */
export type Format = 'quoted' | 'commas' | '\t' | number

export interface Parsed {
  value: Json
  format?: Format
}

const INDENTS: Format[] = [0, 2, 4, '\t', 1, 3]
/** The names that the state gives a meaning of its own. */
const RESERVED = /"(\$json|\$text|~[^"]*)":|"id": ?"~/
/** Compressed text, which no merge may cut into. */
const IS_PACKED = /[^\P{Cc}\t\n\r]|\p{Cs}/u
const MAX_DEPTH = 40

/** `namesItem` tells whether a part of a text is the name of another item, which makes the text their index. */
export function parseText(text: string, namesItem: (part: string) => boolean): Parsed {
  const value = parseJson(text)
  const indent =
    value === undefined ? undefined : INDENTS.find((one) => JSON.stringify(value, null, one) === text)
  if (text.split(',').every(namesItem)) return { value: text.split(','), format: 'commas' }
  if (value === undefined || indent === undefined || !isStorable(text, value))
    return { value: isContainer(value) || IS_PACKED.test(text) ? sealed(text) : text }
  return { value, format: typeof value === 'string' ? 'quoted' : indent || undefined }
}

export function spell({ value, format }: Parsed): string {
  if (isObject(value) && typeof value.$text === 'string')
    return value.$text.replace(/(%[\dA-F]{2})+/g, decodeURIComponent)
  if (typeof value === 'string') return format === 'quoted' ? JSON.stringify(value) : value
  if (format === 'commas' && Array.isArray(value)) return value.join(',')
  return JSON.stringify(value, null, format === '\t' || typeof format === 'number' ? format : 0)
}

/** The JSON that a library has put inside a string, if it can be spelt again just so. */
export function parseInner(text: string): Json | undefined {
  const value = /^[[{]/.test(text) ? parseJson(text) : undefined
  return value !== undefined && JSON.stringify(value) === text && isStorable(text, value) ? value : undefined
}

/** With no blank in it, a text is one word, and merges as one value. */
const sealed = (text: string): Json => ({ $text: text.replace(/[%\s]/g, encodeURIComponent) })

const isStorable = (text: string, value: Json): boolean => !RESERVED.test(text) && isShallow(value, MAX_DEPTH)

const isShallow = (value: Json, depth: number): boolean =>
  !isContainer(value) || (depth > 0 && Object.values(value).every((part) => isShallow(part, depth - 1)))

export function parseJson(text: string): Json | undefined {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}
