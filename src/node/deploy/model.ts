import { existsSync, readdirSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { Fault } from '../../shared/fault.ts'
import { hashOf } from '../io/hash.ts'
import { isWithin, realPathOf } from '../io/paths.ts'
import { slug } from '../scaffold/text.ts'
import type { ToolSet } from '../tools/find-tools.ts'
import { type Account, chooseAccount } from './account.ts'
import { type Address, suitsCertbot } from './address.ts'
import { inspectMachine, type Machine } from './machine.ts'
import { planRuntime, type Runtime } from './runtime.ts'

/** Who provides HTTPS. With `plain`, nobody can. With `direct`, the server itself, and there is no nginx. */
export type Front =
  { kind: 'certbot' | 'plain' | 'tunnel' | 'direct' } | { kind: 'certificate'; cert: string; key: string }

export interface Choices {
  address: Address
  /** The server's loopback port. */
  port: number
  auth: 'pair' | 'basic'
  origins: string[]
  certificate?: { cert: string; key: string }
  tunnel?: boolean
  https?: boolean
  user?: string
  out?: string
  data?: string
  /** The folder for nightly backups. */
  backup?: string
}

/** Everything that the unit, the nginx site and the install script are written from. */
export interface Deployment
  extends Pick<Choices, 'address' | 'port' | 'auth' | 'origins' | 'data' | 'backup'> {
  name: string
  /** The name once installed. Its prefix keeps a tool called "cron" from replacing the system's unit. */
  service: string
  toolSet: ToolSet
  /** The folder that `serve` is given. */
  folder: string
  /** Where the data really lies, past any symbolic link. */
  dataFolders: string[]
  front: Front
  /** The port that nginx listens on, or the server if it stands alone. */
  frontPort: number
  url: string
  account: Account
  runtime: Runtime
  machine: Machine
  unitFile: string
  /** Not written for a `direct` front. */
  nginxFile: string
  installScript: string
}

/** A tunnel's port is far from the server's, so that tools on 8300 and 8301 do not meet. */
const TUNNEL_OFFSET = 10_000
const LAST_PORT = 65_535

export function planDeployment(toolSet: ToolSet, choices: Choices): Deployment {
  const { auth, origins } = choices
  // Without nginx, the port that devices use is the server's own.
  const port = choices.https ? (choices.address.port ?? choices.port) : choices.port
  const address = choices.https ? { host: choices.address.host, port } : choices.address
  const folder = toolSet.tools.length === 1 ? toolSet.tools[0].folder : toolSet.folder
  const name = slug(basename(folder)) || `tool-${digest(basename(folder))}`
  const out = resolve(choices.out ?? join(folder, 'deploy'))
  const front = chooseFront(choices)
  const scheme = front.kind === 'plain' ? 'http' : 'https'
  const deployment: Deployment = {
    name,
    service: `synctool-${name}`,
    toolSet,
    folder,
    data: choices.data === undefined ? undefined : resolve(choices.data),
    backup: choices.backup === undefined ? undefined : realPathOf(resolve(choices.backup)),
    dataFolders: toolSet.tools.map(({ dataFolder }) => realPathOf(dataFolder)),
    address,
    port,
    auth,
    origins: [...new Set(origins)],
    front,
    frontPort: chooseFrontPort(front, address, port),
    url: `${scheme}://${address.host}${address.port ? `:${address.port}` : ''}/`,
    account: chooseAccount(choices.user, toolSet.tools[0]),
    runtime: planRuntime(join(folder, 'deploy/runtime')),
    machine: inspectMachine(),
    unitFile: join(out, `${name}.service`),
    nginxFile: join(out, `${name}.nginx.conf`),
    installScript: join(out, 'install.sh'),
  }
  checkPorts(deployment)
  checkPaths(deployment)
  return deployment
}

export const digest = (text: string): string => hashOf(text).slice(0, 8)

function chooseFront({ certificate, tunnel, https, address }: Choices): Front {
  if (https) return { kind: 'direct' }
  if (certificate)
    return { kind: 'certificate', cert: resolve(certificate.cert), key: resolve(certificate.key) }
  if (tunnel) return { kind: 'tunnel' }
  return { kind: suitsCertbot(address) ? 'certbot' : 'plain' }
}

function chooseFrontPort({ kind }: Front, address: Address, port: number): number {
  if (kind === 'tunnel') return port + TUNNEL_OFFSET > LAST_PORT ? port - TUNNEL_OFFSET : port + TUNNEL_OFFSET
  return address.port ?? (kind === 'certificate' ? 443 : 80)
}

function checkPorts({ port, front, frontPort }: Deployment): void {
  const isDirect = front.kind === 'direct'
  if (port < 1024) {
    throw new Fault(
      'bad-flag',
      `Only root may listen on port ${port}. ${isDirect ? 'Use' : 'nginx takes 80 and 443; use'} --port 8300.`,
    )
  }
  if (port === frontPort && !isDirect) {
    throw new Fault(
      'bad-flag',
      `nginx and the server cannot share port ${port}. Give the server another --port.`,
    )
  }
}

function checkPaths({
  toolSet,
  folder,
  data,
  dataFolders,
  front,
  runtime,
  backup,
  unitFile,
}: Deployment): void {
  const folders = [folder, ...toolSet.tools.map((tool) => tool.folder)]
  const keys = front.kind === 'certificate' ? [front.cert, front.key] : []
  for (const path of [
    ...folders,
    ...dataFolders,
    ...keys,
    runtime.node,
    runtime.bin,
    backup ?? '',
    unitFile,
  ]) {
    if (/\p{Cc}/u.test(path)) {
      throw new Fault(
        'bad-path',
        `${path} has a control character, which a config file cannot hold. Rename it.`,
      )
    }
  }
  if (/["'\\]/.test(runtime.node)) {
    throw new Fault(
      'bad-path',
      `systemd cannot start ${runtime.node}: the path has a quote or a backslash. Rename it.`,
    )
  }
  if (
    backup &&
    [...toolSet.tools.map((tool) => tool.folder), ...dataFolders].some((path) => isWithin(backup, path))
  )
    throw new Fault('bad-path', 'A backup inside a tool would be lost with it. Give --backup another folder.')
  if (backup && !existsSync(dirname(backup)))
    throw new Fault(
      'bad-path',
      `There is no folder ${dirname(backup)} to make the backups' folder in. Is its disk mounted?`,
    )
  // The install script hands the data folder, with all that is in it, to the service's account.
  const shared = dataFolders.find(
    (path) => folders.some((tool) => isWithin(tool, path)) || (data !== undefined && holdsOtherThings(path)),
  )
  if (shared) {
    throw new Fault('bad-path', `${shared} holds more than a tool's data. Give --data a folder of its own.`)
  }
}

function holdsOtherThings(dataFolder: string): boolean {
  try {
    // `access` may be there before any data is, but it is too common a name to prove anything.
    const entries = readdirSync(dataFolder).filter((name) => !['lost+found', 'access'].includes(name))
    return entries.length > 0 && !entries.some((name) => ['state.json', 'history'].includes(name))
  } catch {
    // It is yet to be made, or already private to the service's account.
    return false
  }
}
