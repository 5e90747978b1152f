import { realPathOf } from '../io/paths.ts'
import { findHolder, takeLock } from '../store/lock.ts'

// A server takes a lock on its site's folder, not to keep anyone out, but so that `new` can find it.

export async function announceServer(siteFolder: string, url: string): Promise<void> {
  const lock = await takeLock(siteFolder, 'serve').catch(() => undefined)
  if (lock) lock.holder.url = url
}

/** The address of a server that picks up the tools made in this folder. */
export async function findServer(folder: string): Promise<string | undefined> {
  return (await findHolder(realPathOf(folder)))?.url
}
