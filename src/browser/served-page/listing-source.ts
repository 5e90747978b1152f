import { type Listing, VERSION_QUERY } from '../../shared/api/listing.ts'
import { fetchListing } from './device-copy.ts'

/** A socket can die without a word. */
const TRUST_MS = 5 * 60_000
const SOCKET_RETRY_MS = 60_000

/**
 * What is served at `home`, asked for as rarely as can be: the server holds a socket open for as long as a listing
 * is true. It is not the store's socket, which a page with a syntax error never opens.
 */
export class ListingSource {
  readonly #home: string
  readonly #id: string | undefined
  readonly #changed: () => void
  #known: { listing: Listing; at: number } | undefined
  #socket: WebSocket | undefined
  #nextSocketAt = 0

  constructor(home: string, id: string | undefined, changed: () => void) {
    this.#home = home
    this.#id = id
    this.#changed = changed
  }

  /** The last listing, while the server vouches for it. */
  get current(): Listing | undefined {
    const isVouchedFor = this.#socket?.readyState === WebSocket.OPEN
    return isVouchedFor && this.#known && performance.now() - this.#known.at < TRUST_MS
      ? this.#known.listing
      : undefined
  }

  async fetch(): ReturnType<typeof fetchListing> {
    const answer = await fetchListing(this.#home, this.#id)
    // The launcher, and an address that a tool has left, have no socket.
    const listing = typeof answer === 'string' || answer.tools || answer.moved ? undefined : answer
    if (listing?.version !== this.#known?.listing.version) this.#hangUp()
    this.#known = listing && { listing, at: performance.now() }
    if (listing && !this.#socket && performance.now() >= this.#nextSocketAt) this.#listen(listing)
    return answer
  }

  #listen({ version }: Listing): void {
    this.#nextSocketAt = performance.now() + SOCKET_RETRY_MS
    // Proxies are set up to let a socket through at this path.
    const socket = new WebSocket(`${this.#home.replace('http', 'ws')}api/sync?${VERSION_QUERY}=${version}`)
    this.#socket = socket
    socket.onclose = () => this.#hangUp()
    socket.onopen = () => {
      this.#nextSocketAt = 0
    }
    socket.onmessage = () => {
      this.#hangUp()
      this.#changed()
    }
  }

  #hangUp(): void {
    if (!this.#socket) return
    this.#socket.onclose = null
    this.#socket.close()
    this.#socket = undefined
  }
}
