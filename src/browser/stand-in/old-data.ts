import { isObject } from '../../shared/json.ts'
import type { PageItems } from './page-items.ts'
import { parseJson } from './values/texts.ts'

/** Takes in what `JSON.stringify(localStorage)` gave at another address. Returns what to tell the owner. */
export function bringIn(items: PageItems, pasted: string): string {
  let texts = parseJson(pasted.trim())
  // Some consoles copy a text with quotes around it.
  if (typeof texts === 'string') texts = parseJson(texts)
  if (!isObject(texts) || Object.values(texts).some((text) => typeof text !== 'string'))
    throw new Error('This is not a copy of localStorage. It begins with { and ends with }.')
  const count = items.takeOld(new Map(Object.entries(texts as Record<string, string>)))
  return count ? `Brought in ${count} ${count > 1 ? 'items' : 'item'}.` : 'There was nothing new in it.'
}

export const copyOf = (items: PageItems): string =>
  JSON.stringify(Object.fromEntries(items.metKeys().map((key) => [key, items.get(key)])))
