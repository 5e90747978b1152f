import { codeOf, messageOf, type Warn } from '../../shared/fault.ts'

const NOT_PERMITTED = 'permission denied. Change its owner or mode, or use another folder'
const SYSTEM_ERRORS: Record<string, string> = {
  EACCES: NOT_PERMITTED,
  EPERM: NOT_PERMITTED,
  EROFS: 'the disk is read-only. Use another folder',
  ENOSPC: 'the disk is full. Free some space',
  EDQUOT: 'the disk quota is used up. Free some space',
  ENOENT: 'no such file or folder. Check the path',
  EISDIR: 'this is a folder. Name a file',
  ENOTDIR: 'a part of this path is a file, not a folder. Check the path',
  ENAMETOOLONG: 'the name is too long. Choose a shorter one',
}

/** Turns anything thrown into one line for the owner. */
export function explain(error: unknown): string {
  const reason = SYSTEM_ERRORS[codeOf(error) ?? '']
  const path = (error as NodeJS.ErrnoException | null)?.path
  return reason && path ? `${path}: ${reason}.` : messageOf(error)
}

/** For steps whose failure must be told, but must not stop the server. */
export function attempt(step: () => void, warn: Warn): boolean {
  try {
    step()
    return true
  } catch (error) {
    warn(explain(error))
    return false
  }
}
