import type { HttpBindings } from '@hono/node-server'
import { type Context, type Handler, Hono } from 'hono'
import { getPath } from 'hono/utils/url'
import { Fault } from '../sync/fault.ts'
import { errorResponse, type Log, statusFault } from './errors.ts'
import type { OriginPolicy } from './origins.ts'
import type { SignIn, Visitor } from './sign-in.ts'

export interface Env {
  Bindings: HttpBindings
  Variables: { visitor: Visitor }
}
export type App = Hono<Env>
export type RouteContext = Context<Env>

/** What all of one server's routes share. */
export interface Services {
  log: Log
  policy: OriginPolicy
  signIn: SignIn
  /** The address at which other devices reach the server, where that is not the one in use here. */
  publicAddress(): string | undefined
}

/** An app whose failures are all our JSON errors. A `nested` one lies below the path's first segment. */
export function createApp(log: Log, nested = false): App {
  const app = new Hono<Env>({
    getPath: nested ? (request) => getPath(request).replace(/^\/[^/]*/, '') : getPath,
  })
  app.onError((error) => errorResponse(error, log))
  app.notFound(() => errorResponse(new Fault('not-found', 'There is nothing at this address.', 404), log))
  return app
}

/** Adds a route. Any other method gets 405. */
export function route(app: App, path: string, handlers: { GET?: Handler<Env>; POST?: Handler<Env> }): void {
  const allowed = Object.keys(handlers).join(', ').replace('GET', 'GET, HEAD')
  app.all(path, (c, next) => {
    const handler = handlers[c.req.method.replace('HEAD', 'GET') as 'GET' | 'POST']
    if (handler) return handler(c, next)
    c.env.outgoing.setHeader('Allow', allowed)
    throw statusFault(405, `${c.req.method} is not allowed here. Use ${allowed}.`)
  })
}
