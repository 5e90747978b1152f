import { recall } from '../../dom/remembered.ts'
import { type Seen, seenKey } from '../../served-page/memory.ts'

/** The tools that this device may have had at `home`, before the launcher took the address. */
export async function formerToolIds(home: string): Promise<string[]> {
  const remembered = recall<Seen>(seenKey(home))?.id
  if (remembered) return [remembered]
  // 0.1.0 noted nothing. Its worker kept the page, though, and on plain HTTP there is the tool's database.
  try {
    if (!isSecureContext)
      return (await indexedDB.databases()).map(({ name = '' }) => name.replace(/^synctool:/, ''))
    const kept = await caches.match(home, { cacheName: `synctool:${home}`, ignoreVary: true })
    const page = new DOMParser().parseFromString((await kept?.text()) ?? '', 'text/html')
    return [...page.querySelectorAll<HTMLMetaElement>('meta[name="synctool-id"]')].map(
      ({ content }) => content,
    )
  } catch {
    return []
  }
}
