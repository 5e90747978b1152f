import { existsSync, realpathSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { shellCommand, shellWord } from '../../deploy/shell.ts'
import { packageFile } from '../../io/package-files.ts'

/**
 * The lines that run `synctool <rest>` in `folder` from the owner's shell, however this copy was installed.
 * `npx synctool` is offered only where it finds this copy: elsewhere it would download a package of that name.
 */
export function ownCommand(rest: string, folder: string): string[] {
  const bin = realpathSync(packageFile('bin/synctool.js'))
  const leadsHere = (directory: string) => {
    const link = join(directory, 'synctool')
    return existsSync(link) && realpathSync(link) === bin
  }
  // npm puts node_modules/.bin on the PATH only for as long as its command runs.
  const lastingPath = (process.env.PATH ?? '').split(delimiter).filter((entry) => !entry.endsWith('.bin'))
  if (lastingPath.some(leadsHere)) return [`synctool ${rest}`]
  for (let above = folder; above !== dirname(above); above = dirname(above)) {
    if (leadsHere(join(above, 'node_modules/.bin'))) return [`npx synctool ${rest}`]
  }
  return [`alias synctool=${shellWord(shellCommand('node', bin))}`, `synctool ${rest}`]
}
