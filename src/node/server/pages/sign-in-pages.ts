import { html } from 'hono/html'
import type { Plan } from '../../../shared/api/https-plan.ts'
import type { PairingCase } from '../../../shared/api/owner.ts'
import type { RouteContext, Services } from '../context.ts'
import { isHttps, isLoopbackHost } from '../http/origins.ts'
import { covers } from '../tls/certificate.ts'
import { pageResponse } from './pages.ts'

const wayUp = (path: string): string => '../'.repeat(path.split('/').length - 2) || './'
/** From the address that was asked for to the tool, or to the launcher. */
const wayToRoot = (c: RouteContext): string => wayUp(c.req.path)

const TITLES: Record<PairingCase, string> = {
  'signed-out': 'Sign in',
  'signed-in': 'Sign in',
  limited: 'Add a tool',
  'out-of-reach': 'Not shared with you',
}

/** The pairing page, at whatever address the visitor asked for. It shows nothing of the tool. */
export function pairingPage(c: RouteContext, why: PairingCase, status = 200): Response {
  const home = wayUp(new URL(c.req.url).pathname)
  const body = html`<main class="narrow" data-root="${wayToRoot(c)}" data-home="${home}" data-case="${why}"></main>`
  return pageResponse({ title: TITLES[why], body, script: 'pair.js', status, isAtRoot: c.req.path === '/' })
}

/** The page for a device that is to sign in. Where there is HTTPS, it goes there first, unless it declines. */
export function signInPage(c: RouteContext, services: Services, signedIn: boolean, status = 200): Response {
  const { headers } = c.env.incoming
  const isExposed = !isHttps(headers, services.policy) && !isLoopbackHost(headers.host)
  return services.https && isExposed && c.req.query('plain') === undefined
    ? httpsPage(c, services, status)
    : pairingPage(c, signedIn ? 'signed-in' : 'signed-out', status)
}

export function httpsPage(c: RouteContext, { https, signIn, policy }: Services, status = 200): Response {
  const { incoming } = c.env
  const { hostname } = new URL(c.req.url)
  // Behind an older nginx site the page's port is nginx's, which speaks no HTTPS.
  const secure = (host: string): string => new URL(`https://${host}:${https?.port ?? 443}`).origin
  const name = hostname === 'localhost' ? undefined : https?.networkName
  const plan: Plan = {
    root: wayToRoot(c),
    isSecure: isHttps(incoming.headers, policy),
    hasRoot: https?.certificate.root !== undefined,
    byName: name && secure(name),
    byAddress: https && covers(https.certificate.current.cert, hostname) ? secure(hostname) : undefined,
    isOffered: https !== undefined,
    signedIn: signIn.identify(incoming) !== undefined,
  }
  const origins = [plan.byName, plan.byAddress]
  return pageResponse({
    title: 'Set up HTTPS',
    body: html`<main class="narrow guide" data-plan="${JSON.stringify(plan)}"></main>`,
    script: 'https.js',
    status,
    // A policy cannot name an IPv6 address.
    reaches: origins.flatMap((origin) => (origin?.includes('[') ? 'https:' : (origin ?? []))),
  })
}
