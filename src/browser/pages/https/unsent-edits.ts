import { element } from '../../dom/element.ts'

/** A tool that this browser has used under the present address, opened out of sight so that it syncs. */
export interface OpenedTool {
  title: string
  url: string
  /** As its badge tells it; nothing while it loads. */
  status(): string | undefined
}

/** The ids of the tools that have something in this origin's storage. */
export async function storedToolIds(): Promise<Set<string>> {
  const ids = new Set<string>()
  try {
    for (const key of Object.keys(localStorage)) {
      const id = /^synctool:(.+?):edit:/.exec(key)?.[1]
      if (id) ids.add(id)
    }
    // Firefox before 126 cannot list them, and goes by the keys above.
    for (const { name = '' } of (await indexedDB.databases?.()) ?? []) {
      if (name.startsWith('synctool:')) ids.add(name.slice('synctool:'.length))
    }
  } catch {
    // Storage is blocked, so it holds nothing.
  }
  return ids
}

/**
 * Opens those of the server's tools whose id is given. Only a tool's own page can send its edits, since it
 * may have to migrate them first.
 */
export async function openTools(ids: Set<string>): Promise<OpenedTool[]> {
  if (!ids.size) return []
  const home = await readPage('/')
  const links = [...home.page.querySelectorAll('a[href]')].map(
    (link) => new URL(link.getAttribute('href') ?? '', home.url),
  )
  const folders = links.filter((url) => url.origin === location.origin && /^\/[^/]+\/$/.test(url.pathname))
  const pages = home.id ? [home] : await Promise.all([...new Set(folders.map(String))].map(readPage))
  return pages.filter(({ id }) => id && ids.has(id)).map(({ url, page }) => openHidden(url, page.title))
}

async function readPage(path: string): Promise<{ url: string; page: Document; id: string | undefined }> {
  // Also replaces the copy in the browser's cache, which may be too old to sync.
  const response = await fetch(path, { cache: 'reload' })
  const page = new DOMParser().parseFromString(await response.text(), 'text/html')
  const id = page.querySelector<HTMLMetaElement>('meta[name="synctool-id"]')?.content
  return { url: response.url, page, id }
}

function openHidden(url: string, title: string): OpenedTool {
  const frame = element('iframe', { src: url, hidden: true })
  document.body.append(frame)
  const status = () =>
    frame.contentDocument?.querySelector('synctool-badge')?.getAttribute('status') ?? undefined
  return { url, title: title || url, status }
}
