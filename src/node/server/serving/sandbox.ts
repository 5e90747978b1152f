// Under the unit that deploy-config writes, the tools' folders are mounts. A mount follows its folder, not its name.
import { readFileSync } from 'node:fs'
import { packageFile } from '../../io/package-files.ts'
import { isWithin, realPathOf } from '../../io/paths.ts'
import type { ToolSet } from '../../tools/find-tools.ts'

/** Set by the unit: to `folder` if the served folder is mounted whole, and else to `tools`. */
export const SANDBOX_VARIABLE = 'SYNCTOOL_SANDBOX'

export const sandbox = process.env[SANDBOX_VARIABLE]

/** Returns a check of whether a folder has been moved, deleted or replaced since. Only a restart mounts the new one. */
export function watchMounts({ folder, tools }: ToolSet): () => boolean {
  if (!sandbox) return () => false
  const paths = [folder, packageFile('.'), ...tools.flatMap((tool) => [tool.folder, tool.dataFolder])].map(
    realPathOf,
  )
  const read = (): string => mountsAround(paths, readFileSync('/proc/self/mountinfo', 'utf8'))
  const first = read()
  return () => read() !== first
}

/** Each mount above or below these paths, as its device, the folder that it shows, and where it shows that. */
function mountsAround(paths: string[], mountInfo: string): string {
  const unescaped = (text: string): string =>
    text.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8)))
  const mounts = mountInfo.split('\n').map((line) => line.split(' ').slice(2, 5).map(unescaped))
  return mounts
    .filter(([, , point]) => point && paths.some((path) => isWithin(path, point) || isWithin(point, path)))
    .join('\n')
}
