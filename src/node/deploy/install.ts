// deploy/install.sh: this deployment's facts, above steps that are the same for all.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { packageFile } from '../io/package-files.ts'
import { BACKUP_NOTE_NAME } from '../store/backup-note.ts'
import { placesOf } from './installed.ts'
import type { Deployment } from './model.ts'
import { holdsOnlyTools } from './mounts.ts'
import { certificateFiles } from './nginx.ts'
import { singleQuoted } from './shell.ts'

/** The programs that the steps call, each with its Debian package. */
function programsFor({ front, auth }: Deployment): [string, string][] {
  if (front.kind === 'direct') return []
  return auth === 'basic'
    ? [
        ['nginx', 'nginx'],
        ['htpasswd', 'apache2-utils'],
      ]
    : [['nginx', 'nginx']]
}

export function packagesFor(deployment: Deployment): string[] {
  // Avahi announces the .local name.
  const more: Record<string, string> = { direct: 'avahi-daemon', certbot: 'python3-certbot-nginx' }
  return [...programsFor(deployment).map(([, name]) => name), more[deployment.front.kind] ?? []].flat()
}

export const renderInstallScript = (deployment: Deployment): string =>
  `${renderFacts(deployment)}\n${readFileSync(packageFile('dist/templates/install.sh'), 'utf8')}`

export function renderFacts(deployment: Deployment): string {
  const { service, folder, data, runtime, front, frontPort, account, machine } = deployment
  const facts = {
    service,
    places: placesOf(deployment).join('\n'),
    account: account.name,
    node: runtime.node,
    port: deployment.port,
    url: deployment.url,
    host: deployment.address.host,
    auth: deployment.auth,
    front: front.kind,
    front_address: `${front.kind === 'certificate' ? 'https' : 'http'}://127.0.0.1:${frontPort}`,
    unit_file: deployment.unitFile,
    site: front.kind === 'direct' ? '' : deployment.nginxFile,
    sites: machine.sitesFolder,
    backup: deployment.backup ?? '',
    needs: programsFor(deployment)
      .map(([program]) => program)
      .join(' '),
    packages: packagesFor(deployment).join(' '),
  }
  const words = (...texts: string[]): string => texts.map(singleQuoted).join(' ')
  const preparations = [
    ...deployment.toolSet.tools.map(
      (tool, at) => `[ ! -e ${words(tool.folder)} ] || own ${words(deployment.dataFolders[at] as string)}`,
    ),
    ...(data !== undefined && holdsOnlyTools(deployment) ? [`own ${words(data)}`] : []),
    ...certificateFiles(deployment).flatMap(({ file, path }) =>
      path === file ? [] : `ln -sf ${words(file, path)}`,
    ),
    // SELinux lets nginx connect to no port of ours, so every request would end in a 502.
    ...(machine.hasSelinux && front.kind !== 'direct' ? ['setsebool -P httpd_can_network_connect 1'] : []),
  ]
  const pair = words(runtime.bin, 'pair', ...(data === undefined ? [] : ['--data', data]))
  return `# sudo sh install.sh            installs or updates, any number of times
# sudo sh install.sh --remove   takes it all out, and leaves the data

${Object.entries(facts)
  .map(([name, value]) => `${name}=${words(String(value))}`)
  .join('\n')}

prepare() {
${preparations.map((line) => `  ${line}`).join('\n')}
}
# Else the owner's page would say that the nightly backup has stopped succeeding.
forget_backups() { rm -f ${words(...deployment.dataFolders.map((path) => join(path, BACKUP_NOTE_NAME)))}; }
pair() { cd ${words(folder)} && "$node" ${pair}; }
`
}
