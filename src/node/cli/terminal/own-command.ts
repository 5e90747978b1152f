import { existsSync, realpathSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { shellCommand, shellWord } from '../../deploy/shell.ts'
import { packageFile } from '../../io/package-files.ts'

const isWindows = (): boolean => process.platform === 'win32'
/** Double quotes are the only ones that cmd and PowerShell share, and no path there holds one. */
const windowsWord = (text: string): string => (/^[\w:.\\-]+$/.test(text) ? text : `"${text}"`)

/** The line that takes the owner's shell to a folder. In cmd, `cd` would stay on its drive. */
export function goTo(path: string): string {
  return isWindows() ? `pushd ${windowsWord(path)}` : shellCommand('cd', path)
}

/**
 * The lines that run `synctool <rest>` in `folder` from the owner's shell, however this copy was installed.
 * `npx synctool` is offered only where it finds this copy: elsewhere it would download a package of that name.
 */
export function ownCommand(rest: string, folder: string): string[] {
  const bin = realpathSync(packageFile('bin/synctool.js'))
  const isBin = (path: string): boolean => existsSync(path) && realpathSync(path) === bin
  // On Windows npm makes scripts, not links. By default PowerShell refuses the one that a bare name would find.
  const suffix = isWindows() ? '.cmd' : ''
  const leadsHere = (directory: string): boolean =>
    isWindows()
      ? existsSync(join(directory, 'synctool.cmd')) &&
        ['node_modules', '..'].some((packages) =>
          isBin(join(directory, packages, 'synctool/bin/synctool.js')),
        )
      : isBin(join(directory, 'synctool'))
  // npm puts node_modules/.bin on the PATH only for as long as its command runs.
  const lastingPath = (process.env.PATH ?? '').split(delimiter).filter((entry) => !entry.endsWith('.bin'))
  if (lastingPath.some(leadsHere)) return [`synctool${suffix} ${rest}`]
  for (let above = folder; above !== dirname(above); above = dirname(above)) {
    if (leadsHere(join(above, 'node_modules/.bin'))) return [`npx${suffix} synctool ${rest}`]
  }
  if (isWindows()) return [`node ${windowsWord(bin)} ${rest}`]
  return [`alias synctool=${shellWord(shellCommand('node', bin))}`, `synctool ${rest}`]
}
