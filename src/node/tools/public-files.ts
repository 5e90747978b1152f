import { realpathSync, statSync } from 'node:fs'
import { join, relative, sep } from 'node:path'
import { isWithin, realPathOf } from '../io/paths.ts'
import type { Tool } from './find-tools.ts'

/** At the top of a tool's folder. `state.json` is where a classic-recipe server kept its data. */
const PRIVATE_NAME = /^(data|deploy|state\.json.*)[. ]*$/i

/** The real path of a file that may be served: inside the folder, and neither data, deployment nor hidden. */
export function findPublicFile({ folder, dataFolder }: Tool, names: string[]): string | undefined {
  try {
    // Both as asked for and as found, since a link may lead anywhere.
    if (!arePublic(names)) return undefined
    const file = realpathSync.native(join(folder, ...names))
    const allowed = isWithin(file, folder) && !isWithin(file, realPathOf(dataFolder))
    return allowed && arePublic(relative(folder, file).split(sep)) && statSync(file).isFile()
      ? file
      : undefined
  } catch {
    return undefined
  }
}

export function arePublic(names: string[]): boolean {
  return !PRIVATE_NAME.test(names[0] ?? '') && names.every((name) => name && !name.startsWith('.'))
}
