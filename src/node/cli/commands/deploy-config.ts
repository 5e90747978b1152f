import { relative } from 'node:path'
import { Fault, messageOf } from '../../../shared/fault.ts'
import { type Address, machineName, parseAddress } from '../../deploy/address.ts'
import { cautions } from '../../deploy/cautions.ts'
import { writeDeployment } from '../../deploy/files.ts'
import { packagesFor } from '../../deploy/install.ts'
import { refuseClashes } from '../../deploy/installed.ts'
import { type Choices, type Deployment, planDeployment } from '../../deploy/model.ts'
import { shellCommand } from '../../deploy/shell.ts'
import { certificateFiles } from '../../server/tls/certificate.ts'
import { localName, suitsLocalRoot } from '../../server/tls/names.ts'
import { findToolSet } from '../../tools/find-tools.ts'
import { parseOrigin, parsePort } from '../flags.ts'
import { ask } from '../terminal/ask.ts'
import { color, interactive, plain, print } from '../terminal/output.ts'

interface Options {
  domain?: string
  port: string
  user?: string
  auth: 'pair' | 'basic'
  cors?: string[]
  cert?: string
  key?: string
  tunnel?: boolean
  https?: boolean
  out?: string
  check?: boolean
  data?: string
  backup?: string
}

const DEFAULT_PORT = 8300

export async function run(dir: string | undefined, options: Options): Promise<void> {
  const toolSet = findToolSet(dir, options.data)
  const address = await chooseAddress(options.domain, options.https ? localName() : machineName())
  if (options.https) checkDirect(options, address)
  const deployment = planDeployment(toolSet, {
    ...options,
    port: parsePort(options.port),
    origins: (options.cors ?? []).map(parseOrigin),
    certificate: parseCertificate(options),
    address,
  })
  await refuseClashes(deployment)

  for (const { path, kept } of writeDeployment(deployment)) {
    print(kept ? `Kept ${plain(path)}, with your changes` : `Wrote ${plain(path)}`)
  }
  const { copies, folder } = deployment.runtime
  const copied = [copies.node && 'Node', copies.package && 'synctool'].filter(Boolean).join(' and ')
  if (copied) print(`Copied ${copied} to ${plain(folder)}, out of reach of npx and version managers`)
  if (options.check) await check(deployment)
  for (const caution of cautions(deployment)) print('', `${color.yellow('Note:')} ${plain(caution)}`)
  printSteps(deployment)
}

function parseCertificate({ cert, key, tunnel }: Options): Choices['certificate'] {
  if (tunnel && (cert ?? key) !== undefined)
    throw new Fault('bad-flag', 'A tunnel brings its own HTTPS. Use either --tunnel, or --cert and --key.')
  return certificateFiles({ cert, key })
}

/** With --https the server stands alone, so nothing that needs nginx goes with it. */
function checkDirect(options: Options, address: Address): void {
  const clash = flagForNginx(options)
  if (clash) throw new Fault('bad-flag', `--https needs no nginx, and ${clash} would. Use one or the other.`)
  if (!suitsLocalRoot(address.host)) {
    throw new Fault(
      'bad-flag',
      `--https is for a .local name or a private address, and ${address.host} is neither. Use --domain ${localName()}, or leave out --https.`,
    )
  }
  if (address.port && ![DEFAULT_PORT, address.port].includes(parsePort(options.port))) {
    throw new Fault(
      'bad-flag',
      `With --https there is one port, and --domain and --port name two. Use --port ${address.port}.`,
    )
  }
}

function flagForNginx({ cert, key, tunnel, auth }: Options): string | undefined {
  if ((cert ?? key) !== undefined) return '--cert and --key'
  if (tunnel) return '--tunnel'
  return auth === 'basic' ? '--auth basic' : undefined
}

async function chooseAddress(flag: string | undefined, suggested: string): Promise<Address> {
  if (flag !== undefined || !interactive) return parseAddress(flag ?? suggested)
  const validate = (text: string) => {
    try {
      return Boolean(parseAddress(text))
    } catch (error) {
      return plain(messageOf(error).replace('--domain ', ''))
    }
  }
  const message = 'Which domain will your devices use?'
  return parseAddress(await ask({ type: 'text', message, initial: suggested, validate }, '--domain'))
}

async function check(deployment: Deployment): Promise<void> {
  const checks = await (await import('../../deploy/check.ts')).checkDeployment(deployment)
  const paint = { passed: color.green, failed: color.red, 'not run': color.yellow }
  print('')
  for (const { name, outcome, detail } of checks) {
    print(`${name}: ${paint[outcome](outcome)}${detail ? ` (${plain(detail)})` : ''}`)
  }
  const failed = checks.find(({ outcome }) => outcome === 'failed')
  if (failed)
    throw new Fault('check-failed', `${failed.name} failed: ${failed.detail}. Fix that before installing.`)
}

function printSteps(deployment: Deployment): void {
  const { front, frontPort, auth, url, port, account, address, service } = deployment
  const block = (heading: string, commands: string[]) =>
    print('', heading, '', ...commands.map((command) => `  ${color.cyan(command)}`))

  const packages = packagesFor(deployment).join(' ')
  print('', `The server will run as ${account.name} on port ${port}. On Debian it needs: ${packages}`)
  const script = relative('.', deployment.installScript)
  const then =
    auth === 'pair' ? 'prints the code for your first device' : `asks for the password of ${account.name}`
  block(
    `Stop any "synctool serve" of this folder. This installs or updates ${color.bold(url)}, and ${then}:`,
    [shellCommand('sudo', 'sh', /^[.-]/.test(script) ? deployment.installScript : script)],
  )
  if (front.kind === 'tunnel') {
    const target = `http://127.0.0.1:${frontPort}`
    block(`Point your tunnel at ${target}, with one of:`, [
      `sudo tailscale serve --bg ${address.port ? `--https=${address.port} ` : ''}${target}`,
      `cloudflared tunnel run --url ${target} YOUR-TUNNEL`,
    ])
  }
  if (front.kind === 'direct') {
    block("Each device trusts the server's root once. To see its fingerprint:", [
      `sudo journalctl -u ${service} | grep fingerprint`,
    ])
  }
}
