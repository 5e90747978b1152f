import { html } from 'hono/html'
import type { Plan } from '../../../shared/api/https-plan.ts'
import { signedOut } from '../auth/sign-in.ts'
import type { RouteContext, Services } from '../context.ts'
import { sendJson } from '../http/bodies.ts'
import { statusFault } from '../http/errors.ts'
import { isEncrypted, isHttps, isLoopbackHost } from '../http/origins.ts'
import { pageResponse, pairingPage } from '../pages/pages.ts'
import { covers, validityOf } from '../tls/certificate.ts'
import type { Routes } from './routes.ts'

/** What takes a device from plain HTTP to HTTPS. All is open: it comes before signing in. */
export function addHttpsRoutes(routes: Routes, services: Services): void {
  const { https, signIn } = services

  routes.addOpen('/_sync/https', { GET: (c) => httpsPage(c, services) })

  routes.addOpen('/_sync/root.crt', {
    GET() {
      const root = https?.certificate.root
      if (!root) throw statusFault(404, 'This server has no root of its own. "serve --https" makes one.')
      // By this type, and only without "attachment", Safari offers to install it.
      const headers = { 'Content-Type': 'application/x-x509-ca-cert', 'Cache-Control': 'no-store' }
      return new Response(root, { headers })
    },
  })

  routes.addOpen('/_sync/certificate', {
    // For the badge, which can only learn of the certificate while it still works.
    GET(c) {
      const isOurs = https && isEncrypted(c.env.incoming.headers)
      if (!isOurs) return sendJson(c, {})
      const { root, current } = https.certificate
      return sendJson(c, { expires: validityOf(current.cert).to, renewsItself: root !== undefined })
    },
    // Chromium remembers having refused a certificate, and may not look again when its root becomes trusted.
    POST(c) {
      https?.certificate.vary?.()
      return sendJson(c, { ok: true })
    },
  })

  routes.addOpen('/_sync/handover', {
    POST(c) {
      if (!https) throw statusFault(404, 'This server does not speak HTTPS itself.')
      const { incoming } = c.env
      if (!signIn.identify(incoming)) throw signedOut()
      return c.json({ code: signIn.handOver(incoming.headers) }, 200, { 'Cache-Control': 'no-store' })
    },
  })
}

/** The page for a device that is to sign in. Where there is HTTPS, it goes there first, unless it declines. */
export function signInPage(c: RouteContext, services: Services, signedIn: boolean, status = 200): Response {
  const { headers } = c.env.incoming
  const isExposed = !isHttps(headers, services.policy) && !isLoopbackHost(headers.host)
  return services.https && isExposed && c.req.query('plain') === undefined
    ? httpsPage(c, services, status)
    : pairingPage(c, signedIn, status)
}

function httpsPage(c: RouteContext, { https, signIn, policy }: Services, status = 200): Response {
  const { incoming } = c.env
  const { hostname } = new URL(c.req.url)
  // Behind an older nginx site the page's port is nginx's, which speaks no HTTPS.
  const secure = (host: string): string => new URL(`https://${host}:${https?.port ?? 443}`).origin
  const name = hostname === 'localhost' ? undefined : https?.networkName
  const plan: Plan = {
    root: '../'.repeat(c.req.path.split('/').length - 2) || './',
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
