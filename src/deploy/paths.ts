import { sep } from 'node:path'

/** Whether `path` is `folder` or lies below it. Both are absolute and normalized. */
export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep)
}

/** The folders that the unit's sandbox empties: what the server needs from them must be mounted back in. */
const HIDDEN = ['/home', '/var/home', '/root', '/run/user', '/tmp', '/var/tmp']

export function isHiddenBySandbox(path: string): boolean {
  return HIDDEN.some((folder) => isWithin(path, folder))
}
