// ---- Search: the links that match some words, and the web for the rest
/** @import { Card, Link, State } from './state.js' */
import { asLink, asText, fold, memo, records } from '#kit'
import { cardsOf, linkName, siteOf } from './state.js'

export const ENGINES = [
  { name: 'DuckDuckGo', address: 'https://duckduckgo.com/?q=%s' },
  { name: 'Google', address: 'https://www.google.com/search?q=%s' },
  { name: 'Bing', address: 'https://www.bing.com/search?q=%s' },
  { name: 'Brave', address: 'https://search.brave.com/search?q=%s' },
  { name: 'Ecosia', address: 'https://www.ecosia.org/search?q=%s' },
  { name: 'Kagi', address: 'https://kagi.com/search?q=%s' },
]

/**
 * The search address that a text is: a web address with %s for the words.
 * @type {(text: unknown) => string | undefined}
 */
export function asEngine(text) {
  const address = asLink(text)
  return address?.includes('%s') ? address : undefined
}

/** @type {(state: State) => { name: string, address: string }} */
export function engineOf(state) {
  const address = asEngine(state.settings?.searchEngine) ?? ENGINES[0].address
  return ENGINES.find((engine) => engine.address === address) ?? { name: siteOf({ url: address }), address }
}

/** @type {(state: State, query: string) => string} */
export const webSearchFor = (state, query) =>
  engineOf(state).address.replaceAll('%s', encodeURIComponent(query.trim().replace(/\p{Cs}/gu, '')))

/** A card's links with their texts folded, once and not at each key. */
const searchable = memo(
  /** @type {(links: Card['links']) => { link: Link, name: string, all: string }[]} */
  (links) =>
    records(links)
      .filter((link) => asLink(link.url))
      .map((link) => {
        const name = fold(linkName(link))
        const place = asText(link.url).replace(/^https?:\/\/(www\.)?/, '')
        return { link, name, all: `${name} ${fold(place)}` }
      }),
)

/**
 * Lower is better: the whole name, its start, the start of a word in it, any part of it, the address.
 * @type {(name: string, query: string) => number}
 */
const rankOf = (name, query) =>
  [name === query, name.startsWith(query), name.includes(` ${query}`), name.includes(query), true].indexOf(
    true,
  )

/**
 * The links of all cards that hold each word of `query`, the best first.
 * @type {(state: State, query: string) => Link[]}
 */
export function findLinks(state, query) {
  const words = fold(query).trim().split(/\s+/)
  return cardsOf(state)
    .flatMap((card) => (card.type === 'links' ? searchable(card.links) : []))
    .filter(({ all }) => words.every((word) => all.includes(word)))
    .map(({ link, name }) => ({ link, rank: rankOf(name, words.join(' ')) }))
    .sort((one, other) => one.rank - other.rank)
    .map(({ link }) => link)
}
