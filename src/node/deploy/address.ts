import { isIP } from 'node:net'
import { hostname } from 'node:os'
import { Fault } from '../../shared/fault.ts'

/** Where devices find the server. */
export interface Address {
  /** Lower-case ASCII that is safe in a directive and in a command. An IPv6 address has its brackets. */
  host: string
  /** Only if it is neither 80 nor 443. */
  port: number | undefined
}

const LABEL = '[a-z\\d_]([\\w-]{0,61}[a-z\\d_])?'
const HOST = new RegExp(`^(?=.{1,253}$)(${LABEL}(\\.${LABEL})*|\\[[\\da-f:]+\\])$`)
const LOCAL_NAME = /^[^.]*$|\.(local|localhost|localdomain|lan|home|internal|home\.arpa)$/

/** Reads a domain as people type it: in capitals, with accents, or as a URL. */
export function parseAddress(text: string): Address {
  const typed = text.trim()
  const link = /^https?:\/\//i.test(typed) ? typed : `http://${typed}`
  // The URL parser would quietly drop or reinterpret these characters.
  const url = !/[\s\p{Cc}\\%@]/u.test(typed) && URL.canParse(link) ? new URL(link) : undefined
  const host = url?.hostname.replace(/\.$/, '') ?? ''
  if (!url || !HOST.test(host) || url.port === '0' || url.pathname.startsWith('//')) {
    throw new Fault('bad-flag', `"${text}" is not a domain. Write it like --domain habits.example.com.`)
  }
  if (url.pathname !== '/' || url.search || url.hash) {
    throw new Fault('bad-flag', `The site takes a whole domain, with no path. Use --domain ${url.host}.`)
  }
  return { host, port: ['', '80', '443'].includes(url.port) ? undefined : Number(url.port) }
}

export function machineName(): string {
  const name = hostname().toLowerCase()
  return HOST.test(name) ? name : 'localhost'
}

/** Whether Let's Encrypt could issue a certificate that `certbot --nginx` then installs. */
export function suitsCertbot({ host, port }: Address): boolean {
  return port === undefined && !isIP(host) && !LOCAL_NAME.test(host)
}
