// What the unit's sandbox lets the server see and write.
import { existsSync, readdirSync, realpathSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { isWithin, realPathOf } from '../io/paths.ts'
import { isHiddenBySandbox } from './hidden-folders.ts'
import type { Deployment } from './model.ts'

/** What may lie beside the tools in a folder that is theirs alone. */
const BELONGS_WITH_TOOLS =
  /^(deploy|\.git|\.gitignore|\.DS_Store|lost\+found|readme(\.\w+)?|.+-\d{4}-\d\d-\d\d.*\.tar\.gz)$/i
/** These will hold more, however empty they are today. */
const SHARED_FOLDER = /^\/[^/]*$|^(\/var)?\/home\/[^/]+$/

export interface Mounts {
  /** Hidden by the sandbox, and needed. */
  shown: string[]
  written: string[]
  /** Within what is written, and run by others: by root, or by git. */
  guarded: string[]
}

/** Such a folder is mounted whole, so that tools come and go in it while the server runs. */
export function holdsOnlyTools({ toolSet, folder, data, backup }: Deployment): boolean {
  if (toolSet.tools.length < 2 || [folder, data ?? folder].some((path) => SHARED_FOLDER.test(path)))
    return false
  const isKnown = (name: string): boolean =>
    BELONGS_WITH_TOOLS.test(name) ||
    join(folder, name) === backup ||
    toolSet.tools.some((tool) => tool.name === name)
  return [folder, data ?? folder].every((path) => !existsSync(path) || readdirSync(path).every(isKnown))
}

export function mountsFor(deployment: Deployment): Mounts {
  const { toolSet, folder, runtime, data, dataFolders, backup } = deployment
  const isWhole = holdsOnlyTools(deployment)
  const tools = toolSet.tools.map((tool) => tool.folder)
  // The folder above several tools may be a whole home folder: else it is shown only if a link in it is needed.
  const linked = tools.some((tool) => tool !== folder && dirname(tool) !== folder)
  const modules = join(runtime.tree, 'node_modules')
  const written = outermost([
    ...(isWhole ? [data === undefined ? folder : realPathOf(data)] : []),
    ...dataFolders,
  ])
  const needed = outermost([
    ...(linked || isWhole ? [folder] : []),
    ...tools,
    runtime.node,
    ...runtime.libraries,
    runtime.tree,
    ...(existsSync(modules) ? [realpathSync(modules)] : []),
  ])
  const isWritten = (path: string): boolean => written.some((outer) => isWithin(path, outer))
  return {
    shown: needed.filter((path) => isHiddenBySandbox(path) && !isWritten(path)),
    written,
    guarded: [join(folder, 'deploy'), join(folder, '.git'), ...(backup ? [backup] : [])].filter(isWritten),
  }
}

function outermost(paths: string[]): string[] {
  return [...new Set(paths)].filter((path) => !paths.some((other) => other !== path && isWithin(path, other)))
}
