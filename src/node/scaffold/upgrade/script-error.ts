import { Script } from 'node:vm'

/** Why a page's own script cannot start, such as a name that is declared twice. Nothing is run. */
export function scriptError(page: string): string | undefined {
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
