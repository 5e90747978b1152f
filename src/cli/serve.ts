import type { Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { networkInterfaces } from 'node:os'
import { Access } from '../access/access.ts'
import { isLoopbackHost } from '../server/origins.ts'
import { type AuthMode, SignIn } from '../server/sign-in.ts'
import { createSiteServer } from '../server/site-server.ts'
import { findSite } from '../site/find-tools.ts'
import { TICK_MS } from '../store/store.ts'
import { codeOf, Fault, messageOf } from '../sync/fault.ts'
import { explain } from './explain.ts'
import { parseOrigin, parsePort, parseWebAddress } from './flags.ts'
import { openTools } from './open-tools.ts'
import { color, plain, print, warn } from './output.ts'
import { createRequestLog } from './request-log.ts'

export interface ServeOptions {
  port: string
  host: string
  lan?: boolean
  open?: boolean
  cors?: string[]
  auth: AuthMode
  url?: string
  data?: string
}

export async function run(dir: string | undefined, options: ServeOptions): Promise<void> {
  const port = parsePort(options.port, 0)
  const url = options.url === undefined ? undefined : parseWebAddress(options.url, '--url')
  const policy = { url, cors: (options.cors ?? []).map(parseOrigin) }
  const site = findSite(dir, options.data)
  const opened = await openTools(site)
  const tools = opened.map(({ served }) => served)

  const log = createRequestLog()
  const access = new Access(site.tools.map((tool) => tool.dataFolder))
  let publicAddress = url?.href.replace(/\/?$/, '/')
  const signIn = new SignIn(access, options.auth, policy)
  const server = createSiteServer(tools, { log, policy, signIn, publicAddress: () => publicAddress })
  const { local, network } = addressesOf(
    await listen(server.http, port, options.lan ? undefined : options.host),
  )
  publicAddress ??= network[0]
  for (const { lock } of opened) lock.holder.url = local
  attempt(() => access.prepare(publicAddress ?? local))

  const ticker = setInterval(() => {
    for (const { hub } of tools) hub.store.tick()
  }, TICK_MS)
  const stop = async (): Promise<void> => {
    clearInterval(ticker)
    await server.close()
    const flushed = tools.map(({ hub }) => attempt(() => hub.store.flush()))
    log.flush()
    process.exit(flushed.every(Boolean) ? 0 : 1)
  }
  process.on('SIGINT', stop).on('SIGTERM', stop).on('SIGHUP', stop)

  const line = (label: string, text: string): string => `  ${label.padEnd(9)}${text}`
  print(
    '',
    `  Serving ${color.bold(plain(tools.map((served) => served.title).join(', ')))}`,
    '',
    line('Local:', color.cyan(local)),
    ...network.map((address) => line('Network:', color.cyan(address))),
    ...(url ? [line('Public:', color.cyan(publicAddress ?? ''))] : []),
    ...site.tools.map((tool) => line('Data:', plain(tool.dataFolder))),
    '',
  )
  if (options.auth === 'none' && network.length)
    warn('With --auth none, anyone on this network can read and change the data.')
  // Under systemd the output is a log, which must hold no code.
  if (options.lan && options.auth !== 'none' && !(process.env.JOURNAL_STREAM && !process.stdout.isTTY)) {
    const { printPairing } = await import('./pair.ts')
    attempt(() => printPairing(access.createCode(publicAddress ?? local)))
  }
  if (options.open) await (await import('./open-browser.ts')).openBrowser(local)
}

/** For steps whose failure must be told, but must not stop the server. */
function attempt(step: () => void): boolean {
  try {
    step()
    return true
  } catch (error) {
    warn(explain(error))
    return false
  }
}

function listen(server: Server, port: number, host: string | undefined): Promise<AddressInfo> {
  const problems: Record<string, string> = {
    EADDRINUSE: `Port ${port} is taken. Stop what uses it, or choose another with --port.`,
    EACCES: `Port ${port} needs privileges. Choose one above 1023 with --port.`,
    EADDRNOTAVAIL: `This computer does not have the address ${host}. Use --host 127.0.0.1, or --lan.`,
  }
  return new Promise((resolve, reject) => {
    if (host === '') throw new Fault('bad-flag', '--host needs an address. For all addresses, use --lan.')
    server.once('error', (error) => {
      reject(
        new Fault(
          'listen',
          problems[codeOf(error) ?? ''] ?? `Cannot listen on ${host}: ${messageOf(error)}. Check --host.`,
        ),
      )
    })
    server.listen(port, host, () => resolve(server.address() as AddressInfo))
  })
}

function addressesOf({ address, family, port }: AddressInfo): { local: string; network: string[] } {
  const urlOf = (host: string): string => `http://${host}:${port}/`
  if (address === '::' || address === '0.0.0.0')
    return { local: urlOf('localhost'), network: lanAddresses().map(urlOf) }
  const host = family === 'IPv6' ? `[${address}]` : address
  return {
    local: urlOf(host === '127.0.0.1' ? 'localhost' : host),
    network: isLoopbackHost(host) ? [] : [urlOf(host)],
  }
}

/** This computer's IPv4 addresses, with those of containers and virtual machines last. */
function lanAddresses(): string[] {
  const isVirtual = (name: string): number => Number(/^(docker|br-|veth|virbr|vmnet|lxc|podman)/i.test(name))
  return Object.entries(networkInterfaces())
    .sort(([a], [b]) => isVirtual(a) - isVirtual(b))
    .flatMap(([, addresses = []]) =>
      addresses.filter(({ family, internal }) => family === 'IPv4' && !internal),
    )
    .map(({ address }) => address)
}
