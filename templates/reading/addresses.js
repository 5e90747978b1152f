// ---- Addresses: finding them in pasted text, and naming them
//
// The page asks no other site for anything, so a title can only come from the address itself.
import { asLink } from '#kit'

/** @typedef {{ url?: string, title: string }} Found  Without a `url`, it is taken for a book. */

/** A link such as ../habits/ leads to this same server, whatever its name is today. @param {string} link */
export const urlOf = (link) => new URL(link, 'https://this-server.invalid/')

/** @param {string} link @param {URL} url  The link, if it is parsed already. */
export const siteOf = (link, url = urlOf(link)) =>
  /^https?:/.test(link) ? url.host.replace(/^www\./, '') : ''

const FILLER =
  /^(index|default|home|watch|items?|status|posts?|articles?|story|stories|view|amp|abs|pdf|html|comments|blog|news|wiki|\p{L}{1,2}|[a-z]{2}[ -][a-z]{2})$/iu

/** Such as 48213377, 3f9a1c07be21 or dQwXgWcQ. @param {string} word */
const isCode = (word) =>
  /\d{5}/.test(word) ||
  /^(?=.{6})\w*\d[a-z]+\d|^(?=.*\d)[\da-f]{8,}$/i.test(word) ||
  /([a-z][A-Z]+){3}/.test(word)

/** @param {string} segment */
function wordsOfSegment(segment) {
  let text = segment
  try {
    text = decodeURIComponent(segment)
  } catch {
    return [] // Not UTF-8, so there is nothing to read.
  }
  const name = text.replace(/\.(s?html?|php|aspx?|jsp|pdf|md|txt|epub)$/i, '').replace(/^\d{4}-\d\d-\d\d/, '')
  // Where underscores part the words, a hyphen belongs to one: Jean-Paul_Sartre.
  const words = name.split(name.includes('_') ? /[_\s]+/ : /[-+\s]+/).filter((word) => word && !isCode(word))
  return /\p{L}/u.test(words.join('')) && !FILLER.test(words.join(' ')) ? words : []
}

/** "How to sleep better" for example.com/2026/how-to-sleep-better-3f9a1c07.html. @param {string} link */
export function titleOfAddress(link) {
  const { pathname, hash } = urlOf(link)
  const path = /^#[/!]/.test(hash) ? `${pathname}/${hash.slice(2).split('?')[0]}` : pathname
  const parts = path.split('/').map(wordsOfSegment)
  const words = parts.findLast((part) => part.length > 2) ?? parts.findLast((part) => part.length > 0)
  if (!words) return link.replace(/^https?:\/\/(www\.)?|\/$/g, '')
  return words.join(' ').replace(/^\p{Ll}(?!\p{Lu})/u, (letter) => letter.toUpperCase())
}

const COMMON_ENDING =
  /^(com|org|net|edu|gov|int|info|biz|app|dev|blog|news|page|site|online|tech|wiki|xyz|рф)$/
/** Countries' endings that are more often a file's. */
const FILE_ENDING = /^(md|py|sh)$/
const countries = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' })

/**
 * Node.js, Mr.Robot and ASP.NET have the form of an address, so a name alone also needs an ending that sites
 * have, in lower case. Before a port or a path, any ending will do that could be a site's.
 * @param {string} word
 */
function isAddress(word) {
  const link = asLink(word)
  if (!link?.startsWith('https:') || /^(https:|www\.)/i.test(word)) return Boolean(link)
  const [, ending = '', rest] = /\.([^.:/?#]+)([:/].*|[?#].+)?[?#]?$/.exec(word.replace(/\/.*/, '/')) ?? []
  const isShort = /^[a-z]{2}$/i.test(ending)
  if (isShort && !countries.of(ending.toUpperCase())) return false
  if (rest) return true
  return isShort ? ending === ending.toLowerCase() && !FILE_ENDING.test(ending) : COMMON_ENDING.test(ending)
}

// Among words, an address needs its https://, its www. or a path: Node.js is none.
const ADDRESS_IN_TEXT =
  /(?:[Hh][Tt]{2}[Pp][Ss]?:\/\/|(^|[\s(<])(?:www\.|(?:[a-z\d-]+\.)+[a-z]{2,}\/))(?:\([^\s()]*\)|(?![,;]https?:)[^\s()<>"“”，。、）」])+/g

/** Without the bullets, brackets and dashes that tied it to a link. @param {string} text */
function tidyTitle(text) {
  const title = text
    .replace(/^[\s,;.>)]*\[(.*)\]\($/, '$1')
    .replace(/^[\s,;.:|>)"”，。、）」–—-]+|[\s,;:|<(：（「–—-]+$/g, '')
    .replace(/\s+/g, ' ')
  return /[\p{L}\d]/u.test(title) ? title : ''
}

/** @param {string} line @returns {Found[]} */
function foundInLine(line) {
  const pieces = line.split(/[,;]?\s+|[,;](?=https?:)|[,;]$/).filter(Boolean)
  if (pieces.every((piece) => isAddress(piece) && !/^[./]+$/.test(piece))) {
    return pieces.map((piece) => ({ url: asLink(piece), title: '' }))
  }
  /** @type {Found[]} */
  const found = []
  let end = 0
  for (const match of line.matchAll(ADDRESS_IN_TEXT)) {
    const start = match.index + (match[1] ?? '').length
    // Punctuation after an address is the sentence's.
    const address = line.slice(start, match.index + match[0].length).replace(/[.,;:!?'’\]]+$/, '')
    if (!isAddress(address)) continue
    found.push({ url: asLink(address), title: tidyTitle(line.slice(end, start)) })
    end = match.index + match[0].length
  }
  const last = found.at(-1)
  if (!last) return [{ title: line }]
  last.title = [last.title, tidyTitle(line.slice(end))].filter(Boolean).join(' ')
  return found
}

/** Each link in a text, titled by the words beside it or on the line above. Other lines are books. @param {string} text */
export function findItems(text) {
  /** @type {Found[]} */
  const found = []
  /** @type {Found | undefined} */
  let above
  for (const line of text.split(/\r\n?|\n/)) {
    const inLine = foundInLine(line.replace(/^\s*([-*•]|\d{1,3}[.)])\s+(\[[ x]\]\s+)?/, '').trim())
    if (above && !above.url && inLine.length === 1 && inLine[0].url && !inLine[0].title) {
      Object.assign(above, { url: inLine[0].url, title: tidyTitle(above.title) })
    } else found.push(...inLine)
    above = inLine.at(-1)
  }
  return found
}
