import type { Server } from 'node:http'
import { type AddressInfo, connect, isIPv6 } from 'node:net'
import { networkInterfaces } from 'node:os'
import { codeOf, Fault, messageOf } from '../../../shared/fault.ts'
import { isLoopbackHost } from './origins.ts'

/** Where a server can be reached over plain HTTP, at this moment. */
export interface Listening {
  port: number
  local: string
  network: string[]
  /** Whether it listens beyond loopback, even while this computer has no address. */
  isOnNetwork: boolean
}

const PROBE_MS = 250

const isEverywhere = (address: string): boolean => address === '::' || address === '0.0.0.0'
const isAtLocalhost = (address: string): boolean => isEverywhere(address) || address === '127.0.0.1'
const asHost = (address: string): string => (isIPv6(address) ? `[${address}]` : address)

function isAnswered(port: number, host: string): Promise<boolean> {
  const socket = connect({ port, host, timeout: PROBE_MS })
  return new Promise<boolean>((resolve) => {
    socket.on('connect', () => resolve(true))
    for (const failure of ['error', 'timeout']) socket.on(failure, () => resolve(false))
  }).finally(() => socket.destroy())
}

/** macOS and Windows let a server on loopback and one on all addresses share a port, and `localhost` then leads to either. */
async function isTakenOnLocalhost(port: number, host = '::'): Promise<boolean> {
  if (process.platform === 'linux' || !port || !(host === 'localhost' || isAtLocalhost(host))) return false
  return (await Promise.all(['127.0.0.1', '::1'].map((loopback) => isAnswered(port, loopback)))).includes(
    true,
  )
}

export async function listen(server: Server, port: number, host: string | undefined): Promise<void> {
  const taken = `Port ${port} is taken. Stop what uses it, or choose another with --port.`
  if (await isTakenOnLocalhost(port, host)) throw new Fault('listen', taken)
  const problems: Record<string, string> = {
    EADDRINUSE: taken,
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
    server.listen(port, host, resolve)
  })
}

export function addressesOf(server: Server): Listening {
  const { address, port } = server.address() as AddressInfo
  const urlOf = (host: string): string => `http://${host}:${port}/`
  return {
    port,
    local: urlOf(isAtLocalhost(address) ? 'localhost' : asHost(address)),
    network: networkHosts(address).map(urlOf),
    isOnNetwork: !isLoopbackHost(asHost(address)),
  }
}

/** The hosts under which other devices reach a server that listens on `address`. */
export function networkHosts(address: string): string[] {
  if (isEverywhere(address)) return lanAddresses()
  return isLoopbackHost(asHost(address)) ? [] : [asHost(address)]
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
