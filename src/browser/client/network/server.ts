import { failOffline } from './failure.ts'

/** The address of a tool's server, and this device's token for it. */
export class Server {
  /** Ends in a slash. */
  readonly url: string
  /** On the server's own origin a cookie signs the device in, and no token is kept. */
  readonly isOwnOrigin: boolean
  readonly #storage: Storage | undefined
  readonly #tokenKey: string
  #unstoredToken: string | undefined

  constructor(address: string, storage: Storage | undefined) {
    const { origin, pathname, protocol } = new URL(address, location.href)
    if (!protocol.startsWith('http')) throw new TypeError(`server must be a web address, not "${address}".`)
    this.url = origin + pathname.replace(/\/?$/, '/')
    this.isOwnOrigin = origin === location.origin
    this.#storage = storage
    this.#tokenKey = `synctool:token:${this.url}`
  }

  get token(): string | null | undefined {
    return this.#unstoredToken ?? this.#storage?.getItem(this.#tokenKey)
  }

  /** A redirect is a proxy's sign-in page, and is not followed. */
  request(path: string, signal: AbortSignal, body?: string | Blob): Promise<Response> {
    const { token } = this
    return fetch(`${this.url}api/${path}`, {
      method: body ? 'POST' : 'GET',
      body,
      headers: token ? { Authorization: `Bearer ${token}` } : {},
      redirect: 'manual',
      cache: 'no-store',
      signal,
    })
  }

  async pair(code: string): Promise<void> {
    this.#unstoredToken = await pair(this.url, code)
    try {
      this.#storage?.setItem(this.#tokenKey, this.#unstoredToken)
      if (this.#storage) this.#unstoredToken = undefined
    } catch {
      // With storage full, the token lasts as long as this tab.
    }
  }
}

/** Trades a pairing code for a token, and for a cookie on the server's own origin. The server can name a browser. */
export async function pair(serverUrl: string, code: string, name?: string): Promise<string> {
  const response = await fetch(`${serverUrl}api/pair`, {
    method: 'POST',
    body: JSON.stringify({ code, name }),
  }).catch(failOffline)
  const { token, error } = await response.json().catch(() => ({}))
  if (!token) throw new Error(error?.message ?? `The server answered ${response.status}.`)
  return token
}
