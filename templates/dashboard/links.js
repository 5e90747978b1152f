// ---- Links: reading pasted addresses, and what a tile shows
/** @import { Link } from './state.js' */
import { asLink, asText } from '#kit'
import { linkName } from './state.js'

/**
 * An address without the brackets and stops of the sentence around it.
 * @type {(word: string) => string}
 */
function withoutPunctuation(word) {
  const bare = word.replace(/^[("'<“]+/, '').replace(/[,;!"'>”]+$|([^./])\.$/, '$1')
  return bare.includes('(') ? bare : bare.replace(/\)$/, '')
}

/**
 * The links in one line. Where there is just one, the other words are its title.
 * @type {(line: string) => Omit<Link, 'id'>[]}
 */
function linksInLine(line) {
  const words = line.trim().split(/\s+/)
  const addresses = words.filter((word) => asLink(withoutPunctuation(word)))
  const spelledOut = addresses.filter((word) => /https?:\/\//i.test(word))
  // In "Node.js docs nodejs.org", only the last word that looks like an address is one.
  const bare = addresses.length === words.length ? addresses : addresses.slice(-1)
  const chosen = spelledOut.length > 0 ? spelledOut : bare
  const rest = words.filter((word) => !chosen.includes(word)).join(' ')
  const title = chosen.length === 1 ? rest.replace(/^[-–—|:]\s|\s[-–—|]$|:$/g, '') : ''
  return chosen.map((word) => ({ ...(title && { title }), url: asLink(withoutPunctuation(word)) }))
}

/**
 * The links in typed or pasted text, and the lines that hold none.
 * @type {(text: string) => { links: Omit<Link, 'id'>[], unread: string[] }}
 */
export function readLinks(text) {
  const lines = text.split(/[\r\n]+/).filter((line) => line.trim())
  return { links: lines.flatMap(linksInLine), unread: lines.filter((line) => linksInLine(line).length === 0) }
}

/**
 * Keeps a flag, a family or a letter with its accents whole.
 * @type {(text: string) => string}
 */
export const firstSymbol = (text) =>
  /^\p{RI}{2}|^.(?:\p{M}|\p{Emoji_Modifier}|[\u{E0020}-\u{E007F}]|\u200D.)*/u.exec(text.trim())?.[0] ?? ''

/**
 * A tile's emoji, or else up to two initials: GitHub is GH, and Google Maps GM.
 * @type {(link: Link) => string}
 */
export function symbolOf(link) {
  const [first, second = ''] = linkName(link)
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .split(/\s+/)
  const hasTwoInitials = [first, second].every((word) => /^\p{Lu}/u.test(word))
  return firstSymbol(asText(link.emoji)) || firstSymbol(first) + (hasTwoInitials ? firstSymbol(second) : '')
}

/**
 * A tile's name, and a line below it for a link without a title. That has what the name's end would lose: the
 * port, and the path too if it is all that differs from another of `links`.
 * @type {(link: Link, links: Link[]) => [name: string, detail: string]}
 */
export function tileLines(link, links) {
  const [name, address = ''] = [linkName(link), asLink(link.url)]
  if (asText(link.title).trim() || !/^https?:/.test(address)) return [name, '']
  const { port, pathname, search, hash } = new URL(address)
  const hasNamesake = links.some((other) => other.url !== link.url && linkName(other) === name)
  const path = hasNamesake ? `${pathname}${search}${hash}`.replace(/\/$/, '') : ''
  return port ? [name.slice(0, -port.length - 1), `:${port}${path}`] : [name, path]
}
