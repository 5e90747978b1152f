import { existsSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { isWithin } from '../io/paths.ts'
import { isHiddenBySandbox } from './hidden-folders.ts'
import type { Deployment } from './model.ts'
import { certificateFiles, passwordFile } from './nginx.ts'
import { shellCommand, shellWord } from './shell.ts'

/** The commands that install a deployment, in order. They can be run again after a change. */
export function installCommands(deployment: Deployment): string[] {
  const { account, service, dataFolders, auth, front, address } = deployment
  const commands: string[][] = []
  if (account.uid === undefined) {
    commands.push(['useradd', '--system', '--user-group', '--shell', '/usr/sbin/nologin', account.name])
  }
  // systemd mounts the data folders before the server starts, so they must exist.
  commands.push(
    ['install', '-d', '-m', '700', ...dataFolders],
    ['chown', '-R', `${account.name}:`, ...dataFolders],
    ['install', '-m', '644', deployment.unitFile, `/etc/systemd/system/${service}.service`],
    ['systemctl', 'daemon-reload'],
    ['systemctl', 'enable', service],
    ['systemctl', 'restart', service],
  )
  if (auth === 'basic') {
    // With -c, htpasswd would empty a file that is already there.
    const file = passwordFile(deployment)
    commands.push(['htpasswd', existsSync(file) ? '-B' : '-cB', file, account.name])
  }
  for (const { file, path } of certificateFiles(deployment)) {
    if (path !== file) commands.push(['ln', '-sf', file, path])
  }
  commands.push(
    ['install', '-m', '644', deployment.nginxFile, `/etc/nginx/conf.d/${service}.conf`],
    ['nginx', '-t'],
    ['systemctl', 'reload-or-restart', 'nginx'],
  )
  if (front.kind === 'certbot') commands.push(['certbot', '--nginx', '--redirect', '-d', address.host])
  return commands.map((words) => shellCommand('sudo', ...words))
}

/** Spelled out in full, since root's PATH may hold neither this Node nor synctool. */
export function pairCommand({ folder, runtime, data, account }: Deployment): string {
  const sudo = account.uid !== undefined && account.uid === process.getuid?.() ? [] : ['sudo']
  const flags = data === undefined ? [] : ['--data', data]
  return `cd ${shellWord(folder)} && ${shellCommand(...sudo, runtime.node, runtime.bin, 'pair', ...flags)}`
}

/** What would keep the commands from ending in a working, private site. */
export function cautions(deployment: Deployment): string[] {
  const { front, address, site, account } = deployment
  const found: string[] = []
  if (front.kind === 'plain') {
    found.push(
      `certbot cannot serve ${deployment.url}, so it stays plain HTTP: unencrypted, and not installable. For HTTPS use a public --domain, --tunnel, or --cert and --key.`,
    )
  }
  if (address.host.length > 46) {
    found.push(
      'A domain this long needs "server_names_hash_bucket_size 512;" in the http block of nginx.conf.',
    )
  }
  for (const { file } of certificateFiles(deployment)) {
    if (isMissing(file)) found.push(`${file} does not exist yet. nginx will not load the site until it does.`)
  }
  if (front.kind === 'certificate' && site.tools.some((tool) => isServed(front.key, tool.folder))) {
    found.push(`${front.key} lies among the files that the tool serves. Move it out of the tool's folder.`)
  }
  const closed = closedPath(deployment)
  if (closed) {
    found.push(
      `${account.name} may be unable to read ${closed}. Allow it: ${shellCommand('chmod', 'o+rX', closed)}`,
    )
  }
  return found
}

/** A file behind a folder that only root may enter is not missing. */
function isMissing(path: string): boolean {
  try {
    return !statSync(path, { throwIfNoEntry: false })
  } catch {
    return false
  }
}

function isServed(path: string, folder: string): boolean {
  return isWithin(path, folder) && !/^\/(data|deploy)\/|\/\./.test(path.slice(folder.length))
}

/** The first file or folder on the server's way that is neither the account's own nor open to all. */
function closedPath({ site, runtime, account }: Deployment): string | undefined {
  // The sandbox replaces the folders above a mounted one by its own, which are open.
  const withParents = (path: string): string[] =>
    path === '/' || isHiddenBySandbox(path) ? [path] : [...withParents(dirname(path)), path]
  const needed = [
    ...site.tools.flatMap(({ folder }) => [...withParents(folder), join(folder, 'index.html')]),
    ...[runtime.node, runtime.tree].flatMap(withParents),
  ]
  return needed.find((path) => {
    const stats = statSync(path)
    return stats.uid !== account.uid && !(stats.mode & (stats.isDirectory() ? 0o001 : 0o004))
  })
}
