// The commands lie in files of their own: reading the others' code would double the time that `new` takes, and slow `serve`'s start.
import { createRequire } from 'node:module'

const requireBuilt = createRequire(import.meta.url)

export const loadCommands = (): typeof import('./load-command.ts') => requireBuilt('./commands.cjs')
export const loadServe = (): typeof import('./commands/serve.ts') => requireBuilt('./serve.cjs')
