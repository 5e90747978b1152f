import { signedOut } from '../auth/sign-in.ts'
import type { Services } from '../context.ts'
import { sendJson } from '../http/bodies.ts'
import { statusFault } from '../http/errors.ts'
import { isEncrypted } from '../http/origins.ts'
import { httpsPage } from '../pages/sign-in-pages.ts'
import { validityOf } from '../tls/certificate.ts'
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
