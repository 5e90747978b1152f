import { existsSync } from 'node:fs'
import type { Deployment } from './model.ts'
import { certificateFiles, installedSite, passwordFile } from './nginx.ts'
import { shellCommand, shellWord } from './shell.ts'

/** The commands that install a deployment, in order. They can be run again after a change. */
export function installCommands(deployment: Deployment): string[] {
  const { account, service, dataFolders, front } = deployment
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
  const all = front.kind === 'direct' ? commands : [...commands, ...nginxCommands(deployment)]
  return all.map((words) => shellCommand('sudo', ...words))
}

function nginxCommands(deployment: Deployment): string[][] {
  const { account, auth, front, address, machine } = deployment
  const commands: string[][] = []
  if (auth === 'basic') {
    // With -c, htpasswd would empty a file that is already there.
    const file = passwordFile(deployment)
    commands.push(['htpasswd', existsSync(file) ? '-B' : '-cB', file, account.name])
  }
  for (const { file, path } of certificateFiles(deployment)) {
    if (path !== file) commands.push(['ln', '-sf', file, path])
  }
  // SELinux lets nginx connect to no port of ours, so every request would end in a 502.
  if (machine.hasSelinux) commands.push(['setsebool', '-P', 'httpd_can_network_connect', '1'])
  if (!machine.hasSitesFolder) commands.push(['install', '-d', machine.sitesFolder])
  commands.push(
    ['install', '-m', '644', deployment.nginxFile, installedSite(deployment)],
    ['nginx', '-t'],
    ['systemctl', 'reload-or-restart', 'nginx'],
  )
  if (front.kind === 'certbot') commands.push(['certbot', '--nginx', '--redirect', '-d', address.host])
  return commands
}

/** Spelled out in full, since root's PATH may hold neither this Node nor synctool. */
export function pairCommand({ folder, runtime, data, account }: Deployment): string {
  const sudo = account.uid !== undefined && account.uid === process.getuid?.() ? [] : ['sudo']
  const flags = data === undefined ? [] : ['--data', data]
  return `cd ${shellWord(folder)} && ${shellCommand(...sudo, runtime.node, runtime.bin, 'pair', ...flags)}`
}
