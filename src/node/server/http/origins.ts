import type { IncomingHttpHeaders, IncomingMessage } from 'node:http'
import { Fault } from '../../../shared/fault.ts'

export interface OriginPolicy {
  /** Each `--cors`. */
  cors: string[]
  /** `--url`. */
  url?: URL
  /** Whether this server speaks HTTPS itself, beside plain HTTP. */
  hasTls?: boolean
}

/**
 * - `own`: our pages, or no page at all.
 * - `trusted`: a listed or a loopback origin. It may use the device's cookie.
 * - `any`: let in by `--cors '*'`. `null`: a `file://` page. Neither may use what the browser adds by itself.
 */
export type Standing = 'own' | 'trusted' | 'any' | 'null' | 'refused'

const LOOPBACK_HOST = /^(([\w-]+\.)*localhost|127(\.\d{1,3}){3}|\[::1\])(:\d+)?$/i

export function isLoopbackHost(host = ''): boolean {
  return LOOPBACK_HOST.test(host)
}

/** The headers of requests that came over our own TLS. Kept beside them, where no sender can put it. */
const encrypted = new WeakSet<IncomingHttpHeaders>()

export function noteEncryption({ headers, socket }: IncomingMessage): void {
  if ('encrypted' in socket) encrypted.add(headers)
}

export const isEncrypted = (headers: IncomingHttpHeaders): boolean => encrypted.has(headers)

/** Whether the browser reached us over HTTPS: our own, or a proxy's. */
export function isHttps(headers: IncomingHttpHeaders, { url, hasTls }: OriginPolicy): boolean {
  if (isEncrypted(headers) || String(headers['x-forwarded-proto']).startsWith('https')) return true
  // Where both share a port, the name says nothing of the scheme.
  return !hasTls && url?.protocol === 'https:' && url.host === headers.host
}

export function standingOf(headers: IncomingHttpHeaders, policy: OriginPolicy): Standing {
  const { origin } = headers
  if (origin === undefined || origin === policy.url?.origin) return 'own'
  if (origin === 'null') return 'null'
  const [, scheme, originHost] = /^(https?):\/\/(.+)$/.exec(origin) ?? []
  const host = headers.host?.toLowerCase().replace(scheme === 'https' ? /:443$/ : /:80$/, '')
  // A proxy may not say that it speaks HTTPS, but where it does, a plain page on our name is not ours.
  if (originHost && originHost === host && (scheme === 'https' || !isHttps(headers, policy))) return 'own'
  if (policy.cors.includes(origin) || (isLoopbackHost(originHost) && isLoopbackHost(host))) return 'trusted'
  return policy.cors.includes('*') ? 'any' : 'refused'
}

/** The headers that every answer to this request carries, whatever becomes of it. */
export function corsHeaders({ origin }: IncomingHttpHeaders, standing: Standing): Record<string, string> {
  const headers: Record<string, string> = { Vary: 'Origin' }
  if (origin === undefined || standing === 'refused') return headers
  headers['Access-Control-Allow-Origin'] = standing === 'any' ? '*' : origin
  headers['Access-Control-Expose-Headers'] = 'ETag, Retry-After'
  if (standing === 'own' || standing === 'trusted') headers['Access-Control-Allow-Credentials'] = 'true'
  return headers
}

export function preflightHeaders(headers: IncomingHttpHeaders): Record<string, string> {
  return {
    // Whatever is asked for: a wrong method is then a readable 405, not a failed preflight.
    'Access-Control-Allow-Methods': headers['access-control-request-method'] ?? 'GET, POST',
    'Access-Control-Allow-Headers': headers['access-control-request-headers'] ?? '',
    'Access-Control-Allow-Private-Network': 'true',
    'Access-Control-Max-Age': '600',
  }
}

export function refusedOrigin(headers: IncomingHttpHeaders): Fault {
  const { origin = '' } = headers
  // The flag is there to be pasted into a shell, so it repeats only what is plainly an origin.
  const shown = /^https?:\/\/[\w.:[\]-]{1,260}$/.test(origin) ? origin : 'ORIGIN'
  const message = isOwnPageBehindProxy(headers)
    ? `A proxy hides the address at which this server is reached. Name it: add --url ${shown}`
    : `This origin may not use this server. To allow it, add --cors ${shown}`
  return new Fault('origin-refused', message, 403)
}

/** Apache, and nginx by default, put their upstream's name in `Host`. This only chooses the advice. */
function isOwnPageBehindProxy(headers: IncomingHttpHeaders): boolean {
  const [askedFor] = String(headers['x-forwarded-host']).split(',')
  const isRenamed = askedFor !== headers.host && headers.origin?.replace(/^https?:\/\//, '') === askedFor
  return isRenamed || headers['sec-fetch-site'] === 'same-origin'
}
