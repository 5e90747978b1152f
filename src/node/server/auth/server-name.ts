import type { IncomingHttpHeaders, IncomingMessage } from 'node:http'
import { Fault } from '../../../shared/fault.ts'
import { isLoopbackHost } from '../http/origins.ts'

const FORWARDING_HEADER = /^(forwarded$|via$|x-forwarded-|x-real-ip$|cf-|true-client-ip$|tailscale-)/
const LOOPBACK_ADDRESS = /^(::1$|(::ffff:)?127\.)/
/** What a proxy may call the server behind it: an address, or a name that no public site can have. */
const INNER_NAME = /^([\d.]+|\[.*\]|[\w-]+|.*\.(localhost|local|lan|internal|home\.arpa))$/

const isProxied = (headers: IncomingHttpHeaders): boolean =>
  Object.keys(headers).some((name) => FORWARDING_HEADER.test(name))

/** Whether a request comes from this computer, and not through it. */
export function isLocal({ headers, socket }: IncomingMessage): boolean {
  return (
    !isProxied(headers) && LOOPBACK_ADDRESS.test(socket.remoteAddress ?? '') && isLoopbackHost(headers.host)
  )
}

/** The name that a request was made under, if that is not the one in `url`. */
export function otherNameIn(request: IncomingMessage, url: URL): string | undefined {
  if (isLocal(request)) return undefined
  const { headers, socket } = request
  const { host = '' } = headers
  const own = partsOf(url.host)
  const hasProxy = isProxied(headers)
  function isOurs(given: string): boolean {
    const { name, port } = partsOf(given)
    // Many proxies leave the port out.
    return name === own.name && (port === own.port || (hasProxy && !port))
  }
  if (!hasProxy) return isOurs(host) ? undefined : host

  // A visitor can add a forwarding header, so ours in one place does not excuse another site's name elsewhere.
  const forwarded = forwardedHosts(headers)
  const given = [...forwarded, host]
  const otherSite = given.find((one) => !isOurs(one) && !INNER_NAME.test(partsOf(one).name))
  if (otherSite !== undefined || given.some(isOurs)) return otherSite
  // By default nginx puts our address in `Host`, and keeps the name to itself.
  return !forwarded.length && partsOf(host).port === String(socket.localPort) ? undefined : given[0]
}

export function wrongName(name: string): Fault {
  const shown = /^[\w.:[\]-]{1,260}$/.test(name) ? name : 'another name'
  return new Fault(
    'wrong-name',
    `With --auth none this server answers only under the name in its --url, and it was asked for ${shown}. ` +
      "If that is another site, point that site's proxy at a port of its own. If not, correct --url, or have the proxy pass Host on.",
    403,
  )
}

function forwardedHosts({ forwarded = '', 'x-forwarded-host': listed = '' }: IncomingHttpHeaders): string[] {
  const standard = Array.from(forwarded.matchAll(/(?:^|[;,\s])host="?([^";,]*)/gi), ([, host = '']) => host)
  return [...String(listed).split(','), ...standard].map((host) => host.trim()).filter(Boolean)
}

/** Without what makes no other site: capitals, a last dot and a default port. */
function partsOf(host: string): { name: string; port: string } {
  const [, name = '', port = ''] = /^(.*?)\.?(?::(?:80|443|(\d*)))?$/.exec(host.toLowerCase()) ?? []
  return { name, port }
}
