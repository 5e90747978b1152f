// Small facts in localStorage. All of them are learnt again from the server, so full or blocked storage is no fault.

/** Where a page with the stand-in for `localStorage` keeps the browser's own, for our scripts. */
export const OWN_STORAGE = Symbol.for('synctool.localStorage')

export const hasStandIn = (): boolean => OWN_STORAGE in window

export function ownStorage(): Storage | undefined {
  try {
    return hasStandIn() ? Reflect.get(window, OWN_STORAGE) : localStorage
  } catch {
    return undefined
  }
}

export function recall<Value>(key: string): Value | undefined {
  try {
    return JSON.parse(ownStorage()?.getItem(key) ?? '')
  } catch {
    return undefined
  }
}

export function remember(key: string, value: unknown): void {
  try {
    const text = JSON.stringify(value)
    if (ownStorage()?.getItem(key) !== text) ownStorage()?.setItem(key, text)
  } catch {}
}

export function inSession<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(sessionStorage)
  } catch {
    return undefined
  }
}
