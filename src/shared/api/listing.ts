// What the server, the service worker and a page say to each other about versions. It imports nothing.

export const LISTING_PATH = 'api/_files'
/** Makes a socket at `api/sync` one that only says when this version is no longer what is served. */
export const VERSION_QUERY = 'version'
/** Holds a file's tag. Proxies rewrite or drop an ETag, and leave this alone. */
export const TAG_HEADER = 'x-synctool-tag'
export const PAGE = 'index.html'
/** Asks for the launcher itself. The bare address may be where a tool's installed app starts. */
export const LAUNCHER_QUERY = '?launcher'

/** Tags, which are hashes of the content, by path below the tool's address. */
export type Tags = Record<string, string>

export interface LauncherEntry {
  /** The tool's address, relative to the launcher. */
  path: string
  id?: string
  conflicts: number
}

/** One version of what is served at an address. */
export interface Listing {
  version: string
  files: Tags
  /** The tool that is served here. */
  id?: string
  /** Whether there is a launcher one level up. */
  hasLauncher?: boolean
  /** The tool's icon as SVG markup, if it is a letter or an emoji. */
  icon?: string
  /** Set where the launcher is served. */
  tools?: LauncherEntry[]
  /** The new, relative address of the tool that the caller asked for. */
  moved?: string
}

/**
 * How a device's attempt to get the present version ended. It is `blocked` when the address answers but no copy
 * can be had: a proxy wants a login, another program has the port, or storage is full.
 */
export type Outcome = 'current' | 'unreachable' | 'blocked'

/** The listed name that `url` asks for, whatever its query. Undefined if it is no file below `home`. */
export function nameOf(url: string, home: string): string | undefined {
  const path = url.replace(/[?#].*/, '').slice(home.length)
  if (!url.startsWith(home) || /^(api|_sync)(\/|$)/.test(path)) return undefined
  try {
    return decodeURIComponent(path).replace(/(^|\/)$/, `$1${PAGE}`)
  } catch {
    return undefined
  }
}

/** The address by which a page would ask for a listed file. */
export function urlOf(name: string, home: string): string {
  return home + (name === PAGE ? '' : encodeURI(name).replace(/[?#]/g, encodeURIComponent))
}

export function tagIn(files: Tags, name: string): string | undefined {
  return Object.hasOwn(files, name) ? files[name] : undefined
}
