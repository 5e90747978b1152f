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

  get token(): string | undefined {
    return this.#unstoredToken ?? this.#storage?.getItem(this.#tokenKey) ?? undefined
  }

  get headers(): HeadersInit | undefined {
    const { token } = this
    return token ? { Authorization: `Bearer ${token}` } : undefined
  }

  async pair(code: string): Promise<void> {
    this.#unstoredToken = await pair(this.url, code, deviceName())
    try {
      this.#storage?.setItem(this.#tokenKey, this.#unstoredToken)
      if (this.#storage) this.#unstoredToken = undefined
    } catch {
      // With storage full, the token lasts as long as this tab.
    }
  }
}

/** Trades a pairing code for a token, and for a cookie on the server's own origin. */
export async function pair(serverUrl: string, code: string, name: string): Promise<string> {
  const response = await fetch(`${serverUrl}api/pair`, {
    method: 'POST',
    body: JSON.stringify({ code, name }),
  }).catch(() => {
    throw new Error('The server cannot be reached.')
  })
  const { token, error } = await response.json().catch(() => ({}))
  if (!token) throw new Error(error?.message ?? `The server answered ${response.status}.`)
  return token
}

/** Such as "Safari on iPhone". */
export function deviceName(): string {
  const firstIn = (names: string[]): string | undefined =>
    names.find((name) => navigator.userAgent.includes(name))
  const browser = firstIn(['Firefox', 'Edg', 'Chrome', 'Safari'])?.replace('Edg', 'Edge') ?? 'Browser'
  const system = firstIn(['iPhone', 'iPad', 'Android', 'Mac', 'Windows', 'Linux'])
  return system ? `${browser} on ${system}` : browser
}
