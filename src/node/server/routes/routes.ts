import { type Need, refusalOf } from '../auth/rights.ts'
import { signedOut } from '../auth/sign-in.ts'
import { type App, createApp, type RouteContext, type Services } from '../context.ts'
import { statusFault } from '../http/errors.ts'
import { pairingPage, signInPage } from '../pages/sign-in-pages.ts'
import type { ServedTool } from '../serving/served-tool.ts'

type Handler = (c: RouteContext) => Response | Promise<Response>
export type Handlers = { GET?: Handler; POST?: Handler; PATCH?: Handler }

export function notFound(hint = ''): never {
  throw statusFault(404, `There is nothing at this address.${hint}`)
}

/**
 * An app's routes. Each lies behind sign-in unless it is added as open, and a method that it lacks gets 405.
 * Unless it says what it needs, a GET needs the tool within the device's reach, and all else the right to change it.
 * The guard wraps each handler, where a middleware would cost every request a trip through promises.
 */
export class Routes {
  readonly app: App
  readonly #services: Services
  readonly #served: ServedTool | undefined

  constructor(services: Services, served?: ServedTool, nested = false) {
    this.app = createApp(services.log, nested)
    this.#services = services
    this.#served = served
  }

  add(path: string, handlers: Handlers, need?: Need): void {
    this.app.all(path, this.#guarded(byMethod(handlers), need))
  }

  addOpen(path: string, handlers: Handlers): void {
    const handler = byMethod(handlers)
    this.app.all(path, (c) => {
      this.#services.signIn.checkName(c.env.incoming)
      return handler(c)
    })
  }

  /** Takes every path outside the API that has no route. */
  addRest(handlers: Handlers): void {
    const rest = byMethod(handlers)
    this.app.notFound(this.#guarded((c) => (isApi(c) ? notFound() : rest(c))))
  }

  #guarded(handler: Handler, need?: Need): Handler {
    return (c) => {
      const visitor = this.#services.signIn.identify(c.env.incoming)
      if (!visitor && asksForPage(c)) return signInPage(c, this.#services, false, 401)
      if (!visitor) throw signedOut()
      const isReading = c.req.method === 'GET' || c.req.method === 'HEAD'
      const refusal = refusalOf(visitor, need ?? (isReading ? 'read' : 'write'), this.#served)
      // A code for this tool can be typed there.
      if (refusal && asksForPage(c)) return pairingPage(c, 'out-of-reach', 403)
      if (refusal) throw refusal
      if (visitor.renewal) c.env.outgoing.setHeader('Set-Cookie', visitor.renewal)
      c.set('visitor', visitor)
      return handler(c)
    }
  }
}

function isApi(c: RouteContext): boolean {
  return c.req.path.startsWith('/api/')
}

function asksForPage(c: RouteContext): boolean {
  return c.req.method === 'GET' && !isApi(c)
}

function byMethod(handlers: Handlers): Handler {
  const allowed = Object.keys(handlers).join(', ').replace('GET', 'GET, HEAD')
  return (c) => {
    const { method } = c.req
    const handler = handlers[(method === 'HEAD' ? 'GET' : method) as keyof Handlers]
    if (handler) return handler(c)
    c.env.outgoing.setHeader('Allow', allowed)
    throw statusFault(405, `${method} is not allowed here. Use ${allowed}.`)
  }
}
