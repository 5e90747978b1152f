import { statSync } from 'node:fs'

const MAX_REMEMBERED = 10_000

/** Makes `read` cost one `stat` until the file or folder changes. What is missing or unreadable gives undefined. */
export function rememberByFile<T>(read: (path: string) => T): (path: string) => T | undefined {
  const known = new Map<string, { stamp: string; value: T }>()
  return (path) => {
    try {
      const stats = statSync(path, { throwIfNoEntry: false })
      // Reading a pipe would never end.
      if (!stats?.isFile() && !stats?.isDirectory()) return undefined
      const stamp = `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`
      if (known.size > MAX_REMEMBERED) known.clear()
      if (known.get(path)?.stamp !== stamp) known.set(path, { stamp, value: read(path) })
      return known.get(path)?.value
    } catch {
      return undefined
    }
  }
}
