import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Tool } from '../../tools/find-tools.ts'
import { pageIn } from '../../tools/find-tools.ts'
import { OFFERED_PAGE, originOf } from './origin.ts'
import { readText } from './text-file.ts'

/** One line for `serve`, if `upgrade` has something new for any of these tools. Merges nothing. */
export function upgradeNotice(tools: Tool[]): string | undefined {
  const names = tools.filter(isBehind).map(({ name }) => name)
  return names.length > 0 ? `A newer page is ready for ${names.join(', ')}. Run: synctool upgrade` : undefined
}

function isBehind({ folder }: Tool): boolean {
  try {
    const origin = originOf(folder, readText(pageIn(folder)) ?? '')
    if (!origin) return false
    // The owner of a changed 0.1.0 page has been told all that can be done.
    return origin.base === undefined ? !existsSync(join(folder, OFFERED_PAGE)) : origin.base !== origin.today
  } catch {
    // `upgrade` explains it. It must not keep a server from starting.
    return false
  }
}
