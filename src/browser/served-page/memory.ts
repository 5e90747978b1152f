/** What this device last saw at an address. */
export interface Seen {
  id: string
  hasLauncher?: boolean
}

const keyOf = (home: string): string => `synctool-seen:${home}`

export function recall<Value = Seen>(home: string): Value | undefined {
  try {
    return JSON.parse(localStorage.getItem(keyOf(home)) ?? '')
  } catch {
    return undefined
  }
}

export function remember<Value = Seen>(home: string, seen: Value): void {
  try {
    const text = JSON.stringify(seen)
    if (localStorage.getItem(keyOf(home)) !== text) localStorage.setItem(keyOf(home), text)
  } catch {
    // Full or blocked. All of this is learnt again from the server.
  }
}
