import { spawnSync } from 'node:child_process'
import { BlockList, isIP } from 'node:net'
import { hostname } from 'node:os'

/** The addresses that a local root may vouch for: loopback and the private ranges. */
export const PRIVATE_RANGES = [
  '127.0.0.0/8',
  '10.0.0.0/8',
  '172.16.0.0/12',
  '192.168.0.0/16',
  '::1/128',
  'fc00::/7',
]

const LOCAL_NAME = /^([a-z\d]([a-z\d-]{0,61}[a-z\d])?\.)+local$/

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 6 ? 'ipv6' : 'ipv4')

/** A URL's host name as a certificate holds it: an IPv6 address has no brackets there. */
export const withoutBrackets = (host: string): string => host.replace(/^\[(.*)\]$/, '$1')

export function isPrivateAddress(address: string): boolean {
  const ranges = new BlockList()
  for (const range of PRIVATE_RANGES) {
    const [network = '', bits] = range.split('/')
    ranges.addSubnet(network, Number(bits), familyOf(network))
  }
  // An IPv4 address in IPv6 form would pass here, and then fall outside the root's ranges.
  return isIP(address) > 0 && !/^::ffff:/i.test(address) && ranges.check(address, familyOf(address))
}

export const isLocalName = (host: string): boolean => LOCAL_NAME.test(host)

/** Whether a local root can vouch for this host. */
export function suitsLocalRoot(host: string): boolean {
  return host === 'localhost' || isLocalName(host) || isPrivateAddress(withoutBrackets(host))
}

/** On macOS the host name may be one that DHCP gave, to which `.local` does not answer. */
function machineName(): string {
  if (process.platform !== 'darwin') return hostname()
  const { stdout } = spawnSync('/usr/sbin/scutil', ['--get', 'LocalHostName'], { encoding: 'utf8' })
  return stdout?.trim() || hostname()
}

/** The name under which multicast DNS announces this computer. */
export function localName(machine = machineName()): string {
  const [label = ''] = machine.toLowerCase().split('.')
  const name = `${label.replace(/[^a-z\d]+/g, '-').replace(/^-|-$/g, '')}.local`
  return isLocalName(name) ? name : 'synctool.local'
}
