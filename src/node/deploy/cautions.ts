import { constants, statSync } from 'node:fs'
import { dirname } from 'node:path'
import { isWithin } from '../io/paths.ts'
import { isLocalName, localName } from '../server/tls/names.ts'
import { pageIn } from '../tools/find-tools.ts'
import { isHiddenBySandbox } from './hidden-folders.ts'
import type { Deployment } from './model.ts'
import { certificateFiles, installedSite } from './nginx.ts'
import { shellCommand } from './shell.ts'

const SELINUX_WEB_PORTS = [81, 488, 8008, 8009, 8443, 9000]

/** What would keep the install script from ending in a working, private deployment. */
export function cautions(deployment: Deployment): string[] {
  const { front, toolSet, account } = deployment
  const found = [
    ...machineCautions(deployment),
    ...(front.kind === 'direct' ? directCautions(deployment) : nginxCautions(deployment)),
  ]
  if (front.kind === 'plain') {
    found.push(
      `certbot cannot serve ${deployment.url}, so it stays plain HTTP: unencrypted, and not installable. For HTTPS use --https with a .local name, a public --domain, --tunnel, or --cert and --key.`,
    )
  }
  for (const { file } of certificateFiles(deployment)) {
    if (isMissing(file)) found.push(`${file} does not exist yet. nginx will not load the site until it does.`)
  }
  if (front.kind === 'certificate' && toolSet.tools.some((tool) => isServed(front.key, tool.folder))) {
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

function machineCautions({ machine }: Deployment): string[] {
  if (!machine.isLxc) return []
  return [
    'In an LXC container the unit fails with 226/NAMESPACE unless nesting is on. On the host: "pct set ID --features nesting=1" (Proxmox) or "lxc config set NAME security.nesting true" (LXD), then restart the container.',
  ]
}

function directCautions(deployment: Deployment): string[] {
  const { address } = deployment
  const found: string[] = []
  if (isLocalName(address.host) && address.host !== localName()) {
    found.push(
      `This machine announces itself as ${localName()}. Devices find ${address.host} only if it is announced too.`,
    )
  }
  const site = installedSite(deployment)
  if (!isMissing(site)) {
    found.push(`Leave ${site} until each device has moved: there, choose "Get HTTPS" in the tool's badge.`)
  }
  return found
}

function nginxCautions(deployment: Deployment): string[] {
  const { address, machine, front, frontPort } = deployment
  const found: string[] = []
  if (address.host.length > longestName(machine.nameBucket, machine.pointerBytes))
    found.push(longNameAdvice(deployment))
  if (!machine.includesSites) {
    found.push(`nginx.conf loads no sites. Add "include ${machine.sitesFolder}/*.conf;" to its http block.`)
  }
  const hasOwnPort = front.kind === 'tunnel' || address.port !== undefined
  if (machine.hasSelinux && hasOwnPort && !SELINUX_WEB_PORTS.includes(frontPort)) {
    found.push(
      `SELinux may keep nginx off port ${frontPort}. Allow it: sudo semanage port -a -t http_port_t -p tcp ${frontPort}`,
    )
  }
  return found
}

/** A bucket holds two pointers, the name's length in two bytes, and the name. */
const longestName = (bucket: number, pointerBytes: number): number => bucket - 2 * pointerBytes - 2

export function longNameAdvice({ address, machine }: Deployment): string {
  let bucket = machine.nameBucket * 2
  while (longestName(bucket, machine.pointerBytes) < address.host.length) bucket *= 2
  return `A domain this long needs "server_names_hash_bucket_size ${bucket};" in the http block of nginx.conf.`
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
function closedPath({ toolSet, runtime, account }: Deployment): string | undefined {
  // The sandbox replaces the folders above a mounted one by its own, which are open.
  const withParents = (path: string): string[] =>
    path === '/' || isHiddenBySandbox(path) ? [path] : [...withParents(dirname(path)), path]
  const needed = [
    ...toolSet.tools.flatMap(({ folder }) => [...withParents(folder), pageIn(folder)]),
    ...[runtime.node, runtime.tree].flatMap(withParents),
  ]
  return needed.find((path) => {
    const stats = statSync(path)
    const openToAll = stats.isDirectory() ? constants.S_IXOTH : constants.S_IROTH
    return stats.uid !== account.uid && !(stats.mode & openToAll)
  })
}
