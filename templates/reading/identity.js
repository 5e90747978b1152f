// ---- When two items are one
//
// Import uses this module too, so it needs nothing but the language.

/** @typedef {{ kind: string, identity: string, author: string }} Comparable */

/** "Émile Zola" and "emile zola" are one name. @param {string} text */
const bareName = (text) =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f\s.,:;!?'’"“”–—-]/g, '')

/**
 * Equal for two addresses of one page, however they were shared, and for two books of one title.
 * @param {{ kind: string, link?: string | URL, title: string }} item  `link` is a whole, valid address
 */
export function identityOf({ kind, link, title }) {
  if (kind === 'book' || !link) return bareName(title)
  const url = typeof link === 'string' ? new URL(link) : link
  const tracking = /^(utm_.*|fbclid|gclid|igshid|mc_cid|mc_eid|ref_src)$/
  const query = url.search ? [...url.searchParams].filter(([name]) => !tracking.test(name)).sort() : []
  const route = /^#[/!]/.test(url.hash) ? url.hash : ''
  return JSON.stringify([url.host.replace(/^(www|m)\./, ''), url.pathname.replace(/\/$/, ''), query, route])
}

/** Two books may share a title, so their authors must not disagree. @param {Comparable} one @param {Comparable} other */
export function isSame(one, other) {
  const authorsAgree = !one.author || !other.author || bareName(one.author) === bareName(other.author)
  return one.identity !== '' && one.identity === other.identity && (one.kind === 'link' || authorsAgree)
}
