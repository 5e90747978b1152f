/** What this device last saw at an address. */
export interface Seen {
  id: string
  hasLauncher?: boolean
  icon?: string
}

export const seenKey = (address: string): string => `synctool-seen:${address}`
