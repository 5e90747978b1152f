import { isWithin } from '../io/paths.ts'

/** The folders that the unit's sandbox empties: what the server needs from them must be mounted back in. */
const HIDDEN = ['/home', '/var/home', '/root', '/run/user', '/tmp', '/var/tmp']

export function isHiddenBySandbox(path: string): boolean {
  return HIDDEN.some((folder) => isWithin(path, folder))
}
