import type { JsonObject } from '../../json.ts'
import { quote } from '../report.ts'
import { BadRow } from '../text/named-table.ts'
import { tidy } from '../text/words.ts'

export type Status = 'to-read' | 'reading' | 'done'

/** A link or a book, in the state's own fields. */
export interface Item {
  line: number
  /** Only a tool's own export has one. */
  id?: string
  kind: 'link' | 'book'
  url?: string
  title: string
  author?: string
  status: Status
  tags: string[]
  notes?: string
  rating?: number
  page?: number
  pages?: number
  added?: string
  finished?: string
  readBefore?: string[]
  duplicateOk?: boolean
  /** The owner's own, from a tool's own export. */
  addedFields?: JsonObject
}

/** The address in its usual spelling, if it is one of the web. */
export function linkOf(address: string): string | undefined {
  try {
    return /^https?:\/\//i.test(address.trim()) ? new URL(address.trim()).href : undefined
  } catch {
    return undefined
  }
}

export function whyNoLink(address: string): string {
  return address ? `${quote(address)} is not an http or https address.` : 'It has no address.'
}

export function requireLink(address: string): string {
  const link = linkOf(address)
  if (!link) throw new BadRow(whyNoLink(address))
  return link
}

/** As the page writes tags: each once, in lower case, with no # and no comma. */
export function tagsOf(...lists: string[]): string[] {
  const tags = lists
    .flatMap((list) => list.split(/[,，、]/))
    .map((tag) => tidy(tag).replace(/^#/, '').toLowerCase())
  return [...new Set(tags)].filter(Boolean)
}

/** Whole stars from 1 to 5. Zero means none. */
export function starsOf(rating: number | undefined): number | undefined {
  return rating && rating > 0 ? Math.min(5, Math.max(1, Math.round(rating))) : undefined
}

/** In a state that was edited by hand, an address may lack its https://. */
export function withScheme(address: string): string {
  return /^[^\s:/.]+(\.[^\s:/.]+)+(:\d+)?([/?#]|$)/.test(address) ? `https://${address}` : address
}
