import { dirname, join } from 'node:path'
import { realPathOf } from '../../io/paths.ts'
import { findHolder, takeLock } from '../../store/lock.ts'
import type { ToolSet } from '../../tools/find-tools.ts'
import { sandbox } from './sandbox.ts'

// A server takes a lock that is named after the folder of its tools, not to keep anyone out, but so that `new`
// can find it.

export interface RunningServer {
  url: string
  /** False for a server that was started inside one tool, and for a service that could not see or write a new one. */
  picksUp: boolean
  isService: boolean
}

const oneToolLock = (folder: string): string => join(folder, '.one-tool')

export async function announceServer({ folder, tools }: ToolSet, url: string): Promise<void> {
  const name = tools[0].folder === folder ? oneToolLock(dirname(folder)) : folder
  const lock = await takeLock(name, 'serve').catch(() => undefined)
  const service = sandbox ? { seesNewTools: sandbox === 'folder', uid: process.getuid?.() } : undefined
  if (lock) Object.assign(lock.holder, { url, service })
}

/** A server for the tools in this folder, or for one of them. */
export async function findServer(folder: string): Promise<RunningServer | undefined> {
  const real = realPathOf(folder)
  const [forAll, forOne] = await Promise.all([real, oneToolLock(real)].map(findHolder))
  const { url, service } = (forAll?.url ? forAll : forOne) ?? {}
  const canOpen = !service || (service.seesNewTools && service.uid === process.getuid?.())
  return url ? { url, picksUp: Boolean(forAll?.url) && canOpen, isService: service !== undefined } : undefined
}
