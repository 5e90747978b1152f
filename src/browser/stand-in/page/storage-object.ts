import type { Announce, PageItems } from '../page-items.ts'

/** Puts an object with all of `Storage`'s ways in the place of `localStorage`. Returns what sends its `storage` events. */
export function replaceLocalStorage(items: PageItems, own: Storage | undefined): Announce {
  const { prototype } = Storage
  const originals = Object.getOwnPropertyDescriptors(prototype)
  // Pages wrap the prototype's methods to hear of writes, and must not hear of the client's.
  if (own) Object.setPrototypeOf(own, Object.create(Object.prototype, originals))

  const isItem = (key: string | symbol): key is string =>
    typeof key === 'string' && !(key in prototype) && items.get(key) !== undefined
  const write = (key: string | symbol, value: unknown): boolean => {
    if (typeof key === 'string') items.set(key, String(value))
    return true
  }
  const storage: Storage = new Proxy(Object.create(prototype), {
    get: (target, key, self) => (isItem(key) ? items.get(key) : Reflect.get(target, key, self)),
    set: (target, key, value) =>
      typeof value === 'function' && key in prototype ? Reflect.set(target, key, value) : write(key, value),
    defineProperty: (_, key, { value }) => write(key, value),
    deleteProperty(_, key) {
      if (isItem(key)) items.set(key, undefined)
      return true
    },
    has: (_, key) => key in prototype || isItem(key),
    ownKeys: () => items.keys(),
    getOwnPropertyDescriptor: (_, key) =>
      isItem(key)
        ? { value: items.get(key), writable: true, enumerable: true, configurable: true }
        : undefined,
  })

  const methods: Record<string, (first: unknown, second: unknown) => unknown> = {
    getItem: (key) => items.get(String(key)) ?? null,
    setItem: (key, value) => items.set(String(key), String(value)),
    removeItem: (key) => items.set(String(key), undefined),
    key: (at) => items.keys()[Number(at) >>> 0] ?? null,
    length: () => items.keys().length,
    clear() {
      for (const key of items.keys()) items.set(key, undefined)
    },
  }
  for (const [name, ours] of Object.entries(methods)) {
    const { get, value: theirs = get } = originals[name] as PropertyDescriptor
    function either(this: Storage, ...args: unknown[]): unknown {
      return this === storage ? ours(args[0], args[1]) : theirs.apply(this, args)
    }
    Object.defineProperty(prototype, name, get ? { get: either } : { value: either })
  }
  Object.defineProperty(window, 'localStorage', { get: () => storage, configurable: true, enumerable: true })

  // A real event takes only a real Storage for its area.
  window.StorageEvent = new Proxy(StorageEvent, {
    construct(Real, [type, init], target) {
      const isOurs = init?.storageArea === storage
      const event = Reflect.construct(Real, [type, isOurs ? { ...init, storageArea: null } : init], target)
      return isOurs ? Object.defineProperty(event, 'storageArea', { value: storage }) : event
    },
  })
  // The client's own listener is before this one.
  addEventListener(
    'storage',
    (event) => event.isTrusted && event.storageArea === own && event.stopImmediatePropagation(),
  )

  return (key, oldValue) => {
    const event = new StorageEvent('storage', { key, oldValue, url: location.href, storageArea: storage })
    dispatchEvent(Object.defineProperty(event, 'newValue', { get: () => items.get(key) ?? null }))
  }
}

/** `window.storage`, which pages made in an assistant's chat use. Its items are those of `localStorage`. */
export function addAssistantStorage(items: PageItems): void {
  const SHARED = 'shared:'
  const nameOf = (key: string, shared: boolean): string => (shared ? SHARED + key : String(key))
  const storage = {
    async get(key: string, shared = false) {
      const value = items.get(nameOf(key, shared))
      return value === undefined ? null : { key, value, shared }
    },
    async set(key: string, value: unknown, shared = false) {
      items.set(nameOf(key, shared), typeof value === 'string' ? value : JSON.stringify(value))
      return { key, value, shared }
    },
    async delete(key: string, shared = false) {
      items.set(nameOf(key, shared), undefined)
      return { key, deleted: true, shared }
    },
    async list(prefix = '', shared = false) {
      const names = items.keys().filter((name) => name.startsWith(SHARED) === shared)
      const keys = names
        .map((name) => name.slice(shared ? SHARED.length : 0))
        .filter((key) => key.startsWith(prefix))
      return { keys, prefix, shared }
    },
  }
  Object.defineProperty(window, 'storage', { value: storage, writable: true, configurable: true })
}
