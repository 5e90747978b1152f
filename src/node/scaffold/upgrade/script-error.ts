import { Script } from 'node:vm'

/** Why `merged` cannot start, unless `page` could not either: then the merge is not to blame. */
export function newScriptError(page: string, merged: string): string | undefined {
  return scriptError(page) ? undefined : scriptError(merged)
}

/** Why a page's own script cannot start, such as a name that is declared twice. Nothing is run. */
function scriptError(page: string): string | undefined {
  for (const [, code] of page.matchAll(/<script type="module">([\s\S]*?)<\/script>/g)) {
    try {
      // In a strict block, as in a module, a function too may be declared only once.
      new Script(`'use strict'; async () => {{${code}\n}}`)
    } catch (error) {
      return (error as Error).message
    }
  }
  return undefined
}
