import { deviceName } from '../../../shared/api/device-name.ts'
import { Fault, messageOf } from '../../../shared/fault.ts'
import { WRONG_CODE_WINDOW_MS } from '../auth/sign-in.ts'
import type { Services } from '../context.ts'
import { readObject, sendJson } from '../http/bodies.ts'
import { pairingPage, signInPage } from '../pages/sign-in-pages.ts'
import type { ServedTool } from '../serving/served-tool.ts'
import { addHttpsRoutes } from './https-routes.ts'
import type { Routes } from './routes.ts'

const MAX_PAIR_BYTES = 4096

/** The routes that need no sign-in. */
export function addOpenRoutes(routes: Routes, tools: ServedTool[], services: Services): void {
  const { signIn } = services
  addHttpsRoutes(routes, services)

  routes.addOpen('/api/health', {
    GET(c) {
      const failure = tools.map((served) => served.failure).find(Boolean)
      if (!failure) return sendJson(c, { ok: true })
      // Only a disk fault's message is free of paths and data.
      const isDisk = failure instanceof Fault && failure.code === 'storage'
      const message = isDisk ? failure.message : "The data cannot be written. The server's log says why."
      throw new Fault('unwritable', message, 503, (failure as Error).cause ?? messageOf(failure))
    },
  })

  routes.addOpen('/api/pair', {
    async POST(c) {
      const { code, name } = await readObject(c, MAX_PAIR_BYTES)
      if (typeof code !== 'string') throw new Fault('bad-request', 'Send {"code": "...", "name": "..."}.')
      try {
        const { token, cookie } = signIn.pair(
          c.env.incoming.headers,
          code,
          typeof name === 'string' ? name : deviceName(c.env.incoming.headers['user-agent']),
        )
        return c.json({ token }, 200, { 'Set-Cookie': cookie, 'Cache-Control': 'no-store' })
      } catch (error) {
        if ((error as Fault).status === 429)
          c.env.outgoing.setHeader('Retry-After', WRONG_CODE_WINDOW_MS / 1000)
        throw error
      }
    },
  })

  routes.addOpen('/_sync/pair', {
    GET(c) {
      const visitor = signIn.identify(c.env.incoming)
      // A limited device comes here to add to its reach.
      return visitor?.reach ? pairingPage(c, 'limited') : signInPage(c, services, visitor !== undefined)
    },
  })
}
