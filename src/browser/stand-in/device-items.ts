/** The browser's own localStorage: the items that stay on this device, and what the page kept before it synced. */
export class DeviceItems {
  readonly #storage: Storage | undefined
  /** Tools on one server share an origin. */
  readonly #prefix: string

  constructor(storage: Storage | undefined, toolId: string) {
    this.#storage = storage
    this.#prefix = `synctool-local:${toolId}:`
  }

  old(key: string): string | undefined {
    return key.startsWith('synctool') ? undefined : (this.#storage?.getItem(key) ?? undefined)
  }

  oldKeys(): string[] {
    return Object.keys(this.#storage ?? {}).filter((key) => !key.startsWith('synctool'))
  }

  /** A text follows a "=". An empty one marks an item as removed, so that the old one does not show again. */
  get(key: string): string | undefined {
    const marked = this.#storage?.getItem(this.#prefix + key)
    if (typeof marked !== 'string') return this.old(key)
    return marked ? marked.slice(1) : undefined
  }

  set(key: string, text: string | undefined): void {
    if (text === undefined && this.old(key) === undefined) this.#storage?.removeItem(this.#prefix + key)
    else this.#storage?.setItem(this.#prefix + key, text === undefined ? '' : `=${text}`)
  }

  keys(): string[] {
    const own = Object.keys(this.#storage ?? {}).filter((key) => key.startsWith(this.#prefix))
    return own.map((key) => key.slice(this.#prefix.length))
  }
}
