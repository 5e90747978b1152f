import { existsSync, readdirSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { loadSyntaxChecker } from '../io/json-text.ts'

/** Under sudo, becomes the data's owner, so that nothing in the folder can steer root's hand. */
export function actAsOwner(dataFolder: string): void {
  if (process.geteuid?.() !== 0) return
  let path = join(dataFolder, 'history')
  while (!existsSync(path)) path = dirname(path)
  const { uid, gid } = statSync(path)
  if (uid === 0) return
  // The package may lie where only root can read.
  loadSyntaxChecker()
  process.setegid?.(gid)
  process.seteuid?.(uid)
  try {
    readdirSync(path)
  } catch {
    // A sandboxed service may own a folder that it cannot reach from outside.
    process.seteuid?.(0)
    process.setegid?.(0)
  }
}

/** Like `actAsOwner`, for one step of a command that goes on to other folders. */
export function whileOwner(dataFolder: string, step: () => void): void {
  const [uid, gid] = [process.geteuid?.(), process.getegid?.()]
  actAsOwner(dataFolder)
  try {
    step()
  } finally {
    if (uid === 0) {
      process.seteuid?.(uid)
      process.setegid?.(gid ?? 0)
    }
  }
}
